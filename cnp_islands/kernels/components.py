"""Connected components and the three measures over them."""

import numpy as np

from cnp_islands.kernels.jit import inlined, kernel, pasted
from cnp_islands.kernels.types import Integers, Mask, Network, Nodes, Potential, Tally


@inlined
def pairs_in(size: int) -> int:
    return size * (size - 1) >> 1


@inlined
def charge(potential: Potential, size: int) -> float:
    return (
        potential.per_pair * pairs_in(size)
        + potential.per_excess * max(0, size - potential.cap)
        - potential.per_component * (size > 0)
    )


@inlined
def leaves(net: Network, node: int) -> int:
    return np.int64(net.weight[node]) - 1  # type: ignore[return-value]


@inlined
def degree(net: Network, node: int) -> int:
    return np.int64(net.indptr[node + 1]) - np.int64(net.indptr[node])  # type: ignore[return-value]


@pasted
def neighbours(net: Network, node: int) -> Nodes:
    return net.indices[net.indptr[node] : net.indptr[node + 1]]


@kernel
def find_components(net: Network, removed: Mask) -> tuple[Integers, Integers]:
    """Each node's component, named after one of its nodes (-1 if deleted), and the size under each name."""
    n = len(removed)
    component = np.full(n, -1, np.int64)
    size = np.zeros(n, np.int64)
    queue = np.empty(n, np.uint32)
    for root in range(n):
        if removed[root] or component[root] >= 0:
            continue
        component[root] = queue[0] = root
        head, tail = 0, 1
        while head < tail:
            node = queue[head]
            head += 1
            size[root] += net.weight[node]
            for other in neighbours(net, node):
                if component[other] < 0 and not removed[other]:
                    component[other] = root
                    queue[tail] = other
                    tail += 1
    return component, size


@inlined
def tally_sizes(net: Network, removed: Mask, size: Integers) -> Tally:
    """`size` holds each component's size under one of its nodes, and 0 under every other survivor."""
    cost = 0.0
    pairs = largest = components = 0
    for node in range(len(removed)):
        if removed[node]:
            cost += net.cost[node]
            components += leaves(net, node)
            largest = max(largest, min(1, leaves(net, node)))
        elif size[node] > 0:
            pairs += pairs_in(size[node])
            largest = max(largest, size[node])
            components += 1
    return Tally(cost, pairs, largest, components)


@kernel
def tally(net: Network, removed: Mask) -> Tally:
    return tally_sizes(net, removed, find_components(net, removed)[1])
