"""A construction for answers that are nearly forests: break every cycle, and leave the trees to repair."""

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, Steps
from cnp_islands.evolution.operators.greedy import nothing_deleted
from cnp_islands.evolution.operators.recipes import typical_cost
from cnp_islands.kernels.components import find_components
from cnp_islands.kernels.decycling import Beliefs, drop_from_core, propagate
from cnp_islands.kernels.types import Mask, Network

COLDNESS, MOST_COLDNESS = (12, 18), 60  # the logarithm of a typical survivor's worth; of any
BITE = (0.003, 0.05)  # the share of the core that is deleted in one round
FIRST_PASSES, PASSES = 20, 3
WORK_PER_ARC = 2
CYCLES = 0.25  # that a near forest may keep, for each deleted node


def is_nearly_a_forest(context: Context, answer: Candidate) -> bool:
    net, alive = context.net, ~answer.removed
    context.spend(3 * context.sweep)
    edges = np.count_nonzero(alive[net.indices] & alive.repeat(np.diff(net.indptr))) // 2
    trees = np.count_nonzero(find_components(net, answer.removed)[0] == np.arange(context.nodes))
    return bool(edges + trees - alive.sum() < CYCLES * answer.removed.sum())


def by_decycling(context: Context, work: float) -> Steps[Mask]:
    """Only cycles of protected nodes are left. The less `work` there is, the larger the bites."""
    net, removed, beliefs = context.net, nothing_deleted(context), _first_beliefs(context)
    drop_from_core(net, beliefs, np.flatnonzero(beliefs.degree < 2), removed)
    context.spend(12 * context.sweep)
    coldness = context.draw(*COLDNESS) * net.cost / typical_cost(context, ~net.protected)
    worth = np.exp(np.where(net.protected, MOST_COLDNESS, np.minimum(coldness, MOST_COLDNESS)))
    bite, doomed = float(np.clip(context.sweep / max(1, work), *BITE)), np.zeros(context.nodes)
    passes = FIRST_PASSES
    while len(free := np.flatnonzero(beliefs.in_core & ~net.protected)):
        core = np.flatnonzero(beliefs.in_core)
        for _ in range(passes):
            context.spend(WORK_PER_ARC * propagate(net, beliefs, core, worth, doomed))
            yield
        count, passes = 1 + int(bite * len(free)), PASSES
        drop_from_core(net, beliefs, free[np.argpartition(-doomed[free], count - 1)[:count]], removed)
        context.spend(context.nodes // 4)
    return removed


def _first_beliefs(context: Context) -> Beliefs:
    net, n = context.net, context.nodes
    degrees, arcs = np.diff(net.indptr).astype(np.int64), len(net.indices)
    return Beliefs(
        np.ones(n, np.bool_),
        degrees,
        _back(net),
        np.ones(arcs),
        context.rng.random(arcs),
        np.zeros(n, np.int64),
    )


def _back(net: Network) -> np.ndarray:
    n = len(net.cost)
    tails, heads = np.arange(n).repeat(np.diff(net.indptr)), net.indices.astype(np.int64)
    back = np.empty(len(heads), np.int64)
    back[np.argsort(tails * n + heads)] = np.argsort(heads * n + tails)
    return back
