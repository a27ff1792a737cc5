"""The components that a set of deletions leaves, and what each deleted node holds apart."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cnp_islands.graph import Graph

DELETED = -1


@dataclass(frozen=True, eq=False)
class Fragments:
    component: NDArray[np.int64]  # of each node: 0 for the largest, and so on, or DELETED
    sizes: NDArray[np.int64]  # largest first


@dataclass(frozen=True)
class Spared:
    """What comes back if one deleted node is spared while the others stay deleted."""

    node: int
    pairs: int  # newly connected
    joins: int  # components that it touches
    size: int  # of the component that it then lies in


def fragments(graph: Graph, removed: ArrayLike = ()) -> Fragments:
    survivors = np.setdiff1d(np.arange(graph.nodes), np.asarray(removed, dtype=np.int64))
    rest = graph.as_igraph.induced_subgraph(survivors.tolist(), implementation="copy_and_delete")
    membership = np.array(rest.connected_components().membership, dtype=np.int64)
    sizes = np.bincount(membership)
    largest_first = np.argsort(-sizes, kind="stable")
    component = np.full(graph.nodes, DELETED, dtype=np.int64)
    component[survivors] = np.argsort(largest_first)[membership]
    return Fragments(component, sizes[largest_first])


def if_spared(graph: Graph, left: Fragments) -> list[Spared]:
    """Every deleted node, those whose return would reconnect the most pairs first."""
    spared = []
    for node in np.flatnonzero(left.component == DELETED).tolist():
        touched = np.unique(left.component[graph.indices[graph.indptr[node] : graph.indptr[node + 1]]])
        sizes = left.sizes[touched[touched != DELETED]]
        size = 1 + int(sizes.sum())
        pairs = (size * (size - 1) - int(sizes @ (sizes - 1))) // 2
        spared.append(Spared(node, pairs, len(sizes), size))
    return sorted(spared, key=lambda one: -one.pairs)
