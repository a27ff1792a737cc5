"""Who gets which migrants, and what the driver remembers."""

from types import SimpleNamespace

import numpy as np
import pytest

from cnp_islands import solve
from cnp_islands.checkpoints.state import RUN_HISTORY, IslandState, RunState
from cnp_islands.driver.epochs import TimedEpochs, call_seconds
from cnp_islands.driver.migration import migrants, sources
from cnp_islands.driver.slot import Slot
from cnp_islands.evolution.island import Island
from cnp_islands.evolution.messages import Solution
from cnp_islands.records import IslandRecord
from cnp_islands.settings import Settings

LIVE = [0, 2, 5]


def solution(objective, feasible=True):
    return Solution(np.array([], np.int32), objective, feasible, (not feasible, objective))


@pytest.mark.parametrize(
    ("topology", "expected"),
    [("ring", [[5], [0], [2]]), ("full", [[2, 5], [0, 5], [0, 2]]), ("none", [[], [], []])],
)
def test_topologies_close_over_missing_islands(topology, expected):
    settings = Settings(topology=topology, migration_interval=1)
    assert [list(sources(settings, LIVE, index, 1)) for index in LIVE] == expected


def test_random_sources_cover_the_others_and_repeat_with_the_seed():
    def draws(seed):
        settings = Settings(topology="random", seed=seed, migration_interval=1)
        return [sources(settings, LIVE, 2, epoch)[0] for epoch in range(1, 40)]

    assert set(draws(1)) == {0, 5}
    assert draws(1) == draws(1) != draws(2)


def test_interval_and_count_are_kept():
    settings = Settings(topology="full", migration_interval=3, migration_count=2)
    elites = {0: [solution(7), solution(8)], 2: [solution(1)], 5: [solution(6), solution(9)]}
    got = [[one.objective for one in migrants(settings, LIVE, 2, epoch, elites.get)] for epoch in range(5)]
    assert got == [[], [], [], [6, 7], []]


def test_each_island_receives_what_its_neighbour_had_at_the_end_of_the_epoch(small_world, monkeypatch):
    ended, received, step = {}, {}, Island.step

    def spy(island, orders):
        if orders.migrants:
            received[island] = orders.migrants[0].removed.tolist()
        report = step(island, orders)
        if report.epoch_done:
            ended.setdefault(island, report.best.removed.tolist())
        return report

    monkeypatch.setattr(Island, "step", spy)
    solve(
        small_world, budget=60, epochs=2, islands=3, topology="ring", migration_interval=1, backend="inline"
    )
    first, second, third = ended
    assert received == {first: ended[third], second: ended[first], third: ended[second]}


def test_history_stays_bounded_and_keeps_both_ends():
    state = RunState(False, solution(10**6))
    for second in range(20_000):
        state.offer(solution(20_000 - second), second, 0)
    assert len(state.history) <= RUN_HISTORY
    assert (state.history[0], state.history[-1]) == ((0, 20_000, 0), (19_999, 1, 0))


def test_a_feasible_answer_beats_any_infeasible_one():
    state = RunState(False, solution(0, feasible=False))
    assert state.offer(solution(50), 1, 0)
    assert not state.offer(solution(1, feasible=False), 2, 0)


@pytest.mark.parametrize(("count", "expected"), [(1, [3]), (3, [5, 3, 4]), (5, [3, 4, 5, 3, 4])])
def test_resizing_favours_the_best_populations(count, expected):
    islands = [IslandState(IslandRecord(index), (solution(value),)) for index, value in enumerate([5, 3, 4])]
    state = RunState(False, solution(3), islands=islands)
    state.resize(count)
    assert [(one.record.index, one.elite[0].objective) for one in state.islands] == list(enumerate(expected))


def test_a_team_sends_its_best_first_and_then_some_donors():
    best = {
        index: Solution(np.array([index], np.int32), index, True, (abs(index - 11),)) for index in range(20)
    }
    sent = [
        migrants(Settings(seed=1), range(20), 3, epoch, lambda index: [best[index]]) for epoch in (1, 1, 2)
    ]
    senders = [[int(one.objective) for one in arrivals] for arrivals in sent]
    assert all(row[0] == 11 and len(set(row)) == 16 and 3 not in row for row in senders)
    assert senders[0] == senders[1] != senders[2]


@pytest.mark.parametrize(
    ("time", "workers", "seconds"),
    [(None, 2, 0.25), (1, 2, 0.125), (60, 16, 0.96), (8, 16, 0.25), (2, 16, 0.128), (2, 64, 0.25)],
)
def test_a_team_in_a_short_run_has_short_epochs_that_the_driver_can_serve(time, workers, seconds):
    assert call_seconds(Settings(time=time), workers, workers) == pytest.approx(seconds)


@pytest.mark.parametrize(("workers", "calls"), [(2, 2), (4, 1)])
def test_no_migrants_of_a_divided_team_wait_in_line(workers, calls):
    slots = [Slot(None, [index]) for index in range(workers)]
    pool = SimpleNamespace(slots=slots, live=[0], send=lambda slot, *call: slot.calls.append(call))
    state = SimpleNamespace(epoch=0, seconds=0.0, islands=[None] * workers)
    TimedEpochs(pool, state, Settings(time=5), None).feed(slots[0])
    assert len(slots[0].calls) == calls
