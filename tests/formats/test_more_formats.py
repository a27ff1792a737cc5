"""TNTP, MATPOWER, UCINET, JSON, Pajek projects and KONECT, and the formats that are refused by name."""

import json

import networkx as nx
import pytest

from cnp_islands.errors import InputError
from cnp_islands.formats import read_graph

KITE = nx.Graph(["ab", "bc", "ca", "cd"])
PLACES = [(0, 1), (1, 2), (2, 0), (2, 3)]
LABELS = "labels:\na,b\nc d\n"
KITES = {
    "dl matrix": f"dl n=4\n{LABELS}data:\n0 1 1 0 1 0\n1 0 1 1 0 1 0 0 1 0\n",
    "dl embedded": "DL N = 4\nlabels embedded\ndata:\nd c b a\na 0 1 1 0\nb 0 1 0 1\nc 1 0 1 1\nd 0 1 0 0\n",
    "dl lower half": f"dl n 4 format=lowerhalf diagonal=absent\n{LABELS}data:\n1\n1 1\n0 0 1\n",
    "dl upper half": f"dl n=4, format = uh\n{LABELS}data:\n0 1 1 0\n0 1 0\n0 1\n0\n",
    "dl edges": "dl n=4\nformat = edgelist1\nlabels embedded:\ndata:\na b\nB c 2\nc a\nc d\na d 0\n",
    "dl nodes": f"dl n=4 format=nodelist1\n{LABELS}data:\n1 2 3\n3 2 4\n",
    "dl counted nodes": f"dl n=4 format=nodelist1b\n{LABELS}data:\n2 2 3\n0\n2 2 4\n0\n",
    "dl export": 'DL\nN=4 NM=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n"a"\n"b"\n"c"\n"d"\n'
    'COLUMN LABELS:\n"a"\n"b"\n"c"\n"d"\nLEVEL LABELS:\nkin\nwork\nDATA:\n'
    "0 1 1 0 0 0 1 0 0 0 0 0 0 0 0 0\n0 0 0 0 0 0 0 0 0 0 0 1 0 0 0 0\n",
    "node-link": json.dumps(nx.node_link_data(KITE, edges="links")),
    "node-link edges": json.dumps(nx.node_link_data(KITE, edges="edges"), indent=1),
    "adjacency": json.dumps(nx.adjacency_data(KITE)),
    "cytoscape": json.dumps(nx.cytoscape_data(KITE)),
    "cytoscape list": json.dumps(
        [{"data": {"id": str(70 + place), "name": name}} for place, name in enumerate("abcd")]
        + [{"data": {"id": f"e{u}{v}", "source": str(70 + u), "target": str(70 + v)}} for u, v in PLACES]
    ),
    "d3 positions": json.dumps(
        {"nodes": [{"name": n} for n in "abcd"], "links": [{"source": u, "target": v} for u, v in PLACES]}
    ),
    "vis": json.dumps(
        {
            "nodes": [{"id": 3 - place, "label": name} for place, name in enumerate("abcd")],
            "edges": [{"from": 3 - u, "to": 3 - v} for u, v in PLACES],
        }
    ),
    "json graph format": json.dumps(
        {
            "graph": {
                "nodes": {n: {} for n in "abcd"},
                "edges": [{"source": u, "target": v} for u, v in KITE.edges],
            }
        }
    ),
    "json pairs": json.dumps(list(KITE.edges)),
}
PROJECT = (
    "*Network Trade 1990\n*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n*Vector size\n*Vertices 2\n0.5\n7\n"
    "*Network war\n*Vertices 3\n1 a 0.1 0.2\n2 b 0.3 0.4\n3 c 0.5 0.6\n*Arcs\n1 3\n"
)
CASE = """function mpc = small
% mpc.branch = [ 1 1 ];
mpc.bus = [ 10, 3, 5.5; 20, 1, 0;  % the second
  30 1 ...
  2; 40 4 0 ];
%{
mpc.bus = [ 9 ];
%}
mpc.branch = [
  10 20 0 0 0 0 0 0 0 0 1;
  20 30 0 0 0 0 0 0 0 0 0;
% 10 30 0 0 0 0 0 0 0 0 1;
  30 40 0 0 0 0 0 0 0 0 1
];
mpc.bus_name = { 'A 50%'; 'B''s'; 'C'; 'D' };
"""


@pytest.mark.parametrize("name", KITES)
def test_a_kite_in_each_dialect(saved, edges_of, name):
    graph = read_graph(saved(KITES[name]))
    assert (list(graph.labels), edges_of(graph)) == (list("abcd"), "a-b a-c b-c c-d")


@pytest.mark.parametrize(
    ("text", "nodes", "edges"),
    [
        ("dl nr=2 nc=3\ndata:\n1 0 1\n0 1 0\n", 5, "L1-R1 L1-R3 L2-R2"),
        (
            "dl nr=2,nc=2 format=edgelist2\nlabels embedded\ndata:\nann fair\nbob fair\n",
            4,
            "ann-fair bob-fair",
        ),
        ("dl n=3 format=edgelist1\nlabels:\nAnn Lee\nBo\nCy\ndata:\n1 2\n", 3, "Ann Lee-Bo"),
        (
            "<NUMBER OF NODES> 4\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n~ a b\n1 2 9;\n2 3 9 ;\n",
            4,
            "1-2 2-3",
        ),
        ("<NUMBER OF NODES> 3\n<END OF METADATA>\n\t70\t80\t1\t;\n\t80\t90\t1\t;\n", 3, "70-80 80-90"),
        (CASE, 4, "10-20"),
        ('ppc["bus"] = array([\n[1, 3],\n[2, 1]\n])\nppc["branch"] = array([\n[1, 2, 0.1],\n])\n', 2, "1-2"),
        ("% bip unweighted\n% 2 3 2\n1 1\n2 1\n", 5, "L1-R1 L2-R1"),
        ("% sym dynamic\n2 1 -1 9\n1 2 1 5\n2 3 1 1\n2 3 -1 2\n2 3 +1 3\n", 3, "2-3"),
    ],
)
def test_nodes_without_edges_count(saved, edges_of, text, nodes, edges):
    graph = read_graph(saved(text))
    assert (graph.nodes, edges_of(graph)) == (nodes, edges)


def test_a_case_gives_its_buses_attributes_and_is_never_run(saved):
    graph = read_graph(saved(CASE + "mpc.branch(2, BR_STATUS) = 1;\n"))
    assert (graph.attributes["Pd"], graph.attributes["name"]) == ([5.5, 0, 2, 0], ["A 50%", "B's", "C", "D"])
    assert "not in service: 2" in graph.notices[0]
    assert "line 16 changes the branches" in graph.notices[1]


def test_a_network_is_picked_by_name_or_number(saved, edges_of):
    path = saved(PROJECT)
    with pytest.raises(InputError, match="holds 2 networks; give network='Trade 1990' or network='war'"):
        read_graph(path)
    assert [edges_of(read_graph(path, network=name)) for name in ("trade 1990", "war", 2)] == [
        "a-b",
        "a-c",
        "a-c",
    ]
    assert read_graph(path, network=2).attributes["y"] == [0.2, 0.4, 0.6]
    assert edges_of(read_graph(saved(KITES["dl export"]), network="work")) == "c-d"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('// made today\nstrict digraph "a b"\n{\na -> b\n}', "DOT"),
        ("graph{a--b}", "DOT"),
        ("*Tie data\nfrom to\na b\n", "VNA"),
        ("nodedef>name VARCHAR\na\nedgedef>node1,node2\na,a\n", "GDF"),
        ("# 1\n2 5\n3 5\n# 2\n3 5\n", "LGL"),
        ("1 New York\n2 Boston\n#\n1 2 rail\n", "TGF"),
        ("LEDA.GRAPH\nstring\nint\n", "LEDA"),
        ("[TITLE]\n\n[JUNCTIONS]\n1 2\n", "EPANET"),
        ("0, 100.00, 33, 0, 0, 60.00 / PSS(R)E\n1,'A', 138.0\n", "PSS/E"),
        ('<graph label="x"><node id="1"/></graph>', "XGMML"),
        ('{"type": "FeatureCollection", "features": []}', "GeoJSON"),
        (b"MATLAB 5.0 MAT-file\0\0", "MATLAB"),
        ('{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]}', "'b', which is not declared"),
        ('{"nodes": [],\n"links": [', "line 2: not valid JSON"),
        ("dl n=3\ndata:\n0 1 0\n1 0 1\n", "cut short"),
        ("dl n=2\ndata:\n0 1\n1 0\n0 1\n", "line 5: more values"),
        ("dl n=2 format=edgelist1\ndata:\n1 3\n", "line 3: '3' is beyond"),
        (f"dl n={10**12}\ndata:\n", "past the limit"),
        ("<NUMBER OF LINKS> 2\n1 2 9 ;\n", "cut short"),
        ("<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n 1 : 0.0; 2 : 9.0;\n", "holds trips"),
        ("node\tX\tY\t;\n1\t5\t6\t;\n", "holds nodes"),
        (CASE.partition("  30 40")[0], "cut short"),
        (CASE.replace("  30 40", "  30 50"), "line 13: the branch '30 50'"),
        ("function mpc = other\nmpc = loadcase('case9');\n", "never run"),
    ],
)
def test_the_refusal_names_the_format_or_the_fault(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_graph(saved(content))
