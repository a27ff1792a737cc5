"""Watching, stopping and warm-starting a search."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from cnp_islands import InputError, Session, solve, verify
from cnp_islands.evolution.island import Island
from cnp_islands.progress import Phase, Snapshot

INLINE = {"budget": 60, "backend": "inline", "seed": 1}


def test_progress_tells_the_phases_and_ends_on_the_answer(small_world):
    events = []
    result = solve(small_world, time=0.5, islands=3, progress=events.append, **INLINE)
    phases = [event.name for event in events if isinstance(event, Phase) and event.name != "compiling"]
    last = [event for event in events if isinstance(event, Snapshot)][-1]
    assert phases == ["reading", "starting", "searching", "finishing"]
    assert (last.objective, last.seconds_left, len(last.islands)) == (result.objective, 0, 3)
    assert result.stopped_by == "time"
    assert result.history == sorted(result.history, key=lambda entry: -entry.objective)


@pytest.mark.parametrize("stop", [{"time": 600}, {"epochs": 600}])
def test_a_target_ends_the_search(stop):
    result = solve(nx.star_graph(9), "cnp3a", budget=1, target=9, backend="inline", **stop)
    assert (result.stopped_by, result.removed) == ("target", [0])


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_gives_the_best_so_far_and_the_handler_is_put_back(small_world, number):
    seen, before = [], signal.getsignal(number)

    def interrupt(event):
        if isinstance(event, Snapshot) and event.objective and not seen:
            seen.append(event.objective)
            os.kill(os.getpid(), number)

    with Session("inline") as session:
        result = solve(small_world, budget=60, time=600, progress=interrupt, session=session)
        later = solve(small_world, budget=60, time=600, session=session)
    assert (result.stopped_by, result.exit_code) == (number.name, 128 + number)
    assert result.objective <= seen[0]
    assert verify(small_world, result)
    assert (later.stopped_by, later.seconds, later.feasible) == (number.name, 0, True)
    assert signal.getsignal(number) == before


def test_a_warm_start_is_never_worse_and_reaches_the_islands(small_world, tmp_path, monkeypatch):
    first = solve(small_world, epochs=2, **INLINE)
    first.save(tmp_path / "first.json")
    given, seed_with = [], Island.seed_with
    monkeypatch.setattr(
        Island, "seed_with", lambda self, nodes: (given.append(nodes), seed_with(self, nodes))
    )
    second = solve(small_world, time=0.01, islands=2, initial=tmp_path / "first.json", **INLINE)
    assert second.objective <= first.objective
    assert [sorted(nodes) for nodes in given] == [sorted(first.removed)] * 2


def test_a_warm_start_is_fitted_to_a_smaller_budget_and_to_protection(small_world):
    result = solve(small_world, epochs=1, initial=range(100), keep=range(50), **INLINE)
    assert 0 < len(result.removed) <= 60
    assert min(result.removed) >= 50


def test_threads_share_a_session_without_changing_each_others_answers(small_world):
    def answer(seed):
        return solve(small_world, budget=60, epochs=1, seed=seed, session=session).removed

    with Session("inline") as session, ThreadPoolExecutor(3) as threads:
        first, second, third = threads.map(answer, [1, 2, 1])
    assert first == third != second
    with pytest.raises(InputError, match="inside its `with` block"):
        answer(1)


def test_igraph_overrules_a_search_that_lies(small_world, monkeypatch):
    step = Island.step

    def overspend(island, orders):
        report = step(island, orders)
        return replace(
            report, best=report.best and replace(report.best, removed=np.arange(99, dtype=np.int32))
        )

    monkeypatch.setattr(Island, "step", overspend)
    result = solve(small_world, epochs=1, **INLINE)
    assert "igraph finds it infeasible" in result.error
    assert (result.removed, result.exit_code) == ([], 1)
