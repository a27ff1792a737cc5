"""The evolution for pairs within hops: how it constructs, breeds and crosses."""

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, Steps
from cnp_islands.evolution.eras import Eras
from cnp_islands.evolution.goal import Goal
from cnp_islands.evolution.hops.annealing import anneal
from cnp_islands.evolution.hops.crossover import cross_clusters
from cnp_islands.evolution.hops.mutation import mutate, overspend
from cnp_islands.evolution.hops.planner import TACTICS, HopPlanner, Tactic
from cnp_islands.evolution.hops.repair import repair
from cnp_islands.evolution.hops.separating import separate
from cnp_islands.evolution.hops.surveys import by_estimates, open_to_choice
from cnp_islands.evolution.hops.walker import Walker, counted
from cnp_islands.evolution.messages import Operators
from cnp_islands.evolution.operators.greedy import nothing_deleted, random_bias
from cnp_islands.kernels.components import tally
from cnp_islands.kernels.types import Mask

ESTIMATING_SWEEPS, ESTIMATING_WORK = 20, 4_000_000  # for the first construction: the sum of the two
GREEDY_PASSES = 40  # for the second
PASS_SAMPLE, PASS_EXTRA = 6, 10  # nodes
WALLS_FIRST = 0.6  # of the whole graph's connected pairs in reach, above which an era begins by separating
REPAIR_SHARE = 0.2
PARENT_TOLERANCE = 0.1  # how far behind the leader a parent may be, in a young population
EXPLORING_NOISE = (0.2, 5.0)
DONORS = (1, 10)  # drawn with repeats, to a pool


class HopEvolution(Eras):
    """`pairs` is the count with nothing deleted. Every other count is reached from a known one."""

    planner: HopPlanner

    def __init__(self, context: Context, goal: Goal, operators: Operators, hops: int, pairs: int) -> None:
        super().__init__(context, goal, operators)
        self._hops, self._whole = hops, counted(context, nothing_deleted(context), pairs, goal)
        self._likeness_at_first = (1 + pairs) / (1 + tally(context.net, self._whole.removed).pairs)
        self._walls_first = self._likeness_at_first > WALLS_FIRST
        self.planner = HopPlanner(0, context.sweep, self._walls_first)

    def plan_era(self) -> None:
        self.planner = HopPlanner(self.era, self.planner.one_pass, self._walls_first)

    def adopt(self, removed: Mask, price: float) -> Steps[None]:
        self.activity = "crossing a migrant"
        walker = yield from self._walk_to(removed)
        walker.price = price
        self.incumbent.keep(walker.candidate())
        migrant = yield from self._fit(walker, self.planner.one_pass)
        if not self.population.members:
            yield from self._time_a_pass(migrant)
        yield from self._welcome(migrant)

    def generation(self, number: int, ahead: float) -> Steps[None]:
        if not self.population.members:
            yield from self._construct(ahead)
        elif self._is_stale(ahead):
            yield from self._begin_era()
        else:
            yield from self._breed(ahead)

    def _construct(self, ahead: float) -> Steps[None]:
        """By estimates, for an early answer, and then by exact worths if there is time."""
        self.activity = "constructing"
        context = self._context
        work = min(ESTIMATING_SWEEPS * context.sweep + ESTIMATING_WORK, ahead / 10)
        walker = self._walker(self._whole)
        yield from walker.move_to((yield from by_estimates(walker, work, random_bias(context))))
        self.incumbent.keep(walker.candidate())
        rough = yield from self._fit(walker, work / 2)
        yield from self._admit(rough)
        yield from self._time_a_pass(rough)
        work = min(GREEDY_PASSES * self.planner.one_pass, ahead / 5)
        if work > 2 * self.planner.one_pass:
            yield from self._admit((yield from self._fit(self._walker(self._whole), work)))
        self.last_gain = context.work

    def _time_a_pass(self, answer: Candidate) -> Steps[None]:
        context, walker = self._context, self._walker(answer)
        nodes, began = np.flatnonzero(answer.removed & open_to_choice(context.net)), context.work
        sample = context.rng.permutation(nodes)[:PASS_SAMPLE]
        for node in sample.tolist():
            yield from walker.weigh(node)
        each = (context.work - began) / max(1, len(sample))
        self.planner.one_pass = context.sweep + each * (len(nodes) + PASS_EXTRA)

    def _breed(self, ahead: float) -> Steps[None]:
        context, planner, leader = self._context, self.planner, self.population.best
        likeness = self._likeness(leader)
        place, work = planner.choose(self._age, ahead)
        tactic, began = TACTICS[place], context.work
        self.activity = tactic.operator
        tolerance = PARENT_TOLERANCE * (1 - planner.maturity(self._age, ahead)) ** 2
        parent = self.population.contenders(tolerance).pick(context.rng)
        if tactic.operator == "separating":
            effort = planner.separating(work, ahead, likeness)
            walker = yield from self._walk_to((yield from separate(context, parent, self._operators, effort)))
            yield from repair(walker, work / 2)
        else:
            walker = yield from self._start(tactic, parent, work)
        seen = None
        if self._operators.annealing:
            pool, heat = self._pool(tactic, parent), context.draw(*tactic.heat)
            seen = yield from anneal(walker, pool, heat, work, self.incumbent.keep)
        child = yield from self._fit(walker, REPAIR_SHARE * work)
        if seen and seen.rank < min(child.rank, parent.rank):
            yield from self._admit(seen)
        yield from self._admit(child)
        yield from self._cross(child, [parent, leader])
        improved = self.population.best.rank < leader.rank
        planner.settle(place, context.work - began, improved, self._age, likeness)

    def _likeness(self, leader: Candidate) -> float:
        """To the problem without hops: the share of the connected pairs that are within reach.

        The whole graph's share counts too, since walls may pay long before the leader has found one.
        """
        self._context.spend(2 * self._context.sweep)
        now = (1 + leader.tally.pairs) / (1 + tally(self._context.net, leader.removed).pairs)
        return max(now, self._likeness_at_first / 2)

    def _start(self, tactic: Tactic, parent: Candidate, work: float) -> Steps[Walker]:
        context = self._context
        walker = self._walker(self._whole if tactic.operator == "exploring" else parent)
        if tactic.operator == "exploring":
            yield from repair(walker, work / 2, random_bias(context, context.draw(*EXPLORING_NOISE)))
        elif tactic.operator == "mutating":
            yield from mutate(walker, REPAIR_SHARE * work)
        elif tactic.operator == "overspending":
            yield from overspend(walker, work)
        return walker

    def _pool(self, tactic: Tactic, parent: Candidate) -> Mask:
        context = self._context
        if tactic.operator != "pooling":
            return open_to_choice(context.net)
        pool = nothing_deleted(context)
        for _ in range(int(context.draw(*DONORS))):
            pool |= self.population.pick(context.rng, besides=parent).removed
        return pool

    def _crossed(self, better: Candidate, one: Candidate, other: Candidate) -> Steps[Candidate | None]:
        walker = self._walker(better)
        if not (yield from cross_clusters(walker, (other if better is one else one).removed)):
            return None
        return (yield from self._fit(walker, 2 * self.planner.one_pass))

    def _walker(self, start: Candidate) -> Walker:
        return Walker(self._context, self._hops, start)

    def _walk_to(self, removed: Mask) -> Steps[Walker]:
        """From the nearest answer whose pairs are known."""
        known = [self._whole, *self.population.members]
        walker = self._walker(min(known, key=lambda one: np.count_nonzero(one.removed != removed)))
        yield from walker.move_to(removed)
        walker.price = 0.0
        return walker

    def _fit(self, walker: Walker, work: float) -> Steps[Candidate]:
        yield from repair(walker, work)
        return self.incumbent.keep(walker.candidate())
