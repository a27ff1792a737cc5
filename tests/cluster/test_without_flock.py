"""Run folders on a file system that has no flock."""

import errno
import fcntl
import subprocess
import sys
from unittest.mock import Mock

import pytest

from cnp_islands import InputError, Result, resume, solve
from cnp_islands.checkpoints.run_folder import RunFolder
from cnp_islands.storage import locks

LEASE_SECONDS = 1.0
KILLED_ON_ANOTHER_HOST = f"""
import errno, fcntl, os, pathlib, socket, sys
from cnp_islands.storage import locks
def flock(*_): raise OSError(errno.ENOSYS, "no flock")
fcntl.flock, socket.gethostname, locks.LEASE_SECONDS = flock, lambda: "another-host", {LEASE_SECONDS}
lock = locks.take_lock(pathlib.Path(sys.argv[1]))
os._exit(0)
"""


@pytest.fixture
def run(small_world, tmp_path, monkeypatch):
    monkeypatch.setattr(locks, "LEASE_SECONDS", LEASE_SECONDS)
    monkeypatch.setattr(fcntl, "flock", Mock(side_effect=OSError(errno.ENOSYS, "no flock")))
    return solve(small_world, budget=60, epochs=1, backend="inline", run_dir=tmp_path)


def test_the_folder_of_a_run_killed_on_another_host_comes_free(run, tmp_path):
    subprocess.run([sys.executable, "-c", KILLED_ON_ANOTHER_HOST, tmp_path / "run.lock"], check=True)
    assert "another-host" in (tmp_path / "run.lock.lease").read_text()
    assert resume(tmp_path).objective == run.objective


def test_the_folder_of_a_living_run_is_refused(run, tmp_path):
    with RunFolder(tmp_path), pytest.raises(InputError, match="in use"):
        resume(tmp_path)


def test_a_run_that_has_lost_its_lease_writes_no_more(run, tmp_path, processes):
    with RunFolder(tmp_path) as folder:
        (tmp_path / "run.lock.lease").unlink()
        processes.wait_until(lambda: locks.is_lost(folder._lock))
        with pytest.raises(OSError, match="taken the folder over"):
            folder.save_best(Result.load(tmp_path / "best.json"))
