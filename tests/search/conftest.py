"""Small random problems, and the truth about them from igraph."""

import random
from itertools import combinations

import igraph
import numpy as np
import pytest

from cnp_islands.graph import Graph
from cnp_islands.problem import Problem
from cnp_islands.variants import VARIANTS


@pytest.fixture(scope="session")
def random_problem():
    def make(seed, nodes, variant="cnp1a", limit=1.0, costs=False, keep=False):
        rng = np.random.default_rng(seed)
        igraph.set_random_number_generator(random.Random(seed))
        shape = igraph.Graph.Erdos_Renyi(n=nodes, m=int(nodes * rng.uniform(0.8, 2.2)))
        igraph.set_random_number_generator(random)
        return Problem(
            Graph.from_edges(range(nodes), shape.get_edgelist()),
            VARIANTS[variant],
            limit,
            rng.choice([0.0, 0.1, 0.7, 1.0, 1.3, 2.9], nodes) if costs else np.ones(nodes),
            rng.random(nodes) < 0.2 * keep,
        )

    return make


@pytest.fixture(scope="session")
def truth():
    def measure(problem, removed):
        rest = problem.graph.as_igraph.induced_subgraph(np.setdiff1d(range(problem.graph.nodes), removed))
        sizes = rest.connected_components().sizes()
        return {
            "cost": problem.costs[list(removed)].sum(),
            "pairs": sum(size * (size - 1) // 2 for size in sizes),
            "largest": max(sizes, default=0),
            "components": len(sizes),
        }

    return measure


@pytest.fixture(scope="session")
def coauthors():
    """Overlapping cliques, which are full of twins and followers."""

    def make(seed, variant="cnp1a", limit=20.0, papers=120):
        rng, edges, nodes = np.random.default_rng(seed), [], 5
        for _ in range(papers):
            new = int(rng.integers(0, 4))
            known = rng.choice(nodes, rng.integers(1, 4), replace=False).tolist()
            edges += combinations([*known, *range(nodes, nodes + new)], 2)
            nodes += new
        graph = Graph.from_edges(range(nodes), edges)
        return Problem(graph, VARIANTS[variant], limit, np.ones(nodes), np.zeros(nodes, bool))

    return make
