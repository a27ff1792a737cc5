"""Region crossover: a child that follows the better parent in each region, and so is worse than neither."""

import math

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context
from cnp_islands.kernels.components import find_components
from cnp_islands.kernels.regions import knapsack, region_totals
from cnp_islands.kernels.types import Floats, Mask

MOST_IN_ONE_REGION = 0.85  # of the differences; beyond this a cross gains less than its time is worth
MOST_CELLS = 4_000_000  # of the knapsack's table
STEPS_PER_ITEM = 64  # the resolution at which uneven costs are weighed


def cross_regions(context: Context, first: Candidate, second: Candidate) -> Mask | None:
    """None if there is little to choose, as when the parents differ within one giant region."""
    goal = first.goal
    potential = goal.measure.criteria.guide
    region = find_components(context.net, first.removed & second.removed)[0]
    context.spend(2 * context.sweep)
    differing = region[first.removed != second.removed]
    if len(differing) == 0 or np.bincount(differing).max() > MOST_IN_ONE_REGION * len(differing):
        return None
    context.spend(6 * context.sweep)
    first_cost, first_charge = region_totals(context.net, first.removed, potential, region)
    second_cost, second_charge = region_totals(context.net, second.removed, potential, region)

    # Start from the cheaper parent everywhere; an item is a region where paying more lowers the potential.
    extra, relief = second_cost - first_cost, first_charge - second_charge
    extra[np.abs(extra) < 1e-12 * first_cost] = 0
    follows_second = (extra < 0) | ((extra == 0) & (relief >= 0))
    if goal.measure.adds_up:
        items = np.flatnonzero(extra * relief > 0)
        if goal.budgeted:
            capacity, enough = goal.limit - np.where(follows_second, second_cost, first_cost).sum(), math.inf
        else:
            charged = np.where(follows_second, second_charge, first_charge).sum()
            capacity, enough = math.inf, charged - goal.signed_limit
        follows_second[
            items[_choose(context, np.abs(extra[items]), np.abs(relief[items]), capacity, enough)]
        ] ^= True
    return np.where(follows_second[region], second.removed, first.removed)


def _choose(context: Context, costs: Floats, profits: Floats, capacity: float, enough: float) -> Mask:
    if len(costs) == 0:
        return np.zeros(0, np.bool_)
    capacity = max(0.0, min(capacity, costs.sum()))
    step = 1.0 if np.array_equal(costs, np.round(costs)) else costs.mean() / STEPS_PER_ITEM
    step = max(step, capacity * len(costs) / MOST_CELLS)
    weights = np.ceil(costs / step).astype(np.int64)  # upwards, so that the choice keeps the budget
    room = int(weights.sum() if capacity == costs.sum() else capacity / step)
    context.spend(room * len(costs) // 4)
    return knapsack(weights, profits, room, float(enough))
