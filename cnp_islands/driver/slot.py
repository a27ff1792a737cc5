"""A place for one worker in a run. The slot and its islands stay when the worker has to be replaced."""

from collections import deque
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any

from cnp_islands.records import Fault
from cnp_islands.workers.backend import Worker
from cnp_islands.workers.calls import Identity


@dataclass(eq=False)
class Slot:
    worker: Worker
    islands: list[int]  # none in a spare, whose worker has been asked for in case a CPU comes
    calls: deque[tuple[str, Future[Any]]] = field(default_factory=deque)  # unanswered, oldest first
    identity: Identity | None = None  # None while the worker waits for room
    ready: bool = False
    heard_at: float = 0.0
    busy: float = 0.0  # seconds that the present worker has searched
    strikes: int = 0  # failures in quick succession
    turn: int = 0
    faults: list[Fault] = field(default_factory=list)  # that a replacement has yet to mend

    @property
    def name(self) -> str:
        first, *others = self.islands
        return f"island {first}" + (f" (with {len(others)} more on its worker)" if others else "")
