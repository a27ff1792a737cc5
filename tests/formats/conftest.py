from pathlib import Path

import pytest


@pytest.fixture
def samples():
    return Path(__file__).parent / "samples"


@pytest.fixture
def saved(tmp_path):
    """Write text or bytes to a file, exactly as given."""

    def save(content, name="graph.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def edges_of():
    """A graph's edges as sorted 'a-b' strings, joined by spaces."""

    def edges(graph):
        pairs = (sorted(str(graph.labels[node]) for node in edge) for edge in graph.edge_array())
        return " ".join(sorted("-".join(pair) for pair in pairs))

    return edges
