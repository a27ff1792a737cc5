"""Peel whole communities off the large components of a parent.

Annealing takes long to come upon a piece of a hundred nodes behind a fence of ten, as the first nine gain
nothing. A flow finds all such pieces at once.
"""

from dataclasses import dataclass

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import SLICE, Context, Steps
from cnp_islands.evolution.operators.greedy import apply_rule, random_bias, restoring_ratios
from cnp_islands.kernels.components import find_components
from cnp_islands.kernels.peeling.closure import CUT_OFF, Preflow, preflow_in, push_waves
from cnp_islands.kernels.peeling.region import Region, cut_apart, region_around, smooth
from cnp_islands.kernels.restore import restore_greedily
from cnp_islands.kernels.types import Floats, Mask, Nodes

MOST_ARCS = 600_000  # of a region
CALL_WORK = 10_000
PATIENCE = 100  # flows in a row that find no fence
RATES = (0.55, 0.7, 0.85, 1.0, 1.2, 1.5)  # against the one at which a peel just pays
MOST_WAVES = 8  # at one rate
FREE_SHARE = (0.3, 0.8)  # of a region
SMOOTHING = (1, 12)
FAR_CHANCE = 0.85  # of anchoring the seed's surroundings, rather than peeling there
HUB_PULL = 0.6
BARGAIN = (0.6, 1.2)
NEAR_MISS = 0.3  # a fence that loses at most this share of its cost is still offered
MOST_FENCE = 0.2  # of the parent's cost; a dearer one is offered only if it pays


@dataclass
class Purse:
    """New fences are paid for by restoring the parent's least useful deletions."""

    ratios: Floats  # the pairs that each would connect, for its cost; rising
    freed: Floats  # the cost of all up to each one
    bargain: float
    spent: float = 0.0

    @classmethod
    def of(cls, context: Context, removed: Mask) -> "Purse | None":
        ratios, costs = restoring_ratios(context, removed)
        return cls(ratios, np.cumsum(costs), context.draw(*BARGAIN)) if len(ratios) else None

    def price(self, more: float = 0.0) -> float:
        """In pairs. It lags behind the ratios, as restoring several nodes together does less harm."""
        last = len(self.ratios) - 1
        dearer = self.ratios[min(last, int(np.searchsorted(self.freed, self.spent + more)))]
        return self.bargain * float(np.sqrt(self.ratios[last // 500]) * np.sqrt(dearer))


def peel(context: Context, parent: Candidate, offered: Mask, work: float) -> Steps[Candidate]:
    """No worse than the parent. Every fence that pays, or nearly does, is added to `offered`."""
    removed, purse, end = parent.removed.copy(), Purse.of(context, parent.removed), context.work + work
    while purse and len(fence := (yield from _next_fence(context, removed, purse, offered, end))):
        removed[fence] = True
        purse.spent += float(context.net.cost[fence].sum())
        if context.work > end:
            break
    if np.array_equal(removed, parent.removed):
        return parent
    yield from apply_rule(context, restore_greedily, removed, parent.goal, random_bias(context))
    return min(
        parent, Candidate.scored(context, removed, parent.goal, parent.price), key=lambda one: one.rank
    )


def _next_fence(context: Context, removed: Mask, purse: Purse, offered: Mask, end: float) -> Steps[Nodes]:
    """Try components, each as often as it has pairs, until a fence pays. Empty if none does."""
    net, fence = context.net, np.zeros(0, np.uint32)
    component, size = find_components(net, removed)
    chances = np.cumsum(np.where(removed, 0, net.weight * size[component]))
    context.spend(2 * context.sweep)
    for _ in range(PATIENCE if chances[-1] else 0):
        seed = int(np.searchsorted(chances, (1 - context.rng.random()) * chances[-1]))
        region = region_around(net, removed, seed, MOST_ARCS)
        context.spend(4 * len(region.head) + context.nodes + CALL_WORK)
        fence = yield from _best_fence(context, region, float(size[component[seed]]), purse, offered)
        if len(fence) or context.work > end:
            break
    return fence


def _best_fence(context: Context, region: Region, whole: float, purse: Purse, offered: Mask) -> Steps[Nodes]:
    net, n = context.net, len(region.nodes)
    state = preflow_in(
        region, net.cost[region.nodes], net.protected[region.nodes], _choose_free(context, region)
    )
    weights, fair = net.weight[region.nodes], whole / purse.price()
    best, most, rate = region.nodes[:0], 0.0, 0.0
    for step in RATES:
        state.excess[:n] += (step * fair - rate) * weights
        rate = step * fair
        yield from _push(context, region, state)
        on_fence, pairs = cut_apart(net, region, (state.height[n:] == CUT_OFF) & state.free, whole)
        fence = region.nodes[on_fence]
        cost = float(net.cost[fence].sum())
        profit = pairs / purse.price(cost / 2) - cost
        if profit < most - NEAR_MISS * cost or (profit <= most and cost > MOST_FENCE * purse.freed[-1]):
            break
        offered[fence] = True
        if profit > most:
            best, most = fence, profit
    return best


def _choose_free(context: Context, region: Region) -> Mask:
    """The nodes far from the seed, or near it. Hubs lean towards being anchors."""
    rng, rounds, n = context.rng, int(context.draw(*SMOOTHING)), len(region.nodes)
    place = region.depth + rng.random(n) / 4
    smooth(region, place, rounds)
    context.spend((2 + rounds) * len(region.head))
    if rng.random() < FAR_CHANCE:
        place = -place
    place += HUB_PULL * rng.random() * place.std() * np.log(np.diff(region.first))
    rank = int(n * context.draw(*FREE_SHARE))
    return (place < np.partition(place, rank)[rank]) & ~region.on_rim  # type: ignore[no-any-return]


def _push(context: Context, region: Region, state: Preflow) -> Steps[None]:
    at_once = min(MOST_WAVES, 1 + SLICE // (3 * len(region.head)))
    for _ in range(0, MOST_WAVES, at_once):
        settled, work = push_waves(region, state, at_once)
        context.spend(work + CALL_WORK)
        yield
        if settled:
            return
