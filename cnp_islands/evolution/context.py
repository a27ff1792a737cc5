"""What every operator works with.

Compiled code cannot be interrupted, so an operator is a generator that yields after each short slice.
"""

import math
import time
from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from cnp_islands.kernels.types import Network

Outcome = TypeVar("Outcome")
Steps = Generator[None, None, Outcome]

SLICE = 4_000_000  # in work, of which a core does some 200 million a second
CALL_OVERHEAD = 4_000


@dataclass
class Context:
    net: Network
    rng: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))
    work: int = 0  # roughly, arcs scanned: the clock of a reproducible run
    deadline: float = math.inf  # on its own clock
    paused: float = 0.0  # seconds in which the worker was busy with other islands

    def now(self) -> float:
        """The island's own clock, which stands still between its turns."""
        return time.monotonic() - self.paused

    @property
    def nodes(self) -> int:
        return len(self.net.cost)

    @property
    def sweep(self) -> int:
        return self.net.sweep

    def draw(self, low: float, high: float) -> float:
        """A random number whose logarithm is uniform."""
        return float(low * (high / low) ** self.rng.random())

    def whole(self, size: float, rounding: Callable[[float], int] = math.floor) -> float:
        """A size that a component could have: a whole number of grains, and at least one."""
        return self.net.grain * max(1, rounding(size / self.net.grain))

    def spend(self, work: int) -> None:
        self.work += work + CALL_OVERHEAD


def within(context: Context, steps: Steps[Outcome], work: float) -> Steps[Outcome | None]:
    """None if the steps take more than `work`."""
    end = context.work + work
    while context.work <= end:
        try:
            next(steps)
        except StopIteration as done:
            return done.value  # type: ignore[no-any-return]
        yield
    return None


def run_to_end(steps: Steps[Outcome]) -> Outcome:
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value  # type: ignore[no-any-return]
