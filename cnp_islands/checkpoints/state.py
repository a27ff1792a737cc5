"""All that the driver knows about a run. A checkpoint is this, written down."""

from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from cnp_islands.evolution.messages import Solution
from cnp_islands.records import Fault, Improvement, IslandRecord
from cnp_islands.scoring.exact import Number, tidy
from cnp_islands.workers.calls import Population, Reply, Start

RUN_HISTORY, ISLAND_HISTORY, FAULTS_KEPT = 200, 40, 200

Entry = TypeVar("Entry")


@dataclass
class IslandState:
    record: IslandRecord
    elite: tuple[Solution, ...] = ()
    population: Population | None = None

    def absorb(self, reply: Reply, found_at: float) -> None:
        self.record.generations = reply.generations
        if reply.population is not None:
            self.population = reply.population
        if not reply.elite or (self.elite and self.elite[0].rank < reply.elite[0].rank):
            return  # a replacement can be behind what its forerunner had reported
        self.elite, history = reply.elite, self.record.history
        objective = _rounded(reply.elite[0].objective)
        if reply.elite[0].feasible and (not history or history[-1][1] != objective):
            append_bounded(history, (_after(history, found_at), objective), ISLAND_HISTORY)


@dataclass
class RunState:
    maximises: bool
    best: Solution  # with an empty rank if no island has vouched for it
    initial: NDArray[np.int32] | None = None
    islands: list[IslandState] = field(default_factory=list)
    history: list[Improvement] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    epoch: int = 0  # finished by every island
    seconds: float = 0.0
    busy_seconds: float = 0.0  # summed over the workers, as is the next
    worker_seconds: float = 0.0

    def offer(self, solution: Solution, found_at: float, island: int | None) -> bool:
        """Keep the solution if it is the best yet."""
        if self.order(solution) >= self.order(self.best):
            return False
        self.best, objective = solution, _rounded(solution.objective)
        if solution.feasible and (not self.history or self.history[-1].objective != objective):
            entry = Improvement(_after(self.history, found_at), objective, island)
            append_bounded(self.history, entry, RUN_HISTORY)
        return True

    def order(self, solution: Solution) -> tuple[bool, float, bool, tuple[float, ...]]:
        """Lower is better. Among equals a ranked solution wins, so a resumed run ends as an unbroken one."""
        value = _rounded(solution.objective) * (-1 if self.maximises else 1) if solution.feasible else 0
        return not solution.feasible, value, not solution.rank, solution.rank

    def reaches(self, goal: float | None) -> bool:
        if goal is None or not self.best.feasible:
            return False
        objective = _rounded(self.best.objective)
        return objective >= goal if self.maximises else objective <= _rounded(goal)

    def resize(self, count: int) -> None:
        """With fewer islands than before the best populations go on; with more, they are used again."""
        if count == len(self.islands):
            return
        ranked = sorted((one for one in self.islands if one.elite), key=lambda one: one.elite[0].rank)
        self.islands = [IslandState(IslandRecord(index)) for index in range(count)]
        for index, heir in enumerate(self.islands if ranked else ()):
            old = ranked[index % len(ranked)]
            heir.record = replace(old.record, index=index, history=list(old.record.history))
            heir.elite, heir.population = old.elite, old.population

    def start_of(self, index: int, exact: bool) -> Start:
        """Unless the run must repeat exactly, the island also gets what was found since its snapshot."""
        island = self.islands[index]
        seeds = [self.initial] if self.initial is not None and island.population is None else []
        if not exact:
            seeds += [solution.removed for solution in island.elite[:1]]
            if index == 0 and self.seconds and self.history and not self.best.rank:
                seeds.append(self.best.removed)  # saved after the last checkpoint
        return Start(index, island.population, tuple(seeds))


def append_bounded(entries: list[Entry], entry: Entry, most: int) -> None:
    """When full, thin out all but the first and the latest entries."""
    entries.append(entry)
    if len(entries) > most:
        del entries[1 : -most // 4 : 2]


def _after(history: list[Improvement] | list[tuple[float, Number]], seconds: float) -> float:
    """Replies arrive out of order, but a history must not run backwards."""
    return max(round(seconds, 3), history[-1][0] if history else 0.0)


def _rounded(objective: float) -> Number:
    """Without the last digits of a fractional sum, which depend on the order of adding."""
    return tidy(objective if float(objective).is_integer() else float(f"{objective:.11g}"))
