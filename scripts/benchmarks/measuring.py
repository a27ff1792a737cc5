"""What the measure_*.py scripts share."""

import random
import sys
from pathlib import Path

import igraph

COMMAND = [sys.executable, "-m", "cnp_islands.cli"]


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
