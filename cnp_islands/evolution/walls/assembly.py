"""The best walls that can be put together from a pool of nodes.

The pool cuts the network into few cells, and each of their borders was a good cut somewhere. So even the
coarsest moves lead to real answers, and the limit can be kept exactly.
"""

from typing import NamedTuple

import numpy as np

from cnp_islands.evolution.context import Context, Steps
from cnp_islands.evolution.walls.aims import Standing, fair_price, is_capped
from cnp_islands.evolution.walls.levels import (
    WORK_PER_GATE,
    Level,
    Pace,
    anneal_level,
    coarsen,
    finest_level,
    merged,
)
from cnp_islands.kernels.types import Mask, Nodes
from cnp_islands.kernels.walls.hypergraph import gates_between, label_parts
from cnp_islands.kernels.walls.partition import Aim

FROM_BEST_CHANCE = 0.6
MOST_LEVELS, FEWEST_CELLS = 6, 12
SWEEPS = (15, 100)
HOT, WARM, COLD = (0.14, 0.7), 0.33, 0.11
TRAVEL, STIFFNESS = (1.2, 6), (2.5, 25)
BARGAIN = (0.4, 1.2)  # of a fair price


class Labelled(NamedTuple):
    label: Nodes
    standing: Standing


def assemble(
    context: Context, pool: Mask, starts: list[Mask], aim: Aim, work: float
) -> Steps[tuple[Mask, Standing]]:
    """No worse than any of `starts`, which lie in the pool."""
    nodes, rng = finest_level(context, pool), context.rng
    base = merged(context, nodes, nodes.apart(), len(nodes.graph.weight))
    yield
    labels = [label_parts(nodes.graph, start[pool]) for start in starts]
    origins = [Labelled(label, base.standing(label, aim)) for label in labels]
    best = min(origins, key=lambda one: one.standing.rank(aim))
    uncut, end = base.standing(base.together(), aim).charge, context.work + work
    while base.cells and context.work < end:
        label, standing = best if rng.random() < FROM_BEST_CHANCE else origins[rng.integers(len(origins))]
        levels = [base]
        for _ in range(rng.integers(1, MOST_LEVELS + 1)):
            if levels[-1].cells < FEWEST_CELLS or not (coarse := coarsen(context, levels[-1], label)):
                break
            levels.append(coarse)
            label = coarse.lift(label)
        price = fair_price(aim, standing, uncut, nodes.gate_cost) * context.draw(*BARGAIN)
        if is_capped(aim):
            price *= context.draw(1, levels[-1].cell_weight)
        affordable = work / (WORK_PER_GATE * (10 + standing.cost / base.gate_cost) * (len(levels) + 1))
        sweeps = min(max(affordable, SWEEPS[0]), SWEEPS[1])
        pace = Pace(context.draw(*HOT), COLD, sweeps, context.draw(*TRAVEL), context.draw(*STIFFNESS))
        best = yield from _descend(context, levels, label, aim, price, pace, nodes.gate_cost, best)
    removed = np.zeros_like(pool)
    removed[pool] = gates_between(nodes.graph, best.label)
    return removed, best.standing


def _descend(
    context: Context,
    levels: list[Level],
    label: Nodes,
    aim: Aim,
    price: float,
    pace: Pace,
    unit: float,
    best: Labelled,
) -> Steps[Labelled]:
    """Anneal each level from where the one above ended. Any of them may meet a new `best`."""
    for depth, level in reversed(list(enumerate(levels))):
        if depth == 0:  # longer, and cold enough to tell single nodes apart
            pace = pace._replace(cold=COLD * unit / level.gate_cost, sweeps=2 * pace.sweeps)
        state = yield from anneal_level(context, level, label, aim, price, pace)
        totals, found = state.totals, state.best
        if (totals["best_violation"], totals["best_value"], totals["best_tie"]) < best.standing.rank(aim):
            for above in levels[depth:0:-1]:
                found = found[above.cluster]
            best = Labelled(levels[0].parted(found), levels[0].standing(found, aim))
        label, price = state.label[level.cluster], float(totals["price"])
        pace = pace._replace(hot=min(pace.hot, WARM))
    return best
