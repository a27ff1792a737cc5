"""How much sooner many islands reach an answer than one, in search time for each island.

    python scripts/benchmarks/measure_speedup.py DATA OUT.csv --plot OUT.png

The islands take turns on one core, for a fixed number of epochs or with --time by the clock, so the time for
each is the whole over their number. Values are geometric means over the seeds. The speed-up is the time that
one island needs for the same value, over that time. If it never gets there, its whole time is taken, and the
speed-up is a lower bound.
"""

import argparse
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from multiprocessing import get_context
from pathlib import Path
from statistics import geometric_mean, mean
from typing import NamedTuple

from measuring import shipped_cases

import cnp_islands
from cnp_islands.cluster.local import usable_cores
from cnp_islands.storage.spreadsheet import write_csv

GRAPHS = ("hepth", "Hamilton3000a", "hepph", "condmat")
SEEDS = (1, 2, 3)
LONE_FACTOR = 24  # the lone island gets so many times the epochs, or the time


class Row(NamedTuple):
    graph: str
    islands: int
    seconds_each: float
    objective: int
    lone_seconds: float
    matched: bool
    speedup: float


class Effort(NamedTuple):
    epochs: int
    time: float | None  # for each island, in place of the epochs


def run(data: Path, effort: Effort, graph: str, islands: int, seed: int) -> cnp_islands.Result:
    case = next(one for one in shipped_cases("cnp1a") if Path(one["graph"]).stem == graph)
    factor = 1 if islands > 1 else LONE_FACTOR
    return cnp_islands.solve(
        data / case["graph"],
        budget=case["budget"],
        islands=islands,
        epochs=None if effort.time else effort.epochs * factor,
        time=effort.time and effort.time * factor * islands,
        seed=seed,
        backend="inline",
    )


def value_at(runs: list[cnp_islands.Result], seconds: float) -> float:
    return geometric_mean(
        min(step.objective for step in (one.history[0], *(s for s in one.history if s.seconds <= seconds)))
        for one in runs
    )


def compare(graph: str, team: list[cnp_islands.Result], lone: list[cnp_islands.Result]) -> Row:
    islands, value = len(team[0].islands), geometric_mean(one.objective for one in team)
    moments = sorted(step.seconds for one in lone for step in one.history)
    matched = next((moment for moment in moments if value_at(lone, moment) <= value), None)
    each = mean(one.seconds for one in team) / islands
    needed = min(one.seconds for one in lone) if matched is None else matched
    speedup = round(needed / each, 2)
    return Row(graph, islands, round(each, 2), round(value), round(needed, 2), matched is not None, speedup)


def measure(data: Path, effort: Effort, sizes: list[int]) -> Iterator[Row]:
    with ProcessPoolExecutor(usable_cores(), get_context("spawn")) as pool:
        runs = {
            key: pool.submit(run, data, effort, *key) for key in product(GRAPHS, [*reversed(sizes), 1], SEEDS)
        }
        for graph, islands in product(GRAPHS, sizes):
            team, lone = ([runs[graph, count, seed].result() for seed in SEEDS] for count in (islands, 1))
            yield compare(graph, team, lone)


def plot(rows: list[Row], sizes: list[int], path: Path) -> None:
    from matplotlib.figure import Figure

    figure, ticks = Figure(figsize=(6.4, 4), layout="constrained"), [1, *sizes]
    axes = figure.subplots()
    axes.plot(ticks, ticks, ":", color="grey", label="ideal")
    for graph in GRAPHS:
        own = [row for row in rows if row.graph == graph]
        (line,) = axes.plot(ticks, [1, *(row.speedup for row in own)], marker=".", label=graph)
        for row in (row for row in own if not row.matched):
            axes.plot(row.islands, row.speedup, "^", color=line.get_color())
    axes.set(xscale="log", yscale="log", xlabel="islands", ylabel="speed-up over one island (▲ at least)")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_ticks(ticks, [str(tick) for tick in ticks])
    axes.minorticks_off()
    axes.legend(frameon=False)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path, help="the folder that `download` fills")
    parser.add_argument("out", type=Path)
    parser.add_argument("--islands", type=int, nargs="+", default=[4, 16, 64])
    parser.add_argument("--epochs", type=int, default=8)
    parser.add_argument("--time", type=float, help="seconds for each island, in place of --epochs")
    parser.add_argument("--plot", type=Path)
    given, rows = parser.parse_args(), []
    for row in measure(given.data, Effort(given.epochs, given.time), given.islands):
        print(*row, flush=True)
        rows.append(row)
        write_csv(given.out, Row._fields, rows)
    for islands in given.islands:
        speedup = geometric_mean(row.speedup for row in rows if row.islands == islands)
        print(f"{islands} islands: {speedup:.1f} times sooner (geometric mean)")
    if given.plot:
        plot(rows, given.islands, given.plot)


if __name__ == "__main__":
    main()
