"""Walls from nothing: anneal the coarsest cells, refine level by level, and end on minimum cuts."""

import math

import numpy as np

from cnp_islands.evolution.context import Context, Steps
from cnp_islands.evolution.walls.aims import fair_price, is_capped
from cnp_islands.evolution.walls.flows import move_walls, terms_at, terrain_of
from cnp_islands.evolution.walls.levels import WORK_PER_GATE, Level, Pace, anneal_level, coarsen, finest_level
from cnp_islands.kernels.types import Floats, Mask, Nodes
from cnp_islands.kernels.walls.hypergraph import gates_between
from cnp_islands.kernels.walls.partition import Aim

INFLATION = 1.045  # a wall is this much dearer on the next coarser level, until the network says otherwise
MOST_TRIES = 3  # to land near the budget, whatever work they take
HOPELESS = 2.0  # times the budget: such walls are not refined any further
FINE_CELL = 8  # walls through lighter cells are left to the flows, where the coarsest are much heavier
TOP_SWEEPS = (10, 100)
TOP_HEAT, TOP_TRAVEL = 0.7, 30.0
REFINING = Pace(hot=0.45, cold=0.2, sweeps=40, travel=0.3, stiffness=4.0)


def partitions(context: Context, aim: Aim, offered: Mask, work: float) -> Steps[list[Mask]]:
    """As many as `work` allows. They may be off the limit. Their nodes are added to `offered`."""
    end, free = context.work + work, ~context.net.protected
    levels = yield from _hierarchy(context, aim)
    if not levels[0].cells:
        return [np.zeros_like(free)]
    unit = levels[0].gate_cost
    # The budget on each level, in real budgets. A short wall can look much dearer from afar than a long one.
    inflation = INFLATION ** np.arange(1.0, len(levels) + 1)
    inflation[-1] *= context.draw(1, 1.8) ** min(1, 40 * unit / max(unit, aim.limit))
    found: list[Mask] = []
    took, landed = 0, False
    while context.work + took / 2 < end or (not landed and len(found) < MOST_TRIES):
        began = context.work
        label, price, costs = yield from _descend(context, levels, aim, inflation, work)
        removed = np.zeros_like(free)
        removed[free] = gates_between(levels[0].graph, label)
        offered |= removed
        spent = float(context.net.cost[removed].sum())
        if aim.budgeted and spent > HOPELESS * aim.limit:
            return [*found, removed]
        terms = terms_at(aim.potential, price, unit, spent + unit)
        found.append((yield from move_walls(context, terrain_of(context, removed, offered), terms, work / 4)))
        spent = max(unit, context.net.cost[found[-1]].sum())
        landed |= (
            not aim.budgeted or 1 - min(0.12, math.sqrt(unit / spent)) <= spent / max(unit, aim.limit) <= 1.01
        )
        if aim.budgeted:
            inflation[:-1] = np.sqrt(inflation[:-1] * np.maximum(1, costs[:-1] / spent))
            inflation[-1] *= min(1.5, aim.limit / spent) ** 0.8 * context.draw(0.95, 1.05)
        took = context.work - began
    return found


def _hierarchy(context: Context, aim: Aim) -> Steps[list[Level]]:
    levels = [finest_level(context, ~context.net.protected)]
    yield
    fewest, fineness = context.draw(60, 300), context.draw(4, 7)
    while levels[-1].cells > fewest and not _is_coarse_enough(levels[-1], aim, fineness):
        if not (coarse := coarsen(context, levels[-1], levels[-1].together())):
            break
        levels.append(coarse)
        yield
    return levels


def _is_coarse_enough(level: Level, aim: Aim, fineness: float) -> bool:
    """Whether the answer's walls would be one in `fineness` of the level's, as on a map."""
    if aim.budgeted:
        return level.total_cost < fineness * aim.limit
    per_pair, per_excess, per_component, cap = aim.potential
    cells = 0.4 * fineness**2  # to a component
    size = cells * level.cell_weight
    charge = per_pair * size**2 / 2 + per_excess * max(0, size - cap) - per_component
    return charge * level.cells / cells > aim.limit


def _descend(
    context: Context, levels: list[Level], aim: Aim, inflation: Floats, work: float
) -> Steps[tuple[Nodes, float, Floats]]:
    """Labels on the finest level, a fair price for their walls, and what those cost on each level."""
    top, cold, firmness = levels[-1], context.draw(0.15, 0.32), context.draw(0.8, 3)

    def aim_on(depth: int) -> Aim:
        return aim._replace(limit=aim.limit * float(inflation[depth])) if aim.budgeted else aim

    # The finer levels can still move a wall by a few cells, and so shed that much excess.
    rough = aim._replace(limit=top.cell_weight * context.draw(0.1, 3)) if is_capped(aim) else aim_on(-1)
    per_pair, per_excess, per_component, _ = aim.potential
    price = (
        max(3 * per_pair * top.cell_weight**2, per_excess * top.cell_weight, per_component) / top.gate_cost
    )
    sweeps = min(max(work / (5 * WORK_PER_GATE * len(top.graph.gates)), TOP_SWEEPS[0]), TOP_SWEEPS[1])
    pace = Pace(TOP_HEAT, cold, sweeps, TOP_TRAVEL)
    label = (yield from anneal_level(context, top, top.apart(), rough, price, pace)).best

    uncut, costs = top.standing(top.together(), aim).charge, np.zeros(len(levels))
    price = fair_price(aim, top.standing(label, aim), uncut, levels[0].gate_cost) * context.draw(0.6, 1.4)
    pace = REFINING._replace(cold=cold, travel=0.0 if is_capped(aim) else REFINING.travel)
    for depth in reversed(range(len(levels) - 1)):
        level, label = levels[depth], label[levels[depth + 1].cluster]
        if level.cell_weight >= FINE_CELL or top.cell_weight <= 20 * FINE_CELL:
            own_price = level.cell_weight / level.gate_cost / firmness if is_capped(aim) else price
            state = yield from anneal_level(context, level, label, aim_on(depth), own_price, pace)
            label, costs[depth] = state.label, state.totals["cost"]
    return label, price, costs
