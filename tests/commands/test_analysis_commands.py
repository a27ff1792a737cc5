"""The curve, compare and report commands."""

import csv
import json
import signal
import sys
from pathlib import Path

import pytest

QUICK = "--backend inline --epochs 1 --islands 1 --seed 1"


@pytest.fixture
def solved(command):
    assert command(f"solve path.txt --budget 1 --output result.json {QUICK}").code == 0


def test_curve_gives_the_same_numbers_in_every_form(command):
    ran = command(f"curve path.txt --budget 3 --output c.json --csv c.csv --report c.html {QUICK}")
    expected = [["1", "6"], ["2", "2"], ["3", "0"]]
    assert ran.code == 0
    assert [line.split()[:2] for line in ran.out.splitlines() if line[:6].strip().isdigit()] == expected
    rows = csv.DictReader(Path("c.csv").read_text("utf-8-sig").splitlines())
    assert [[row["budget"], row["search"]] for row in rows] == expected
    assert [point["answer"]["pairs"] for point in json.loads(Path("c.json").read_text())["points"]] == [
        6,
        2,
        0,
    ]
    assert "A budget of 3 cuts the connected pairs by 100%" in Path("c.html").read_text()


def test_a_narrow_screen_splits_the_table_and_not_the_numbers(command, grid_file, monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    lines = command(f"curve grid.txt --budgets 0 {QUICK}").out.splitlines()
    assert max(map(len, lines)) <= 40
    rows = [line.split() for line in lines if line.split()[:1] == ["0"]]
    assert len(rows) > 1
    assert [cell for row in rows for cell in row[2:]] == ["10,296"] * 6


def test_compare_names_the_common_nodes_as_plain_text(command):
    Path("odd.csv").write_text("source,target\n" + "".join(f"[red]\x1b[2J,{leaf}\n" for leaf in range(4)))
    ran = command(f"compare odd.csv --budget 1 {QUICK}")
    assert "Chosen by all three: 1 node\n[red]\\x1b[2J" in ran.out


def test_compare_takes_settings_from_a_file_and_prints_json(command):
    Path("run.toml").write_text("budget = 1\nseed = 5\ntarget = 3\n")
    ran = command("compare star.txt --config run.toml --backend inline --epochs 1 --json --quiet --csv n.csv")
    assert (ran.json["common"], ran.json["seed"]) == (["hub"], 5)
    assert ran.err == "warning: run.toml: only solve uses target\n"
    assert "hub,5,True,True,True,3" in Path("n.csv").read_text()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("curve path.txt", "give --budget"),
        ("curve path.txt --budget 2 --budgets 1,2", "cannot go with"),
        ("curve path.txt --budgets 1,x", "each of --budgets must be a number"),
        ("curve path.txt --budget 2 --points 0", "--points"),
        ("curve path.txt --budget 2 --measure size", "unknown --measure"),
        ("curve path.txt --budget 2 --time -1", "--time"),
        ("curve path.txt --budget 2 --csv missing/c.csv", "cannot write"),
        ("curve path.txt --budget 2 --csv same --output same", "overwrite"),
        ("compare path.txt", "give --budget"),
        ("compare path.txt --budget 2 --report path.txt", "overwrite"),
    ],
)
def test_bad_options_are_refused_before_the_search(command, line, cause):
    ran = command(f"{line} {QUICK}")
    ran.assert_refused(cause)
    assert "searching" not in ran.err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("result.json", "say what to write"),
        ("result.json --output result.json", "overwrite an input"),
        ("result.json --graphml path.txt", "overwrite an input"),
        ("result.json --output r.html --graph star.txt", "not the graph that was solved"),
        ("path.txt --output r.html", "not valid JSON"),
        ("missing.json --output r.html", "missing.json"),
    ],
)
def test_report_refuses(command, solved, line, cause):
    command(f"report {line}").assert_refused(cause)


def test_report_says_when_the_graph_has_moved_or_changed(command, solved):
    Path("path.txt").rename("moved.txt")
    command("report result.json --output r.html").assert_refused("no longer at")
    Path("path.txt").write_text("a b\n")
    command("report result.json --output r.html").assert_refused("has changed")
    assert command("report result.json --output r.html --graph moved.txt").code == 0
    assert "from 21 to 6." in Path("r.html").read_text()


def test_report_refuses_numbers_that_do_not_hold(command, solved):
    Path("result.json").write_text(json.dumps(json.loads(Path("result.json").read_text()) | {"pairs": 1}))
    command("report result.json --output r.html").assert_refused("pairs is 6")


def test_only_the_page_needs_the_extra(command, solved, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    command("report result.json --output r.html").assert_refused("pip install matplotlib")
    command(f"curve path.txt --budget 1 --report r.html {QUICK}").assert_refused("pip install matplotlib")
    assert command("report result.json --csv nodes.csv --graphml graph.graphml").code == 0


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_keeps_the_curve(spawn, grid_file, stop):
    child = spawn("curve grid.txt --budgets 12,24 --time 600 --backend inline --output c.json")
    assert any("connected pairs" in line for line in child.stderr)
    child.send_signal(stop)
    out, _ = child.communicate(timeout=60)
    assert child.returncode == 128 + stop
    assert "* Not searched" in out
    points = json.loads(Path("c.json").read_text())["points"]
    assert points[1]["answer"]["pairs"] <= min(points[1]["baselines"].values())
