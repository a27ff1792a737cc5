"""The plain values that kernels share. Importing this does not load Numba."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Nodes = NDArray[np.uint32]  # unsigned, which spares every look-up a test for a negative index
Record = Any  # one element of a structured array: compiled code reads and writes its fields by name

PAIRS, LARGEST, COMPONENTS = range(3)


class Network(NamedTuple):
    """The graph as it is searched, with leaves folded into their neighbours."""

    indptr: Nodes
    indices: Nodes
    weight: Nodes  # the node and its folded leaves, which fall apart into single nodes when it is deleted
    cost: Floats
    protected: Mask

    def read_only(self) -> "Network":
        """Ray hands arrays over read-only, and Numba would compile everything again for any other form."""
        views: list[Any] = [np.require(array, requirements=["C", "A"]).view() for array in self]
        for view in views:
            view.flags.writeable = False
        return Network(*views)


class Goal(NamedTuple):
    measure: int
    budgeted: bool  # whether `limit` bounds the cost or the measure
    limit: float


class Potential(NamedTuple):
    """What a component of a given size is charged, as a blend of the three measures."""

    per_pair: float = 0.0
    per_excess: float = 0.0  # for each node above `cap`
    per_component: float = 0.0  # a reward
    cap: int = 0

    def at(self, price: float) -> "Potential":
        """In units of cost."""
        return Potential(self.per_pair / price, self.per_excess / price, self.per_component / price, self.cap)


class Tally(NamedTuple):
    cost: float
    pairs: int
    largest: int
    components: int
