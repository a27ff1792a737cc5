"""The plain values that kernels share. Importing this does not load Numba."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Nodes = NDArray[np.uint32]  # unsigned, which spares every look-up a test for a negative index
Record = Any  # one element of a structured array: compiled code reads and writes its fields by name


class Network(NamedTuple):
    """The graph as it is searched, with leaves folded into their neighbours.

    Weights are multiples of `grain`, few enough that every sum is exact, and a typical node weighs about 1.
    Where components are counted, every node weighs just 1.
    """

    indptr: Nodes
    indices: Nodes
    weight: Floats  # the node and its folded leaves, which fall apart into single nodes when it is deleted
    cost: Floats
    protected: Mask
    pairs: Floats  # among the node and its leaves
    heaviest_leaf: float = 0.0
    grain: float = 1.0
    of_links: bool = False  # every node that may be deleted is a link between two that may not

    @property
    def sweep(self) -> int:
        """The work of one pass over the network."""
        return 4 * len(self.cost) + len(self.indices)

    def read_only(self) -> "Network":
        """Ray hands arrays over read-only, and Numba would compile everything again for any other form."""
        return Network._make(_read_only(part) if isinstance(part, np.ndarray) else part for part in self)


def _read_only(array: NDArray[Any]) -> NDArray[Any]:
    view = np.require(array, requirements=["C", "A"]).view()
    view.flags.writeable = False
    return view


class Potential(NamedTuple):
    """What a component of a given size is charged, as a blend of the three measures."""

    per_pair: float = 0.0
    per_excess: float = 0.0  # for each node above `cap`
    per_component: float = 0.0  # a reward
    cap: float = 0.0

    def total(self, tally: "Tally") -> float:
        """Without any excess, which a tally does not tell."""
        return self.per_pair * tally.pairs - self.per_component * tally.components

    def at(self, price: float) -> "Potential":
        """In units of cost."""
        return Potential(self.per_pair / price, self.per_excess / price, self.per_component / price, self.cap)


class Criteria(NamedTuple):
    """A measure as the greedy rules know it.

    Restoring a node does harm by the pairs that it connects, the size that it makes and the components
    that it joins, at these rates. The same blend of a whole tally is the measure, signed to be minimised.
    """

    per_pair: float
    per_size: float
    per_component: float
    guide: Potential  # a deletion is as good as the fall that it brings in this


class GreedyGoal(NamedTuple):
    criteria: Criteria
    budgeted: bool  # whether `limit` bounds the cost or the signed measure
    limit: float


class Tally(NamedTuple):
    cost: float
    pairs: float
    largest: float
    components: int
