"""The compile cache is a convenience: whatever is wrong with it, kernels still run."""

import errno
import fcntl
import io
import pwd
import tempfile
from pathlib import Path
from unittest.mock import Mock

import pytest
from numba.core.caching import IndexDataCacheFile

from cnp_islands.evolution import warmup
from cnp_islands.kernels import cache
from cnp_islands.kernels.jit import kernel

FULL = OSError(errno.ENOSPC, "No space left on device")


def double(number):
    return 2 * number


def comes_from_the_cache():
    """As in a new process."""
    compiled = kernel(double)
    assert compiled(21) == 42
    return bool(compiled.stats.cache_hits)


@pytest.fixture(autouse=True)
def places(tmp_path, monkeypatch):
    (tmp_path / "tmp").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "tmp"))
    monkeypatch.setattr(cache, "folder", cache.folder.__wrapped__)


@pytest.mark.parametrize(("ending", "content"), [("nbi", b""), ("nbc", b""), ("nbi", b"not a pickle")])
def test_a_damaged_file_is_healed(ending, content):
    assert not comes_from_the_cache()
    (file,) = cache.folder().rglob(f"*.{ending}")
    file.write_bytes(content)
    assert [comes_from_the_cache(), comes_from_the_cache()] == [False, True]


def test_a_disk_that_fills_up_while_saving_is_no_error(monkeypatch):
    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", Mock(side_effect=FULL))
    assert [comes_from_the_cache(), comes_from_the_cache()] == [False, False]


def test_a_user_without_a_name_or_a_home_gets_the_temporary_folder(tmp_path, monkeypatch):
    for variable in ("HOME", "USER", "LOGNAME", "LNAME", "USERNAME"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setattr(pwd, "getpwuid", Mock(side_effect=KeyError))
    assert [comes_from_the_cache(), comes_from_the_cache()] == [False, True]
    assert [path.name for path in tmp_path.iterdir()] == ["tmp"]


def test_a_full_home_gives_way_to_the_temporary_folder(tmp_path, monkeypatch):
    class FullFile(io.BytesIO):
        def write(self, data):
            if data:
                raise FULL

    def temporary_file(dir):
        return FullFile() if Path(dir).is_relative_to(tmp_path / "home") else io.BytesIO()

    monkeypatch.setattr(tempfile, "TemporaryFile", temporary_file)
    assert cache.folder().parent == tmp_path / "tmp"


def test_with_no_place_at_all_kernels_are_compiled_each_time(tmp_path):
    (tmp_path / "home").write_text("not a folder")
    (tmp_path / "tmp").rmdir()
    cache.mark_warm()
    assert [comes_from_the_cache(), comes_from_the_cache(), cache.is_warm()] == [False, False, False]


@pytest.mark.parametrize("number", [errno.ENOLCK, errno.EIO])
def test_the_first_compile_needs_no_flock(monkeypatch, number):
    monkeypatch.setattr(fcntl, "flock", Mock(side_effect=OSError(number, "no flock")))
    monkeypatch.setattr(warmup, "_call_every_kernel", comes_from_the_cache)
    warmup.warm_up.__wrapped__()
    assert cache.is_warm()
    assert comes_from_the_cache()


def test_a_kernel_in_a_subfolder_changes_the_key(tmp_path, monkeypatch):
    (tmp_path / "kernels" / "cuts").mkdir(parents=True)
    monkeypatch.setattr(cache, "__file__", str(tmp_path / "kernels" / "cache.py"))
    before = cache.folder()
    (tmp_path / "kernels" / "cuts" / "flow.py").write_text("pass")
    assert cache.folder() != before
