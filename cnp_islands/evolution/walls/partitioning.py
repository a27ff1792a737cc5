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
SHORT_WALL = 30  # nodes
STALLED = 0.85  # of the pins are left after one more level
MOST_TRIES = 3  # to land near the budget, whatever work they take
HOPELESS = 1.3  # times their budget: if the coarsest walls get no cheaper, further tries are in vain
FINE_CELL = 8  # walls through lighter cells are left to the flows, where the coarsest are much heavier
TOP_SWEEPS = (10, 100)
TOP_HEAT, TOP_TRAVEL = 0.7, 30.0
REFINING = Pace(hot=0.45, cold=0.2, sweeps=40, travel=0.3, stiffness=4.0)


def partitions(context: Context, aim: Aim, offered: Mask, work: float) -> Steps[list[Mask]]:
    """As many as `work` allows. None if the network has no cheap walls.

    They may be off the limit. Their nodes are added to `offered`.
    """
    end, free = context.work + work, ~context.net.protected
    levels = yield from _hierarchy(context, aim)
    if not levels:
        return []
    unit = levels[0].gate_cost
    inflation = INFLATION ** np.arange(1.0, len(levels) + 1)  # the budget on each level, in real budgets
    # A short wall can look several times dearer from afar, and a guess that is too low never shows it.
    doubt = min(1.0, SHORT_WALL * unit / max(unit, aim.limit)) if aim.budgeted else 0.0
    found: list[Mask] = []
    took, landed = 0, False
    while context.work + took / 2 < end or (not landed and len(found) < MOST_TRIES):
        began, guess = context.work, inflation.copy()
        guess[-1] = inflation[-1] ** (1 - doubt) * context.draw(1.3 if found else 2, 3.2) ** doubt
        # Steering a short wall towards a guess would more often dissolve it.
        steered = not is_capped(aim) and context.rng.random() >= doubt
        label, price, costs = yield from _descend(context, levels, aim, guess, steered, work)
        removed = np.zeros_like(free)
        removed[free] = gates_between(levels[0].graph, label)
        offered |= removed
        spent = float(context.net.cost[removed].sum())
        if aim.budgeted and costs[-1] > HOPELESS * guess[-1] * aim.limit:
            return [*found, removed]
        terms = terms_at(aim.potential, price, unit, spent + unit)
        found.append((yield from move_walls(context, terrain_of(context, removed, offered), terms, work / 4)))
        took = context.work - began
        if not aim.budgeted:
            landed = True
            continue
        spent = max(unit, context.net.cost[found[-1]].sum())
        landed |= 1 - min(0.12, math.sqrt(unit / spent)) <= spent / max(unit, aim.limit) <= 1.01
        inflation[:-1] = np.sqrt(inflation[:-1] * np.maximum(1, costs[:-1] / spent))
        inflation[-1] = guess[-1] * min(1.5, aim.limit / spent) ** 0.8
        if not costs[-1] and len(levels) > 1:  # the budget bought no wall at all between such large cells
            levels, inflation = levels[:-1], np.delete(inflation, -2)
    return found


def _hierarchy(context: Context, aim: Aim) -> Steps[list[Level]]:
    """Empty if merging cells hides hardly any gate, as where every node is close to every other."""
    levels = [finest_level(context, ~context.net.protected)]
    yield
    fewest, fineness = context.draw(60, 300), context.draw(4, 7)
    while levels[-1].cells > fewest and not _is_coarse_enough(levels[-1], aim, fineness):
        coarse = coarsen(context, levels[-1], levels[-1].together())
        yield
        if not coarse or coarse.pins > STALLED * levels[-1].pins:
            return levels if levels[-1].pins < levels[0].pins / 4 else []
        levels.append(coarse)
    return levels if levels[0].cells else []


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
    context: Context, levels: list[Level], aim: Aim, inflation: Floats, steered: bool, work: float
) -> Steps[tuple[Nodes, float, Floats]]:
    """Labels on the finest level, a fair price for their walls, and what those cost on each level."""
    top, cold, firmness = levels[-1], context.draw(0.15, 0.32), context.draw(0.8, 3)

    def aim_on(depth: int) -> Aim:
        return aim._replace(limit=aim.limit * float(inflation[depth])) if aim.budgeted else aim

    # The finer levels can still move a wall by a few cells, and so shed that much excess.
    rough = aim._replace(limit=top.cell_weight * context.draw(0.1, 3)) if is_capped(aim) else aim_on(-1)
    # The price starts where joining two cells just pays.
    per_pair, _, per_component, _ = aim.potential
    price = (3 * per_pair * top.cell_weight**2 or per_component or top.cell_weight) / top.gate_cost
    sweeps = min(max(work / (5 * WORK_PER_GATE * len(top.graph.gates)), TOP_SWEEPS[0]), TOP_SWEEPS[1])
    pace = Pace(TOP_HEAT, cold, sweeps, TOP_TRAVEL)
    label = (yield from anneal_level(context, top, top.apart(), rough, price, pace)).best

    uncut, costs = top.standing(top.together(), aim).charge, np.zeros(len(levels))
    standing = top.standing(label, aim)
    costs[-1] = standing.cost
    price = fair_price(aim, standing, uncut, levels[0].gate_cost) * context.draw(0.6, 1.4)
    pace, cost = REFINING._replace(cold=cold, travel=REFINING.travel * steered), standing.cost
    for depth in reversed(range(len(levels) - 1)):
        level, label = levels[depth], label[levels[depth + 1].cluster]
        if level.cell_weight >= FINE_CELL or top.cell_weight <= 20 * FINE_CELL:
            own_price = level.cell_weight / level.gate_cost / firmness if is_capped(aim) else price
            affordable = work / (WORK_PER_GATE * len(levels) * (10 + cost / levels[0].gate_cost))
            pace = pace._replace(sweeps=min(max(affordable, 5), REFINING.sweeps))
            state = yield from anneal_level(context, level, label, aim_on(depth), own_price, pace)
            label = state.label
            costs[depth] = cost = float(state.totals["cost"])
    return label, price, costs
