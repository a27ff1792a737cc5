"""Workers that get their CPU after the search has begun. Inline workers let a test choose the moment."""

from concurrent.futures import Future

import pytest

from cnp_islands import Session, solve
from cnp_islands.driver.pool import STRIKES, WorkerPool
from cnp_islands.progress import Notice
from cnp_islands.workers.inline import InlineBackend

OPTIONS = {"budget": 60, "seed": 1, "islands": 3, "epochs": 1}


@pytest.fixture
def growing(monkeypatch):
    """A cluster that has a CPU for every request, but only once an epoch is under way."""
    send = WorkerPool.send

    def send_then_grow(pool, slot, method, *arguments):
        send(pool, slot, method, *arguments)
        if method == "step":
            monkeypatch.setattr(InlineBackend, "can_grow", True)
            pool._ask_for_spares()

    monkeypatch.setattr(InlineBackend, "can_grow", False)
    return lambda: monkeypatch.setattr(WorkerPool, "send", send_then_grow)


def test_moving_islands_leaves_an_epoch_limited_answer_unchanged(small_world, growing):
    unmoved = solve(small_world, backend="inline", **OPTIONS)
    growing()
    with Session("inline") as session:
        result = solve(small_world, session=session, **OPTIONS)
        assert session.cores == 3
    assert result.removed == unmoved.removed
    assert [one.generations for one in result.islands] == [one.generations for one in unmoved.islands]


def test_late_workers_that_fail_do_not_end_the_run(small_world, growing, monkeypatch):
    spawn, spawned, events = InlineBackend.spawn, [], []

    def broken_after_the_first(backend):
        worker, failure = spawn(backend), Future()
        failure.set_exception(ImportError("no numba"))
        if spawned:
            worker.call = lambda *_: failure
        spawned.append(worker)
        return worker

    monkeypatch.setattr(InlineBackend, "spawn", broken_after_the_first)
    growing()
    result = solve(small_world, backend="inline", progress=events.append, **OPTIONS)
    assert (result.stopped_by, result.faults) == ("epochs", [])
    assert Notice("new workers keep failing (ImportError: no numba); asking for no more", True) in events
    assert len(spawned) <= OPTIONS["islands"] + STRIKES
