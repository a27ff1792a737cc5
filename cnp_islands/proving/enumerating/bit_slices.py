"""The measure after each of many deletions from a small graph, without compiled code.

A node holds one bit for each set of deletions, so one operation follows an edge in all of them.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cnp_islands.graph import Graph
from cnp_islands.kernels.types import Criteria, Floats, Mask


def measures_of(graph: Graph, weight: Floats, alive: Mask, criteria: Criteria) -> Floats:
    """`alive` has a row for each node and a column for each case. Less is better."""
    cases, left = alive.shape[1], np.packbits(alive, axis=1)
    around = np.split(graph.indices, graph.indptr[1:-1])
    order = np.argsort(-np.diff(graph.indptr), kind="stable")
    pairs, largest, components = np.zeros((3, cases))

    def beside(bits: NDArray[np.uint8], node: int) -> Any:
        return np.bitwise_or.reduce(bits[around[node]], axis=0)

    for node in order:  # the lone nodes at once, as they are most of the components
        if (lone := left[node] & ~beside(left, node)).any():
            left[node] &= ~lone
            is_lone = np.unpackbits(lone, count=cases)
            largest, components = np.maximum(largest, weight[node] * is_lone), components + is_lone

    while len(active := order[left[order].any(axis=1)]):  # then one component of each case in a round
        reached, begun = np.zeros_like(left), np.zeros_like(left[0])
        for node in active:
            reached[node] = left[node] & ~begun
            begun |= left[node]
        before = None
        while before is None or not np.array_equal(before, reached):
            before = reached.copy()
            for node in active:
                reached[node] |= beside(reached, node) & left[node]
        left &= ~reached
        members = active[reached[active].any(axis=1)]
        bits = np.unpackbits(reached[members], axis=1, count=cases)
        sizes = np.einsum("v,vc->c", weight[members], bits)
        if criteria.per_pair:
            pairs += (sizes**2 - np.einsum("v,vc->c", weight[members] ** 2, bits)) / 2
        largest, components = np.maximum(largest, sizes), components + np.unpackbits(begun, count=cases)
    values: Floats = (
        criteria.per_pair * pairs + criteria.per_size * largest - criteria.per_component * components
    )
    return values
