"""Connected components and the three measures over them."""

import numpy as np

from cnp_islands.kernels.jit import inlined, kernel, pasted
from cnp_islands.kernels.types import Criteria, Floats, Integers, Mask, Network, Nodes, Potential, Tally


@inlined
def pairs_in(size: float) -> float:
    """As if the weight were so many single nodes. That counts the `self_pairs` of its members too."""
    return size * (size - 1) * 0.5


@inlined
def self_pairs(net: Network, node: int) -> float:
    """A deleted node is charged these, so that they are the same in every answer. 0 without weights."""
    return pairs_in(net.weight[node]) - net.pairs[node]  # type: ignore[no-any-return]


@inlined
def excess(size: float, cap: float) -> float:
    """In whole nodes, as even the least overweight takes a deletion to mend."""
    return np.ceil(size - cap) if size > cap else 0.0


@inlined
def charge(potential: Potential, size: float) -> float:
    return (
        potential.per_pair * pairs_in(size)
        + potential.per_excess * excess(size, potential.cap)
        - potential.per_component * (size > 0)
    )


@inlined
def leaves(net: Network, node: int) -> float:
    """Right only where components are counted."""
    return net.weight[node] - 1  # type: ignore[no-any-return]


@inlined
def remains(net: Network, potential: Potential, node: int) -> float:
    """The charge on a deleted node, whose folded leaves are then components of their own."""
    return potential.per_pair * self_pairs(net, node) - potential.per_component * leaves(net, node)


@inlined
def deletion(net: Network, potential: Potential, node: int) -> float:
    """The energy of a deleted node, for a potential in units of cost."""
    return net.cost[node] + remains(net, potential, node)  # type: ignore[no-any-return]


@inlined
def blend(criteria: Criteria, now: Tally) -> float:
    return (
        criteria.per_pair * now.pairs
        + criteria.per_size * now.largest
        - criteria.per_component * now.components
    )


@inlined
def degree(net: Network, node: int) -> int:
    return np.int64(net.indptr[node + 1]) - np.int64(net.indptr[node])  # type: ignore[return-value]


@pasted
def neighbours(net: Network, node: int) -> Nodes:
    return net.indices[net.indptr[node] : net.indptr[node + 1]]


@kernel
def find_components(net: Network, removed: Mask) -> tuple[Integers, Floats]:
    """Each node's component, named after one of its nodes (-1 if deleted), and the size under each name."""
    n = len(removed)
    component = np.full(n, -1, np.int64)
    size = np.zeros(n)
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
def tally_components(net: Network, removed: Mask, component: Integers, size: Floats) -> Tally:
    """Pairs are summed node by node, so that light ones are not lost beside the square of a heavy one."""
    cost = pairs = components = 0.0
    largest = net.heaviest_leaf
    for node in range(len(removed)):
        if removed[node]:
            cost += net.cost[node]
            components += leaves(net, node)
        else:
            whole = size[component[node]]
            pairs += 0.5 * net.weight[node] * (whole - net.weight[node]) + net.pairs[node]
            largest = max(largest, whole)
            components += component[node] == node
    return Tally(cost, pairs, largest, int(components))


@kernel
def tally(net: Network, removed: Mask) -> Tally:
    component, size = find_components(net, removed)
    return tally_components(net, removed, component, size)
