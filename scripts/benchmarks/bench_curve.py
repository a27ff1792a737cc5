"""Measure a ten-point curve against the rankings, and against a separate solve at each budget.

python scripts/benchmarks/bench_curve.py data/graphs/powergrid.txt data/graphs/hepth.txt
"""

import argparse
import statistics
import time
from pathlib import Path

import cnp_islands
from cnp_islands.analysis.rankings import RANKINGS
from cnp_islands.campaign.markdown import render
from cnp_islands.campaign.tables import Table, number, percent

POINTS = 10


def measured(path: Path, arguments: argparse.Namespace, session: cnp_islands.Session) -> str:
    graph = cnp_islands.read_graph(path)
    shared = {"seed": arguments.seed, "islands": arguments.islands, "session": session}
    began = time.monotonic()
    curve = cnp_islands.curve(graph, budget=arguments.budget, points=POINTS, time=arguments.time, **shared)
    wall = time.monotonic() - began
    rows, gaps, behind = [], [], 0
    for position, point in enumerate(curve.points, start=1):
        ours, ranking = point.answer.pairs, min(point.baselines[name] for name in RANKINGS)
        greedy = min(value for name, value in point.baselines.items() if name not in RANKINGS)
        behind += ours > ranking
        separate = gap = None
        if position in arguments.only:
            separate = cnp_islands.solve(
                graph, budget=point.budget, time=arguments.solve_time, **shared
            ).pairs
            gaps.append(gap := 100 * (ours - separate) / max(separate, 1))
        rows.append([*map(number, (point.budget, ranking, greedy, ours, separate)), percent(gap)])
    header = ["budget", "best ranking", "best greedy", "curve", f"separate {arguments.solve_time:g} s", "gap"]
    return (
        f"##{render(Table(path.stem, header, rows))}\n\n"
        f"{curve.seconds:.0f} s of search ({wall:.0f} s with baselines and start-up). "
        f"Behind a ranking at {behind} of {len(rows)} points. "
        f"Mean gap {percent(statistics.mean(gaps) if gaps else None)} over {len(gaps)} points.\n"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("graphs", nargs="+", type=Path)
    parser.add_argument("--budget", default="10%", help="the largest budget")
    parser.add_argument("--time", type=float, default=60, help="seconds for a whole curve")
    parser.add_argument("--solve-time", type=float, default=30, help="seconds for each separate solve")
    every = range(1, POINTS + 1)
    parser.add_argument(
        "--only", nargs="+", type=int, choices=every, default=every, help="the points to solve separately"
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--islands", type=int)
    parser.add_argument("--backend", default="ray")
    arguments = parser.parse_args()
    try:
        with cnp_islands.Session(arguments.backend) as session:
            for path in arguments.graphs:
                section = measured(path, arguments, session)
                if session.stopped_by:
                    parser.exit(130, f"stopped: the figures for {path.stem} would be cut short\n")
                print(section, flush=True)
    except cnp_islands.CnpError as error:
        parser.exit(2, f"error: {error}\n")


if __name__ == "__main__":
    main()
