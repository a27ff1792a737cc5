"""The two ways to run epochs: by the clock, each island at its own pace, or in step and reproducibly."""

from abc import ABC, abstractmethod
from dataclasses import replace

from cnp_islands.checkpoints.state import RunState
from cnp_islands.driver.migration import migrants
from cnp_islands.driver.pool import WorkerPool
from cnp_islands.driver.slot import Slot
from cnp_islands.evolution.messages import Solution
from cnp_islands.evolution.roles import SMALLEST_DIVIDED
from cnp_islands.settings import Settings
from cnp_islands.workers.calls import Reply, Task
from cnp_islands.workers.host import STEP_SECONDS

SECONDS_PER_WORKER = 0.06  # a call costs the driver 2 to 3 ms, so this holds it near 5% of a core
LEAST_PER_WORKER = 0.008  # and this below half a core
LONGEST_CALL = 60.0


def call_seconds(settings: Settings, islands: int, workers: int) -> float:
    """Longer on a large cluster, to spare the driver; shorter in a short run, so that migrants travel."""
    seconds = min(max(STEP_SECONDS, workers * SECONDS_PER_WORKER), LONGEST_CALL)
    if settings.time is None:
        return seconds
    brief = settings.time / 8 * workers / islands
    if islands >= SMALLEST_DIVIDED:  # followers gain only as often as their changes are brought together
        brief = min(brief, max(brief / 4, workers * LEAST_PER_WORKER))
    return min(seconds, max(brief, 0.01))


class Epochs(ABC):
    def __init__(self, pool: WorkerPool, state: RunState, settings: Settings, goal: float | None) -> None:
        self.pool, self.state, self.settings, self.goal = pool, state, settings, goal
        self.latest: dict[int, Reply] = {}  # for the live view

    @property
    def seconds(self) -> float:
        return call_seconds(self.settings, len(self.state.islands), len(self.pool.slots))

    @abstractmethod
    def feed(self, slot: Slot) -> None:
        """Give a ready slot the work it should have."""

    @abstractmethod
    def absorb(self, reply: Reply) -> bool:
        """True if every slot now needs feeding."""

    @abstractmethod
    def absorb_last(self, reply: Reply) -> None:
        """Take a reply that came after the decision to stop."""

    @abstractmethod
    def request_populations(self) -> None: ...

    def _migrants(self, index: int, epoch: int, live: list[int] | range) -> tuple[Solution, ...]:
        return migrants(self.settings, live, index, epoch, lambda source: self.state.islands[source].elite)

    def _seconds_left(self) -> float | None:
        return None if self.settings.time is None else self.settings.time - self.state.seconds


class TimedEpochs(Epochs):
    """No island waits for another."""

    def __init__(self, pool: WorkerPool, state: RunState, settings: Settings, goal: float | None) -> None:
        super().__init__(pool, state, settings, goal)
        self._begun = [state.epoch] * len(state.islands)
        self._ended = list(self._begun)
        self._owe_population: set[int] = set()

    def feed(self, slot: Slot) -> None:
        # A call that waits in line keeps its worker busy, but its migrants age by an epoch. Followers build
        # on those, and lose more by that than by a moment's wait for the driver.
        in_line = len(self.pool.slots) < SMALLEST_DIVIDED
        while len(slot.calls) <= in_line:
            index = slot.islands[slot.turn % len(slot.islands)]
            arrivals = self._migrants(index, self._begun[index], self.pool.live)
            owed = index in self._owe_population
            self._owe_population.discard(index)
            self._begun[index] += 1
            slot.turn += 1
            task = Task(index, self.seconds, self._seconds_left(), None, arrivals, self.goal, owed)
            self.pool.send(slot, "step", task)

    def absorb(self, reply: Reply) -> bool:
        self.absorb_last(reply)
        self._ended[reply.index] += 1
        if self.pool.live and reply.index == self.pool.live[0]:
            self.state.epoch = max(self.state.epoch, min(self._ended[index] for index in self.pool.live))
        return False

    def absorb_last(self, reply: Reply) -> None:
        self.latest[reply.index] = reply
        found_at = self.state.seconds - reply.best_age
        self.state.islands[reply.index].absorb(reply, found_at)
        if reply.elite:
            self.state.offer(reply.elite[0], found_at, reply.index)

    def request_populations(self) -> None:
        self._owe_population.update(self.pool.live)


class CountedEpochs(Epochs):
    """The state changes only when every island has ended the epoch, so timing cannot alter the answer."""

    def __init__(self, pool: WorkerPool, state: RunState, settings: Settings, goal: float | None) -> None:
        super().__init__(pool, state, settings, goal)
        self._begun: set[int] = set()
        self._ended: dict[int, tuple[Reply, float]] = {}
        pool.on_loss = self._start_over

    def feed(self, slot: Slot) -> None:
        assert self.settings.epochs is not None
        index = next((index for index in slot.islands if index not in self._ended), None)
        if index is None or slot.calls:
            return
        everyone = range(len(self.state.islands))
        arrivals = () if index in self._begun else self._migrants(index, self.state.epoch, everyone)
        self._begun.add(index)
        epochs_left = self.settings.epochs - self.state.epoch
        task = Task(index, self.seconds, self._seconds_left(), epochs_left, arrivals, None, True)
        self.pool.send(slot, "step", task)

    def absorb(self, reply: Reply) -> bool:
        self.latest[reply.index] = reply
        if reply.epoch_done:
            self._ended[reply.index] = reply, self.state.seconds - reply.best_age
        if len(self._ended) < len(self.state.islands):
            return False
        for index, (ended, found_at) in sorted(self._ended.items()):
            self.state.islands[index].absorb(ended, found_at)
            if ended.elite:
                self.state.offer(ended.elite[0], found_at, index)
        self.state.epoch += 1
        self._begun, self._ended = set(), {}
        return True

    def absorb_last(self, reply: Reply) -> None:
        """A find from an unfinished epoch is kept unranked, so it gives way when a resume repeats it."""
        if reply.elite:
            self.state.offer(
                replace(reply.elite[0], rank=()), self.state.seconds - reply.best_age, reply.index
            )

    def request_populations(self) -> None:
        """Every epoch brings them anyway: a lost island must repeat its epoch from the exact start."""

    def _start_over(self, islands: list[int]) -> None:
        for index in islands:
            self._begun.discard(index)
            self._ended.pop(index, None)
