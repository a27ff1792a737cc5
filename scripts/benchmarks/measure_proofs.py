"""Time `solve --prove` on the benchmark suites, and check each bound against the best known values.

    python scripts/benchmarks/measure_proofs.py DATA runs/proofs.csv cnp1a cnp2b cnp3b small-budgets quick

DATA is the folder that `download` fills. Any campaign of configs/ on its graphs can be named. A case that is
in the CSV already is not run again. The exit code is 1 if a bound passes a reference or a value in records/.
"""

import argparse
import csv
import json
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from fnmatch import fnmatch
from pathlib import Path
from time import monotonic

from measuring import COMMAND, ROOT, shipped_cases

from cnp_islands import read_graph
from cnp_islands.settings import flag
from cnp_islands.variants import VARIANTS

RECORDS = ROOT / "records"
SMALL_BUDGET_NODES = 5000
Row = dict[str, str]


@dataclass(frozen=True)
class Case:
    suite: str
    graph: str
    variant: str
    limit: str
    costs: str = ""
    reference: str = ""

    def is_in(self, row: Row) -> bool:
        return all(row[name] == value for name, value in asdict(self).items())


def read_rows(path: Path) -> list[Row]:
    return list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []


def cases(data: Path, suite: str) -> Iterator[Case]:
    if suite == "quick":
        yield from (Case(suite, name, "cnp1a", "4") for name in ("karate", "dolphins", "lesmis"))
    for path in sorted(data.glob("graphs/*.txt")) if suite == "small-budgets" else ():
        if read_graph(path).nodes <= SMALL_BUDGET_NODES:
            budgeted = (name for name, variant in VARIANTS.items() if variant.budgeted)
            yield from (Case(suite, path.stem, name, budget) for name in budgeted for budget in "12")
    for case in shipped_cases(suite) if suite not in ("quick", "small-budgets") else ():
        name, limit = Path(case["graph"]).stem, str(case[VARIANTS[case["variant"]].option])
        yield Case(suite, name, case["variant"], limit, case.get("costs", ""), str(case["reference"]))


def best_known(case: Case) -> float | None:
    values = [float(case.reference)] if case.reference else []
    if (record := RECORDS / case.suite / f"{case.graph}.json").exists():
        values.append(json.loads(record.read_text())["objective"])
    return (max if VARIANTS[case.variant].maximises else min)(values, default=None)


def run(case: Case, options: argparse.Namespace) -> dict[str, object]:
    words = [*COMMAND, "solve", str(options.data / "graphs" / f"{case.graph}.txt"), "--seed=1", "--json"]
    words += ["--quiet", f"--variant={case.variant}", f"{flag(VARIANTS[case.variant].option)}={case.limit}"]
    words += [f"--costs={options.data / case.costs}"] if case.costs else []
    if case.suite != "quick":
        search = options.time if case.reference else 0.2
        words += [f"--time={search}", f"--prove={options.prove}", f"--backend={options.backend}"]
    began = monotonic()
    ran = subprocess.run(words, capture_output=True, text=True)
    took = monotonic() - began
    if not ran.stdout:
        raise SystemExit(f"{case}: {ran.stderr}")
    result, known = json.loads(ran.stdout), best_known(case)
    objective, bound, sign = (
        result["objective"],
        result["bound"],
        -1 if VARIANTS[case.variant].maximises else 1,
    )
    return asdict(case) | {
        "objective": objective,
        "bound": bound,
        "proved": result["feasible"] and objective == bound,
        "gap_percent": round(100 * abs(objective - bound) / bound, 3) if bound else None,
        "sound": bound is None or known is None or sign * bound <= sign * known,
        "command_seconds": round(took, 2),
        "outside_search_seconds": round(took - result["seconds"] - result["startup_seconds"], 2),
        "warnings": " ".join(ran.stderr.split()),
    }


def summarise(suite: str, rows: list[Row]) -> None:
    proved = [row for row in rows if row["proved"] == "True"]
    slowest = max((float(row["command_seconds"]) for row in rows), default=0)
    print(f"{suite}: {len(proved)} of {len(rows)} proved; the longest command took {slowest} s")
    for row in rows:
        if row not in proved and (not row["reference"] or float(row["gap_percent"] or 100) < 25):
            print(f"  {row['graph']}, {row['variant']} {row['limit']}: gap {row['gap_percent'] or '-'}%")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("suites", nargs="+")
    parser.add_argument("--time", default="5", help="of the search before each proof")
    parser.add_argument("--prove", default="60")
    parser.add_argument("--backend", default="ray")
    parser.add_argument("--only", default="*", help="patterns of graph names, with commas between")
    options = parser.parse_args()
    options.out.parent.mkdir(parents=True, exist_ok=True)
    for suite in options.suites:
        for case in cases(options.data, suite):
            done, wanted = (
                read_rows(options.out),
                any(fnmatch(case.graph, one) for one in options.only.split(",")),
            )
            if wanted and not any(map(case.is_in, done)):
                row = run(case, options)
                with options.out.open("a" if done else "w", newline="") as file:
                    csv.writer(file).writerows([row.values()] if done else [row.keys(), row.values()])
                print(*row.values(), flush=True)
        summarise(suite, [row for row in read_rows(options.out) if row["suite"] == suite])
    unsound = [row for row in read_rows(options.out) if row["sound"] != "True"]
    print(f"bounds that pass a known value: {len(unsound)}", *unsound, sep="\n")
    return int(bool(unsound))


if __name__ == "__main__":
    sys.exit(main())
