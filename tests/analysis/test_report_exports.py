import csv

import networkx as nx
import pytest

import cnp_islands
from cnp_islands import write_report


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row["node"]: row for row in csv.DictReader(file)}


def test_both_exports_agree_with_networkx(quick, scores, tmp_path):
    network = nx.relabel_nodes(nx.karate_club_graph(), str)
    result = cnp_islands.solve(network, budget=4, keep=["2"], **quick)
    write_report(result, graph=network, csv=tmp_path / "nodes.csv", graphml=tmp_path / "graph.graphml")

    exported = nx.read_graphml(tmp_path / "graph.graphml")
    exported = nx.relabel_nodes(exported, dict(exported.nodes(data="name")))
    assert nx.utils.edges_equal(exported.edges, network.edges)
    rows, removed = rows_of(tmp_path / "nodes.csv"), set(result.removed)
    left = nx.restricted_view(network, removed, [])
    for node, data in exported.nodes(data=True):
        row = rows[node]
        assert (data["deleted"], data["protected"]) == (node in removed, node == "2")
        assert (row["deleted"], int(row["degree"])) == (str(node in removed), network.degree[node])
        assert data["club"] == network.nodes[node]["club"]
        if node in removed:
            returning = scores(network, removed - {node})["pairs"] - result.pairs
            assert data["pairs_if_spared"] == int(row["pairs_if_spared"]) == returning
            assert "component" not in data
        else:
            component = nx.node_connected_component(left, node)
            assert {other for other in rows if rows[other]["component"] == row["component"]} == component
            assert data["component_size"] == int(row["component_size"]) == len(component)


def test_labels_stay_text(awkward, tmp_path):
    graph, result = awkward
    write_report(result, graph=graph, csv=tmp_path / "nodes.csv", graphml=tmp_path / "graph.graphml")
    assert list(rows_of(tmp_path / "nodes.csv"))[:3] == ["<b>x</b>", "[red]", "'=1+1"]
    labels = [label for _, label in nx.read_graphml(tmp_path / "graph.graphml").nodes(data="label")]
    assert labels == [label.replace("\x1b", r"\x1b") for label in graph.labels]


def test_a_python_graph_must_be_given_again(awkward, tmp_path):
    with pytest.raises(cnp_islands.InputError, match="not read from a file"):
        write_report(awkward[1], csv=tmp_path / "nodes.csv")
