"""How a tactic makes a child: a start, then annealing, greedy repair and exact descent."""

import math

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, Steps, within
from cnp_islands.evolution.incumbent import Incumbent
from cnp_islands.evolution.operators.annealing import Recipe, run_anneal
from cnp_islands.evolution.operators.greedy import all_deleted, random_bias, repair
from cnp_islands.evolution.operators.mutation import isolate_anew, mutate
from cnp_islands.evolution.operators.narrowing import Narrowed, narrow
from cnp_islands.evolution.operators.peeling import peel
from cnp_islands.evolution.operators.polish import polish
from cnp_islands.evolution.operators.quarters import draw_quarter
from cnp_islands.evolution.operators.recipes import capped_recipe, steered_recipe, typical_cost
from cnp_islands.evolution.planner import Tactic
from cnp_islands.evolution.population import Population
from cnp_islands.evolution.walls.aims import aim_for
from cnp_islands.evolution.walls.regrouping import regroup
from cnp_islands.kernels.types import Mask

REPAIR_NOISE = 0.3
POLISH_SHARE = 0.04
# A child whose repair takes longer than its making, and than these, is far off its limit and is given up.
REPAIR_SWEEPS, REPAIR_WORK = 60, 30_000_000
WHOLE_POOL_CHANCE = 0.3  # of starting with every donor's walls standing
VISITOR_CHANCE = 0.7
SETTLED_CHANCE = 0.5  # of leaving out what the whole population deletes
QUARTER = (0.02, 0.4)  # of the network
TWIN_SHARE = 0.25  # of the largest component
DONORS = (3, 20)  # drawn with repeats, to a pool


class Breeder:
    def __init__(self, context: Context, incumbent: Incumbent, annealing: bool) -> None:
        self.context, self.incumbent, self.annealing = context, incumbent, annealing
        self._whole: tuple[float, Narrowed] | None = None  # with the heaviest twins that it joins

    def breed(
        self, population: Population, visitors: list[Mask], tactic: Tactic, work: int, maturity: float
    ) -> Steps[tuple[Candidate, list[Candidate]]]:
        """A child and its parents. An explorer has none: it takes only a price from the population."""
        context = self.context
        # A losing basin gets less and less of the time. Its members still serve as mates and donors.
        tolerance = 0.015 + 0.4 * (1 - maturity) ** 3
        if not population.best.goal.budgeted:
            tolerance /= 3  # costs lie closer together than measures
        parent = population.contenders(tolerance).pick(context.rng)
        began = context.work
        parents, removed, price = [parent], parent.removed.copy(), parent.price
        pool = settled = None  # if set, annealing keeps to the first, and leaves the second deleted
        if tactic.operator == "exploring":
            parents, removed = [], all_deleted(context)
        elif tactic.operator == "reproducing":
            parents.append(population.pick(context.rng, besides=parent))
            removed |= parents[1].removed
        elif tactic.operator == "mutating":
            removed = yield from mutate(context, parent)
        elif tactic.operator == "peeling":
            pool = self._pool(population, visitors, parent)
            removed = (yield from peel(context, parent, pool, work)).removed.copy()
            work = max(work // 3, tactic.least * context.sweep)
        elif tactic.operator == "pooling":
            pool = self._pool(population, visitors, parent)
            if context.rng.random() < WHOLE_POOL_CHANCE:
                removed = pool.copy()
            if context.rng.random() < SETTLED_CHANCE:
                settled = np.all([one.removed for one in population.members], axis=0)
        elif tactic.operator == "rebuilding":
            quarter = draw_quarter(context, removed, context.draw(*QUARTER))
            pool, settled = quarter | removed, removed & ~quarter
        elif tactic.operator == "isolating":
            removed = yield from isolate_anew(context, parent)

        if tactic.operator == "reproducing" or not self.annealing:
            yield from repair(context, removed, parent.goal, random_bias(context, REPAIR_NOISE))
        if tactic.heat and self.annealing and context.net.of_links:
            pool = all_deleted(context) if pool is None else pool
            aim = aim_for(context, parent.goal, parent.tally.largest, settled=True)
            removed = yield from regroup(context, removed, pool, aim, context.draw(*tactic.heat), work)
        elif tactic.heat and self.annealing:
            recipe = self._recipe(tactic, context.draw(*tactic.heat), work, parent, population.best)
            narrowed = yield from self._narrowed(parent, pool, settled)
            removed, final_price = yield from run_anneal(context, narrowed, removed, recipe)
            price = final_price if pool is None and not tactic.capped else price
        patience = max(context.work - began, REPAIR_SWEEPS * context.sweep, REPAIR_WORK)
        child = yield from within(context, self.incumbent.fit(removed, price), patience)
        if child is None:
            return parent, []
        if tactic.peeling and not child.violation:
            peeled = yield from peel(context, child, child.removed.copy(), tactic.peeling * work)
            child = yield from self.incumbent.fit(peeled.removed, price)
        allowance = int((context.work - began) * POLISH_SHARE) if tactic.operator != "mutating" else work
        removed = yield from polish(context, child, allowance)
        if (removed != child.removed).any():
            child = yield from self.incumbent.fit(removed, price)
        return child, parents

    def _narrowed(self, parent: Candidate, pool: Mask | None, settled: Mask | None) -> Steps[Narrowed]:
        """Twins that could be a component by themselves may have to be parted, and are left apart."""
        context, heaviest = self.context, 0.0
        if not parent.goal.measure.criteria.per_component:
            heaviest = 2.0 ** math.frexp(TWIN_SHARE * parent.tally.largest)[1] / 2
        if pool is not None:
            return (yield from narrow(context, heaviest, pool, settled))
        # Charged whether it was kept or not, so that a resumed run counts the same work.
        context.spend(context.sweep)
        if self._whole is None or self._whole[0] != heaviest:
            self._whole = heaviest, (yield from narrow(Context(context.net), heaviest))
        return self._whole[1]

    def _pool(self, population: Population, visitors: list[Mask], parent: Candidate) -> Mask:
        rng = self.context.rng
        donors = [population.pick(rng, besides=parent) for _ in range(int(self.context.draw(*DONORS)))]
        guests = [removed for removed in visitors if rng.random() < VISITOR_CHANCE]
        pool: Mask = np.any([*(one.removed for one in (parent, *donors)), *guests], axis=0)
        return pool

    def _recipe(self, tactic: Tactic, heat: float, work: int, parent: Candidate, leader: Candidate) -> Recipe:
        context, goal = self.context, self.incumbent.goal
        if tactic.capped:
            cap = parent.goal.limit
            if self.incumbent.lowers_cap:
                cap *= math.exp(-self.incumbent.step_size * context.rng.random() ** 2)
            return capped_recipe(context, parent, context.whole(cap, round), heat, work)
        if goal.budgeted:
            budget = goal.limit
        elif leader.violation:
            budget = context.net.cost.sum()
        else:  # under a threshold, look for more room at the leader's cost or for an answer at less
            saving = typical_cost(context, leader.removed) * max(0, context.rng.uniform(-1, 1))
            budget = max(0.0, leader.tally.cost - saving)
        return steered_recipe(context, parent, budget, heat, work, afresh=tactic.operator == "exploring")
