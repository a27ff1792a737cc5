"""One way down the levels: anneal the coarsest cells from nothing, then each finer level in turn."""

from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

import numpy as np

from cnp_islands.evolution.context import Context, Steps
from cnp_islands.evolution.walls.aims import fair_price, is_capped
from cnp_islands.evolution.walls.levels import WORK_PER_GATE, Level, Pace, anneal_level
from cnp_islands.kernels.types import Floats, Nodes
from cnp_islands.kernels.walls.partition import Aim

TOP_SWEEPS = (10, 100)
TOP_HEAT, TOP_TRAVEL = 0.8, 30.0
REFINING = Pace(hot=0.28, cold=0.11, sweeps=30, travel=0.22, stiffness=3.0)
BARGAIN = (0.45, 1.0)  # of a fair price: balance can be bought later, on the finest level
SKETCH_SWEEPS = 20  # of the network, spent on sketches of which only the best is refined
SKETCH_LEVEL = 1 / 40  # of the network's size
FINE_CELL = 8  # walls through lighter cells are left to the flows, where the coarsest are much heavier


class Sketch(NamedTuple):
    label: Nodes  # on the level that it has reached
    price: float  # a fair one for its walls
    costs: Floats  # of its walls on each level; 0 where they were not annealed
    cost: float
    charge: float


@dataclass(frozen=True)
class Descent:
    context: Context
    levels: list[Level]
    aim: Aim
    inflation: Floats  # the budget on each level, in real budgets
    steered: bool  # whether the finer levels mind their limit
    work: float

    def run(self) -> Steps[Sketch]:
        """The layout is settled on the coarse levels, which are cheap on a large network: so try many."""
        context, top = self.context, len(self.levels) - 1
        small = (
            depth for depth, level in enumerate(self.levels) if level.sweep < SKETCH_LEVEL * context.sweep
        )
        middle, end = next(small, top), context.work + SKETCH_SWEEPS * context.sweep
        firmness = context.draw(0.8, 3)
        sketches: list[Sketch] = []
        took = 0
        while not sketches or (middle < top and context.work + took < end):
            began = context.work
            sketches.append((yield from self._refine((yield from self._sketch()), top, middle, firmness)))
            took = context.work - began
        price = self._price_on(middle, median(sketch.price for sketch in sketches), firmness)
        best = min(sketches, key=lambda sketch: sketch.cost + sketch.charge / price)
        return (yield from self._refine(best, middle, 0, firmness))

    def _sketch(self) -> Steps[Sketch]:
        context, aim, top = self.context, self.aim, self.levels[-1]
        # The finer levels can still move a wall by a few cells, and so shed that much excess.
        rough = (
            aim._replace(limit=top.cell_weight * context.draw(0.1, 3)) if is_capped(aim) else self._aim_on(-1)
        )
        # The price starts where joining two cells just pays.
        per_pair, _, per_component, _ = aim.potential
        price = (3 * per_pair * top.cell_weight**2 or per_component or top.cell_weight) / top.gate_cost
        sweeps = min(
            max(self.work / (3 * WORK_PER_GATE * len(top.graph.gates)), TOP_SWEEPS[0]), TOP_SWEEPS[1]
        )
        pace = Pace(TOP_HEAT, REFINING.cold, sweeps, TOP_TRAVEL)
        label = (yield from anneal_level(context, top, top.apart(), rough, price, pace)).best
        standing, uncut = top.standing(label, aim), top.standing(top.together(), aim).charge
        price = fair_price(aim, standing, uncut, self.levels[0].gate_cost) * context.draw(*BARGAIN)
        return Sketch(label, price, np.append(np.zeros(len(self.levels) - 1), standing.cost), *standing)

    def _refine(self, sketch: Sketch, reached: int, wanted: int, firmness: float) -> Steps[Sketch]:
        levels, (label, price, costs, cost, charge) = self.levels, sketch
        pace = REFINING._replace(travel=REFINING.travel * self.steered)
        for depth in reversed(range(wanted, reached)):
            level, label = levels[depth], label[levels[depth + 1].cluster]
            if level.cell_weight < FINE_CELL and levels[-1].cell_weight > 20 * FINE_CELL:
                continue
            affordable = self.work / (WORK_PER_GATE * len(levels) * (10 + cost / levels[0].gate_cost))
            pace = pace._replace(sweeps=min(max(affordable, 5), REFINING.sweeps))
            own_price = self._price_on(depth, price, firmness)
            state = yield from anneal_level(self.context, level, label, self._aim_on(depth), own_price, pace)
            label, cost, charge = state.label, float(state.totals["cost"]), float(state.totals["charge"])
            costs[depth] = cost
        return Sketch(label, price, costs, cost, charge)

    def _aim_on(self, depth: int) -> Aim:
        aim = self.aim
        return aim._replace(limit=aim.limit * float(self.inflation[depth])) if aim.budgeted else aim

    def _price_on(self, depth: int, price: float, firmness: float) -> float:
        """A cell's worth of excess over a cap is about as bad as a gate."""
        level = self.levels[depth]
        return level.cell_weight / level.gate_cost / firmness if is_capped(self.aim) else price
