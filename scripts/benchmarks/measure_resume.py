"""Kill the driver at random moments, and check each time that the run resumes and nothing is left."""

import argparse
import json
import random
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
from measuring import COMMAND, solve_command, write_graph

import cnp_islands


def kill_during(command: list[str], signal_file: Path, delay: float) -> tuple[int, float]:
    """Kill it `delay` seconds after it writes the file. Returns the processes left, and the wait for that."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as run:
        while not signal_file.exists() and run.poll() is None:
            time.sleep(0.01)
        time.sleep(delay)
        children = psutil.Process(run.pid).children(recursive=True)
        run.kill()
    killed = time.monotonic()
    while (left := list(filter(is_alive, children))) and time.monotonic() < killed + 30:
        time.sleep(0.2)
    for process in left:
        process.kill()
    return len(left), time.monotonic() - killed


def is_alive(process: psutil.Process) -> bool:
    with suppress(psutil.NoSuchProcess):
        return bool(process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
    return False


def trial(graph: Path, run_dir: Path, draw: random.Random) -> bool:
    # Checkpoints come as often as they can, to give a kill its best chance of landing in one.
    config = graph.with_name("often.toml")
    config.write_text("checkpoint_interval = 0.01\n")
    command = solve_command(graph, "--time=3600", "--islands=2", "--config", config, "--run-dir", run_dir)
    best, early, delay = run_dir / "best.json", draw.random() < 0.25, draw.uniform(0, 4)
    left, waited = kill_during(command, run_dir / "run.json" if early else best, delay)
    saved = cnp_islands.Result.load(best).objective if best.exists() else None
    islands = draw.randint(1, 3)
    options = ["--time=1", f"--islands={islands}", "--json", "--quiet"]
    output = subprocess.check_output([*COMMAND, "resume", str(run_dir), *options])
    result = cnp_islands.Result.from_dict(json.loads(output))
    good = (
        bool(cnp_islands.verify(graph, result)) and (saved is None or result.objective <= saved) and not left
    )
    print(
        f"killed {delay:.2f} s into {'start-up' if early else 'the search'}: saved {saved}, {left} processes "
        f"left after {waited:.0f} s, resumed on {islands} to {result.objective}: {'good' if good else 'BAD'}",
        flush=True,
    )
    return good


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=20)
    kills, draw = parser.parse_args().kills, random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        graph = write_graph(Path(folder))
        good = sum(trial(graph, Path(folder, str(number)), draw) for number in range(kills))
    print(f"{good} good resumes of {kills}")
    return 0 if good == kills else 1


if __name__ == "__main__":
    sys.exit(main())
