"""Belief propagation for the cheapest nodes that break every cycle (H.-J. Zhou, arXiv 1307.6948).

Each survivor is a root, or points to a parent. The state holds only the 2-core of what is left.
"""

from typing import NamedTuple

from cnp_islands.kernels.components import degree
from cnp_islands.kernels.jit import inlined, lean_kernel
from cnp_islands.kernels.types import Floats, Integers, Mask, Network


class Beliefs(NamedTuple):
    in_core: Mask
    degree: Integers  # within the core
    back: Integers  # for each arc, the one that runs the other way
    # What an arc's head tells its tail, as if the arc were not there:
    loose: Floats  # the chance that the head is deleted, or a root
    parental: Floats  # the chance that it survives, over `loose`
    stack: Integers  # scratch


@lean_kernel
def propagate(net: Network, beliefs: Beliefs, nodes: Integers, worth: Floats, doomed: Floats) -> int:
    """One pass over `nodes`, which sets their chance of being `doomed`. Returns the arcs scanned."""
    arcs = 0
    for node in nodes:
        as_root, parents = worth[node], 1.0
        for arc in range(net.indptr[node], net.indptr[node + 1]):
            as_root *= beliefs.loose[arc]
            parents += beliefs.parental[arc]
        doomed[node] = 1 / (1 + as_root * parents)
        for arc in range(net.indptr[node], net.indptr[node + 1]):
            if beliefs.in_core[net.indices[arc]]:
                root = as_root / beliefs.loose[arc]
                alive = root * max(1.0, parents - beliefs.parental[arc])
                beliefs.loose[beliefs.back[arc]] = (1 + root) / (1 + alive)
                beliefs.parental[beliefs.back[arc]] = alive / (1 + root)
        arcs += degree(net, node)
    return arcs


@inlined
def _drop(net: Network, beliefs: Beliefs, first: int) -> None:
    beliefs.stack[0], beliefs.in_core[first], waiting = first, False, 1
    while waiting:
        waiting -= 1
        node = beliefs.stack[waiting]
        for arc in range(net.indptr[node], net.indptr[node + 1]):
            other = net.indices[arc]
            beliefs.loose[beliefs.back[arc]], beliefs.parental[beliefs.back[arc]] = 1.0, 0.0
            beliefs.degree[other] -= 1
            if beliefs.in_core[other] and beliefs.degree[other] < 2:
                beliefs.stack[waiting], beliefs.in_core[other] = other, False
                waiting += 1


@lean_kernel
def drop_from_core(net: Network, beliefs: Beliefs, nodes: Integers, removed: Mask) -> None:
    """Each takes along the trees that hung on it. One that was still on a cycle is marked `removed`."""
    for node in nodes:
        if beliefs.in_core[node]:
            removed[node] = beliefs.degree[node] > 1
            _drop(net, beliefs, node)
