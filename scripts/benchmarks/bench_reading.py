"""Time and peak memory of reading large edge lists, beside NetworkX's read_edgelist on the same files.

    python scripts/benchmarks/bench_reading.py [EDGES ...]

Each reading runs in a process of its own. Times are CPU seconds of the reading alone, without imports.
"""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from pathlib import Path

import numpy as np

ROW_SHAPES = {"numbers": "{} {}\n", "names": "9606.P{:07} 9606.P{:07}\n"}
EDGES_PER_NODE = 5
ROWS_AT_ONCE = 100_000


def write_edges(path: Path, edges: int, row_shape: str) -> None:
    """Uniformly random ends, the worst case for the processor's caches."""
    rng = np.random.default_rng(1)
    with path.open("w") as file:
        for done in range(0, edges, ROWS_AT_ONCE):
            pairs = rng.integers(edges // EDGES_PER_NODE, size=(min(ROWS_AT_ONCE, edges - done), 2))
            file.writelines(row_shape.format(*pair) for pair in pairs.tolist())


def measure_reading(path: Path, with_networkx: bool) -> tuple[float, float, int]:
    """CPU seconds, peak megabytes of the whole process, and the number of nodes read."""
    # Imported here, so that neither library counts towards the other's memory.
    read = (
        import_module("networkx").read_edgelist if with_networkx else import_module("cnp_islands").read_graph
    )
    start = time.process_time()
    graph = read(path)
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return seconds, peak / 1e6, len(graph if with_networkx else graph.labels)


def in_new_process(path: Path, with_networkx: bool) -> tuple[float, float, int]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure_reading, path, with_networkx).result()


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("edges", nargs="*", type=float, default=[1e5, 1e6, 1e7])
    sizes = [int(edges) for edges in parser.parse_args().edges]
    print(
        "| labels | edges | file MB | seconds | peak MB | NetworkX seconds | NetworkX peak MB | time ratio |"
    )
    print("|---|" + "--:|" * 7)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.txt")
        for labels, row_shape in ROW_SHAPES.items():
            for edges in sizes:
                write_edges(path, edges, row_shape)
                seconds, peak, nodes = in_new_process(path, with_networkx=False)
                their_seconds, their_peak, their_nodes = in_new_process(path, with_networkx=True)
                if nodes != their_nodes:
                    sys.exit(f"the readers disagree: {nodes} nodes against NetworkX's {their_nodes}")
                megabytes = path.stat().st_size / 1e6
                print(
                    f"| {labels} | {edges:,} | {megabytes:,.0f} | {seconds:.2f} | {peak:,.0f} "
                    f"| {their_seconds:.2f} | {their_peak:,.0f} | {seconds / their_seconds:.2f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
