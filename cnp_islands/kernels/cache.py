"""Where compiled kernels are kept. Importing this does not load Numba.

Numba notices a change only in the file that defines a function, so the folder is named after a hash of
every kernel source, the CPU and the compiler. Nodes of a cluster may share one home folder.
"""

import getpass
import hashlib
import os
import platform
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path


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
    for source in sorted(here.glob("*.py")):
        digest.update(source.read_bytes() + str(source.stat().st_mtime).encode())
    return digest.hexdigest()[:16]


@cache
def folder() -> Path:
    """Under NUMBA_CACHE_DIR, else the user's cache folder, else (a read-only home) the temporary one."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    chosen = Path(os.environ.get("NUMBA_CACHE_DIR") or home, "cnp-islands", _key())
    try:
        chosen.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=chosen).close()
    except OSError:
        # Numba unpickles its cache, so a shared place is used only if it is this user's own.
        chosen = Path(tempfile.gettempdir(), f"cnp-islands-{getpass.getuser()}-{chosen.name}")
        chosen.mkdir(mode=0o700, exist_ok=True)
        if hasattr(os, "getuid") and chosen.stat().st_uid != os.getuid():
            return Path(tempfile.mkdtemp(prefix="cnp-islands-"))
    return chosen


def is_warm() -> bool:
    return (folder() / "warm").exists()


def mark_warm() -> None:
    (folder() / "warm").touch()
