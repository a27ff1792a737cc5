"""One Ray start for many solves."""

from types import TracebackType
from typing import Self

from cnp_islands.records import StopReason


class Session:
    """`with Session() as session: solve(..., session=session)`, from one thread or several.

    Enter it on the main thread. Ctrl-C or SIGTERM then ends every running solve with its best answer and
    sets `stopped_by`; later solves return at once. `cores` is how many islands can run at a time.
    """

    def __init__(self, backend: str = "ray", address: str | None = None) -> None:
        self.backend, self.address = backend, address
        self.stopped_by: StopReason | None = None

    @property
    def cores(self) -> int:
        raise NotImplementedError

    def stop(self) -> None:
        """As Ctrl-C does."""
        self.stopped_by = "SIGINT"

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        pass
