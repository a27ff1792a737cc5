"""A problem as the search sees it: numbers only, with leaves folded away. It does not load Numba."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnp_islands.evolution.goal import Goal
from cnp_islands.evolution.scale import Scale
from cnp_islands.graph import Graph
from cnp_islands.kernels.types import Floats, Mask, Network
from cnp_islands.problem import Problem
from cnp_islands.scoring.budget import highest_covered, spending_limit
from cnp_islands.scoring.hops import pairs_within
from cnp_islands.scoring.outlook import heaviest_survivor

LARGE_COMPONENTS = 20  # at most so many are ordered within, since each takes a pass over all nodes


class Instance(NamedTuple):
    network: Network
    goal: Goal
    original: NDArray[np.int32]  # for each node of the network, its number in `Problem.on_nodes`
    unit: float = 1.0  # the user's value of a measure that is 1 here
    hops: int | None = None
    pairs_within_hops: int = 0  # with nothing deleted; the search counts only the changes

    @classmethod
    def from_problem(cls, problem: Problem, *, reorder: bool = True) -> Instance:
        """Reordering the nodes needs igraph, which a worker may lack."""
        links, problem = problem.model.links, problem.on_nodes
        graph, variant, measure = problem.graph, problem.variant, problem.variant.measure
        weights = np.ones(graph.nodes) if problem.model.weights is None else problem.model.weights
        bearable = _bearable_weight(problem)
        scale = Scale.of(weights, bearable)
        if variant.budgeted:
            goal = Goal(measure, True, float(spending_limit(problem.limit, problem.costs)))
        else:
            goal = Goal(measure, False, scale.threshold(problem.limit, measure.power))
        degrees = np.diff(graph.indptr)
        # Within hops a leaf is a step away from its neighbour, and the rules for links need both their ends.
        folds = not links and problem.model.hops is None
        folded, hosts = _foldable_leaves(problem, folds & (measure.adds_up | (weights <= bearable)))
        order = _near_together(graph) if reorder else np.arange(graph.nodes)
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
        weight, pairs = _fold(scale.weights, folded, hosts)
        network = Network(
            indptr=np.searchsorted(arcs, np.arange(len(original) + 1) * stride).astype(np.uint32),
            indices=by_degree[arcs % stride].astype(np.uint32),
            weight=weight[original],
            cost=problem.costs[original].astype(np.float64),
            protected=problem.protected[original],
            pairs=pairs[original],
            heaviest_leaf=float(scale.weights[folded].max(initial=0)),
            grain=scale.grain,
            of_links=links,
        )
        hops = problem.model.hops
        within_hops = pairs_within(graph, (), hops) if hops else 0
        return cls(network, goal, original, scale.unit(measure.power), hops, within_hops)

    def to_nodes(self, removed: Mask) -> NDArray[np.int32]:
        return np.sort(self.original[removed])

    def to_mask(self, nodes: NDArray[np.int32]) -> Mask:
        """Folded leaves and protected nodes among `nodes` are left out."""
        return np.isin(self.original, nodes, kind="table") & ~self.network.protected


def _near_together(graph: Graph) -> NDArray[np.intp]:
    """The nodes in an order that keeps neighbours close in memory, which makes a pass over a map quicker."""
    component = np.array(graph.as_igraph.connected_components().membership, np.intp)
    order, sizes = np.argsort(component, kind="stable"), np.bincount(component)
    firsts = np.cumsum(sizes) - sizes
    for large in np.flatnonzero(sizes * LARGE_COMPONENTS > graph.nodes):
        first = firsts[large]
        order[first : first + sizes[large]] = graph.as_igraph.bfs(int(order[first]))[0][: sizes[large]]
    return order


def _bearable_weight(problem: Problem) -> float:
    """No node up to this weight has to go for its own sake."""
    if problem.variant.budgeted:
        return heaviest_survivor(problem)
    return highest_covered(problem.limit) if not problem.variant.measure.adds_up else np.inf


def _fold(weights: Floats, leaves: NDArray[np.intp], hosts: NDArray[np.intp]) -> tuple[Floats, Floats]:
    """Each node's weight with its leaves, and the pairs among them."""
    whole = weights + np.bincount(hosts, weights[leaves], len(weights))
    of_leaves = np.bincount(hosts, weights[leaves] * (whole[hosts] - weights[leaves]), len(weights))
    return whole, (weights * (whole - weights) + of_leaves) / 2


def _foldable_leaves(problem: Problem, harmless_alone: Mask) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The leaves that some best answer keeps, and their neighbours.

    Deleting a leaf's neighbour instead is at least as good under every measure, if that is allowed and no
    dearer, and if the leaf is not too heavy by itself.
    """
    graph, costs, protected = problem.graph, problem.costs, problem.protected
    degrees = np.diff(graph.indptr)
    leaves = np.flatnonzero((degrees == 1) & harmless_alone)
    hosts = graph.indices[graph.indptr[leaves]].astype(np.intp)
    needless = protected[leaves] | (~protected[hosts] & (costs[hosts] <= costs[leaves]))
    needless &= (degrees[hosts] > 1) | (hosts < leaves)  # of a lone edge, one end stays
    return leaves[needless], hosts[needless]
