"""Islands that raise. The inline backend lets a test choose the very call that fails."""

import itertools

import pytest

from cnp_islands import ClusterError, solve, verify
from cnp_islands.evolution.island import Island
from cnp_islands.progress import Notice
from cnp_islands.solve import can_resume
from cnp_islands.workers import host
from cnp_islands.workers.calls import Identity

OPTIONS = {"budget": 60, "seed": 1, "islands": 2, "backend": "inline"}


def fail_steps(monkeypatch, fails):
    calls, step = itertools.count(), Island.step

    def unreliable(island, orders):
        report = step(island, orders)
        if fails(next(calls)):
            raise MemoryError("no room for\nthe labels")
        return report

    monkeypatch.setattr(Island, "step", unreliable)


@pytest.mark.parametrize("call", [0, 3])
def test_one_error_leaves_an_epoch_limited_answer_unchanged(small_world, monkeypatch, call):
    unbroken = solve(small_world, epochs=3, **OPTIONS)
    fail_steps(monkeypatch, lambda number: number == call)
    result = solve(small_world, epochs=3, **OPTIONS)
    assert result.removed == unbroken.removed
    assert {(fault.cause, fault.outcome) for fault in result.faults} == {
        ("MemoryError: no room for the labels", "replaced")
    }


def test_an_error_that_repeats_ends_the_run_with_its_cause_and_the_answer(small_world, monkeypatch):
    fail_steps(monkeypatch, lambda number: number >= 4)
    result = solve(small_world, time=600, **OPTIONS)
    assert (result.stopped_by, result.faults[-1].outcome) == ("error", "ended the run")
    assert "3 times in a row: MemoryError" in result.error
    assert result.removed
    assert verify(small_world, result)


def greet_with(monkeypatch, **versions):
    identity = Identity("far-away", "", host.library_versions() | versions, compiled=True)
    monkeypatch.setattr(host.Host, "hello", lambda _: identity)


def test_a_missing_library_is_named_and_the_folder_stays_free(small_world, tmp_path, monkeypatch):
    greet_with(monkeypatch, numba=None)
    with pytest.raises(ClusterError, match="numba is not installed on far-away"):
        solve(small_world, epochs=1, run_dir=tmp_path, **OPTIONS)
    assert not can_resume(tmp_path)


def test_another_version_is_named(small_world, monkeypatch):
    greet_with(monkeypatch, numba="0.1")
    events = []
    solve(small_world, epochs=1, progress=events.append, **OPTIONS)
    assert any("far-away has numba 0.1" in event.text for event in events if isinstance(event, Notice))
