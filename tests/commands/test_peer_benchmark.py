import csv
import importlib
import json
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from cnp_islands import evaluate
from cnp_islands.records import Improvement

ROOT = Path(__file__).parents[2]


def test_ratios_are_taken_where_the_peer_misses_and_we_reach_its_value(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts/benchmarks")
    script, table = importlib.import_module("peer_benchmark"), importlib.import_module("peer_table")
    contest = script.contests_in(ROOT / "tests/fixtures/campaign/v1/out", None)[0]
    stored = script.PeerRun.load(contest)
    history = [Improvement(0.5, 130, 0), Improvement(2.0, 110, 0), Improvement(4.0, 105, 1)]
    contest = replace(contest, reference=100, ours=replace(contest.ours, pairs=105, history=history))
    peer = replace(stored, seconds=32.0, seconds_to_best=8.0)
    lines = [table.line_of(contest, replace(peer, pairs=pairs)) for pairs in (130, 120, 103, 100)]
    assert [line.ratio for line in lines] == [16, 4, None, None]
    said = " ".join(table.headlines(lines))
    for figure in ("on 2 of 4 runs", "reference on 3; we reach its value on 2", "8.0 times", "32.0 times"):
        assert figure in said
    assert "as time ran out" not in said
    late = table.line_of(contest, replace(peer, pairs=130, seconds_to_best=32.0))
    assert "On 1 of them" in " ".join(table.headlines([late]))


def test_the_peer_gets_our_wall_time_is_rescored_and_is_not_run_twice(command):
    pytest.importorskip("cndetector")
    shutil.copytree(ROOT / "tests/fixtures/campaign/v1", "old", ignore=shutil.ignore_patterns("peer"))
    line = [
        sys.executable,
        ROOT / "scripts/benchmarks/peer_benchmark.py",
        "old/out",
        "--graphs=old",
        "--overhead=0.2",
    ]
    subprocess.run(line, check=True)
    (file,) = Path("old/out/peer").iterdir()
    run = json.loads(file.read_text())
    ours = json.loads(Path("old/out/runs", file.name).read_text())
    assert run["seconds_given"] == pytest.approx(ours["seconds"] + 0.2)
    assert run["pairs"] == evaluate("old/ring.txt", run["removed"]).pairs
    subprocess.run(line, check=True)
    assert json.loads(file.read_text()) == run
    (row,) = csv.DictReader(Path("old/out/peer.csv").read_text("utf-8-sig").splitlines())
    assert (int(row["ours"]), int(row["peer"])) == (ours["pairs"], run["pairs"])
