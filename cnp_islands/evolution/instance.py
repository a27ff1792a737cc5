"""A problem as the search sees it: numbers only, with leaves folded away. It does not load Numba."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnp_islands.graph import Graph
from cnp_islands.kernels.types import LARGEST, Goal, Mask, Network
from cnp_islands.problem import Problem
from cnp_islands.scoring.budget import spending_limit
from cnp_islands.variants import MEASURES

LARGE_COMPONENTS = 20  # at most so many are ordered within, since each takes a pass over all nodes


class Instance(NamedTuple):
    network: Network
    goal: Goal
    original: NDArray[np.int32]  # the graph's number for each node of the network

    @classmethod
    def from_problem(cls, problem: Problem) -> Instance:
        graph, variant = problem.graph, problem.variant
        limit = spending_limit(problem.limit, problem.costs) if variant.budgeted else problem.limit
        goal = Goal(MEASURES.index(variant.measure), variant.budgeted, float(limit))
        degrees = np.diff(graph.indptr)
        folded, hosts = _foldable_leaves(problem, goal)
        order = _near_together(graph)
        original = order[~np.isin(order, folded)].astype(np.int32)
        number = np.full(graph.nodes, -1)
        number[original] = np.arange(len(original))

        # Neighbours of low degree come first: they are the ones that tell early that a move is hopeless.
        by_degree = np.argsort(degrees[original], kind="stable")
        place = np.argsort(by_degree)
        tails, heads = np.repeat(number, degrees), number[graph.indices]
        inner = (tails >= 0) & (heads >= 0)
        stride = max(1, len(original))
        arcs = np.sort(tails[inner] * stride + place[heads[inner]])
        network = Network(
            indptr=np.searchsorted(arcs, np.arange(len(original) + 1) * stride).astype(np.uint32),
            indices=by_degree[arcs % stride].astype(np.uint32),
            weight=(1 + np.bincount(hosts, minlength=graph.nodes)[original]).astype(np.uint32),
            cost=problem.costs[original].astype(np.float64),
            protected=problem.protected[original],
        )
        return cls(network, goal, original)

    def to_nodes(self, removed: Mask) -> NDArray[np.int32]:
        return np.sort(self.original[removed])

    def to_mask(self, nodes: NDArray[np.int32]) -> Mask:
        """Folded leaves and protected nodes among `nodes` are left out."""
        return np.isin(self.original, nodes) & ~self.network.protected


def _near_together(graph: Graph) -> NDArray[np.intp]:
    """The nodes in an order that keeps neighbours close in memory, which makes a pass over a map quicker."""
    component = np.array(graph.as_igraph.connected_components().membership, np.intp)
    order, sizes = np.argsort(component, kind="stable"), np.bincount(component)
    firsts = np.cumsum(sizes) - sizes
    for large in np.flatnonzero(sizes * LARGE_COMPONENTS > graph.nodes):
        first = firsts[large]
        order[first : first + sizes[large]] = graph.as_igraph.bfs(int(order[first]))[0][: sizes[large]]
    return order


def _foldable_leaves(problem: Problem, goal: Goal) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The leaves that some best answer keeps, and their neighbours.

    Deleting a leaf's neighbour instead is at least as good under every measure, if that is allowed and no
    dearer. The exception is a largest component of 0, for which every node must go.
    """
    graph, costs, protected = problem.graph, problem.costs, problem.protected
    degrees = np.diff(graph.indptr)
    leaves = np.flatnonzero(degrees == 1)
    if goal.measure == LARGEST and (goal.limit >= costs.sum() if goal.budgeted else goal.limit < 1):
        leaves = leaves[:0]
    hosts = graph.indices[graph.indptr[leaves]].astype(np.intp)
    needless = protected[leaves] | (~protected[hosts] & (costs[hosts] <= costs[leaves]))
    needless &= (degrees[hosts] > 1) | (hosts < leaves)  # of a lone edge, one end stays
    return leaves[needless], hosts[needless]
