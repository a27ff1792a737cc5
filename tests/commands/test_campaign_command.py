import csv
import json
import os
import shutil
import signal
import time
from pathlib import Path

import pytest
from filelock import FileLock

from cnp_islands import solve
from cnp_islands.campaign import execution

FIXTURES = Path(__file__).parents[1] / "fixtures" / "campaign"
RUN = "campaign study.toml --out out --json"
PATH = '{ graph = "path.txt", budget = 1, reference = 6 }'
STAR = '{ graph = "star.txt", variant = "cnp3a", budget = 1, reference = 4 }'
UNREACHABLE = '{ graph = "grid.txt", budget = 12, reference = 1 }'


def study(*cases, top="time = 0.05"):
    Path("study.toml").write_text(f'backend = "inline"\nislands = 1\ncases = [{", ".join(cases)}]\n{top}\n')


@pytest.fixture
def solves(monkeypatch):
    """The keywords of each solve that a campaign makes."""
    calls = []

    def recording(graph, **keywords):
        calls.append(keywords)
        return solve(graph, **keywords)

    monkeypatch.setattr(execution, "solve", recording)
    return calls


def test_runs_are_stored_verified_and_tabled(command):
    study(PATH, STAR)
    ran = command("campaign study.toml --out out --seeds 1-2 --report out/page.html")
    assert ran.code == 0
    sentence = "Mean gap -12.50%; at or better on 2 of 2, strictly better on 1; worst gap 0%."
    assert sentence in ran.out
    assert sentence in Path("out/results.md").read_text()
    assert "star" in Path("out/page.html").read_text()
    table = list(csv.DictReader(Path("out/results.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["case"], row["best"], row["runs"]) for row in table] == [
        ("path", "6", "2"),
        ("star", "5", "2"),
    ]
    files = list(Path("out/runs").iterdir())
    assert [command(f"verify {file.name.split('.')[0]}.txt {file}").code for file in files] == [0] * 4


def test_a_rerun_makes_only_what_is_new_or_changed(command, solves):
    study(PATH, STAR)
    first = command(RUN).json
    assert command(RUN).json == first
    study(PATH.replace("6", "7"), STAR)
    assert command(RUN).json["headlines"][0]["strictly_better"] == 2
    assert len(solves) == 2

    study(PATH.replace("budget = 1", "budget = 2"), STAR)
    assert "changed for 1 of 2" in command(RUN).err
    Path("star.txt").write_text(Path("star.txt").read_text() + "hub another\n")
    assert command(RUN).json["rows"][1]["best"] == 6
    assert len(solves) == len(list(Path("out/runs").iterdir())) == 4


def test_only_misses_get_the_next_time(command, solves, grid_file):
    study(UNREACHABLE, PATH, '{ graph = "star.txt", budget = 1 }', top="time = [0.05, 0.1]")
    rows = command(RUN).json["rows"]
    assert [(call["budget"], call["time"]) for call in solves] == [(12, 0.05), (1, 0.05), (1, 0.1), (12, 0.1)]
    assert [[run["time"] for run in row["runs"]] for row in rows] == [[0.1], [0.05], [0.1]]


def test_the_later_run_counts_even_if_it_is_worse(command, grid_file):
    study(UNREACHABLE, top="time = [0.05, 0.1]")
    later = Path("out", command(RUN).json["rows"][0]["runs"][0]["file"])
    later.write_text(json.dumps(json.loads(later.read_text()) | {"objective": 10_000}))
    assert command(RUN).json["rows"][0]["best"] == 10_000


def test_the_reference_reaches_the_solver_only_on_request(command, solves):
    study(PATH)
    command(RUN)
    assert 6 not in solves[0].values()
    assert command(f"{RUN} --stop-at-reference").json["stop_at_reference"]
    assert solves[1]["target"] == 6


def test_arms_reach_the_solver_and_are_compared(command, solves):
    study(PATH, top="time = 0.05\n[arms]\nfull = {}\nplain = { annealing = false }")
    (compared,) = command(RUN).json["comparisons"]
    assert [call.get("annealing") for call in solves] == [None, False]
    assert (compared["arm"], compared["baseline"], compared["equal"]) == ("plain", "full", 1)


def test_only_limits_the_work_but_the_tables_keep_earlier_runs(command, solves):
    study(PATH, STAR)
    assert command(f"{RUN} --only P*").json["pending"] == 1
    assert [row["case"] for row in command(f"{RUN} --only star").json["rows"]] == ["path", "star"]
    assert len(solves) == 2


def test_failing_cases_do_not_stop_the_rest(command):
    absent = '{ graph = "absent.txt", budget = 1, reference = 1 }'
    study(absent, '{ graph = "star.txt", min_components = 99 }', PATH)
    ran = command(RUN)
    assert ran.code == 1
    assert [failure["case"] for failure in ran.json["failures"]] == ["absent", "star"]
    assert [row["best"] for row in ran.json["rows"]] == [None, None, 6]
    assert [ran.json["headlines"][0][key] for key in ("cases", "at_or_better", "unanswered")] == [2, 1, 1]


def test_a_damaged_result_is_made_again(command):
    study(PATH)
    Path("out", command(RUN).json["rows"][0]["runs"][0]["file"]).write_text("{")
    ran = command(RUN)
    assert "made again" in ran.err
    assert ran.json["rows"][0]["best"] == 6


def test_a_folder_in_use_or_of_another_campaign_is_refused(command):
    study(PATH)
    command(RUN)
    with FileLock("out/.lock"):
        command(RUN).assert_refused("in use")
    study(PATH, top='name = "other"')
    command(RUN).assert_refused("holds the campaign study")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--only nothing", "matches no name"),
        ("--seeds 3-1", "--seeds"),
        ("--time 60,5", "rising"),
        ("--data elsewhere", "cnp-islands download"),
        ("--out path.txt", "it is a file"),
    ],
)
def test_bad_options_are_refused(command, words, cause):
    study(PATH)
    command(f"{RUN} {words}").assert_refused(cause)


def test_a_long_run_continues_from_its_checkpoint(command, spawn, grid_file, solves):
    study(UNREACHABLE, top="time = 3\ncheckpoint_interval = 0.1")
    child = spawn(RUN)
    while child.poll() is None and not list(Path("out/unfinished").glob("*/checkpoint.npz")):
        time.sleep(0.02)
    child.send_signal(signal.SIGTERM)
    out, _ = child.communicate(timeout=60)
    assert (child.returncode, json.loads(out)["pending"]) == (143, 1)
    ran = command(RUN)
    assert (ran.code, ran.json["pending"], solves) == (0, 0, [])
    assert os.listdir("out/unfinished") == []


def test_a_version_1_folder_is_continued_without_new_runs(command, solves):
    shutil.copytree(FIXTURES / "v1", "old")
    ran = command("campaign old/study.toml --out old/out --json")
    assert (ran.code, solves) == (0, [])
    assert ran.json == json.loads((FIXTURES / "v1/out/summary.json").read_text())
