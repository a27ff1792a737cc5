import networkx as nx
import numpy as np
import pandas as pd
import pytest

from cnp_islands.errors import InputError
from cnp_islands.formats import read_costs, read_graph, read_keep

NAMED = read_graph([("#tag", "Köln"), ("Köln", "Le Mans"), ("Le Mans", "NA"), ("NA", "x, y")])
NUMBERED = read_graph([(0, 1), (1, 2)])


@pytest.mark.parametrize(
    "content",
    [
        "#tag,3\nKöln,2.5\n# a comment\nLe Mans,0\n",
        '#tag 3\nKöln 2.5\n"Le Mans" 0\nNA 1\n',
        '"node","cost"\n"#tag","3"\n"Köln","2,5"\n"Le Mans","0"\n"NA","1"\n"x, y","1"\n',
        "Prices 2026;;\r\n;;\r\nCOST;Note;Node\r\n3;;#tag\r\n2,5;a;Köln\r\n0;;Le Mans\r\n".encode("cp1252"),
        "Ort\tPreis\n#tag\t3e0\nKo\u0308ln\t2.5\nLe\xa0Mans\t0\n".encode("utf-16"),
        ",Id,Label,cost\n0,n0,#tag,3\n1,n1,Köln,2.5\n2,n2,Le Mans,0\n",
    ],
)
def test_costs_by_name(saved, content):
    assert read_costs(saved(content), NAMED).tolist() == [3, 2.5, 0, 1, 1]


@pytest.mark.parametrize(
    "content",
    [
        "0.5\r\n2\r\n0.25",
        "cost\n0.5\n2\n0.25\n",
        "0,5\n2\n0,25\n",
        "cost\n0,5\n2\n0,25\n",
        "2,0.25\n0,.5\n1,2\n",
        ",0\n0,0.5\n1,2\n2,0.25\n",
    ],
)
def test_costs_of_numbered_nodes(saved, content):
    assert read_costs(saved(content), NUMBERED).tolist() == [0.5, 2, 0.25]


def test_costs_by_position_follow_ids_that_count_from_one(saved):
    graph = read_graph(nx.Graph([(3, 1), (1, 2)]))
    assert dict(zip(graph.labels, read_costs(saved("10\n20\n30\n"), graph), strict=True)) == {
        1: 10,
        2: 20,
        3: 30,
    }


@pytest.mark.parametrize(
    ("graph", "content", "cause"),
    [
        (NAMED, "köln,2\nNA,1\n", "line 1: node 'köln' is not in the graph; did you mean 'Köln'"),
        (NAMED, "Köln,n/a\nNA,1\n", "line 1: the cost 'n/a'"),
        (NAMED, "NA,1\nKöln,-2\n", "line 2: the cost '-2' is negative"),
        (NAMED, "NA,1\nNA,2\n", "line 2: node 'NA' already has another cost"),
        (NAMED, "NA;1,234\n", "line 1: the comma in '1,234'"),
        (NAMED, "node,cost\nNA,1,5\n", "line 2: expected 2 cells"),
        (NAMED, "node,low,high\nNA,1,5\n", "line 1: cannot tell which"),
        (NAMED, "1\n2\n3\n4\n5\n", "names no nodes"),
        (NAMED, "", "holds no costs"),
        (NUMBERED, "1\n2\n", "2 costs for 3 nodes"),
        (NUMBERED, "0,5\n1,5\n7,5\n", "decimal commas"),
    ],
)
def test_a_bad_cost_file_is_refused(saved, graph, content, cause):
    with pytest.raises(InputError, match=cause):
        read_costs(saved(content), graph)


@pytest.mark.parametrize("source", [[2, 1, 3], np.array([2, 1, 3]), {"2": 3, 0: 2}, pd.Series({2: 3, 0: 2})])
def test_costs_from_python(source):
    assert read_costs(source, NUMBERED).tolist() == [2, 1, 3]


@pytest.mark.parametrize("source", [[1, 2], [1, np.nan, 1], {0: -1}, {9: 1}, {0: "dear"}, [1e308] * 3, 5])
def test_bad_costs_from_python(source):
    with pytest.raises(InputError):
        read_costs(source, NUMBERED)


@pytest.mark.parametrize("write", [None, nx.write_gml, nx.write_graphml, nx.write_gexf])
def test_costs_from_a_node_attribute(tmp_path, write):
    source = nx.Graph([("c", "b"), ("b", "a")])
    nx.set_node_attributes(source, {"a": 0.5, "c": 4.0}, "Price")
    if write:
        write(source, tmp_path / "graph")
    graph = read_graph(tmp_path / "graph" if write else source)
    assert dict(zip(graph.labels, read_costs("price", graph), strict=True)) == {"a": 0.5, "b": 1, "c": 4}
    with pytest.raises(InputError, match=r"neither a file nor a node attribute .*'Price'"):
        read_costs("cost", graph)


@pytest.mark.parametrize(
    "content",
    [
        "#tag\nLe Mans\n\n# a comment\nx, y\n",
        'Node ID\n"x, y"\n Le Mans \n#tag\n'.encode("utf-16"),
        'Le Mans, "x, y", #tag\n',
        "Sites to keep;\nwhy;Name\nhub;Le Mans\nKöln;x, y\n;#tag\n",
        'node,\n#tag,\nLe Mans,\n"x, y",\n',
    ],
)
def test_keep_by_name(saved, content):
    assert read_keep(saved(content), NAMED).tolist() == [True, False, True, False, True]


@pytest.mark.parametrize("content", ["0\n2", "0 2\n", "2, 0\n", "0 # the depot\n2\n", ",node\n0,2\n1,0\n"])
def test_keep_by_number(saved, content):
    assert read_keep(saved(content), NUMBERED).tolist() == [True, False, True]


def test_keep_from_python():
    assert read_keep({0, "2"}, NUMBERED).tolist() == [True, False, True]
    assert not read_keep(None, NUMBERED).any()
    with pytest.raises(InputError, match="not True or False"):
        read_keep([True, False, True], NUMBERED)


@pytest.mark.parametrize(
    ("content", "line"), [("NA\nLe Man\n", 2), ("Le Man\nNA\n", 1), ("id,why\nLe Man,x\n", 2)]
)
def test_an_unknown_node_to_keep_is_refused(saved, content, line):
    with pytest.raises(InputError, match=f"line {line}: node 'Le Man' is not in the graph"):
        read_keep(saved(content), NAMED)


def test_the_graphs_code_page_serves_its_keep_file(saved):
    graph = read_graph(saved("Омск,Тула\n".encode("cp1251")), encoding="cp1251")
    for encoding in "cp1251", "utf-8":
        assert read_keep(saved("Тула".encode(encoding), "keep.txt"), graph).tolist() == [False, True]
