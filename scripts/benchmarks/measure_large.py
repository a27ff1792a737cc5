"""Every variant on a graph of a million edges: the first answer, the stop and an island's memory."""

import argparse
import random

import igraph
from measuring import island_memory

import cnp_islands

NODES = 200_000
LIMITS = {
    "cnp1a": {"budget": "5%"},
    "cnp1b": {"max_pairs": "1%"},
    "cnp2a": {"budget": "5%"},
    "cnp2b": {"max_size": "1%"},
    "cnp3a": {"budget": "5%"},
    "cnp3b": {"min_components": NODES // 10},
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time", type=float, default=10)
    seconds = parser.parse_args().time
    igraph.set_random_number_generator(random.Random(1))
    graph = cnp_islands.read_graph(igraph.Graph.Barabasi(NODES, 5))
    print("| variant | first answer from an island, s | first | last | overshoot, s |\n|---|--:|--:|--:|--:|")
    with island_memory() as peaks, cnp_islands.Session() as session:
        for variant, limit in LIMITS.items():
            result = cnp_islands.solve(graph, variant, time=seconds, seed=1, session=session, **limit)  # type: ignore[arg-type]
            first = next(entry for entry in result.history if entry.island is not None)
            cells = (variant, f"{first.seconds:.1f}", f"{first.objective:,}", f"{result.objective:,}")
            print("|", " | ".join(cells), f"| {result.seconds - seconds:.2f} |", flush=True)
    print(f"\n{graph.edges:,} edges; the most that an island held was {max(peaks) / 2**20:.0f} MB")


if __name__ == "__main__":
    main()
