"""Descent in the exact neighbourhood."""

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.workshop import SLICE, Steps, Workshop
from cnp_islands.kernels.exchange import exchange
from cnp_islands.kernels.types import LARGEST, Mask, Potential


def polish(shop: Workshop, start: Candidate, work: int, patience: int = 2) -> Steps[Mask]:
    """Exchange nodes until `patience` passes in a row gain nothing, or `work` is spent."""
    goal, removed = start.goal, start.removed.copy()
    potential = start.potential
    if goal.measure == LARGEST:
        potential = Potential(per_pair=1.0, per_excess=goal.limit**2, cap=int(goal.limit))
    budget = goal.limit if goal.budgeted else start.tally.cost
    end, idle_passes = shop.work + work, 0
    while idle_passes < patience and shop.work < end:
        order, ties = shop.rng.permutation(np.flatnonzero(removed)), shop.rng.random(shop.nodes)
        idle_passes += 1
        while len(order) and shop.work < end:
            allowance = min(SLICE + shop.sweep, end - shop.work)
            tried, fall, left = exchange(shop.net, removed, potential, budget, order, ties, allowance)
            shop.spend(3 * shop.sweep + 2 * (allowance - left))
            order = order[tried:]
            if fall > 0:
                idle_passes = 0
            yield
    return removed
