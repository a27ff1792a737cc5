"""Branch and cut, by SCIP, with our rows added wherever it needs them.

SCIP is never allowed a solution. We score each whole point ourselves, lower the cutoff if it is better, and
cut it off. So SCIP's tolerances cannot pass off a bad answer, and a proof is a tree with no leaf left.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyscipopt.scip import PY_SCIP_PARAMSETTING as SCIP_PARAMSETTING
from pyscipopt.scip import PY_SCIP_RESULT as SCIP_RESULT
from pyscipopt.scip import Conshdlr, Model, quicksum

from cnp_islands.kernels.types import Floats, Integers
from cnp_islands.proving.programmes.batch import Batch
from cnp_islands.proving.programmes.programme import Linear, RowSource
from cnp_islands.proving.programmes.scip_settings import SETTINGS
from cnp_islands.proving.standing import Standing

TOLERANCE = 1e-6  # of the objective's size; every bound from SCIP is lowered by it
SIZE = 1000.0  # to which the objective is scaled
DEAREST = 1e6 * SIZE  # a column that costs more is charged this, which can only lower a bound
MOST_EXCLUDED = 500  # answers that no row tells from the best, before we settle for a bound
MOST_ROWS_A_ROUND = 300


@dataclass(frozen=True, eq=False)
class Tree:
    """Minimise over the `active` columns. The other nodes are absent, as if deleted."""

    source: RowSource
    active: Integers
    objective: Linear
    upper: Floats
    constraints: Batch
    rows: Batch  # to begin with

    def search(self, standing: Standing) -> None:
        model = Model()
        try:
            _Handler(self, standing).run(model)
        finally:
            model.free()


class _Handler(Conshdlr):
    def __init__(self, tree: Tree, standing: Standing) -> None:
        self._tree, self._standing, self._n = tree, standing, len(tree.source.shape.weight)
        self._watch, objective = standing.watch, tree.objective
        savings = -np.minimum(objective.values * tree.upper, 0)[tree.active].sum()
        size = max(abs(standing.value - objective.constant) + savings, TOLERANCE * abs(standing.value)) or 1.0
        self._margin, self._scale = TOLERANCE * size, size / SIZE
        self._point = np.zeros(len(tree.upper))
        self._point[: self._n] = 1
        self._excluded, self._error = 0, list[Exception]()

    def run(self, model: Any) -> None:
        tree = self._tree
        model.hideOutput()
        model.setPresolve(SCIP_PARAMSETTING.OFF)
        model.setHeuristics(SCIP_PARAMSETTING.OFF)
        model.setParams(SETTINGS)
        self._columns = {
            column: model.addVar(vtype=self._kind(column), ub=upper, obj=min(cost / self._scale, DEAREST))
            for column, upper, cost in zip(
                tree.active.tolist(), tree.upper[tree.active], tree.objective.values[tree.active], strict=True
            )
        }
        for columns, values, side in tree.constraints:
            terms = (value * self._columns[column] for column, value in zip(columns, values, strict=True))
            model.addCons(quicksum(terms) >= side)
        model.includeConshdlr(
            self, "rows", "", sepapriority=1000, enfopriority=-1, chckpriority=-1, sepafreq=1, needscons=False
        )
        model.setObjlimit(self._limit())
        model.setParam("limits/time", min(self._watch.left, 1e9))
        model.optimizeNogil()
        if self._error:
            raise self._error[0]
        if model.getStatus() != "infeasible":
            self._report()
        else:
            self._standing.finished = True
            self._standing.raise_to(self._standing.value - (0 if self._standing.question else self._margin))

    def _kind(self, column: int) -> str:
        return "B" if column < self._n else "C" if column < 2 * self._n else "M"

    def _limit(self) -> float:
        """An answer within the margin of a better value is still looked at, if we can score it."""
        standing = self._standing
        highest = standing.value - standing.step + (self._margin if standing.question else 0)
        return (highest - self._tree.objective.constant) / self._scale

    def _report(self) -> None:
        if abs(bound := self.model.getDualbound()) < 1e15:
            self._standing.raise_to(bound * self._scale + self._tree.objective.constant - self._margin)

    def _guarded(self, step: Callable[[], int]) -> dict[str, int]:
        """PySCIPOpt would print an exception and go on, with rows missing."""
        try:
            if not self._error:
                self._report()
                self._point[self._tree.active] = [column.getLPSol() for column in self._live.values()]
                result = step()
                if not self._watch.left or self._standing.settled or self._excluded >= MOST_EXCLUDED:
                    self.model.interruptSolve()
                return {"result": result}
        except Exception as error:
            self._error.append(error)
        self.model.interruptSolve()
        return {"result": SCIP_RESULT.CUTOFF}

    def _add(self, rows: Batch, forced: bool, pooled: bool = False) -> int:
        model, infeasible = self.model, False
        for columns, values, side in rows:
            row = model.createEmptyRowUnspec(lhs=side, local=False)
            model.cacheRowExtensions(row)
            for column, value in zip(columns, values, strict=True):
                model.addVarToRow(row, self._live[column], value)
            model.flushRowExtensions(row)
            infeasible |= model.addCut(row, forcecut=forced)
            if pooled:
                model.addPoolCut(row)
            model.releaseRow(row)
        return int(
            SCIP_RESULT.CUTOFF if infeasible else SCIP_RESULT.SEPARATED if rows else SCIP_RESULT.DIDNOTFIND
        )

    def _separate(self, forced: bool) -> int:
        rows = self._tree.source.violated(self._point)
        return self._add(rows.take(np.arange(min(len(rows), MOST_ROWS_A_ROUND))), forced)

    def _enforce(self) -> int:
        standing, deleted = self._standing, self._point[: self._n] > 0.5
        standing.offer(deleted)
        result = self._separate(forced=True)
        if result == SCIP_RESULT.DIDNOTFIND and not standing.question:
            value = self.model.getLPObjVal() * self._scale + self._tree.objective.constant
            standing.value, result = min(standing.value, value), SCIP_RESULT.CUTOFF
        elif result == SCIP_RESULT.DIDNOTFIND:
            self._excluded += 1
            result = self._add(Batch.single(1 - 2.0 * deleted, 1.0 - deleted.sum()), forced=True, pooled=True)
        if self._limit() < self.model.getObjlimit():
            self.model.setObjlimit(self._limit())
        return result

    def consinitlp(self, constraints: object) -> dict[str, bool]:
        self._live = {
            number: self.model.getTransformedVar(column) for number, column in self._columns.items()
        }
        self._add(self._tree.rows, forced=True, pooled=True)
        return {}

    def conssepalp(self, *_: object) -> dict[str, int]:
        return self._guarded(lambda: self._separate(forced=False))

    def consenfolp(self, *_: object) -> dict[str, int]:
        return self._guarded(self._enforce)

    def consenfops(self, *_: object) -> dict[str, int]:
        return {"result": SCIP_RESULT.SOLVELP}

    def conscheck(self, *_: object) -> dict[str, int]:
        return {"result": SCIP_RESULT.INFEASIBLE}

    def conslock(self, constraint: object, kind: int, down: int, up: int) -> None:
        for column in self._columns.values():
            self.model.addVarLocksType(column, kind, down + up, down + up)
