"""Each graph's order beside MIND's, and beside a cnp2b solve of the same length with one greedy pass.

Areas follow MIND's rule: the largest component's share after each deletion, up to the first value below
0.1, integrated by Simpson's rule. Exits with 1 unless every order beats MIND and the mean is 5% below greedy.
"""

import argparse
import math
import sys
from fnmatch import fnmatch
from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np
from measuring import published_rows
from scipy.integrate import simpson

import cnp_islands
from cnp_islands.evolution.instance import Instance
from cnp_islands.formats import node_numbers
from cnp_islands.ordering.descents import descend
from cnp_islands.ordering.plans import Plan
from cnp_islands.problem import Problem
from cnp_islands.storage.spreadsheet import write_csv
from cnp_islands.variants import VARIANTS

LARGE, LARGE_FACTOR = 20_000, 6  # so many nodes get so many times the time


def greedy_sizes(graph: cnp_islands.Graph, end: cnp_islands.Result) -> list[float]:
    """Every node is weighed at every step, however long that takes."""
    problem = Problem(graph, VARIANTS["cnp2b"], end.limit, np.ones(graph.nodes), np.zeros(graph.nodes, bool))
    instance = Instance.from_problem(problem)
    deleted = instance.to_mask(node_numbers(graph, end.removed))
    plan = Plan.greedy(instance.network.read_only(), float(end.limit), deleted, work=math.inf)
    return descend(problem, instance.original[plan.order]).sizes[1:]


def measure(path: Path, mind: float, seconds: float, **search: Any) -> dict[str, Any]:
    graph = cnp_islands.read_graph(path)
    until, time = math.ceil(graph.nodes / 10) - 1, seconds * (LARGE_FACTOR if graph.nodes > LARGE else 1)
    found = cnp_islands.order(graph, until, time=time, **search)
    greedy = greedy_sizes(graph, cnp_islands.solve(graph, max_size=until, time=time, **search))
    area, greedy_area = (float(simpson(np.divide(sizes, graph.nodes))) for sizes in (found.sizes, greedy))
    return {
        "graph": path.name.partition(".")[0],
        "nodes": graph.nodes,
        "steps": len(found.order),
        "seconds": round(found.seconds, 2),
        "area": round(area, 3),
        "mind": mind,
        "greedy": round(greedy_area, 3),
        "over_mind": round(area / mind, 4),
        "over_greedy": round(area / greedy_area, 4),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds orders/NAME.txt.gz")
    parser.add_argument("--output", type=Path, default=Path("orders-measured.csv"))
    parser.add_argument("--only", default="*", help="a pattern of graph names")
    parser.add_argument("--time", type=float, default=10)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--backend", default="ray")
    arguments = parser.parse_args()
    cases = [case for case in published_rows("orders.csv") if fnmatch(case["graph"], arguments.only)]
    if not cases:
        parser.error(f"no graph matches {arguments.only}")
    rows: list[dict[str, Any]] = []
    with cnp_islands.Session(arguments.backend) as session:
        for case in cases:
            path, mind = arguments.data / "orders" / f"{case['graph']}.txt.gz", float(case["mind"])
            row = measure(path, mind, arguments.time, seed=arguments.seed, session=session)
            if session.stopped_by:
                return 1
            rows.append(row)
            print("{graph:34}{area:10.3f}{over_mind:8.3f} of MIND{over_greedy:8.3f} of greedy".format(**row))
            write_csv(arguments.output, row, (one.values() for one in rows))
    over_mind, over_greedy = ([row[key] for row in rows] for key in ("over_mind", "over_greedy"))
    print(f"{'mean':44}{mean(over_mind):8.3f} of MIND{mean(over_greedy):8.3f} of greedy")
    return 0 if max(over_mind) < 1 and mean(over_greedy) <= 0.95 else 1


if __name__ == "__main__":
    sys.exit(main())
