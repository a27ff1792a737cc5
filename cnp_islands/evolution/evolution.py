"""The evolution for measures of whole components: how it constructs, breeds and crosses."""

import math

import numpy as np

from cnp_islands.evolution.breeding import Breeder
from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, Steps, within
from cnp_islands.evolution.eras import ADOPTED, MATES, Eras, Migrant
from cnp_islands.evolution.goal import Goal
from cnp_islands.evolution.messages import Operators
from cnp_islands.evolution.operators.constructions import by_deleting, by_restoring
from cnp_islands.evolution.operators.crossover import cross_regions
from cnp_islands.evolution.operators.decycling import by_decycling, is_nearly_a_forest
from cnp_islands.evolution.operators.grafting import can_graft, graft
from cnp_islands.evolution.operators.greedy import all_deleted
from cnp_islands.evolution.planner import Planner, Tactic
from cnp_islands.evolution.roles import ALONE, Role
from cnp_islands.evolution.walls.contest import Contest
from cnp_islands.evolution.walls.cutter import Cutter
from cnp_islands.kernels.types import Mask

DELETING_SWEEPS = 300
DELETING_SHARE = 0.1  # of the time left, after which that construction is given up
PROMPT_SWEEPS = 100  # but it gets this many where it comes before the walls
LARGE_SWEEP = 500_000  # beyond this a pass is slowed by memory, and the construction needs more passes


class Evolution(Eras):
    planner: Planner

    def __init__(self, context: Context, goal: Goal, operators: Operators, role: Role = ALONE) -> None:
        super().__init__(context, goal, operators, role)
        self._breeder = Breeder(context, self.incumbent, operators.annealing)
        # On a large network even the shortest anneal from nothing is too long to stake before the walls' try.
        at_once = role.opens_with_walls or context.sweep > LARGE_SWEEP
        self.contest = Contest(context, operators.annealing, at_once)
        self.cutter = Cutter(context, self.incumbent)
        # For a count of components, deleting is about as quick as restoring and often far better.
        self._deletes_promptly = goal.measure.criteria.per_component > 0
        self.plan_era()

    def plan_era(self) -> None:
        self.planner = Planner(self._context, self.incumbent.goal, self.era, self._role)
        if not self.population.members:
            self.cutter.forget()

    @property
    def walls_behind(self) -> float | None:
        return float(self.contest.behind) if math.isfinite(self.contest.behind) else None

    def adopt(self, removed: Mask, price: float) -> Steps[None]:
        if arrival := (yield from self._receive(Migrant(removed, price))):
            yield from self._welcome(arrival)

    def take_in(self, migrants: list[Migrant]) -> Steps[None]:
        """A crowd is grafted onto the leader all at once, which is much cheaper than a cross for each."""
        together = len(migrants) > ADOPTED and self._operators.crossover and can_graft(self.incumbent.goal)
        mates = [member.removed for member in self.population.members[:MATES]]
        for migrant in migrants[:ADOPTED]:
            best = self.incumbent.best
            is_known = best is not None and np.array_equal(migrant.removed, best.removed)
            if not is_known and (arrival := (yield from self._receive(migrant))):
                yield from (self._admit if together else self._welcome)(arrival)
        if together and self.population.members:
            yield from self._gather([*(migrant.removed for migrant in migrants), *mates])

    def _receive(self, migrant: Migrant) -> Steps[Candidate | None]:
        """Fitted to the population's aim. None if it is too far from that."""
        self.activity, incumbent = "crossing a migrant", self.incumbent
        before, arrival = incumbent.best, incumbent.offer(migrant.removed, migrant.price)
        if before and arrival is incumbent.best:
            self.contest.note_migrant(before, arrival, migrant.walls_behind)
        self.cutter.keep(arrival)
        if incumbent.lowers_cap and self.population.members and not incumbent.is_within_reach(arrival):
            return None
        return (yield from incumbent.fit(migrant.removed, migrant.price))

    def _gather(self, donors: list[Mask]) -> Steps[None]:
        self.activity, leader = "grafting migrants", self.population.best
        removed = yield from graft(self._context, leader, donors)
        if removed is not None:
            grafted = yield from self.incumbent.fit(removed, leader.price)
            if grafted.goal != leader.goal or grafted.rank < leader.rank:
                yield from self._admit(grafted, instead_of=leader)

    def generation(self, number: int, ahead: float) -> Steps[None]:
        deleting_turn = 1 if self._deletes_promptly else 2  # by the third generation walls have had a try
        if not self.population.members or (number == deleting_turn and self._is_worth_deleting(ahead)):
            yield from self._construct(number, ahead)
        elif self._is_stale(ahead):
            yield from self._begin_era()
        else:
            yield from self._breed(ahead)

    def _is_worth_deleting(self, ahead: float) -> bool:
        """That construction is left out by followers, where walls do better, and if time is short."""
        sweep = self._context.sweep
        needed = DELETING_SWEEPS * sweep * max(1, sweep / LARGE_SWEEP)
        yields_to_walls = self.contest.cutting_share >= 0.5 and not self._deletes_promptly
        return not self._role.follows and not yields_to_walls and ahead > needed

    def _construct(self, number: int, ahead: float) -> Steps[None]:
        self.activity = "constructing"
        context, incumbent = self._context, self.incumbent
        weighty = all_deleted(context) & (context.net.weight > 0)
        if incumbent.lowers_cap and context.net.cost[weighty].sum() <= incumbent.goal.limit:
            # No rule deletes a lone node, yet only that leaves a size of 0.
            incumbent.offer(weighty)
        removed, is_first = None, not self.population.members
        if (self.population.members or number % 2) and self._is_worth_deleting(ahead):
            work = max(DELETING_SHARE * ahead, self._deletes_promptly * PROMPT_SWEEPS * context.sweep)
            removed = yield from within(context, by_deleting(context, incumbent.goal), work)
        if removed is None and not self.population.members:
            removed = yield from by_restoring(context, incumbent.goal)
        if removed is not None:
            yield from self._admit((yield from incumbent.fit(removed)))
        if is_first and is_nearly_a_forest(context, self.population.best):
            yield from self._decycle(DELETING_SHARE * ahead)
        self.last_gain = context.work  # a slow construction is no sign of a stale population

    def _decycle(self, work: float) -> Steps[None]:
        removed = yield from by_decycling(self._context, work)
        if child := (yield from within(self._context, self.incumbent.fit(removed), work)):
            yield from self._admit(child)

    def _breed(self, ahead: float) -> Steps[None]:
        context, planner, contest, before = self._context, self.planner, self.contest, self.incumbent.best
        place, work = planner.choose(self._age, ahead, contest.cutting_share)
        tactic, began, leader = planner.tactics[place], context.work, self.population.best
        self.activity, is_first_try = tactic.operator, contest.awaits_first_try
        if tactic.cuts:
            child = yield from self._cut(tactic, work)
        else:
            child, parents = yield from self._breeder.breed(
                self.population, self.visitors, tactic, work, self._maturity(ahead)
            )
            yield from self._admit(child)
            leaders = self.population.members[:MATES] if tactic.heat else []
            yield from self._cross(child, [*parents, *leaders])
        improved = self.population.best.goal != leader.goal or self.population.best.rank < leader.rank
        assert before and self.incumbent.best
        contest.note_gain(before, self.incumbent.best, tactic.cuts)
        if tactic.operator == "partitioning":
            contest.note_partition(child, self.incumbent.best)
            if is_first_try and contest.cutting_share > 0.5:
                planner.let_annealing_reply()
        planner.settle(
            place,
            context.work - began,
            improved,
            self._age,
            ahead,
            contest.cutting_share,
            self._contentment(ahead),
        )
        if not tactic.cuts or improved:
            self.incumbent.adjust_step_size(leader.goal, tactic.length)

    def _contentment(self, ahead: float) -> float:
        """A divided team that has stopped gaining is stuck in its basin, and explores as if young."""
        idle = (self._context.work - self.last_gain) / max(1, self._age) if self._role.is_divided else 0.0
        return self._maturity(ahead) * (1 - idle)

    def _cut(self, tactic: Tactic, work: int) -> Steps[Candidate | None]:
        """New walls join the population only as its leader. Returns the best that they came to."""
        incumbent, leader, miss = self.incumbent, self.population.best, self.cutter.nearest_miss
        before = incumbent.best
        child = yield from self.cutter.breed(tactic, leader, self.veterans, work)
        if self.cutter.nearest_miss < miss:
            self.last_gain = self._context.work
        if incumbent.best and incumbent.best is not before:  # perhaps a stage on the way to the child
            yield from self._admit(incumbent.best)
            return incumbent.best
        if child and child.goal == leader.goal and child.rank < leader.rank:
            yield from self._admit(child)
        return child

    def _crossed(self, better: Candidate, one: Candidate, other: Candidate) -> Steps[Candidate | None]:
        removed = yield from graft(self._context, better, [one.removed if better is other else other.removed])
        if removed is None:
            removed = cross_regions(self._context, one, other)
        yield
        if removed is None or (removed == better.removed).all():
            return None
        return (yield from self.incumbent.fit(removed, better.price))
