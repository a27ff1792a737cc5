"""A question as an integer programme, whose rows are written as they are needed. It knows no solver."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cnp_islands.kernels.proving.types import PLAIN, PairColumns, Shape, empty_pairs, empty_rows, empty_tree
from cnp_islands.kernels.types import Floats, Integers, Mask
from cnp_islands.proving.formulations.formulation import Columns, Scratch
from cnp_islands.proving.programmes.batch import Batch
from cnp_islands.proving.programmes.shape import shape_of
from cnp_islands.proving.question import Question

MOST_ENTRIES = 1_500_000  # in one round's rows


@dataclass(frozen=True, eq=False)
class RowSource:
    shape: Shape
    columns: Columns
    pairs: PairColumns
    most: int  # nodes in a tree

    @cached_property
    def _scratch(self) -> Scratch:
        n = len(self.shape.weight)
        rows = empty_rows(40 * n + 100, min(MOST_ENTRIES, 40 * n * (self.most + 10)))
        return Scratch(self.shape, empty_tree(self.shape), rows, self.pairs)

    def violated(self, point: Floats, near: Floats | None = None, most: int | None = None) -> Batch:
        """The best first. They may use columns that the point has yet to get."""
        rows = self._scratch.rows
        rows.written[0] = 0
        padded = np.zeros(2 * len(self.shape.weight) + self.pairs.held[0] + self.pairs.room[0])
        padded[: len(point)] = point
        order = self.columns.separate(
            self._scratch, padded if near is None else near, padded, most or self.most
        )
        return Batch(rows.starts, rows.columns, rows.values, rows.sides).take(order)

    def among(self, nodes: Mask) -> RowSource:
        """A source of rows on these nodes alone, given points where the x of all others is 1.

        It gives no more pairs a column, so its z stand for the pairs that have none now.
        """
        kinds = np.where(nodes[self.shape.indices], self.shape.kinds, PLAIN).astype(np.int8)
        pairs = self.pairs._replace(ends=self.pairs.ends[:0], room=np.zeros(1, np.int64))
        return replace(self, shape=self.shape._replace(kinds=kinds), pairs=pairs)


@dataclass(frozen=True, eq=False)
class Linear:
    """A linear function of the columns."""

    values: Floats
    constant: float = 0.0


class Programme:
    def __init__(self, question: Question) -> None:
        self.question, core = question, question.core
        ceiling = min(
            question.ceiling, question.cutoff / question.per_measure if question.per_measure else math.inf
        )
        self.columns = question.formulation.columns(core, ceiling, question.reach)
        most = int(min(core.nodes, 4 * question.reach + 60, MOST_ENTRIES / core.nodes))
        self.source = RowSource(shape_of(core), self.columns, empty_pairs(self.columns.pair_room), most)
        too_dear = (core.cost > question.budget) | (
            question.per_cost * core.cost > question.cutoff - question.least
        )
        self._deletable = ~core.kept & ~too_dear
        self._z = core.nodes if self.columns.worth else 0

    @property
    def pair_ends(self) -> Integers:
        return self.source.pairs.ends[: self.source.pairs.held[0]]

    @property
    def ends(self) -> Integers:
        """The one or two nodes that each column is about."""
        nodes = np.concatenate([np.arange(len(self._deletable)), np.arange(self._z)])
        return np.concatenate([np.column_stack([nodes, nodes]), self.pair_ends])

    @property
    def upper(self) -> Floats:
        """Every column's lower bound is 0."""
        z, y = np.full(self._z, float(self.columns.highest)), np.ones(len(self.pair_ends))
        return np.concatenate([self._deletable, z, y])

    @property
    def measure(self) -> Linear:
        columns = self.columns
        parts = (
            -columns.inner * self._deletable,
            np.full(self._z, columns.worth),
            columns.pair_worth(self.pair_ends),
        )
        return Linear(np.concatenate(parts), math.fsum(columns.inner))

    @property
    def cost(self) -> Linear:
        others = np.zeros(self._z + len(self.pair_ends))
        return Linear(np.concatenate([self.question.core.cost * self._deletable, others]))

    @property
    def objective(self) -> Linear:
        measure, question = self.measure, self.question
        values = question.per_measure * measure.values + question.per_cost * self.cost.values
        return Linear(values, question.per_measure * measure.constant)

    def first_rows(self) -> Batch:
        rows = Batch.uniform(self.question.core.dominance, [-1, 1], 0)
        if self.columns.z_needs_survivor:
            rows += Batch.uniform(np.arange(2 * self._z).reshape(2, -1).T, [-1, -1], -1)
        return rows

    @property
    def excess(self) -> Linear:
        """Over the budget, or the ceiling on the measure; always 0 if there is neither.

        It is scaled alike however many columns there are, and a little lax, so that rounding bars no answer.
        """
        question = self.question
        spent, limit = (
            (self.cost, question.budget) if question.budget < math.inf else (self.measure, question.ceiling)
        )
        if limit == math.inf:
            return Linear(np.zeros(len(spent.values)))
        largest = np.abs(spent.values[: len(self._deletable) + self._z]).max()
        scale = max(abs(limit - spent.constant) / 100, largest) or 1.0
        return Linear(spent.values / scale, (spent.constant - limit) / scale - 1e-8)

    def limit_row(self) -> Batch:
        excess = self.excess
        return Batch.single(-excess.values, excess.constant)
