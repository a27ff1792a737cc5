"""Random graphs, written by other libraries where they can, come back whole; damaged, they never crash."""

import csv
import random

import igraph
import networkx as nx
import pandas as pd
import pytest
import scipy.io

from cnp_islands.errors import InputError
from cnp_islands.formats import FORMATS, read_graph
from cnp_islands.formats.text import document

ODD_LABELS = [
    "007",
    "7",
    "NA",
    "C#",
    "a b",
    "x,y",
    "p;q",
    'say "hi"',
    "R&D",
    "<b>",
    "Köln",
    "東京",
    "1e3",
    "-1",
]


def write_table(graph, path, **dialect):
    with open(path, "w", newline="", encoding="utf-8") as file:
        rows = ((index, *edge) for index, edge in enumerate(graph.edges))
        csv.writer(file, **dialect).writerows([("Id", "Source", "Target"), *rows])


def write_with_igraph(kind):
    def write(graph, path):
        named = igraph.Graph.TupleList(graph.edges)
        named.write(str(path), format=kind)

    return write


def write_lines(lines):
    return lambda graph, path: path.write_text(
        "".join(f"{line}\n" for line in lines(graph)), encoding="utf-8"
    )


def write_matrix_market(dense):
    def write(graph, path):
        matrix = nx.to_scipy_sparse_array(graph, sorted(graph))
        with open(path, "wb") as file:
            scipy.io.mmwrite(file, matrix.toarray() if dense else matrix)

    return write


def neighbours(graph, node):
    return " ".join(map(str, graph[node]))


NAMED = {
    "comma.csv": write_table,
    "semicolon.csv": lambda graph, path: write_table(graph, path, delimiter=";", quoting=csv.QUOTE_ALL),
    "tabs.tsv": lambda graph, path: write_table(graph, path, delimiter="\t"),
    "pandas.csv": lambda graph, path: pd.DataFrame(graph.edges, columns=["from", "to"]).to_csv(path),
    "matrix.csv": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path),
    "networkx.gml": nx.write_gml,
    "networkx.graphml": nx.write_graphml,
    "networkx.gexf": nx.write_gexf,
    "igraph.graphml": write_with_igraph("graphml"),
    "igraph.gml": write_with_igraph("gml"),
    "links.sif": write_lines(lambda graph: (f"{tail}\tpp\t{head}" for tail, head in graph.edges)),
}
NUMBERED = {
    "networkx.edges": nx.write_edgelist,
    "bare.edges": lambda graph, path: nx.write_edgelist(graph, path, data=False),
    "networkx.adjlist": nx.write_adjlist,
    "networkx.net": nx.write_pajek,
    "sparse.mtx": write_matrix_market(dense=False),
    "dense.mtx": write_matrix_market(dense=True),
    "classic.txt": write_lines(lambda g: [len(g), *(f"{v}: {neighbours(g, v)}" for v in g)]),
    "dimacs.txt": write_lines(lambda g: [f"p edge {len(g)} {g.size()}", *(f"e {u} {v}" for u, v in g.edges)]),
    "metis.graph": write_lines(lambda g: [f"{len(g)} {g.size()}", *(neighbours(g, v) for v in sorted(g))]),
}
WRITERS = NAMED | NUMBERED


def random_graph(name, seed):
    """Connected, as an edge table cannot hold a lone node, and in random order."""
    rng = random.Random(seed)
    count = rng.randint(3, len(ODD_LABELS))
    labels = rng.sample(ODD_LABELS if name in NAMED else range(1, count + 1), count)
    edges = [(labels[node], rng.choice(labels[:node])) for node in range(1, count)]
    edges += [tuple(rng.sample(labels, 2)) for _ in range(rng.randint(0, 2 * count))]
    return nx.Graph(rng.sample(edges, len(edges)))


def edge_set(graph):
    return {frozenset(graph.labels[node] for node in edge) for edge in graph.edge_array().tolist()}


@pytest.mark.parametrize("name", WRITERS)
def test_round_trip(tmp_path, monkeypatch, name):
    for seed in range(40):
        # Small blocks make the fast and the careful way through a table meet in one file.
        monkeypatch.setattr(document, "BLOCK_SIZE", 30 if seed % 2 else 1000)
        graph = random_graph(name, seed)
        WRITERS[name](graph, tmp_path / name)
        read = read_graph(tmp_path / name)
        assert sorted(read.labels) == sorted(map(str, graph)), seed
        assert edge_set(read) == {frozenset(map(str, edge)) for edge in graph.edges}, seed


def damaged(data, rng):
    start = rng.randrange(len(data))
    end = start + rng.choice([0, 1, 1, 5, 40, len(data)])
    junk = [
        b"",
        b"",
        b"\n",
        b'"',
        b" ",
        b",",
        b"-1",
        b"0",
        b"9" * 30,
        b"#",
        b"]",
        b"\xff",
        "²".encode(),
        b"\x1b",
    ]
    return data[:start] + rng.choice([*junk, data[start:end] * 2]) + data[end:]


@pytest.mark.parametrize("name", WRITERS)
def test_damage_gives_a_graph_or_one_line(tmp_path, name):
    path, rng = tmp_path / name, random.Random(name)
    WRITERS[name](random_graph(name, 1), path)
    whole, messages = path.read_bytes(), []
    for _ in range(120):
        path.write_bytes(damaged(whole, rng))
        try:
            graph = read_graph(path, format=rng.choice(FORMATS) if rng.random() < 0.2 else None)
        except InputError as error:
            messages.append(str(error))
        else:
            assert len(set(graph.labels)) == graph.nodes
    assert messages
    assert all(message.startswith(str(path)) and message.isprintable() for message in messages)


@pytest.mark.parametrize(
    "name", [name for name in WRITERS if name.endswith(("ml", "gexf", "mtx", "txt", "graph", "matrix.csv"))]
)
def test_a_format_with_counts_or_brackets_notices_every_lost_line(tmp_path, name):
    path = tmp_path / name
    WRITERS[name](random_graph(name, 5), path)
    lines, format = path.read_bytes().splitlines(keepends=True), read_graph(path).origin.format
    for kept in range(len(lines)):
        path.write_bytes(b"".join(lines[:kept]))
        with pytest.raises(InputError):
            read_graph(path, format=format)
