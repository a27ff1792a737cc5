import hashlib
import re
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import pytest

from cnp_islands.campaign import download
from cnp_islands.campaign.download import PublicFile, public_files

CONTENT = b"2\n0: 1\n1: 0\n"


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *details):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    """A loopback server for the folder upstream/, whose one file makes up the whole catalogue."""
    (tmp_path / "upstream").mkdir()
    (tmp_path / "upstream/pair.txt").write_bytes(CONTENT)
    catalogue = [PublicFile("graphs/pair.txt", "pair.txt", hashlib.sha256(CONTENT).hexdigest())]
    monkeypatch.setattr(download, "public_files", lambda: catalogue)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=tmp_path / "upstream")) as served:
        threading.Thread(target=served.serve_forever, args=(0.01,), daemon=True).start()
        served.line = f"download --mirror http://127.0.0.1:{served.server_port}"
        yield served
        served.shutdown()


def test_a_file_is_fetched_once(command, server):
    assert "1 were downloaded" in command(server.line).out
    assert Path("data/graphs/pair.txt").read_bytes() == CONTENT
    assert "0 were downloaded" in command(server.line).out


def test_a_file_with_another_hash_is_not_kept(command, server):
    Path("upstream/pair.txt").write_bytes(CONTENT + b" ")
    command(server.line).assert_refused("SHA-256", code=1)
    assert not Path("data/graphs/pair.txt").exists()


def test_a_file_of_the_user_is_not_overwritten(command, server):
    command(server.line)
    Path("data/graphs/pair.txt").write_text("mine")
    command(server.line).assert_refused("differs", code=1)
    assert Path("data/graphs/pair.txt").read_text() == "mine"


def test_server_trouble_gets_one_line(command, server, monkeypatch):
    monkeypatch.setattr(download, "MAX_BYTES", 5)
    command(server.line).assert_refused("far larger", code=1)
    Path("upstream/pair.txt").unlink()
    command(server.line).assert_refused("HTTP 404", code=1)
    server.shutdown()
    server.server_close()
    command(server.line).assert_refused("refused", code=1)


def test_every_public_file_is_pinned_to_a_commit_and_a_hash():
    files = public_files()
    assert len({file.name for file in files}) == 46 + 42 + 8
    assert all(re.fullmatch(r"[^/]+/[^/]+/[0-9a-f]{40}/.+\.(txt|tntp|m|graph)", file.path) for file in files)
    assert all(re.fullmatch(r"[0-9a-f]{64}", file.sha256) for file in files)


def test_infrastructure_lands_under_the_names_that_campaigns_use():
    upstream = {file.name: file.path.split("/", 3)[3] for file in public_files()}
    assert upstream["infrastructure/berlin.txt"] == "Berlin-Center/berlin-center_net.tntp"
    assert upstream["infrastructure/chicago-nodes.txt"] == "chicago-regional/ChicagoRegional_node.tntp"
    assert upstream["infrastructure/case9241pegase.txt"] == "data/case9241pegase.m"
