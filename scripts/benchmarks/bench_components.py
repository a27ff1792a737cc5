"""cnp3a and cnp3b against the better of our two greedy constructions, as a Markdown table.

The budget of cnp3a is that of each case of a cnp1a campaign. The threshold of cnp3b is the number of
components that the constructions reach with that budget.
"""

import argparse
import statistics
import tomllib
from pathlib import Path

import numpy as np

import cnp_islands
from cnp_islands.evolution.constructions import greedy_answers
from cnp_islands.problem import Problem
from cnp_islands.variants import VARIANTS


def greedy_scores(graph: cnp_islands.Graph, variant: str, limit: int) -> list[tuple[int, int]]:
    """The number of deletions and of components of each construction."""
    problem = Problem(graph, VARIANTS[variant], limit, np.ones(graph.nodes), np.zeros(graph.nodes, bool))
    return [
        (len(nodes), cnp_islands.evaluate(graph, [graph.labels[node] for node in nodes]).components)
        for nodes in greedy_answers(problem).values()
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("campaign", type=Path)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--time", type=float, default=1)
    arguments = parser.parse_args()
    margins: dict[str, list[float]] = {"cnp3a": [], "cnp3b": []}
    print("| graph | K | greedy components | ours | N | greedy deletions | ours |\n|---|" + "--:|" * 6)
    with cnp_islands.Session() as session:
        for case in tomllib.loads(arguments.campaign.read_text())["cases"]:
            graph, budget = cnp_islands.read_graph(arguments.data / case["graph"]), case["budget"]
            most = max(components for _, components in greedy_scores(graph, "cnp3a", budget))
            enough = [
                count for count, components in greedy_scores(graph, "cnp3b", most) if components >= most
            ]
            fewest = min(enough, default=budget)
            a = cnp_islands.solve(graph, "cnp3a", budget=budget, time=arguments.time, seed=1, session=session)
            b = cnp_islands.solve(graph, min_components=most, time=arguments.time, seed=1, session=session)
            margins["cnp3a"].append(100 * (a.components / most - 1))
            margins["cnp3b"].append(100 * (1 - b.cost / fewest) if b.feasible else -100)
            cells = (Path(case["graph"]).stem, budget, most, a.components, most, fewest, b.cost)
            print("|", " | ".join(map(str, cells)), "|", flush=True)
    for variant, gains in margins.items():
        print(
            f"\n{variant}: worse on {sum(gain < 0 for gain in gains)}, better on "
            f"{sum(gain > 0 for gain in gains)} of {len(gains)}; "
            f"mean margin {statistics.mean(gains):.1f}%, largest {max(gains):.1f}%"
        )


if __name__ == "__main__":
    main()
