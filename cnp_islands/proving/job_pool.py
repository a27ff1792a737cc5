"""Sharing jobs out among this thread and any workers, which may join at any time."""

from __future__ import annotations

import pickle
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any, TypeVar

from cnp_islands.proving.question import Watch
from cnp_islands.workers.backend import Worker

Answer = TypeVar("Answer")
Job = Callable[[Watch], Answer]  # an object that can be pickled
LATE_SECONDS = 1.0  # for which a round waits past its time


@dataclass(frozen=True)
class Errand:
    """A job on its way to a worker. Machines share no clock, so it takes a length of time along."""

    job: bytes  # Ray would deliver its arrays read-only, which Numba takes for another type
    seconds: float

    def __call__(self, halted: Callable[[], bool]) -> object:
        return pickle.loads(self.job)(Watch(halted, monotonic() + self.seconds))


@dataclass
class _Round:
    jobs: Sequence[Job[Any]]
    shares: Sequence[float]
    watch: Watch
    waiting: deque[int]
    answers: SimpleQueue[tuple[int, Any]] = field(default_factory=SimpleQueue)


class JobPool:
    def __init__(self) -> None:
        self.hands = 1
        self._round: _Round | None = None
        self._changed = threading.Condition()

    def share_out(
        self, jobs: Sequence[Job[Answer]], shares: Sequence[float], watch: Watch
    ) -> Iterator[tuple[int, Answer]]:
        """The place and answer of each job that there was time for. Each gets its share of the time left."""
        current, owed = _Round(jobs, shares, watch, deque(range(len(jobs)))), len(jobs)
        with self._changed:
            self._round = current
            self._changed.notify_all()
        try:
            while owed and not watch.halted():
                if current.answers.empty() and (turn := self._next(current)):
                    current.answers.put((turn[0], jobs[turn[0]](Watch(watch.halted, monotonic() + turn[1]))))
                try:
                    yield current.answers.get(timeout=0.05)
                    owed -= 1
                except Empty:
                    if monotonic() > watch.deadline + (0 if current.waiting else LATE_SECONDS):
                        return
        finally:
            self._round = None

    def employ(self, worker: Worker, dismissed: Callable[[], bool]) -> None:
        """Feed one worker until dismissed. If it fails, its job goes to another and the error is raised."""
        with self._changed:
            self.hands += 1
        try:
            while not dismissed():
                with self._changed:
                    current = self._round
                    if not current or not (turn := self._next(current)):
                        self._changed.wait(0.05)
                        continue
                place, seconds = turn
                try:
                    errand = Errand(pickle.dumps(current.jobs[place], protocol=4), seconds)
                    current.answers.put((place, worker.call("run", errand).result()))
                except Exception:
                    current.waiting.appendleft(place)
                    raise
        finally:
            with self._changed:
                self.hands -= 1

    def _next(self, current: _Round) -> tuple[int, float] | None:
        with self._changed:
            if not current.waiting or not (left := current.watch.left):
                return None
            owed = sum(current.shares[place] for place in current.waiting.copy())
            place = current.waiting.popleft()
            # Generously, as most jobs end early.
            return place, left * min(1.0, 1.5 * self.hands * current.shares[place] / owed)
