"""Where compiled kernels are kept. Importing this does not load Numba.

Numba notices a change only in the file that defines a function, so the folder is named after a hash of
every kernel source, the CPU and the compiler. Nodes of a cluster may share one home folder.
"""

import hashlib
import os
import platform
import sys
import tempfile
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

_ROOM = 8 * 2**20  # bytes; more than all the kernels take


def _cpu() -> str:
    try:
        with open("/proc/cpuinfo") as lines:
            return next(line for line in lines if line.startswith(("flags", "Features")))
    except (OSError, StopIteration):
        return platform.machine()


def _key() -> str:
    here = Path(__file__).parent
    # Numba compiles again when a file's place or time changes, and `is_warm` must agree with it.
    facts = (sys.version, version("numba"), version("numpy"), _cpu(), str(here))
    digest = hashlib.sha256(repr(facts).encode())
    for source in sorted(here.glob("**/*.py")):
        digest.update(source.read_bytes() + str(source.stat().st_mtime).encode())
    return digest.hexdigest()[:16]


@cache
def folder() -> Path | None:
    """The first place that can hold the kernels. With none, each process compiles for itself."""
    key = _key()
    for place in (_in_cache_folder, _in_temporary_folder):
        with suppress(OSError, RuntimeError):  # the second: a user without a home
            chosen = place(key)
            _try_writing(chosen, 0 if (chosen / "warm").exists() else _ROOM)
            return chosen
    return None


def _in_cache_folder(key: str) -> Path:
    base = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    chosen = Path(base, "cnp-islands", key)
    chosen.mkdir(parents=True, exist_ok=True)
    return chosen


def _in_temporary_folder(key: str) -> Path:
    user = os.getuid() if hasattr(os, "getuid") else 0  # on Windows the folder is the user's own
    chosen = Path(tempfile.gettempdir(), f"cnp-islands-{user}-{key}")
    chosen.mkdir(mode=0o700, exist_ok=True)
    if chosen.lstat().st_uid != user:  # Numba unpickles its cache
        raise PermissionError(f"{chosen} belongs to another user")
    return chosen


def _try_writing(place: Path, size: int) -> None:
    """A full disk or quota still takes an empty file."""
    with tempfile.TemporaryFile(dir=place) as file:
        file.write(bytes(size))


def is_warm() -> bool:
    place = folder()
    return place is not None and os.path.exists(place / "warm")


def mark_warm() -> None:
    if place := folder():
        with suppress(OSError):
            _try_writing(place, _ROOM)  # if the disk has filled up meanwhile, kernels may be missing
            (place / "warm").touch()
