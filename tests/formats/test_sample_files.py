"""The sample files, against the answers in expected.json and saved in other ways."""

import bz2
import gzip
import io
import json
import lzma
import subprocess
import sys
import unicodedata
from pathlib import Path

import networkx as nx
import pytest

from cnp_islands.formats import read_graph, read_text

EXPECTED = json.loads((Path(__file__).parent / "samples/expected.json").read_text(encoding="utf-8"))
SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "blank lines around": lambda text: f"\n{text}\n \n".encode(),
    "trailing spaces": lambda text: text.replace("\n", " \n").encode(),
    "separate accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "code fence": lambda text: f"```text\n{text}```\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
}


@pytest.mark.parametrize("name", EXPECTED)
def test_sample_has_the_expected_best_node(samples, name):
    graph, expected = read_graph(samples / name), EXPECTED[name]
    assert (graph.nodes, graph.edges) == (expected["nodes"], expected["edges"])
    network = nx.Graph(graph.edge_array().tolist())
    pairs = {
        graph.labels[node]: sum(
            len(part) * (len(part) - 1) // 2
            for part in nx.connected_components(nx.restricted_view(network, [node], []))
        )
        for node in network
    }
    assert min(pairs.values()) == expected["pairs"]
    if "removed" in expected:
        assert [label for label in pairs if pairs[label] == expected["pairs"]] == expected["removed"]


@pytest.mark.parametrize("way", SAVED_AS)
def test_the_way_of_saving_changes_nothing(samples, saved, way):
    for name in EXPECTED:
        copy = saved(SAVED_AS[way](read_text(samples / name)), name.upper())
        assert read_graph(copy).fingerprint == read_graph(samples / name).fingerprint, name


@pytest.mark.parametrize("name", EXPECTED)
def test_standard_input_is_detected_without_a_name(samples, monkeypatch, name):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO((samples / name).read_bytes())))
    graph = read_graph("-")
    assert graph.fingerprint == read_graph(samples / name).fingerprint
    assert graph.origin.path is None


@pytest.mark.parametrize("name", EXPECTED)
def test_what_was_detected_can_be_given_as_options(samples, name):
    graph = read_graph(samples / name)
    origin = graph.origin
    again = read_graph(origin.path, format=origin.format, columns=origin.columns, encoding=origin.encoding)
    assert again.fingerprint == graph.fingerprint
    assert read_graph(origin.path, **again.origin.options).fingerprint == graph.fingerprint


def test_one_graph_has_one_fingerprint_in_every_format(samples):
    names = [name for name, expected in EXPECTED.items() if expected.get("removed") == ["São Paulo"]]
    assert len({read_graph(samples / name).fingerprint for name in names}) == 1


def test_one_notice_counts_what_was_dropped(samples):
    (notice,) = read_graph(samples / "snap.txt").notices
    assert notice.endswith("dropped direction, 1 loop, 8 repeated edges")
    assert read_graph(samples / "classic.txt").notices == ()


def test_info_reports_its_choices_without_loading_numba(samples):
    command = [sys.executable, "-X", "importtime", "-m", "cnp_islands.cli", "info", "--json"]
    done = subprocess.run(
        [*command, samples / "excel-semicolon.csv"], capture_output=True, text=True, check=True
    )
    expected = {"format": "csv", "encoding": "cp1252", "columns": ["FROM", "TO"], "nodes": 7, "edges": 8}
    assert (
        json.loads(done.stdout).items() >= (expected | {"pairs": 21, "largest": 7, "components": 1}).items()
    )
    assert "Windows-1252" in done.stderr
    assert " numba\n" not in done.stderr
