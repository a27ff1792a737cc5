"""The driver's CPU time and traffic per epoch, with one actor for each island however few the cores."""

import argparse
import pickle
import tempfile
from concurrent.futures import Future
from pathlib import Path
from time import process_time
from typing import Any
from unittest.mock import patch

from measuring import write_graph

import cnp_islands
from cnp_islands.cluster.local import local_ray
from cnp_islands.driver.epochs import call_seconds
from cnp_islands.progress import Event, Phase
from cnp_islands.settings import Settings


def measure(graph: Path, islands: int, seconds: float, session: cnp_islands.Session) -> tuple[float, float]:
    """CPU seconds (all our threads, Ray's too) and pickled bytes, for one epoch of every island."""
    from cnp_islands.cluster.ray_backend import RayWorker

    call, marks = RayWorker.call, {}
    steps: list[tuple[object, Future[Any]]] = []

    def spy(worker: RayWorker, method: str, *arguments: object) -> Future[Any]:
        future = call(worker, method, *arguments)
        if method == "step":
            steps.append((arguments, future))
        return future

    def mark(event: Event) -> None:
        if isinstance(event, Phase):
            marks[event.name] = process_time()

    with patch.object(RayWorker, "call", spy), tempfile.TemporaryDirectory() as run_dir:
        options: dict[str, Any] = {"islands": islands, "island_timeout": 600, "run_dir": run_dir}
        cnp_islands.solve(
            graph, budget="10%", time=seconds, seed=1, progress=mark, session=session, **options
        )
    answered = [(task, future.result()) for task, future in steps if future.result()]
    epochs = len(answered) / islands
    traffic = sum(len(pickle.dumps(message)) for pair in answered for message in pair)
    return (marks["finishing"] - marks["searching"]) / epochs, traffic / epochs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time", type=float, default=30)
    seconds, counts = parser.parse_args().time, (2, 8, 32)
    print("islands\tepoch (s)\tdriver (ms)\tshare\tkB")
    with tempfile.TemporaryDirectory() as folder, local_ray(max(counts)), cnp_islands.Session() as session:
        graph = write_graph(Path(folder))
        for islands in counts:
            cpu, traffic = measure(graph, islands, seconds, session)
            epoch = call_seconds(Settings(), islands, islands)
            print(
                f"{islands}\t{epoch:.2f}\t{cpu * 1e3:.1f}\t{cpu / epoch:.1%}\t{traffic / 1e3:.1f}", flush=True
            )
    per_island = cpu / counts[-1]
    print(f"estimates from {per_island * 1e3:.2f} ms an island:")
    for islands in (100, 1000):
        epoch = call_seconds(Settings(), islands, islands)
        print(f"  {islands} islands: {per_island * islands / epoch:.1%} of an epoch of {epoch:g} s")
    print(f"  at epochs of {epoch:g} s the driver takes 5% with {0.05 * epoch / per_island:,.0f} islands")


if __name__ == "__main__":
    main()
