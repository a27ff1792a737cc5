"""The independent judge: igraph scores every answer, and shares no code with the search."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cnp_islands.graph import Graph
from cnp_islands.scoring.budget import covers
from cnp_islands.variants import Measure, Variant

Number = int | float


@dataclass(frozen=True)
class Measures:
    pairs: int
    largest: int
    components: int

    def __getitem__(self, measure: Measure) -> int:
        return int(getattr(self, measure))


def component_sizes(graph: Graph, removed: ArrayLike = ()) -> NDArray[np.int64]:
    """The sizes of the components left after deleting these node numbers."""
    alive = np.ones(graph.nodes, dtype=np.bool_)
    alive[np.asarray(removed, dtype=np.int64)] = False
    rest = (
        graph.as_igraph if alive.all() else graph.as_igraph.induced_subgraph(np.flatnonzero(alive).tolist())
    )
    return np.bincount(np.array(rest.connected_components().membership, dtype=np.int64)).astype(np.int64)


def measure(graph: Graph, removed: ArrayLike = ()) -> Measures:
    sizes = component_sizes(graph, removed)
    return Measures(int((sizes * (sizes - 1) // 2).sum()), int(sizes.max(initial=0)), len(sizes))


def objective_of(variant: Variant, measures: Measures, cost: float) -> Number:
    return measures[variant.measure] if variant.budgeted else tidy(cost)


def meets_limit(variant: Variant, limit: float, measures: Measures, cost: float) -> bool:
    if variant.budgeted:
        return covers(limit, cost)
    value = measures[variant.measure]
    return value >= limit if variant.measure == "components" else value <= limit


def tidy(value: float) -> Number:
    """Whole numbers as ints, so that a count never prints as 12.0."""
    return int(value) if float(value).is_integer() and abs(value) < 2**53 else float(value)
