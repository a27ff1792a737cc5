from itertools import combinations

import networkx as nx
import pytest

import cnp_islands
from cnp_islands.graph import Graph

QUICK = {"backend": "inline", "epochs": 1, "islands": 1, "seed": 1}


def networkx_scores(network, removed=()):
    sizes = [len(nodes) for nodes in nx.connected_components(nx.restricted_view(network, removed, []))]
    pairs = sum(size * (size - 1) // 2 for size in sizes)
    return {"pairs": pairs, "largest": max(sizes, default=0), "components": len(sizes)}


@pytest.fixture
def quick():
    return QUICK


@pytest.fixture
def scores():
    return networkx_scores


@pytest.fixture
def optimum():
    """The best value within a budget, by trying every set."""

    def best(network, measure, budget, costs=None, keep=()):
        free = [node for node in network if node not in keep]
        values = [
            networkx_scores(network, nodes)[measure]
            for size in range(len(free) + 1)
            for nodes in combinations(free, size)
            if sum(costs[node] if costs else 1 for node in nodes) <= budget
        ]
        return max(values) if measure == "components" else min(values)

    return best


@pytest.fixture(scope="session")
def awkward():
    """A graph whose hubs have names that look like code, and the answer that deletes those hubs."""
    hubs = ["<b>x</b>", "[red]", "=1+1", r"$\frac$", "\x1b[2J", "東京", '"><img src=x>', "{{ 7*7 }}"]
    labels = hubs + [f"leaf{number}" for number in range(3 * len(hubs))]
    edges = [(leaf % len(hubs), leaf) for leaf in range(len(hubs), len(labels))]
    graph = Graph.from_edges(labels, edges + [(hub, hub + 1) for hub in range(len(hubs) - 1)])
    result = cnp_islands.solve(graph, budget=len(hubs), **QUICK)
    assert result.removed == hubs
    return graph, result
