"""Starting and stopping a Ray of our own."""

import logging
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from cnp_islands.cluster.backend import one_line
from cnp_islands.cluster.loopback import no_api_server, private_environment, ray_environment
from cnp_islands.errors import ClusterError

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
    with ray_environment(private_environment()), _temp_folder() as folder:
        import ray

        try:
            try:
                with no_api_server():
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
            processes = _processes_using(folder)
            ray.shutdown()
            # A stopped or compiling worker does not notice that its Ray has gone.
            for process in processes:
                with suppress(psutil.Error):
                    process.kill()


def _processes_using(folder: str) -> list[psutil.Process]:
    """Those of our children that belong to this Ray, with their descendants."""
    found = []
    for child in psutil.Process().children():
        with suppress(psutil.Error):
            if any(folder in argument for argument in child.cmdline()):
                found += [child, *child.children(recursive=True)]
    return found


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
        yield folder
    finally:
        if not chosen:
            shutil.rmtree(folder, ignore_errors=True)
