"""A worker runs the driver's code, whatever it has installed."""

import subprocess
import sys
from pathlib import Path

import pytest

from cnp_islands.cluster import actor

# Stands in for a worker: it loads the actor's file alone, and has only what the driver sent.
WORKER = """
import runpy, sys
from unittest.mock import Mock
sys.modules["ray"] = Mock(**{"get_runtime_context.return_value.get_node_id.return_value": "node"})
host = b"class Host:\\n def __init__(self, *_): pass\\n def where(self): return __file__\\n"
sources = {"__init__.py": b"", "workers/__init__.py": b"", "workers/host.py": host}
print(runpy.run_path(sys.argv[1])["IslandActor"](sources).call("where"))
"""


@pytest.fixture
def where_the_code_runs(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    return lambda: Path(
        subprocess.check_output([sys.executable, "-c", WORKER, actor.__file__], text=True).strip()
    )


def test_sent_code_beats_an_installed_version_and_keeps_its_place(where_the_code_runs, tmp_path):
    first = where_the_code_runs()
    assert first.is_relative_to(tmp_path / "cache")
    assert where_the_code_runs() == first


def test_sent_code_runs_without_a_usable_cache_folder(where_the_code_runs, tmp_path):
    (tmp_path / "cache").write_text("not a folder")
    assert where_the_code_runs().is_relative_to(tmp_path)
