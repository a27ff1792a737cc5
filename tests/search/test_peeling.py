"""The closure flow against all subsets, and peeling against planted communities."""

from itertools import product

import networkx as nx
import numpy as np
import pytest

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, run_to_end
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.operators.peeling import peel
from cnp_islands.graph import Graph
from cnp_islands.kernels.components import find_components, tally
from cnp_islands.kernels.peeling.closure import CUT_OFF, preflow_in, push_waves
from cnp_islands.kernels.peeling.region import cut_apart, region_around
from cnp_islands.problem import Problem
from cnp_islands.variants import VARIANTS


@pytest.mark.parametrize("seed", range(12))
def test_one_flow_gives_the_best_peel_at_every_rate(random_problem, seed):
    net = Instance.from_problem(
        random_problem(seed, 18, costs=seed % 2, keep=seed % 3 == 0)
    ).network.read_only()
    removed = np.zeros(len(net.cost), bool)
    size = find_components(net, removed)[1]
    region = region_around(net, removed, int(size.argmax()), 10**6)
    n, rng = len(region.nodes), np.random.default_rng(seed)
    cost, weight, kept = net.cost[region.nodes], net.weight[region.nodes], net.protected[region.nodes]
    free, beside = rng.permutation(n) < min(9, 0.7 * n), np.zeros((n, n), bool)
    beside[np.repeat(np.arange(n), np.diff(region.first)), region.head] = True

    def profit(peeled, rate):
        leaving = beside[peeled].any(axis=0)
        fence = leaving & ~peeled
        if kept[fence].any():
            return -np.inf
        # A node that is worth more than it costs leaves by itself.
        return (
            rate * weight[leaving].sum()
            - cost[fence].sum()
            + np.maximum(0, rate * weight - cost)[~leaving & ~kept].sum()
        )

    subsets = np.zeros((2 ** free.sum(), n), bool)
    subsets[:, free] = list(product([False, True], repeat=free.sum()))
    state = preflow_in(region, cost, kept, free)
    for rate in (0.1, 0.2, 0.3, 0.4):
        state.excess[:n] += 0.1 * weight
        assert push_waves(region, state, 1000)[0]
        peeled = (state.height[n:] == CUT_OFF) & free
        assert profit(peeled, rate) == pytest.approx(max(profit(one, rate) for one in subsets), abs=1e-4)
        fence, pairs = cut_apart(net, region, peeled, size.max())
        assert np.array_equal(fence, beside[peeled].any(axis=0) & ~peeled)
        after = tally(net, np.isin(np.arange(len(removed)), region.nodes[fence]))
        assert pairs <= tally(net, removed).pairs - after.pairs


def test_a_community_behind_a_fence_of_eight_is_peeled():
    network = nx.disjoint_union(nx.random_regular_graph(12, 400, 1), nx.random_regular_graph(12, 100, 2))
    fence = list(range(500, 508))
    network.add_edges_from(
        (node, side + 7 * node % 90 + step) for node in fence for side in (0, 400) for step in range(6)
    )
    graph = Graph.from_edges(range(508), list(network.edges))
    instance = Instance.from_problem(Problem(graph, VARIANTS["cnp1a"], 8, np.ones(508), np.zeros(508, bool)))
    context = Context(instance.network.read_only())
    parent = Candidate.scored(context, instance.to_mask(np.arange(200, 208)), instance.goal)
    offered = parent.removed.copy()
    child = run_to_end(peel(context, parent, offered, 10**7))
    assert instance.to_nodes(child.removed).tolist() == fence
    assert offered[child.removed].all()
