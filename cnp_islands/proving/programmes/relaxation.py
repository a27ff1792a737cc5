"""The linear relaxation, which HiGHS solves again as rows are added.

Any multipliers of the rows give a bound, so we work it out from HiGHS's own, and need not trust them.
"""

import math

import highspy
import numpy as np

from cnp_islands.kernels.types import Floats
from cnp_islands.proving.programmes.batch import Batch
from cnp_islands.proving.programmes.programme import Programme
from cnp_islands.proving.question import Watch
from cnp_islands.proving.standing import Standing

SLICE_SECONDS = 0.5  # between two looks at whether to stop
LARGE_NODES = 1500  # beyond which a round takes seconds
ROUNDING = 1e-11  # of all that is summed for a bound; more than floats can have added to it
GUIDE_FADES = 0.9  # in a round
IDLE_ROUNDS = 3  # after which a slack row is dropped
STALL_ROUNDS, STALL_SHARE = 4, 0.01  # the rounds end when so many close less than this share of the gap
NEARLY_TIGHT = 0.2  # the slack up to which a row is handed to a tree
MOST_ENTRIES_HELD = 5_000_000


class Relaxation:
    """HiGHS holds the limit's row, and then `rows`."""

    def __init__(self, programme: Programme, standing: Standing) -> None:
        self.programme, self.standing, question = programme, standing, programme.question
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        highs.addRows(1, np.full(1, programme.excess.constant), np.full(1, np.inf), 0, *np.zeros((3, 1)))
        self.rows, self._idle = programme.first_rows().take(np.zeros(0, np.int64)), np.zeros(0)
        self.point = self.duals = np.zeros(0)  # the limit's dual comes first
        self.bound = -math.inf  # from those duals
        self._most = 3 if programme.columns.pair_room else programme.source.most
        self._near, self._guide = np.full(question.core.nodes, 0.1), question.known.astype(np.float64)
        values = np.abs(self.programme.objective.values)
        self._scale = float(values[values > 0].mean()) if values.any() else 1.0
        self.add(programme.first_rows(), lasting=True)
        self._slice = SLICE_SECONDS
        if question.core.nodes > LARGE_NODES and not programme.columns.worth:
            # Most rows change in each round, so a simplex gains little from its last basis.
            highs.setOptionValue("solver", "ipm")
            highs.setOptionValue("run_crossover", "off")
            highs.cbIpmInterrupt.subscribe(lambda event: event.interrupt(not standing.watch.left))
            self._slice = 1e9

    def tighten(self, watch: Watch) -> bool:
        """Add rows in rounds while they help. False unless the last solve reached an optimum."""
        bounds, source = list[float](), self.programme.source
        back = 1 if self.programme.question.core.nodes > LARGE_NODES else STALL_ROUNDS
        while self._solve(watch):
            widest, self._most = self._most == source.most, min(self._most * 3 // 2, source.most)
            bounds += [self.bound] * (widest or self._most > 2 * self.programme.question.reach)
            gain = bounds[-1] - bounds[-1 - back] if len(bounds) > back else math.inf
            stalled = gain < STALL_SHARE * (self.standing.value - self.bound)
            if self.standing.settled or stalled or len(self.rows.columns) > MOST_ENTRIES_HELD:
                return True
            if not self._separate() and widest:
                return True
        return False

    def nearly_tight_rows(self) -> Batch:
        return self.rows.take(np.flatnonzero(self.rows.slack(self.point) < NEARLY_TIGHT))

    def add(self, rows: Batch, lasting: bool = False) -> None:
        highs, upper = self._highs, self.programme.upper
        if count := len(new := np.arange(highs.getNumCol(), len(upper))):
            costs = self.programme.objective.values[new] / self._scale
            limit = -self.programme.excess.values[new]
            highs.addCols(count, costs, np.zeros(count), upper[new], count, np.arange(count), 0 * new, limit)
        entries = len(rows.columns), rows.starts[:-1], rows.columns, rows.values
        highs.addRows(len(rows), rows.sides, np.full(len(rows), np.inf), *entries)
        self.rows += rows
        self.point = np.concatenate([self.point, np.zeros(len(upper) - len(self.point))])
        self._idle = np.concatenate([self._idle, np.full(len(rows), -np.inf if lasting else 0.0)])

    def _solve(self, watch: Watch) -> bool:
        highs, status = self._highs, highspy.HighsModelStatus
        while left := watch.left:
            highs.setOptionValue("time_limit", highs.getRunTime() + min(self._slice, left))
            highs.run()
            solution = highs.getSolution()
            point, duals = np.array(solution.col_value), np.array(solution.row_dual)
            if len(duals) == 1 + len(self.rows) == highs.getNumRow() and len(point) == highs.getNumCol():
                self._read(point, duals * self._scale)
            if highs.getModelStatus() != status.kTimeLimit or self.standing.settled:
                return bool(highs.getModelStatus() == status.kOptimal)
            if not highs.getInfo().simplex_iteration_count:  # the slice went on setting up
                self._slice *= 2
        return False

    def _read(self, point: Floats, duals: Floats) -> None:
        programme = self.programme
        rows, objective, upper = programme.limit_row() + self.rows, programme.objective, programme.upper
        self.point, self.duals = point, np.where(np.isfinite(duals) & (duals > 0), duals, 0.0)
        reduced = objective.values - rows.combined(self.duals, len(upper))
        terms = np.hstack([objective.constant, self.duals * rows.sides, np.minimum(reduced, 0) * upper])
        spans = rows.sum_by_row(np.abs(rows.values) * upper[rows.columns])
        self.bound = float(terms.sum() - ROUNDING * (np.abs(terms).sum() + self.duals @ spans))
        if math.isfinite(self.bound):
            self.standing.raise_to(self.bound)

    def _violated(self) -> Batch:
        """The early points are wild, so trees grow at steadier ones for as long as that finds rows."""
        source, x = self.programme.source, self.point[: len(self._near)]
        if source.pairs.room[0]:  # around the known answer, or most columns would be for pairs that it parts
            near, self._guide = np.maximum(x, self._guide), self._guide * GUIDE_FADES
        else:  # at an average, whose rows cut deeper than those of a corner
            near = self._near = (self._near + x) / 2 if x.any() else self._near
        found = source.violated(self.point, near, self._most)
        if len(found) < len(x) / 2 and self._most > self.programme.question.reach:
            self._guide *= 0
        if len(found) < len(x) / 20 and (near != x).any():
            found += source.violated(self.point, None, self._most)
        return found

    def _separate(self) -> bool:
        found = self._violated()
        if found:
            self._idle += 1
            self._idle[(self.rows.slack(self.point) < 1e-4) & (self._idle > 0)] = 0
            self._highs.deleteRows(len(dropped := np.flatnonzero(self._idle > IDLE_ROUNDS)), dropped + 1)
            held = np.flatnonzero(self._idle <= IDLE_ROUNDS)
            self.rows, self._idle = self.rows.take(held), self._idle[held]
        self.add(found)
        return bool(found)
