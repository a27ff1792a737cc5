"""What the measure_*.py scripts share."""

import csv
import random
import sys
import threading
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import igraph
import psutil

COMMAND = [sys.executable, "-m", "cnp_islands.cli"]
ROOT = Path(__file__).parents[2]


def shipped_cases(campaign: str) -> list[dict[str, Any]]:
    """The cases of a campaign in configs/, each with its variant."""
    table = tomllib.loads((ROOT / "configs" / "campaigns" / f"{campaign}.toml").read_text())
    return [{"variant": table.get("variant")} | case for case in table["cases"]]


def published_rows(name: str) -> list[dict[str, str]]:
    """A table of the benchmark page, which is also the list of its cases."""
    return list(csv.DictReader((ROOT / "docs" / "benchmarks" / name).read_text("utf-8-sig").splitlines()))


def write_graph(folder: Path, nodes: int = 2000) -> Path:
    """A small world, always the same one: quick to read, and too hard to solve to a proved optimum."""
    igraph.set_random_number_generator(random.Random(1))
    path = folder / "small-world.txt"
    igraph.Graph.Watts_Strogatz(1, nodes, 2, 0.1).write_edgelist(str(path))
    return path


def solve_command(graph: Path, *options: object) -> list[str]:
    return [
        *COMMAND,
        "solve",
        str(graph),
        "--budget=10%",
        "--seed=1",
        "--json",
        "--quiet",
        *map(str, options),
    ]


@contextmanager
def island_memory() -> Iterator[list[int]]:
    """The resident sizes of this process's islands, sampled while the block runs."""
    sizes: list[int] = []
    stop = threading.Event()

    def watch() -> None:
        while not stop.wait(0.25):
            for child in psutil.Process().children(recursive=True):
                with suppress(psutil.Error):
                    if "IslandActor" in " ".join(child.cmdline()):  # Ray names a process after its class
                        sizes.append(child.memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield sizes
    finally:
        stop.set()
