"""A generated street map of a million nodes: our answers beside those of METIS, and an island's memory."""

import argparse

import numpy as np
from measuring import island_memory
from metis_baseline import baseline
from scipy.spatial import Delaunay

import cnp_islands

SHARE_OF_STREETS = 0.55


def street_map(nodes: int) -> cnp_islands.Graph:
    """A share of the Delaunay edges of random points, always the same."""
    rng = np.random.default_rng(1)
    triangles = Delaunay(rng.random((nodes, 2))).simplices
    sides = np.concatenate([triangles[:, pair] for pair in ([0, 1], [1, 2], [0, 2])])
    edges = cnp_islands.Graph.from_edges(range(nodes), sides).edge_array()
    return cnp_islands.Graph.from_edges(range(nodes), edges[rng.random(len(edges)) < SHARE_OF_STREETS])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=1_000_000)
    parser.add_argument("--budget", type=int, default=1000)
    parser.add_argument("--time", type=float, default=30)
    arguments = parser.parse_args()
    graph, budget, seconds = street_map(arguments.nodes), arguments.budget, arguments.time
    with island_memory() as sizes, cnp_islands.Session() as session:
        results = [
            cnp_islands.solve(graph, budget=budget, time=seconds, seed=seed, session=session)
            for seed in (1, 2, 3)
        ]
    theirs = baseline(graph, "cnp1a", budget, seconds * results[0].settings["islands"])
    print(f"METIS: {theirs:,}; the most that an island held was {max(sizes) / 2**20:.0f} MB")
    for result in results:
        gap, late = result.objective / theirs - 1, result.seconds - seconds
        print(f"seed {result.seed}: {result.objective:,} ({gap:+.1%}), {late:.2f} s late")


if __name__ == "__main__":
    main()
