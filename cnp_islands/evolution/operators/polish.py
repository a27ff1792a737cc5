"""Descent in the exact neighbourhood."""

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import SLICE, Context, Steps
from cnp_islands.kernels.exchange import exchange
from cnp_islands.kernels.types import Mask


def polish(context: Context, start: Candidate, work: int, patience: int = 2) -> Steps[Mask]:
    """Exchange nodes until `patience` passes in a row gain nothing, or `work` is spent."""
    goal, removed = start.goal, start.removed.copy()
    potential = goal.measure.potential(cap=goal.limit, per_excess=goal.limit**2)
    budget = goal.limit if goal.budgeted else start.tally.cost
    end, idle_passes = context.work + work, 0
    while idle_passes < patience and context.work < end:
        order, ties = context.rng.permutation(np.flatnonzero(removed)), context.rng.random(context.nodes)
        idle_passes += 1
        while len(order) and context.work < end:
            allowance = min(SLICE + context.sweep, end - context.work)
            tried, fall, left = exchange(context.net, removed, potential, budget, order, ties, allowance)
            context.spend(3 * context.sweep + 2 * (allowance - left))
            order = order[tried:]
            if fall > 0:
                idle_passes = 0
            yield
    return removed
