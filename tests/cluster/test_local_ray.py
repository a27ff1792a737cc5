"""The Ray that a solve starts for itself."""

import ipaddress
import json
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from cnp_islands import ClusterError, Result, Session, resume, solve, verify
from cnp_islands.cluster.local import local_ray, usable_cores
from cnp_islands.driver import epochs, loop
from cnp_islands.progress import Phase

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


def test_the_callers_ray_is_used_and_left_running_and_a_long_epoch_can_be_halted(small_world, monkeypatch):
    import ray

    def stop_soon(event):
        if isinstance(event, Phase) and event.name == "searching":
            threading.Timer(3, session.stop).start()

    monkeypatch.setattr(epochs, "call_seconds", lambda *_: 600)  # so only a halt can bring an answer
    monkeypatch.setattr(loop, "LAST_WORD_SECONDS", 60)
    with local_ray(1):
        with Session() as session:
            result = solve(small_world, budget=60, time=6000, progress=stop_soon, session=session)
        assert result.removed
        assert [island.node for island in result.islands] == [ray.nodes()[0]["NodeID"][:8]]
        with pytest.raises(ClusterError, match="already uses Ray"):
            solve(small_world, budget=60, address="127.0.0.1:1")
        assert ray.get(ray.put("still here")) == "still here"


def test_an_island_that_ray_kills_for_memory_is_named(small_world, monkeypatch):
    monkeypatch.setenv("RAY_memory_usage_threshold", "0.00001")
    with pytest.raises(ClusterError, match="3 times in a row: its node ran out of memory"):
        solve(small_world, budget=60, time=1, islands=1)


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
    ) as command:
        try:
            processes.wait_until(
                lambda: (tmp_path / "run" / "best.json").exists() or command.poll() is not None
            )
            yield command
        finally:
            if command.poll() is None:
                command.kill()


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


def test_a_killed_island_leaves_stdout_to_the_answer(searching, processes):
    processes.islands(searching)[0].kill()
    assert any("resumed on" in line for line in searching.stderr)
    searching.terminate()
    assert json.loads(searching.stdout.read())["faults"][0]["outcome"] == "replaced"


def test_a_killed_driver_leaves_no_process_and_resumes(searching, small_world_file, tmp_path, processes):
    children = searching.children(recursive=True)
    processes.islands(searching)[0].send_signal(signal.SIGSTOP)  # so that it cannot leave by itself
    searching.kill()
    processes.assert_all_end(children)
    saved = Result.load(tmp_path / "run" / "best.json")
    result = resume(tmp_path / "run", time=0.5)
    assert result.objective <= saved.objective
    assert result.seconds >= saved.seconds + 0.5
    assert verify(small_world_file, result)
