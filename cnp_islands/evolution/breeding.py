"""How a tactic makes a child: a start, then annealing, greedy repair and exact descent."""

import math
from dataclasses import dataclass

import numpy as np

from cnp_islands.evolution.annealing import Recipe, run_anneal
from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.greedy import all_deleted, random_bias, repair
from cnp_islands.evolution.incumbent import Incumbent
from cnp_islands.evolution.mutation import mutate
from cnp_islands.evolution.planner import Tactic
from cnp_islands.evolution.polish import polish
from cnp_islands.evolution.pooling import anneal_in_pool
from cnp_islands.evolution.population import Population
from cnp_islands.evolution.recipes import capped_recipe, steered_recipe, typical_cost
from cnp_islands.evolution.workshop import Steps, Workshop

REPAIR_NOISE = 0.3
POLISH_SHARE = 0.1
WHOLE_POOL_CHANCE = 0.3  # of starting with every donor's walls standing
DONORS = (3, 20)  # drawn with repeats, to a pool


@dataclass(frozen=True)
class Breeder:
    shop: Workshop
    incumbent: Incumbent
    annealing: bool

    def breed(
        self, population: Population, tactic: Tactic, work: int, maturity: float
    ) -> Steps[tuple[Candidate, list[Candidate]]]:
        """A child and its parents. An explorer has none: it takes only a price from the population."""
        shop = self.shop
        # A losing basin gets less and less of the time. Its members still serve as mates and donors.
        tolerance = 0.015 + 0.4 * (1 - maturity) ** 3
        if not population.best.goal.budgeted:
            tolerance /= 3  # costs lie closer together than measures
        parent = population.contenders(tolerance).pick(shop.rng)
        began = shop.work
        parents, removed, price = [parent], parent.removed.copy(), parent.price
        if tactic.operator == "exploring":
            parents, removed = [], all_deleted(shop)
        elif tactic.operator == "reproducing":
            parents.append(population.pick(shop.rng, besides=parent))
            removed |= parents[1].removed
        elif tactic.operator == "mutating":
            removed = yield from mutate(shop, parent)

        if tactic.operator == "reproducing" or not self.annealing:
            yield from repair(shop, removed, parent.goal, random_bias(shop, REPAIR_NOISE))
        if tactic.heat and self.annealing:
            recipe = self._recipe(tactic, shop.draw(*tactic.heat), work, parent, population.best)
            if tactic.operator == "pooling":
                donors = [population.pick(shop.rng, besides=parent) for _ in range(int(shop.draw(*DONORS)))]
                pool = np.any([one.removed for one in (parent, *donors)], axis=0)
                start = pool if shop.rng.random() < WHOLE_POOL_CHANCE else removed
                removed = yield from anneal_in_pool(shop, start, pool, recipe)
            else:
                removed, final_price = yield from run_anneal(shop, removed, recipe)
                price = price if tactic.capped else final_price
        child = yield from self.incumbent.fit(removed, price)
        allowance = int((shop.work - began) * POLISH_SHARE) if tactic.heat else work
        removed = yield from polish(shop, child, allowance)
        if (removed != child.removed).any():
            child = yield from self.incumbent.fit(removed, price)
        return child, parents

    def _recipe(self, tactic: Tactic, heat: float, work: int, parent: Candidate, leader: Candidate) -> Recipe:
        shop, goal = self.shop, self.incumbent.goal
        if tactic.capped:
            cap = parent.goal.limit
            if self.incumbent.lowers_cap:
                cap *= math.exp(-self.incumbent.boldness * shop.rng.random() ** 2)
            return capped_recipe(shop, parent, max(1, round(cap)), heat, work)
        if goal.budgeted:
            budget = goal.limit
        elif leader.violation:
            budget = shop.net.cost.sum()
        else:  # under a threshold, look for more room at the leader's cost or for an answer at less
            saving = typical_cost(shop, leader) * max(0, shop.rng.uniform(-1, 1))
            budget = max(0.0, leader.tally.cost - saving)
        return steered_recipe(shop, parent, budget, heat, work, afresh=tactic.operator == "exploring")
