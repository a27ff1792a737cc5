"""One island: an evolution that can be paused, fed with migrants, saved and restored."""

import math
import time

import numpy as np
from numpy.typing import NDArray

from cnp_islands.evolution import snapshots
from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, Steps
from cnp_islands.evolution.eras import Migrant
from cnp_islands.evolution.evolution import Evolution
from cnp_islands.evolution.hops.evolution import HopEvolution
from cnp_islands.evolution.inbox import Inbox
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.messages import Operators, Orders, Report, Solution
from cnp_islands.evolution.roles import Role

ALL_OPERATORS = Operators()
EPOCH_WORK = 60_000_000  # about a third of a second
EPOCH_SWEEPS = 20_000  # on a tiny graph, this is less
TARGET_DRIFT = 1e-13  # relative; of a sum of fractions


def _evolution_for(
    instance: Instance, context: Context, operators: Operators, index: int
) -> Evolution | HopEvolution:
    if instance.hops is None or instance.hops >= context.nodes - 1:  # no path is longer than that
        return Evolution(context, instance.goal, operators, Role.of(index, operators.team))
    return HopEvolution(context, instance.goal, operators, instance.hops, instance.pairs_within_hops)


class Island:
    def __init__(
        self, instance: Instance, seed: int, index: int, operators: Operators = ALL_OPERATORS
    ) -> None:
        self._instance, self._seed, self._index = instance, seed, index
        self._context = Context(instance.network.read_only())
        self._evolution = _evolution_for(instance, self._context, operators, index)
        self._inbox = Inbox()
        self._warm_starts: list[NDArray[np.int32]] = []
        self._in_flight: Steps[None] | None = None
        self._generations = self._epoch_began = 0
        self._pace = 2e8  # work a second
        self._found_at = self._left_at = time.monotonic()

    def seed_with(self, removed: NDArray[np.int32]) -> None:
        """Add a warm start, which need not fit the limit."""
        self._warm_starts.append(removed)

    def step(self, orders: Orders) -> Report:
        began, context, incumbent = time.monotonic(), self._context, self._evolution.incumbent
        timed, work_before = orders.epochs_left is None, context.work
        context.paused += began - self._left_at
        seconds_left = orders.seconds_left if timed and orders.seconds_left is not None else math.inf
        context.deadline = context.now() + seconds_left
        self._inbox.receive(orders.migrants)
        while True:
            before = incumbent.best
            self._run_slice()
            best, now = incumbent.best, time.monotonic()
            if best is not before:
                self._found_at = now
            epoch_done = timed or self._ends_epoch()
            on_target = best is not None and self._reaches(best, orders.target)
            if now - began >= orders.seconds or (on_target if timed else epoch_done):
                break
        self._left_at = now
        if now - began > 0.05:
            self._pace += 0.2 * ((context.work - work_before) / (now - began) - self._pace)
        solution, activity = self._export(best) if best else None, self._evolution.activity
        return Report(solution, now - self._found_at, epoch_done, self._generations, now - began, activity)

    def elite(self, count: int) -> tuple[Solution, ...]:
        """The population's best, where they are answers to the user's problem."""
        members = self._evolution.population.members[:count]
        return tuple(self._export(member) for member in members if member.goal == self._instance.goal)

    def snapshot(self) -> snapshots.Snapshot:
        """Exact at the end of a counted epoch. At other times it lacks the generation in flight."""
        return snapshots.save(self._evolution, self._instance) | {
            "counters": np.array([self._generations, self._context.work, self._epoch_began]),
            "seen": np.array(self._inbox.seen, np.int64),
        }

    def restore(self, snapshot: snapshots.Snapshot) -> None:
        snapshots.load(self._evolution, self._instance, self._context, snapshot)
        self._generations, self._context.work, self._epoch_began = map(int, snapshot["counters"])
        self._inbox.seen.extend(map(int, snapshot["seen"]))

    def _run_slice(self) -> None:
        self._in_flight = self._in_flight or self._generation()
        try:
            next(self._in_flight)
        except StopIteration:
            self._in_flight = None
            self._generations += 1

    def _ends_epoch(self) -> bool:
        """A counted epoch ends only between generations, where a snapshot holds everything."""
        context = self._context
        if self._in_flight or context.work - self._epoch_began < min(
            EPOCH_WORK, EPOCH_SWEEPS * context.sweep
        ):
            return False
        self._epoch_began = context.work
        self._inbox.clear()
        return True

    def _generation(self) -> Steps[None]:
        context, evolution, to_mask = self._context, self._evolution, self._instance.to_mask
        context.rng = np.random.default_rng([self._seed, self._index, self._generations])
        ahead = max(1.0, (context.deadline - context.now()) * self._pace)
        while self._warm_starts:
            yield from evolution.adopt(to_mask(self._warm_starts.pop()), 0.0)
        evolution.visitors = []
        if evolution.welcomes_migrants(ahead):
            yield from self._take_in_migrants()
        yield from evolution.generation(self._generations, ahead)

    def _take_in_migrants(self) -> Steps[None]:
        evolution, arrivals = self._evolution, self._inbox.take()
        masks = {one: self._instance.to_mask(one.removed) for one in {*self._inbox.latest, *arrivals}}
        evolution.visitors = [masks[migrant] for migrant in self._inbox.latest]
        yield from evolution.take_in([Migrant(masks[one], one.price, one.walls_behind) for one in arrivals])

    def _reaches(self, best: Candidate, target: float | None) -> bool:
        if target is None or best.violation:
            return False
        sign = best.goal.measure.sign if best.goal.budgeted else 1
        return sign * self._objective(best) <= sign * target + TARGET_DRIFT * target

    def _objective(self, candidate: Candidate) -> float:
        return candidate.objective * self._instance.unit if candidate.goal.budgeted else candidate.objective

    def _export(self, candidate: Candidate) -> Solution:
        removed, objective = self._instance.to_nodes(candidate.removed), self._objective(candidate)
        feasible, behind = not candidate.violation, self._evolution.walls_behind
        return Solution(removed, objective, feasible, candidate.rank, candidate.price, behind)
