"""Pairs within hops: against the published values, against CNDetector, and punctuality and memory."""

import argparse
import csv
import multiprocessing
import time
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from measuring import island_memory, published_rows

import cnp_islands
from cnp_islands.scoring.hops import pairs_within

LARGEST = ("cond-mat", "hep-th", "power", "netscience", "email", "homer")
CLASSIC = (
    *("BarabasiAlbert_n5000m1", "ErdosRenyi_n2344", "ForestFire_n2000", "WattsStrogatz_n1500"),
    *("Hamilton3000a", "powergrid", "openflights", "facebook", "grqc", "hepth"),
)
PEER_HOPS, PEER_BUDGET = 3, 10  # the classic graphs get 5% of their nodes instead
PEER_PATIENCE = 100  # seconds
MOST_LATE, MOST_MEGABYTES = 1.0, 1000
COLUMNS = (
    *("group", "file", "hops", "budget", "reference", "ours"),
    *("best_at_s", "late_s", "wall_s", "peer_s", "islands", "island_mb"),
)

Row = dict[str, Any]


class Bench:
    def __init__(
        self, data: Path, seconds: float, seed: int, only: str, session: cnp_islands.Session
    ) -> None:
        self.data, self._seconds, self._seed, self._only, self._session = data, seconds, seed, only, session
        self._read = cache(cnp_islands.read_graph)
        self._startup = 0.0  # only a session's first run pays it, but a lone command always would

    def wants(self, file: str) -> bool:
        return self._only in file

    def solve(self, file: str, hops: int, budget: int | str, target: int | None = None) -> Row:
        graph, began = self._read(self.data / file), time.perf_counter()
        result = cnp_islands.solve(
            graph,
            budget=budget,
            hops=hops,
            time=self._seconds,
            target=target,
            seed=self._seed,
            session=self._session,
        )
        if result.error:
            raise SystemExit(f"{file}: {result.error}")
        self._startup = self._startup or result.startup_seconds
        return {
            "file": file,
            "hops": hops,
            "budget": result.limit,
            "ours": result.objective,
            "best_at_s": result.time_to_best,
            "late_s": round(max(0.0, result.seconds - self._seconds), 3),
            "wall_s": round(time.perf_counter() - began - result.startup_seconds + self._startup, 3),
            "islands": len(result.islands),
        }

    def solve_by_peer(self, ours: Row) -> Row:
        """It can overrun its time many times over, so it is given up in the end."""
        graph = self._read(self.data / ours["file"])
        with multiprocessing.get_context("spawn").Pool(1) as aside:
            pending = aside.apply_async(cndetector_answer, (graph, ours, self._seed))
            try:
                removed, seconds = pending.get(PEER_PATIENCE)
            except multiprocessing.TimeoutError:
                return {"group": "CNDetector gave no answer"}
        if len(removed) > ours["budget"]:
            raise SystemExit(f"CNDetector deleted {len(removed)} nodes on a budget of {ours['budget']}")
        return {"reference": pairs_within(graph, removed, ours["hops"]), "peer_s": round(seconds, 3)}


def cndetector_answer(graph: cnp_islands.Graph, ours: Row, seed: int) -> tuple[list[int], float]:
    """Its clock starts once its graph is built, and it gets our cores and our whole wall time."""
    import cndetector

    model = cndetector.Model()
    for node in range(graph.nodes):
        model.add_node(node)
    for tail, head in graph.edge_array().tolist():
        model.add_edge(tail, head)
    cndetector.set_max_threads(ours["islands"])
    answer = model.solve(
        problem="DCNP",
        distance=ours["hops"],
        budget=ours["budget"],
        stopping_criterion=cndetector.MaxRuntime(ours["wall_s"]),
        seed=seed,
        thread_count=ours["islands"],
        display=False,
        collect_stats=False,
    )
    return sorted(answer.best_solution), answer.runtime


def published(bench: Bench) -> Iterator[Row]:
    """A proven optimum ends its run, as nothing can be below it."""
    cases = [case for case in published_rows("hops.csv") if case["group"] in ("proven", "open")]
    for case in (case for case in cases if bench.wants(case["file"])):
        reference, proven = int(case["reference"]), case["group"] == "proven"
        row = bench.solve(case["file"], int(case["hops"]), int(case["budget"]), reference if proven else None)
        yield row | {"group": "proven" if proven else "open", "reference": reference}


def peer(bench: Bench) -> Iterator[Row]:
    cases: list[tuple[str, int | str]] = [(f"hops/{name}.txt", PEER_BUDGET) for name in LARGEST]
    for file, budget in cases + [(f"graphs/{name}.txt", "5%") for name in CLASSIC]:
        if bench.wants(file):
            row = bench.solve(file, PEER_HOPS, budget)
            yield row | {"group": "CNDetector"} | bench.solve_by_peer(row)


def limits(bench: Bench) -> Iterator[Row]:
    for hops in (3, 5) if bench.wants("hops/cond-mat.txt") else ():
        with island_memory() as sizes:
            row = bench.solve("hops/cond-mat.txt", hops, PEER_BUDGET)
        yield row | {"group": "limits", "island_mb": max(sizes) // 10**6}


SUITES: dict[str, Callable[[Bench], Iterator[Row]]] = {"published": published, "limits": limits, "peer": peer}


def verdict(group: str, rows: list[Row]) -> str:
    if group == "limits":
        kept = sum(row["late_s"] < MOST_LATE and row["island_mb"] < MOST_MEGABYTES for row in rows)
        return f"{kept} of {len(rows)} under {MOST_LATE:g} s late and {MOST_MEGABYTES} MB"
    if "reference" not in rows[0]:
        return ", ".join(row["file"] for row in rows)
    below, above = (sum(sign * (row["ours"] - row["reference"]) > 0 for row in rows) for sign in (-1, 1))
    return f"below on {below}, equal on {len(rows) - below - above}, above on {above}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with hops/ and graphs/")
    parser.add_argument("--suites", nargs="+", choices=list(SUITES), default=list(SUITES))
    parser.add_argument("--only", default="", help="only the files whose path holds this text")
    parser.add_argument("--time", type=float, default=5)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--out", type=Path, default=Path("hops-results.csv"))
    arguments = parser.parse_args()
    groups: dict[str, list[Row]] = {}
    with open(arguments.out, "w", newline="", buffering=1) as out, cnp_islands.Session() as session:
        bench = Bench(arguments.data, arguments.time, arguments.seed, arguments.only, session)
        writer = csv.DictWriter(out, COLUMNS)
        writer.writeheader()
        for suite in arguments.suites:
            for row in SUITES[suite](bench):
                writer.writerow(row)
                print(*(f"{name}={row[name]}" for name in COLUMNS if name in row), flush=True)
                groups.setdefault(row["group"], []).append(row)
    for group, rows in groups.items():
        print(f"{group}: {verdict(group, rows)}")


if __name__ == "__main__":
    main()
