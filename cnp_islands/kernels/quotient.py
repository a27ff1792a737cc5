"""Smaller networks, in which several nodes stand as one."""

import numpy as np

from cnp_islands.kernels.components import degree, neighbours
from cnp_islands.kernels.jit import inlined, kernel
from cnp_islands.kernels.types import Integers, Network, Nodes

MOST_FOLLOWER_DEGREE = 48  # so that the search for followers stays linear in a dense graph


@inlined
def _rank_by(keys: Integers, next_place: Integers, ranked: Integers) -> None:
    """A counting sort, into `ranked`. `next_place` begins as zeros, two more than the greatest key."""
    for key in keys:
        next_place[key + 1] += 1
    for key in range(1, len(next_place)):
        next_place[key] += next_place[key - 1]
    for item in range(len(keys)):
        ranked[next_place[keys[item]]] = item
        next_place[keys[item]] += 1


@kernel
def arcs_between(net: Network, group: Integers, count: int) -> tuple[Nodes, Nodes]:
    """`indptr` and `indices` for `count` groups of nodes. Nodes in the group `count` are left out."""
    members, ends = np.empty(len(group), np.int64), np.zeros(count + 2, np.int64)
    _rank_by(group, ends, members)
    indptr, indices = np.zeros(count + 1, np.uint32), np.empty(len(net.indices), np.uint32)
    met_by = np.full(count + 1, -1, np.int64)
    first = arcs = 0
    for tail in range(count):
        met_by[tail] = met_by[count] = tail
        for node in members[first : ends[tail]]:
            for other in neighbours(net, node):
                if met_by[group[other]] != tail:
                    met_by[group[other]], indices[arcs] = tail, group[other]
                    arcs += 1
        first, indptr[tail + 1] = ends[tail], arcs
    return indptr, indices[:arcs].copy()


@inlined
def _is_covered(net: Network, node: int, marks: Integers, mark: int) -> bool:
    for other in neighbours(net, node):  # noqa: SIM110 (Numba compiles no generator expression)
        if marks[other] != mark:
            return False
    return True


@kernel
def arrange_arcs(net: Network) -> tuple[Nodes, Nodes]:
    """New `indices`, and where each node's followers begin among them.

    The others come first, by rising degree: those tell soonest that a move is hopeless.
    """
    n = len(net.cost)
    degrees, by_degree = np.empty(n, np.int64), np.empty(n, np.int64)
    for node in range(n):
        degrees[node] = degree(net, node)
    _rank_by(degrees, np.zeros(n + 2, np.int64), by_degree)
    indices, next_arc = np.empty(len(net.indices), np.uint32), net.indptr[:n].copy()
    for head in by_degree:
        for other in neighbours(net, head):  # type: ignore[arg-type]
            indices[next_arc[other]] = head
            next_arc[other] += 1

    beside, followers = np.full(n, -1, np.int64), by_degree
    for node in range(n):
        beside[node] = node
        for other in neighbours(net, node):
            beside[other] = node
        arc, count = np.int64(net.indptr[node]), 0
        for other in indices[arc : net.indptr[node + 1]]:
            if degrees[other] <= min(degrees[node], MOST_FOLLOWER_DEGREE) and _is_covered(
                net, other, beside, node
            ):
                followers[count] = other
                count += 1
            else:
                indices[arc] = other
                arc += 1
        next_arc[node] = arc
        for place in range(count):
            indices[arc + place] = followers[place]
    return indices, next_arc
