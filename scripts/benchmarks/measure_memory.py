"""Follow the memory of a long run, Ray's processes included, and say whether it stays within 10%."""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import psutil
from measuring import solve_command, write_graph

PARTS = ("driver", "islands", "rest of Ray")


def megabytes(driver: psutil.Process) -> list[float]:
    """Resident memory. Shared pages count once for each process, so other programs cannot move the sum."""
    used: Counter[str] = Counter()
    for process in [driver, *driver.children(recursive=True)]:
        with suppress(psutil.Error):
            part = 0 if process == driver else 1 if "IslandActor" in " ".join(process.cmdline()) else 2
            used[PARTS[part]] += process.memory_info().rss
    return [used[part] / 1e6 for part in PARTS]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=int, default=15)
    minutes = parser.parse_args().minutes
    with tempfile.TemporaryDirectory() as folder:
        run_dir = Path(folder, "run")
        command = solve_command(write_graph(Path(folder)), "--islands=2", "--run-dir", run_dir)
        with subprocess.Popen([*command, f"--time={minutes * 60 + 10}"], stdout=subprocess.PIPE) as run:
            while not (run_dir / "best.json").exists() and run.poll() is None:
                time.sleep(0.2)
            print("minute", *PARTS, "total (MB)", sep="\t")
            totals, began = [], time.monotonic()
            for minute in range(1, minutes + 1):
                time.sleep(max(began + 60 * minute - time.monotonic(), 0))
                sizes = megabytes(psutil.Process(run.pid))
                totals.append(sum(sizes))
                print(minute, *(f"{size:.1f}" for size in (*sizes, totals[-1])), sep="\t", flush=True)
            result = json.loads(run.communicate()[0])
        stored = sum(file.stat().st_size for file in run_dir.iterdir())
    spread = max(totals) / min(totals) - 1
    print(f"spread {spread:.1%}; {result['epochs']:,} epochs; run folder {stored / 1e3:.0f} kB")
    return 0 if spread <= 0.1 and result["stopped_by"] == "time" else 1


if __name__ == "__main__":
    sys.exit(main())
