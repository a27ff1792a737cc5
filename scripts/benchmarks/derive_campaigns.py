"""Write campaigns that put another campaign's cases in a different way.

    derive_campaigns.py costs CONFIG DATA OUT      random costs, from 0.2 to 3
    derive_campaigns.py keep CONFIG DATA OUT       a random tenth of the nodes protected
    derive_campaigns.py mirror CONFIG DATA OUT --runs FOLDER     the best cnp1a answers, as cnp1b and cnp2a

Each writes OUT/KIND.toml, with any files that it needs beside it.
"""

import argparse
import json
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import cnp_islands

Case = dict[str, Any]


def with_node_file(case: Case, kind: str, out: Path) -> Case:
    labels, rng = cnp_islands.read_graph(case["graph"]).labels, np.random.default_rng(1)
    if kind == "costs":
        lines = ["node,cost", *(f"{label},{rng.uniform(0.2, 3):.2f}" for label in labels)]
    else:
        lines = [str(labels[node]) for node in rng.permutation(len(labels))[: len(labels) // 10]]
    path = out / f"{Path(case['graph']).name}.{kind}.csv"
    path.write_text("\n".join(lines) + "\n")
    return {key: value for key, value in case.items() if key != "reference"} | {kind: str(path)}


def mirrored(case: Case, results: list[cnp_islands.Result]) -> Iterator[Case]:
    same = [
        result
        for result in results
        if (result.variant, result.limit, result.graph.path) == ("cnp1a", case.get("budget"), case["graph"])
    ]
    if same:
        best, name, graph = min(same, key=lambda result: result.objective), case["name"], case["graph"]
        yield {"name": f"{name}-cnp1b", "graph": graph, "max_pairs": best.pairs, "reference": best.cost}
        yield case | {"name": f"{name}-cnp2a", "variant": "cnp2a", "reference": best.largest}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("kind", choices=["costs", "keep", "mirror"])
    for name in ("config", "data", "out", "--runs"):
        parser.add_argument(name, type=lambda text: Path(text).resolve())
    arguments = parser.parse_args()
    if arguments.kind == "mirror" and not arguments.runs:
        parser.error("mirror needs --runs, the folder of the campaign")
    campaign = tomllib.loads(arguments.config.read_text())
    cases = [case | {"graph": str(arguments.data / case["graph"])} for case in campaign["cases"]]
    arguments.out.mkdir(parents=True, exist_ok=True)
    if arguments.kind == "mirror":
        results = [cnp_islands.Result.load(path) for path in arguments.runs.glob("runs/*.json")]
        cases = [derived for case in cases for derived in mirrored(case, results)]
    else:
        cases = [with_node_file(case, arguments.kind, arguments.out) for case in cases]
    lines = [f"{key} = {json.dumps(campaign[key])}" for key in ("seeds", "time")]
    for case in cases:
        lines += ["", "[[cases]]", *(f"{key} = {json.dumps(value)}" for key, value in case.items())]
    (arguments.out / f"{arguments.kind}.toml").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
