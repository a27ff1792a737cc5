"""Some rows of a programme, each of which says that a sum is at least its side."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from cnp_islands.kernels.types import Floats, Integers


@dataclass(frozen=True, eq=False)
class Batch:
    starts: Integers  # of each row's entries, and then their end
    columns: Integers
    values: Floats
    sides: Floats

    @classmethod
    def uniform(cls, columns: Integers, values: ArrayLike, side: float) -> Batch:
        """A row for each row of `columns`, all with the same values."""
        count, width = columns.shape
        entries = np.tile(np.asarray(values, np.float64), count)
        return cls(np.arange(count + 1) * width, columns.ravel(), entries, np.full(count, float(side)))

    @classmethod
    def single(cls, values: Floats, side: float) -> Batch:
        """From a value for every column."""
        columns = np.flatnonzero(values)
        return cls.uniform(columns[None, :], values[columns], side)

    def __len__(self) -> int:
        return len(self.sides)

    def __iter__(self) -> Iterator[tuple[list[int], list[float], float]]:
        for (start, end), side in zip(pairwise(self.starts.tolist()), self.sides.tolist(), strict=True):
            yield self.columns[start:end].tolist(), self.values[start:end].tolist(), side

    def __add__(self, other: Batch) -> Batch:
        return Batch(
            np.concatenate([self.starts[:-1], other.starts + self.starts[-1]]),
            np.concatenate([self.columns, other.columns]),
            np.concatenate([self.values, other.values]),
            np.concatenate([self.sides, other.sides]),
        )

    @cached_property
    def row_of_entry(self) -> Integers:
        return np.repeat(np.arange(len(self)), np.diff(self.starts))

    def take(self, rows: Integers) -> Batch:
        lengths = self.starts[rows + 1] - self.starts[rows]
        starts = np.concatenate([[0], np.cumsum(lengths)])
        entries = np.repeat(self.starts[rows] - starts[:-1], lengths) + np.arange(starts[-1])
        return Batch(starts, self.columns[entries], self.values[entries], self.sides[rows])

    def sum_by_row(self, entries: ArrayLike) -> Floats:
        return np.bincount(self.row_of_entry, entries, len(self)).astype(np.float64)

    def slack(self, point: Floats) -> Floats:
        return self.sum_by_row(self.values * point[self.columns]) - self.sides

    def combined(self, multipliers: Floats, width: int) -> Floats:
        """The rows' values, times their multipliers, summed for each column."""
        return np.bincount(self.columns, self.values * multipliers[self.row_of_entry], width).astype(
            np.float64
        )
