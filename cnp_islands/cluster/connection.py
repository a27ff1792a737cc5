"""The process's one connection to Ray, shared by every Session that needs it."""

import atexit
import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import ClassVar

from cnp_islands.cluster.joining import count_cpus, joined_ray
from cnp_islands.cluster.local import local_ray, usable_cores
from cnp_islands.errors import ClusterError, InputError
from cnp_islands.workers.backend import Backend

JOIN_SECONDS = 20.0
START_SECONDS = 180.0
CLOSE_SECONDS = 2.0
FIRST_FREE_SECONDS, MORE_FREE_SECONDS = 8.0, 2.0  # Ray's count lags behind a job that has just ended


class Connection:
    """Held open by a thread of its own.

    Linux ends Ray's processes with the thread that started them, and off the main thread Ray neither
    takes over SIGTERM nor keeps us from hearing Ctrl-C.
    """

    current: ClassVar["Connection | None"] = None
    closing: ClassVar[threading.Thread | None] = None  # one that was too slow to wait for
    lock: ClassVar[threading.Lock] = threading.Lock()

    def __init__(self, address: str | None, context: AbstractContextManager[None]) -> None:
        self.address, self.users = address, 0
        self._error: Exception | None = None
        self._settled, self._unwanted = threading.Event(), threading.Event()
        self._thread = threading.Thread(
            target=self._hold, args=[context], name="cnp-islands Ray", daemon=True
        )
        self._thread.start()

    def _hold(self, context: AbstractContextManager[None]) -> None:
        try:
            with context:
                self._settled.set()
                self._unwanted.wait()
        except Exception as error:
            self._error = error
        self._settled.set()

    def wait(self, stopped: Callable[[], bool]) -> bool:
        """False if `stopped` came first."""
        seconds = JOIN_SECONDS if self.address else START_SECONDS
        deadline = time.monotonic() + seconds
        while not self._settled.wait(0.05):
            if stopped():
                return False
            if time.monotonic() > deadline:
                raise ClusterError(
                    f"Ray at {self.address or 'this machine'} gave no answer in {seconds:.0f} s"
                )
        if self._error:
            raise self._error
        return True

    def release(self) -> None:
        with Connection.lock:
            self.users -= 1
            if self.users:
                return
            self._unwanted.set()
            self._thread.join(CLOSE_SECONDS)
            Connection.current = None
            if self._thread.is_alive():
                Connection.closing = self._thread
                if shutdown := getattr(sys.modules.get("ray"), "shutdown", None):
                    atexit.unregister(shutdown)  # it would wait for that thread; the janitor does not


def connect(address: str | None, wanted: int | None, stopped: Callable[[], bool]) -> Backend | None:
    """Use the Ray that the caller runs, or join `address`, or start our own. None if stopped first."""
    if address not in (None, "auto") and _caller_runs_ray():
        running = sys.modules["ray"].get_runtime_context().gcs_address
        if address != running:
            raise ClusterError(f"this process already uses Ray at {running}, so it cannot join {address}")
    inherited = os.environ.get("RAY_ADDRESS") if address in (None, "auto") else None
    address = inherited or address
    try:
        return _open_backend(None if address == "local" else address, wanted, stopped)
    except (InputError, ClusterError) as error:
        if inherited and inherited != "local":
            error.args = (f"{error} (from RAY_ADDRESS; unset it, or give --address local, to solve here)",)
        raise


def _open_backend(address: str | None, wanted: int | None, stopped: Callable[[], bool]) -> Backend | None:
    connection = _acquire(address, min(wanted or usable_cores(), usable_cores()))
    release = connection.release if connection else lambda: None
    backend = None
    try:
        if connection is None or connection.wait(stopped):
            from cnp_islands.cluster.ray_backend import RayBackend

            own = connection is not None and connection.address is None
            cores = usable_cores() if own else _cpus_to_start_with(wanted, stopped)
            backend = RayBackend(cores, own, release) if cores else None
    finally:
        if backend is None:
            release()
    return backend


def _caller_runs_ray() -> bool:
    ours = Connection.current or (Connection.closing and Connection.closing.is_alive())
    return not ours and "ray" in sys.modules and sys.modules["ray"].is_initialized()


def _acquire(address: str | None, workers: int) -> Connection | None:
    with Connection.lock:
        if Connection.closing:
            Connection.closing.join(START_SECONDS)
            if Connection.closing.is_alive():
                raise ClusterError("an earlier connection to Ray is stuck; start a new Python process")
        if _caller_runs_ray():
            return None
        if Connection.current is None:
            Connection.current = Connection(address, joined_ray(address) if address else local_ray(workers))
        elif Connection.current.address != address:
            raise ClusterError("this process is already using another Ray; close that Session first")
        Connection.current.users += 1
        return Connection.current


def _cpus_to_start_with(wanted: int | None, stopped: Callable[[], bool]) -> int:
    """One even if none is free: a request that is waiting makes an autoscaler add nodes. 0 if stopped."""
    began = time.monotonic()
    while not stopped():
        free, total = count_cpus()
        waited = time.monotonic() - began
        if free >= min(wanted or total, total) or waited > (
            MORE_FREE_SECONDS if free else FIRST_FREE_SECONDS
        ):
            return max(free, 1)
        time.sleep(0.2)
    return 0
