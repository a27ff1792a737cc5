"""What the driver needs from wherever the islands run."""

from concurrent.futures import Future
from typing import Any, Protocol

from cnp_islands.workers.calls import Identity

NODE_LOST = "its node was lost"


class Worker(Protocol):
    """One core's worth of search: a Host that answers calls in the order they were made."""

    identity: Identity | None  # set once its kernels are loaded

    def call(self, method: str, *arguments: object) -> Future[Any]: ...

    def halt(self) -> None:
        """Cut short the steps asked for so far. Their replies may be lost."""

    def kill(self) -> None: ...


class Backend(Protocol):
    cores: int
    can_grow: bool  # whether a worker beyond `cores` waits for a CPU, which may yet come
    patience: float  # seconds for which a new worker may stay silent before we conclude there is no room

    def spawn(self) -> Worker: ...

    def share(self, value: object) -> object:
        """A handle that arrives as `value` when passed to a call, stored once however often it is passed."""

    def explain(self, error: BaseException) -> str:
        """Why a call failed, in one line."""

    def close(self) -> None: ...


def one_line(error: BaseException) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split()).removesuffix(":")[:300]
