"""A few neighbouring components with the walls between them, as a network of their own."""

import numpy as np

from cnp_islands.evolution.context import Context
from cnp_islands.evolution.operators.quarters import arcs_from
from cnp_islands.kernels.components import find_components
from cnp_islands.kernels.types import Integers, Mask, Network

TAKEN = -2


class Districts:
    """Hands out districts that do not touch, so that each can be cut anew whatever becomes of the others."""

    def __init__(self, context: Context, removed: Mask) -> None:
        self._context, net = context, context.net
        self._part, self._size = find_components(net, removed)
        self._deleted = np.flatnonzero(removed)
        self._tails, self._heads = arcs_from(net, removed)
        context.spend(3 * context.sweep)

    def take(self, count: int) -> Integers:
        """The nodes of up to `count` components, the larger the likelier, and of the walls between them."""
        part, rng, beside = self._part, self._context.rng, self._part[self._heads]
        chosen = np.zeros(len(part) + 2, np.bool_)  # the last two stand for the marks, which are negative
        near = beside[beside >= 0]
        for _ in range(count):
            if not len(near):
                break
            weights = np.cumsum(self._size[near])
            chosen[near[np.searchsorted(weights, rng.random() * weights[-1])]] = True
            near = beside[self._touching(chosen[beside])[self._tails] & (beside >= 0) & ~chosen[beside]]
        # Crumbs beside the walls come along, or they would pin the walls where they are.
        if len(near):
            chosen[near[self._size[near] * 20 < self._size[chosen[:-2]].max()]] = True
        inner = self._touching(chosen[beside]) & ~self._touching(~chosen[beside] & (beside != -1))
        inside = chosen[part]
        inside[self._deleted[inner]] = True
        part[inside] = TAKEN
        self._context.spend(len(part) + 4 * count * len(beside))
        return np.flatnonzero(inside)

    def _touching(self, arcs: Mask) -> Mask:
        """The deleted nodes that have one of these arcs."""
        return np.bincount(self._tails[arcs], minlength=len(self._deleted)) > 0


def subnetwork(net: Network, nodes: Integers) -> Network:
    """The network among `nodes`, numbered in their order. Each node's neighbours keep theirs."""
    number = np.full(len(net.cost), -1, np.int64)
    number[nodes] = np.arange(len(nodes))
    firsts = net.indptr[nodes].astype(np.int64)
    degrees = net.indptr[nodes + 1] - firsts
    ends = np.cumsum(degrees)
    heads = number[net.indices[np.repeat(firsts - ends + degrees, degrees) + np.arange(degrees.sum())]]
    kept = np.concatenate([[0], np.cumsum(heads >= 0)])
    return net._replace(
        indptr=kept[np.concatenate([[0], ends])].astype(np.uint32),
        indices=heads[heads >= 0].astype(np.uint32),
        weight=net.weight[nodes],
        pairs=net.pairs[nodes],
        cost=net.cost[nodes],
        protected=net.protected[nodes],
    ).read_only()
