"""The folder for the sockets and logs of a Ray that we start, by which its processes are known too."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from subprocess import DEVNULL, PIPE

from cnp_islands.cluster import janitor
from cnp_islands.errors import ClusterError

_LONGEST_BASE = 24  # Ray adds some 70 bytes to make a socket's path, which may have 103


@contextmanager
def watched_folder() -> Iterator[str]:
    """Someone who sets RAY_TMPDIR wants to read the logs, so they then stay."""
    try:
        folder = tempfile.mkdtemp(prefix="cnp", dir=temp_base())
    except OSError as error:
        raise ClusterError(f"Ray needs a temporary folder ({error}); name one in RAY_TMPDIR") from None
    try:
        with _janitor(folder):
            yield folder
    finally:
        if not os.environ.get("RAY_TMPDIR"):
            shutil.rmtree(folder, ignore_errors=True)


def temp_base() -> str:
    base = os.path.abspath(os.environ.get("RAY_TMPDIR") or tempfile.gettempdir())
    if sys.platform == "win32":  # where Ray uses no Unix sockets
        return base
    spellings = (base, os.path.realpath(base))
    return next((path for path in spellings if len(os.fsencode(path)) <= _LONGEST_BASE), "/tmp")


@contextmanager
def _janitor(folder: str) -> Iterator[None]:
    command = [sys.executable, "-P", janitor.__file__, folder]
    with subprocess.Popen(
        command, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, start_new_session=True
    ) as process:
        try:
            yield
        finally:
            janitor.end_processes(folder)  # of a start that failed halfway
            process.kill()
