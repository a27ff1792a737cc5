"""A quarter: some components that lie together, which an anneal can rebuild in depth while the rest stand."""

import numpy as np

from cnp_islands.evolution.context import Context
from cnp_islands.kernels.components import find_components
from cnp_islands.kernels.types import Integers, Mask, Network, Nodes

GROWTH = 0.4  # of the components taken so far are added in each round


def arcs_from(net: Network, nodes: Mask) -> tuple[Integers, Nodes]:
    """Their tails, as places among these nodes, and their heads."""
    degrees = np.diff(net.indptr)
    tails = np.repeat(np.arange(np.count_nonzero(nodes)), degrees[nodes])
    return tails, net.indices[np.repeat(nodes, degrees)]


def draw_quarter(context: Context, removed: Mask, share: float) -> Mask:
    """About `share` of the network, with the deleted nodes around it."""
    net, rng = context.net, context.rng
    component, size = find_components(net, removed)
    deleted, (tails, heads) = np.flatnonzero(removed), arcs_from(net, removed)
    beside = component[heads]
    tails, beside = tails[beside >= 0], beside[beside >= 0]
    # A wall can move where its nodes have few neighbours. A hub ties everything to everything.
    ties = 1.0 / np.bincount(tails)[tails] ** 2
    chosen, appeal, room = np.zeros(context.nodes, np.bool_), size**2, share * size.sum()
    touched = np.zeros(len(deleted), np.bool_)
    context.spend(3 * context.sweep)
    while room > 0 and appeal.any():
        near = np.flatnonzero(appeal)
        near = near[np.argsort(rng.exponential(size=len(near)) / appeal[near])]
        near = near[: 1 + int(GROWTH * np.count_nonzero(chosen))]
        near = near[: 1 + np.searchsorted(np.cumsum(size[near]), room)]
        chosen[near], room = True, room - size[near].sum()
        touched[tails[chosen[beside]]] = True
        pull = np.bincount(beside, ties * (touched[tails] & ~chosen[beside]), context.nodes)
        appeal = pull.astype(np.float64) ** 3
        context.spend(context.nodes + 3 * len(tails))
    quarter: Mask = ~removed & chosen[component]
    quarter[deleted[touched]] = True
    return quarter & ~net.protected
