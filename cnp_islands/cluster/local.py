"""Starting and stopping a Ray of our own."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from cnp_islands.cluster import janitor
from cnp_islands.cluster.loopback import (
    NO_TPU,
    no_api_server,
    no_monitors,
    no_printing,
    private_environment,
    ray_environment,
    shut_down,
)
from cnp_islands.cluster.private_names import UnknownRayError
from cnp_islands.cluster.signals import deaf_to_sigterm
from cnp_islands.cluster.temp_folder import watched_folder
from cnp_islands.errors import ClusterError
from cnp_islands.workers.backend import one_line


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
    with ray_environment(private_environment()), no_printing(), watched_folder() as folder:
        import ray

        try:
            try:
                with no_api_server(), no_monitors(), deaf_to_sigterm():
                    ray.init(
                        address="local",
                        num_cpus=workers,  # so many processes are started ahead of need
                        num_gpus=0,
                        resources=NO_TPU,
                        include_dashboard=False,
                        log_to_driver=False,
                        logging_level=logging.ERROR,
                        _temp_dir=folder,
                    )
            except UnknownRayError:
                raise
            except Exception as error:
                if "_temp_dir" in str(error):
                    raise UnknownRayError("ray.init(_temp_dir)") from error
                raise ClusterError(f"Ray did not start ({one_line(error)}); try --backend inline") from error
            yield
        finally:
            shut_down(lambda: janitor.end_processes(folder))
