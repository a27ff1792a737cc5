"""The Ray that a solve starts for itself."""

import ipaddress
import json
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from cnp_islands import Result, Session, resume, solve, verify
from cnp_islands.cluster.local import local_ray, usable_cores
from cnp_islands.progress import Snapshot

EXACT = {"budget": 60, "epochs": 3, "seed": 5}


def is_loopback(host):
    address = ipaddress.ip_address(host)
    return (getattr(address, "ipv4_mapped", None) or address).is_loopback


def test_one_private_ray_serves_many_solves_and_leaves_nothing(small_world, processes):
    from ray._private.node import Node

    environment, start_api_server, more_than_cores = (
        dict(os.environ),
        Node.start_api_server,
        usable_cores() + 1,
    )
    others = set(psutil.Process().children(recursive=True))
    with Session() as session:

        def answer(islands):
            return solve(small_world, islands=islands, session=session, **EXACT).removed

        with ThreadPoolExecutor(1) as short_lived:  # Ray must outlive the thread that first needed it
            assert short_lived.submit(lambda: session.cores).result() == usable_cores()
        answers = {more_than_cores: answer(more_than_cores)}
        workers = processes.islands()
        with ThreadPoolExecutor(2) as threads:
            answers[1], again = threads.map(answer, [1, 1])
        assert again == answers[1]
        assert len(workers) == usable_cores()
        assert set(processes.islands()) == set(workers)

        ours = processes.alive(set(psutil.Process().children(recursive=True)) - others)
        sockets = [socket for process in ours for socket in process.net_connections("inet")]
        assert any(socket.status == psutil.CONN_LISTEN for socket in sockets)
        assert all(is_loopback(end.ip) for socket in sockets for end in (socket.laddr, socket.raddr) if end)
        assert not any("dashboard.py" in " ".join(process.cmdline()) for process in ours)
    processes.assert_all_end(ours)
    assert Node.start_api_server is start_api_server
    assert {name for name in os.environ if name.startswith("RAY_")} <= environment.keys()
    for islands, removed in answers.items():
        assert solve(small_world, islands=islands, backend="inline", **EXACT).removed == removed


def test_the_callers_ray_is_used_and_left_running(small_world):
    import ray

    def stop_soon(event):
        if isinstance(event, Snapshot) and event.objective:
            session.stop()

    with local_ray(1):
        with Session() as session:
            result = solve(small_world, budget=60, time=600, progress=stop_soon, session=session)
        assert [island.node for island in result.islands] == [ray.nodes()[0]["NodeID"][:8]]
        assert ray.get(ray.put("still here")) == "still here"


@pytest.fixture
def searching(small_world_file, tmp_path, processes):
    """A command in its own process group, once it has saved an answer."""
    words = ["solve", small_world_file, "--budget=60", "--time=600", "--run-dir", tmp_path / "run", "--json"]
    with psutil.Popen(
        [sys.executable, "-m", "cnp_islands.cli", *words, "--islands=2"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as driver:
        try:
            processes.wait_until(
                lambda: (tmp_path / "run" / "best.json").exists() or driver.poll() is not None
            )
            yield driver
        finally:
            if driver.poll() is None:
                driver.kill()


@pytest.mark.parametrize(
    ("send", "number"),
    [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM), (os.killpg, signal.SIGTERM)],
    ids=["Ctrl-C", "SIGTERM", "SIGTERM to Ray too"],
)
def test_a_signal_saves_and_gives_the_answer(searching, small_world_file, tmp_path, processes, send, number):
    children, saved = searching.children(recursive=True), Result.load(tmp_path / "run" / "best.json")
    send(searching.pid, number)
    out, err = searching.communicate(timeout=60)
    assert searching.returncode == 128 + number, err
    result = Result.from_dict(json.loads(out))
    assert "Traceback" not in err
    assert result.faults == []
    assert result.objective <= saved.objective
    assert result == Result.load(tmp_path / "run" / "best.json")
    assert verify(small_world_file, result)
    processes.assert_all_end(children)


def test_a_killed_driver_leaves_no_process_and_resumes(searching, small_world_file, tmp_path, processes):
    children = searching.children(recursive=True)
    searching.kill()
    processes.assert_all_end(children)
    saved = Result.load(tmp_path / "run" / "best.json")
    result = resume(tmp_path / "run", time=0.5)
    assert result.objective <= saved.objective
    assert result.seconds >= saved.seconds + 0.5
    assert verify(small_world_file, result)
