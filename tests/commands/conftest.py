"""Running commands in this process, on small graphs whose optima are plain to see."""

import json
import subprocess
import sys
from dataclasses import dataclass

import pytest
from cnp_islands.cli import main


@dataclass
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def assert_refused(self, cause, code=2):
        assert (self.code, self.out) == (code, "")
        errors = [line for line in self.err.splitlines() if line.startswith("error: ")]
        assert errors == self.err.splitlines()[-1:]
        assert cause in errors[0]


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs a line of words in a folder that holds path.txt (7 nodes) and star.txt (a hub and 5 leaves)."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "path.txt").write_text("".join(f"n{node} n{node + 1}\n" for node in range(6)))
    (tmp_path / "star.txt").write_text("".join(f"hub leaf{node}\n" for node in range(5)))

    def run(line):
        return Ran(main(line.split()), *capsys.readouterr())

    return run


@pytest.fixture
def spawn(command):
    """Starts a command as a process of its own, which a test may signal."""
    children = []

    def start(line):
        words = [sys.executable, "-m", "cnp_islands.cli", *line.split()]
        children.append(subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True))
        return children[-1]

    yield start
    for child in children:
        child.kill()
        child.communicate()


@pytest.fixture
def grid_file(tmp_path):
    """A 12 x 12 grid, on which no search can stop early with a proved optimum."""
    edges = [(v, v + 1) for v in range(144) if v % 12 < 11] + [(v, v + 12) for v in range(132)]
    (tmp_path / "grid.txt").write_text("".join(f"v{tail} v{head}\n" for tail, head in edges))
    return tmp_path / "grid.txt"
