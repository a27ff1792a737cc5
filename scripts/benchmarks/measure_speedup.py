"""How much sooner many islands reach an answer than one, in search time for each island.

    python scripts/benchmarks/measure_speedup.py DATA OUT.csv --plot OUT.png

The islands take turns on one core, for a fixed number of epochs or with --time by the clock, so the time for
each is the whole over their number. None hears of an answer sooner than it would with a core of its own.
Values are geometric means over the seeds. The speed-up is the time that one island needs for the same value,
over that time. If it never gets there, its whole time is taken, and the speed-up is a lower bound.
"""

import argparse
import math
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from multiprocessing import get_context
from pathlib import Path
from statistics import geometric_mean, mean
from typing import NamedTuple

import numpy as np
from measuring import shipped_cases

import cnp_islands
from cnp_islands.cluster.local import usable_cores
from cnp_islands.driver.epochs import call_seconds
from cnp_islands.driver.migration import migrants
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.island import Island
from cnp_islands.evolution.messages import Operators, Orders, Solution
from cnp_islands.evolution.warmup import warm_up
from cnp_islands.problem import Problem
from cnp_islands.settings import Settings
from cnp_islands.storage.spreadsheet import write_csv
from cnp_islands.variants import VARIANTS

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


class Run(NamedTuple):
    seconds_each: float
    history: list[tuple[float, float]]  # the best objective from so many seconds on


def run(data: Path, effort: Effort, graph: str, islands: int, seed: int) -> Run:
    case = next(one for one in shipped_cases("cnp1a") if Path(one["graph"]).stem == graph)
    if effort.time and islands > 1:
        return run_abreast(
            cnp_islands.read_graph(data / case["graph"]), case["budget"], effort.time, islands, seed
        )
    factor = 1 if islands > 1 else LONE_FACTOR
    result = cnp_islands.solve(
        data / case["graph"],
        budget=case["budget"],
        islands=islands,
        epochs=None if effort.time else effort.epochs * factor,
        time=effort.time and effort.time * factor,
        seed=seed,
        backend="inline",
    )
    return Run(result.seconds / islands, [(step.seconds, step.objective) for step in result.history])


def run_abreast(graph: cnp_islands.Graph, budget: int, seconds: float, count: int, seed: int) -> Run:
    """Timed, as if each island had a core. The inline backend would let one build on another's same epoch.

    Replies reach the driver in the islands' order, so each hears of the later ones an epoch late.
    """
    warm_up()
    problem = Problem(graph, VARIANTS["cnp1a"], budget, np.ones(graph.nodes), np.zeros(graph.nodes, bool))
    instance, settings = Instance.from_problem(problem), Settings(time=seconds, seed=seed, islands=count)
    islands = [Island(instance, seed, index, Operators(team=count)) for index in range(count)]
    length, spent = call_seconds(settings, count, count), [0.0] * count
    heard: list[tuple[Solution, ...]] = [()] * count
    sent = list(heard)
    for epoch in range(math.ceil(seconds / length)):
        for index, island in enumerate(islands):
            heard[index] = sent[index]
            arrivals = migrants(settings, range(count), index, epoch, heard.__getitem__)
            until = min(seconds, (epoch + 1) * length)
            report = island.step(Orders(until - spent[index], seconds - spent[index], None, arrivals))
            spent[index] += report.seconds
            sent[index] = (report.best,) if report.best else ()
    return Run(mean(spent), [(mean(spent), min(best.objective for (best,) in sent))])


def value_at(runs: list[Run], seconds: float) -> float:
    return geometric_mean(
        min([one.history[0][1], *(value for moment, value in one.history if moment <= seconds)])
        for one in runs
    )


def compare(graph: str, islands: int, team: list[Run], lone: list[Run]) -> Row:
    value, each = value_at(team, math.inf), mean(one.seconds_each for one in team)
    moments = sorted(moment for one in lone for moment, _ in one.history)
    matched = next((moment for moment in moments if value_at(lone, moment) <= value), None)
    needed = min(one.seconds_each for one in lone) if matched is None else matched
    speedup = round(needed / each, 2)
    return Row(graph, islands, round(each, 2), round(value), round(needed, 2), matched is not None, speedup)


def measure(data: Path, effort: Effort, sizes: list[int]) -> Iterator[Row]:
    with ProcessPoolExecutor(usable_cores(), get_context("spawn")) as pool:
        runs = {
            key: pool.submit(run, data, effort, *key) for key in product(GRAPHS, [*reversed(sizes), 1], SEEDS)
        }
        for graph, islands in product(GRAPHS, sizes):
            team, lone = ([runs[graph, count, seed].result() for seed in SEEDS] for count in (islands, 1))
            yield compare(graph, islands, team, lone)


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
