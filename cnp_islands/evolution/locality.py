"""Numbering nodes so that neighbours lie close together in memory."""

import numpy as np

from cnp_islands.kernels.types import Integers, Network


def subnetwork(net: Network, nodes: Integers) -> Network:
    """The network among `nodes`, numbered in their order. Each node's neighbours keep theirs."""
    number = np.full(len(net.cost), -1, np.int64)
    number[nodes] = np.arange(len(nodes))
    firsts = net.indptr[nodes].astype(np.int64)
    degrees = net.indptr[nodes + 1] - firsts
    ends = np.cumsum(degrees)
    heads = number[net.indices[np.repeat(firsts - ends + degrees, degrees) + np.arange(degrees.sum())]]
    kept = np.concatenate([[0], np.cumsum(heads >= 0)])
    return Network(
        indptr=kept[np.concatenate([[0], ends])].astype(np.uint32),
        indices=heads[heads >= 0].astype(np.uint32),
        weight=net.weight[nodes],
        cost=net.cost[nodes],
        protected=net.protected[nodes],
    )
