"""An island can be paused, saved, warm-started and fed."""

import time

import numpy as np
import pytest

from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.island import Island
from cnp_islands.evolution.messages import Operators, Orders


def run_epochs(island, epochs, seconds=60.0, migrants=()):
    for epochs_left in range(epochs, 0, -1):
        report = island.step(Orders(seconds, epochs_left=epochs_left, migrants=migrants))
        while not report.epoch_done:
            report = island.step(Orders(seconds, epochs_left=epochs_left))
    return report


def same(one, other):
    return one.keys() == other.keys() and all(np.array_equal(one[name], other[name]) for name in one)


@pytest.mark.parametrize(("variant", "limit"), [("cnp1a", 12), ("cnp2a", 12), ("cnp2b", 5), ("cnp3b", 20)])
def test_pauses_and_restores_change_nothing_even_across_restarts(random_problem, variant, limit):
    instance = Instance.from_problem(random_problem(5, 60, variant, limit, costs=True))
    unbroken, broken = Island(instance, 3, 0), Island(instance, 3, 0)
    run_epochs(unbroken, 6)
    for _ in range(6):
        run_epochs(broken, 1, seconds=0.0)
        snapshot, broken = broken.snapshot(), Island(instance, 3, 0)
        broken.restore(snapshot)
    assert unbroken.snapshot()["era"][0] > 0
    assert same(unbroken.snapshot(), broken.snapshot())


def test_a_migrant_and_a_warm_start_lift_a_weak_island(random_problem):
    instance = Instance.from_problem(random_problem(4, 600, "cnp1a", 60))
    strong = run_epochs(Island(instance, 1, 0), 3).best
    alone, fed, warm = (Island(instance, 1, 1, Operators(annealing=False, crossover=False)) for _ in range(3))
    warm.seed_with(strong.removed)
    assert run_epochs(alone, 2).best.objective > strong.objective
    assert run_epochs(fed, 2, migrants=(strong,)).best.objective <= strong.objective
    assert run_epochs(warm, 1).best.objective <= strong.objective


def test_the_turns_of_other_islands_do_not_cut_an_anneal_short(random_problem, monkeypatch):
    """The clock moves only between this island's turns, which take one slice each."""

    def saved_after_pauses_of(seconds):
        clock = [0.0]
        monkeypatch.setattr(time, "monotonic", lambda: clock[0])
        island = Island(Instance.from_problem(random_problem(1, 300, limit=30)), 1, 0)
        while island.step(Orders(0, 10)).generations < 6:
            clock[0] += seconds
        return island.snapshot()

    assert same(saved_after_pauses_of(100), saved_after_pauses_of(0))
