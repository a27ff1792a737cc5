"""One generation after another."""

import numpy as np

from cnp_islands.evolution.annealing import NO_BUDGET, Recipe, run_anneal
from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.constructions import by_deleting, by_restoring
from cnp_islands.evolution.crossover import cross_regions
from cnp_islands.evolution.greedy import all_deleted, repair
from cnp_islands.evolution.messages import Operators
from cnp_islands.evolution.polish import polish
from cnp_islands.evolution.population import Population
from cnp_islands.evolution.workshop import Steps, Workshop
from cnp_islands.kernels.types import COMPONENTS, LARGEST, Goal, Mask, Potential


class Evolution:
    def __init__(self, shop: Workshop, goal: Goal, operators: Operators) -> None:
        self.shop, self.goal, self.operators = shop, goal, operators
        self.population = Population()
        self.best: Candidate | None = None
        self.activity = "starting"

    def adopt(self, removed: Mask, price: float = 0.0) -> Steps[Candidate]:
        child = Candidate.scored(
            self.shop, (yield from repair(self.shop, removed, self.goal)), self.goal, price
        )
        self.population.add(child)
        if self.best is None or child.rank < self.best.rank:
            self.best = child
        return child

    def generation(self, number: int) -> Steps[None]:
        shop, goal = self.shop, self.goal
        if number < 2 or not self.population.members:
            self.activity = "constructing"
            yield from self.adopt((yield from (by_deleting if number == 1 else by_restoring)(shop, goal)))
            return
        self.activity = "annealing"
        parent = self.population.pick(shop.rng)
        if not parent.removed.any() or not self.operators.annealing:
            yield from self.adopt((yield from by_restoring(shop, goal)))
            return
        unit = parent.tally.cost / np.count_nonzero(parent.removed) or 1.0
        potential, budget = Potential(per_pair=1.0), goal.limit if goal.budgeted else parent.tally.cost
        price = parent.price or 2 * parent.tally.largest / unit
        if goal.measure == COMPONENTS:
            potential, price = Potential(per_component=1.0), 1 / unit
        elif goal.measure == LARGEST:
            cap = max(1, parent.tally.largest - 1) if goal.budgeted else int(goal.limit)
            potential, budget, price = Potential(per_excess=1.0, cap=cap), NO_BUDGET, 1 / unit
        work = max(100 * shop.sweep, min(shop.work // 2, 2000 * shop.sweep))
        start = all_deleted(shop) if number % 3 == 0 else parent.removed
        recipe = Recipe(potential, budget, unit, price, price * 1.5, shop.rng.uniform(0.2, 0.5), work)
        child = yield from self.adopt(*(yield from run_anneal(shop, start, recipe)))
        if not (goal.measure == LARGEST and goal.budgeted):
            child = yield from self.adopt((yield from polish(shop, child, work // 8)), child.price)
            crossed = cross_regions(shop, parent, child) if self.operators.crossover else None
            if crossed is not None:
                yield from self.adopt(crossed, child.price)
