"""Weights against the unweighted answer rescored, and links against METIS with the same CPU time.

measure_models.py FOLDER OUT.csv    FOLDER holds case_ACTIVSg10k, chicago and case9241pegase
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

from metis_links import baseline

from cnp_islands import Session, read_graph, solve
from cnp_islands.formats import node_numbers
from cnp_islands.scoring.exact import measure
from cnp_islands.storage.spreadsheet import write_csv

SEEDS = (1, 2, 3)
WEIGHT_SECONDS, LINK_SECONDS = 10, 5


def weights(folder: Path, session: Session) -> Iterator[list[object]]:
    graph = read_graph(folder / "case_ACTIVSg10k.txt")
    # A MATPOWER case holds its loads; a plain edge list needs a table beside it.
    loads = "Pd" if "Pd" in graph.attributes else folder / "case_ACTIVSg10k-nodes.csv"
    for budget in (20, 100):
        runs = [
            solve(graph, budget=budget, weights=loads, time=WEIGHT_SECONDS, seed=seed, session=session)
            for seed in SEEDS
        ]
        plain = solve(graph, budget=budget, time=WEIGHT_SECONDS, seed=SEEDS[0], session=session)
        rescored = measure(graph, node_numbers(graph, plain.removed), runs[0].model).pairs
        yield ["weights", "case_ACTIVSg10k", budget, rescored, *(run.objective for run in runs)]


def links(folder: Path, session: Session) -> Iterator[list[object]]:
    for name in ("chicago", "case9241pegase"):
        graph = read_graph(folder / f"{name}.txt")
        for budget in (50, 200):
            runs = [
                solve(graph, budget=budget, links=True, time=LINK_SECONDS, seed=seed, session=session)
                for seed in SEEDS
            ]
            theirs, _ = baseline(graph, budget, LINK_SECONDS * session.cores)
            yield ["links", name, budget, theirs, *(run.objective for run in runs)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("output", type=Path)
    given, rows = parser.parse_args(), []
    with Session() as session:
        for suite in (weights, links):
            for row in suite(given.folder, session):
                print(*row, flush=True)
                rows.append(row)
    write_csv(
        given.output, ["model", "graph", "budget", "baseline", *(f"seed_{seed}" for seed in SEEDS)], rows
    )


if __name__ == "__main__":
    main()
