"""The Ray actor. It is sent by value to nodes that may lack cnp_islands, so it imports that only late."""

import hashlib
import importlib.util
import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

import ray

Sources = dict[str, bytes]  # by path within the package


class IslandActor:
    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._host: Any = None

    def call(self, method: str, *arguments: object) -> Any:
        if self._host is None:  # not in __init__, where Ray would report an error as a death
            if not _installed(self._sources):
                sys.path.insert(0, str(_unpack(self._sources)))
            from cnp_islands.workers.host import Host

            context = ray.get_runtime_context()
            self._host = Host(context.get_node_id()[:8], context.is_canceled)
        return getattr(self._host, method)(*arguments)


def _installed(sources: Sources) -> bool:
    spec = importlib.util.find_spec("cnp_islands")
    return bool(spec and spec.origin and _holds(Path(spec.origin).parent, sources))


def _holds(package: Path, sources: Sources) -> bool:
    try:
        return all((package / name).read_bytes() == text for name, text in sources.items())
    except OSError:
        return False


def _unpack(sources: Sources) -> Path:
    """Into a lasting folder: Numba's cache goes by path, and Ray's py_modules move with every cluster."""
    digest = hashlib.sha256(repr(sorted(sources.items())).encode()).hexdigest()[:16]
    try:
        home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "cnp-islands" / "code"
        if _holds(home / digest / "cnp_islands", sources):
            return home / digest
        home.mkdir(parents=True, exist_ok=True)
        draft = _write_draft(home, sources)
    except (OSError, RuntimeError):  # no home folder, or a read-only or full one
        return _write_draft(None, sources)
    try:
        draft.rename(home / digest)
    except OSError:  # another worker was first
        if not _holds(home / digest / "cnp_islands", sources):
            return draft
        shutil.rmtree(draft)
    return home / digest


def _write_draft(parent: Path | None, sources: Sources) -> Path:
    draft = Path(tempfile.mkdtemp(prefix="cnp-islands-", dir=parent))
    try:
        for name, text in sources.items():
            path = draft / "cnp_islands" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text)
    except OSError:
        shutil.rmtree(draft, ignore_errors=True)
        raise
    return draft
