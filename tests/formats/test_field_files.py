"""Files as grid, road, contact-tracing and protein people have them, against field/expected.json."""

import json
import re
import shlex
from pathlib import Path

import pytest

from cnp_islands.errors import InputError
from cnp_islands.formats import read_graph, read_text
from cnp_islands.spelling import command_line

FIELD = Path(__file__).parent / "field"
PUBLIC = Path(__file__).parents[3] / "shared/formats/public"
EXPECTED = json.loads((FIELD / "expected.json").read_text(encoding="utf-8"))
NAMED_ONLY = {"graph.dot": "DOT", "netdraw.vna": "VNA", "weighted.lgl": "LGL", "graph.tgf": "TGF"}
MENDED_BY_HAND = {"dimacs-doubled-count.col": ("change that count to 3", "p edge 4 6", "p edge 4 3")}
REFUSALS = {
    "cytoscape-edge-table.csv": "look like the ends of an edge",
    "gephi-node-table.csv": "goes with --nodes",
    "target-column-missing.csv": "dates, measurements",
}


def outcome(path, **options):
    with command_line():
        try:
            return read_graph(path, **options)
        except InputError as error:
            return str(error)


def is_expected(graph, expected):
    counts = not isinstance(graph, str) and (graph.nodes, graph.edges) == (
        expected["nodes"],
        expected["edges"],
    )
    return counts and list(graph.labels) == expected.get("labels", list(graph.labels))


@pytest.mark.parametrize("renamed", [False, True])
@pytest.mark.parametrize("name", EXPECTED)
def test_field_file_gets_its_outcome(saved, name, renamed):
    path = saved(read_text(FIELD / name).replace("\n", "\r\n")) if renamed else FIELD / name
    found, expected = outcome(path), EXPECTED[name]
    if expected["outcome"] == "refuse":
        assert REFUSALS[name] in found
    elif name in NAMED_ONLY:
        assert NAMED_ONLY[name] in found
        assert NAMED_ONLY[name] in outcome(path, columns="1,2")
    elif name in MENDED_BY_HAND:
        advice, wrong, right = MENDED_BY_HAND[name]
        assert advice in found
        assert is_expected(outcome(saved(read_text(path).replace(wrong, right))), expected)
    elif isinstance(found, str) and expected["outcome"] == "read or ask":
        offers = re.findall(r"--(columns|format) ('[^']*'|\S*\w)", found)
        graphs = [outcome(path, **{option: shlex.split(value)[0]}) for option, value in offers]
        assert is_expected(graphs[0], expected)
    else:
        assert is_expected(found, expected)


@pytest.mark.skipif(not PUBLIC.is_dir(), reason="the public files are not here")
@pytest.mark.parametrize(
    ("name", "nodes", "edges"),
    [
        ("SiouxFalls_net.tntp", 24, 38),
        ("Anaheim_net.tntp", 416, 634),
        ("ChicagoSketch_net.tntp", 933, 1475),
        ("case118.m", 118, 179),
    ],
)
def test_public_file_is_known_by_its_content(saved, name, nodes, edges):
    graph = read_graph(saved((PUBLIC / name).read_bytes()))
    assert (graph.nodes, graph.edges) == (nodes, edges)


@pytest.mark.skipif(not PUBLIC.is_dir(), reason="the public files are not here")
def test_public_coordinates_are_joined():
    graph = read_graph(PUBLIC / "ChicagoSketch_net.tntp", nodes=PUBLIC / "ChicagoSketch_node.tntp")
    assert (graph.nodes, graph.attributes["X"][0], graph.attributes["Y"][1]) == (933, 690309, 1973025)
