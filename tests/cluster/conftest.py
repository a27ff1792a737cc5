"""Watching a run: the processes that a test's own Ray has started, and the warnings that it gave."""

import time
from contextlib import suppress

import psutil
import pytest

from cnp_islands.progress import Notice


class Processes:
    @staticmethod
    def alive(processes):
        living = []
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                if process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                    living.append(process)
        return living

    @classmethod
    def islands(cls, parent=None):
        found = []
        for process in cls.alive((parent or psutil.Process()).children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                if "ray::IslandActor" in " ".join(process.cmdline()):
                    found.append(process)
        return found

    @staticmethod
    def wait_until(condition, seconds=240):
        """The limit allows for a first compile on a busy machine."""
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, "waited in vain"
            time.sleep(0.05)

    @classmethod
    def assert_all_end(cls, processes):
        assert processes
        try:
            cls.wait_until(lambda: not cls.alive(processes), seconds=45)
        finally:
            for process in cls.alive(processes):
                process.kill()


@pytest.fixture(scope="session")
def processes():
    return Processes


@pytest.fixture(scope="session")
def warnings_in():
    return lambda events: [event.text for event in events if isinstance(event, Notice) and event.warning]
