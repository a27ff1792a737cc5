"""Time what a solve costs besides its search. Run it on an otherwise idle machine."""

import argparse
import json
import statistics
import subprocess
import tempfile
from pathlib import Path
from time import monotonic

from measuring import solve_command, write_graph

import cnp_islands


def whole_command(graph: Path, seconds: float) -> dict[str, float]:
    began = monotonic()
    result = json.loads(subprocess.check_output(solve_command(graph, "--time", seconds)))
    return {
        "start-up plus shutdown (s)": monotonic() - began - result["seconds"],
        "of which Ray and workers starting (s)": result["startup_seconds"],
        "overshoot of --time (s)": result["seconds"] - seconds,
        "workers searching (%)": 100 * result["search_share"],
    }


def further_solves(path: Path, runs: int) -> list[float]:
    graph, overheads = cnp_islands.read_graph(path), []
    with cnp_islands.Session() as session:
        for _ in range(runs + 1):
            began = monotonic()
            cnp_islands.solve(graph, budget="10%", time=1, session=session)
            overheads.append(monotonic() - began - 1)
    return overheads[1:]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", nargs="?", type=Path, help="default: a generated one of 2,000 nodes")
    parser.add_argument("--time", type=float, default=10)
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        graph = arguments.graph or write_graph(Path(folder))
        whole_command(graph, 0.5)  # compiles, if need be
        runs = [whole_command(graph, arguments.time) for _ in range(arguments.runs)]
        figures = {name: [run[name] for run in runs] for name in runs[0]}
        figures["a further solve in a Session (s)"] = further_solves(graph, arguments.runs)
    print(f"{'':40}{'least':>8}{'median':>8}{'most':>8}")
    for name, values in figures.items():
        print(f"{name:40}{min(values):8.2f}{statistics.median(values):8.2f}{max(values):8.2f}")


if __name__ == "__main__":
    main()
