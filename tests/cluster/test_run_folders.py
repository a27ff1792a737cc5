"""Checkpoints and resuming, on the inline backend."""

import errno
import json
import os
import shutil
from pathlib import Path

import pytest

from cnp_islands import InputError, Result, Session, resume, solve, verify
from cnp_islands.checkpoints.archive import pack, unpack
from cnp_islands.checkpoints.run_folder import RunFolder
from cnp_islands.progress import Snapshot

STORED = Path(__file__).parents[1] / "fixtures" / "stored"
OPTIONS = {"budget": 60, "seed": 3, "islands": 2, "backend": "inline"}


def solve_until(graph, enough, **options):
    def watch(event):
        if isinstance(event, Snapshot) and enough(event):
            session.stop()

    with Session("inline") as session:
        return solve(graph, progress=watch, session=session, **OPTIONS, **options)


@pytest.fixture
def run(small_world_file, tmp_path):
    solve(small_world_file, epochs=1, run_dir=tmp_path / "run", **OPTIONS)
    return tmp_path / "run"


@pytest.mark.parametrize("topology", ["team", "random"])
def test_a_resumed_run_ends_as_an_unbroken_one(small_world, tmp_path, topology):
    options = {"epochs": 6, "topology": topology, "migration_count": 2, "initial": range(60)}
    unbroken = solve(small_world, **OPTIONS, **options)
    broken = solve_until(small_world, lambda now: now.epoch >= 1, run_dir=tmp_path, **options)
    resumed = resume(tmp_path, graph=small_world)
    assert broken.interrupted
    assert (resumed.removed, resumed.epochs, resumed.stopped_by) == (unbroken.removed, 6, "epochs")
    assert [one.generations for one in resumed.islands] == [one.generations for one in unbroken.islands]


@pytest.mark.parametrize("islands", [1, 3])
def test_a_timed_run_goes_on_for_what_was_left_on_any_number_of_islands(small_world, tmp_path, islands):
    broken = solve_until(small_world, lambda now: now.objective, time=1.5, run_dir=tmp_path)
    resumed = resume(tmp_path, islands=islands)
    assert (resumed.stopped_by, resumed.settings["time"], len(resumed.islands)) == ("time", 1.5, islands)
    assert resumed.objective <= broken.objective
    assert resumed.history[: len(broken.history)] == broken.history
    assert verify(small_world, resumed)


def test_a_finished_run_returns_its_answer_or_takes_more(run):
    saved = Result.load(run / "best.json")
    again = resume(run)
    assert (again.removed, again.stopped_by, again.startup_seconds) == (saved.removed, "epochs", 0)
    assert resume(run, epochs=1).epochs == 2
    longer = resume(run, time=0.2)
    assert longer.stopped_by == "time"
    assert longer.seconds >= saved.seconds + 0.2


def test_the_best_answer_and_the_populations_are_on_disk_during_the_run(small_world, tmp_path):
    def both_saved(now):
        names = unpack(tmp_path / "checkpoint.npz")[1]
        if all(any(name.startswith(f"population/{index}/") for name in names) for index in (0, 1)):
            found.append(Result.load(tmp_path / "best.json"))
        return found

    found = []
    assert solve_until(small_world, both_saved, time=120, run_dir=tmp_path).interrupted
    assert found[0].stopped_by == "running"
    assert verify(small_world, found[0])


@pytest.mark.parametrize("damaged", [["checkpoint.npz"], ["checkpoint.npz", "checkpoint.previous.npz"]])
def test_a_truncated_checkpoint_falls_back_and_the_answer_survives(run, damaged, warnings_in):
    resume(run, epochs=1)
    saved = resume(run)  # now both checkpoints are of epoch 2
    for name in damaged:
        os.truncate(run / name, (run / name).stat().st_size // 2)
    events = []
    resumed = resume(run, progress=events.append)
    assert ["cut short" in text for text in warnings_in(events)] == [True] * len(damaged)
    assert (resumed.startup_seconds == 0) == (len(damaged) == 1)
    assert resumed.removed == saved.removed


def test_a_changed_graph_is_refused_and_a_missing_one_is_not_needed(run, small_world_file):
    with small_world_file.open("a") as file:
        file.write("0 new\n")
    with pytest.raises(InputError, match=r"world\.txt has changed.*300 nodes.*301"):
        resume(run)
    small_world_file.unlink()
    assert resume(run, epochs=1).epochs == 2


def test_newer_formats_are_refused(run):
    header, arrays = unpack(run / "checkpoint.npz")
    (run / "checkpoint.npz").write_bytes(pack(header | {"format_version": 99}, arrays))
    with pytest.raises(InputError, match=r"checkpoint\.npz has the newer format 99"):
        resume(run)
    (run / "run.json").write_text(json.dumps({"format_version": 98}))
    with pytest.raises(InputError, match=r"run\.json has the newer format 98"):
        resume(run)


def test_a_folder_that_is_taken_in_use_or_empty_is_refused(run, small_world, tmp_path):
    before = (run / "best.json").read_bytes()
    with pytest.raises(InputError, match="already holds a run"):
        solve(small_world, run_dir=run, **OPTIONS)
    with RunFolder(run), pytest.raises(InputError, match="in use"):
        resume(run)
    with pytest.raises(InputError, match="not a folder"):
        solve(small_world, run_dir=run / "best.json", **OPTIONS)
    with pytest.raises(InputError, match="no run to resume"):
        resume(tmp_path / "nowhere")
    assert (run / "best.json").read_bytes() == before


def test_a_full_disk_warns_once_and_the_answer_is_returned(small_world, tmp_path, monkeypatch, warnings_in):
    def no_space(_descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    def fill_the_disk(event):
        events.append(event)
        if isinstance(event, Snapshot):
            monkeypatch.setattr(os, "fsync", no_space)

    events = []
    result = solve(small_world, epochs=3, run_dir=tmp_path, progress=fill_the_disk, **OPTIONS)
    assert ["No space left" in text for text in warnings_in(events)] == [True, True]  # answer, checkpoint
    assert verify(small_world, result)
    monkeypatch.undo()
    assert resume(tmp_path, graph=small_world).removed == result.removed


def test_a_run_folder_of_format_1_still_resumes(tmp_path, warnings_in):
    shutil.copytree(STORED / "run-1", tmp_path / "run")
    events, saved = [], Result.load(STORED / "run-1" / "best.json")
    resumed = resume(tmp_path / "run", epochs=1, graph=STORED / "graph.txt", progress=events.append)
    assert (warnings_in(events), resumed.faults, resumed.epochs) == ([], [], saved.epochs + 1)
    assert resumed.islands[0].generations > saved.islands[0].generations
    assert resumed.objective <= saved.objective
