"""`node` on loopback. scripts/hosts/ tries it across hosts."""

import os
import secrets
import signal
import socket
import subprocess
import sys

import psutil
import pytest
from cnp_islands.cli import main

from cnp_islands import ClusterError, solve
from cnp_islands.cluster.node import node


@pytest.fixture
def token(monkeypatch):
    monkeypatch.setenv("RAY_AUTH_TOKEN", secrets.token_hex(32))


@pytest.fixture
def start_node(token):
    started = []

    def start(*words):
        command = [sys.executable, "-m", "cnp_islands.cli", "node", *words]
        started.append(psutil.Popen(command, stdout=subprocess.PIPE, text=True))
        return started[-1], started[-1].stdout.readline().strip()

    yield start
    for process in started:
        if process.poll() is None:
            process.kill()
        process.communicate()


def test_nodes_make_a_cluster_that_a_worker_rejoins_and_leave_nothing(
    start_node, small_world, processes, monkeypatch
):
    head, address = start_node("--head", "--port=0", "--cpus=0")
    with monkeypatch.context() as patch, pytest.raises(ClusterError, match="the token is wrong"):
        patch.setenv("RAY_AUTH_TOKEN", "0" * 64)
        node(address=address, cpus=1)
    worker, joined = start_node("--address", address, "--cpus=1")
    assert joined == address
    assert solve(small_world, budget=60, time=0.2, address=address).stopped_by == "time"
    next(child for child in worker.children() if child.name() == "raylet").kill()
    assert worker.stdout.readline().strip() == address

    ours = processes.alive([head, worker, *head.children(recursive=True), *worker.children(recursive=True)])
    listening = {one.laddr.ip for process in ours for one in process.net_connections("inet")}
    assert {ip.removeprefix("::ffff:") for ip in listening} == {"127.0.0.1"}
    assert not any("dashboard.py" in " ".join(process.cmdline()) for process in ours)
    worker.send_signal(signal.SIGINT)
    assert worker.wait(60) == 130
    head.kill()
    processes.assert_all_end(ours)


@pytest.mark.parametrize(
    ("words", "code", "cause"),
    [
        ("", 2, "either --head or"),
        ("--head --address 127.0.0.1:{taken}", 2, "either --head or"),
        ("--address auto", 2, "HOST:PORT"),
        ("--address 127.0.0.1:{taken} --port 1", 2, "--port is for --head"),
        ("--head --port 70000", 2, "--port must be"),
        ("--head --cpus -1", 2, "--cpus must be"),
        ("--head --ip 0.0.0.0", 2, "not an IPv4 address of this machine"),
        ("--head --port {taken}", 1, "cannot listen on port"),
        ("--address 127.0.0.1:{taken} --wait 0", 1, "cannot reach"),
    ],
)
def test_what_cannot_work_is_refused(token, capsys, words, code, cause):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        assert main(["node", *words.format(taken=silent.getsockname()[1]).split()]) == code
    assert cause in capsys.readouterr().err


def test_a_node_never_starts_without_a_token(tmp_path, monkeypatch, capsys):
    for name in [name for name in os.environ if name.startswith("RAY_AUTH")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("RAY_AUTH_MODE", "disabled")
    assert main(["node", "--head", "--port=0"]) == 2
    assert "needs the cluster's token" in capsys.readouterr().err
