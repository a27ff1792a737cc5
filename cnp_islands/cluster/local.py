"""Starting and stopping a Ray of our own."""

import logging
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE

from cnp_islands.cluster import janitor
from cnp_islands.cluster.loopback import (
    no_api_server,
    no_monitors,
    no_printing,
    private_environment,
    ray_environment,
    shut_down,
)
from cnp_islands.errors import ClusterError
from cnp_islands.workers.backend import one_line

_LONGEST_TEMP_BASE = 24  # Ray adds some 70 bytes to make a socket's path, which may have 103


def usable_cores() -> int:
    """Ray's own count ignores affinity, which is how SLURM and taskset hand out cores."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for files in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):  # a container's quota
        with suppress(OSError, ValueError):
            quota, period = map(int, " ".join(Path("/sys/fs/cgroup", f).read_text() for f in files).split())
            if quota > 0:
                cores = min(cores, max(1, quota // period))
    return cores


@contextmanager
def local_ray(workers: int) -> Iterator[None]:
    with ray_environment(private_environment()), no_printing(), _temp_folder() as folder, _janitor(folder):
        import ray

        try:
            try:
                with no_api_server(), no_monitors(), _deaf_to_sigterm():
                    ray.init(
                        address="local",
                        num_cpus=workers,  # so many processes are started ahead of need
                        num_gpus=0,
                        include_dashboard=False,
                        log_to_driver=False,
                        logging_level=logging.ERROR,
                        _temp_dir=folder,
                    )
            except Exception as error:
                raise ClusterError(f"Ray did not start ({one_line(error)}); try --backend inline") from error
            yield
        finally:
            shut_down(lambda: janitor.end_processes(folder))


@contextmanager
def _deaf_to_sigterm() -> Iterator[None]:
    """`timeout` and SLURM signal all of a job's processes, and a dying Ray takes its driver along.

    The processes that this thread starts inherit its mask.
    """
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGTERM})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _janitor(folder: str) -> Iterator[None]:
    command = [sys.executable, "-P", janitor.__file__, folder]
    with subprocess.Popen(
        command, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, start_new_session=True
    ) as process:
        try:
            yield
        finally:
            process.kill()


@contextmanager
def _temp_folder() -> Iterator[str]:
    """For Ray's sockets and logs. Someone who sets RAY_TMPDIR wants to read them, so they then stay."""
    chosen = os.environ.get("RAY_TMPDIR")
    base = chosen or tempfile.gettempdir()
    try:
        folder = tempfile.mkdtemp(
            prefix="cnp", dir=base if len(os.fsencode(base)) <= _LONGEST_TEMP_BASE else "/tmp"
        )
    except OSError as error:
        raise ClusterError(f"Ray needs a temporary folder ({error}); try --backend inline") from None
    try:
        yield os.path.realpath(folder)
    finally:
        if not chosen:
            shutil.rmtree(folder, ignore_errors=True)
