"""One graph, written among shuffled and misleading columns, gives that graph or a refusal; never another."""

import csv
import random
import re

import networkx as nx
import pandas as pd
import pytest

from cnp_islands.errors import InputError
from cnp_islands.formats import read_graph
from cnp_islands.formats.tables import layout

END_NAMES = [
    ("source", "target"),
    ("from", "to"),
    ("F_BUS", "T_BUS"),
    ("bus0", "bus1"),
    ("node1", "node2"),
    ("protein_a", "protein_b"),
    ("u", "v"),
    ("caller", "callee"),
    ("station", "next"),
    ("Abfahrt", "Ankunft"),
    ("case_id", "contact_id"),
]


def day(rng):
    return f"2021-03-{rng.randint(1, 9):02}"


def of_the_ends(value):
    """Two columns that say the same thing about each end, and so share values as the ends do."""

    def cells(rng, row, edge):
        return [value(random.Random(str(node))) for node in edge]

    return cells


def twice(value):
    return lambda rng, row, edge: [value(rng), value(rng)]


EXTRAS = {
    ("id",): lambda rng, row, edge: [row],
    ("nr",): lambda rng, row, edge: [row + 1],
    ("weight",): lambda rng, row, edge: [rng.randint(1, 9)],
    ("length",): lambda rng, row, edge: [round(rng.uniform(0, 9), 2)],
    ("stamp",): lambda rng, row, edge: [1_600_000_000 + 20 * (row // 3)],
    ("setting",): lambda rng, row, edge: [rng.choice(["home", "work", "school"])],
    ("source",): lambda rng, row, edge: [rng.choice(["curated", "screen"])],
    ("active",): lambda rng, row, edge: [rng.randint(0, 1)],
    ("name",): lambda rng, row, edge: [f"line {row}"],
    ("from", "to"): twice(day),
    ("start", "end"): lambda rng, row, edge: [20 * row, 20 * row + 40],
    ("RATE_A", "RATE_B"): twice(lambda rng: rng.choice([100, 150, 200, 250, 300])),
    ("phase1", "phase2"): twice(lambda rng: rng.choice("RST")),
    ("x1", "x2"): of_the_ends(lambda rng: round(rng.uniform(0, 9), 3)),
    ("y1", "y2"): of_the_ends(lambda rng: rng.randint(0, 999)),
    ("from_zone", "to_zone"): of_the_ends(lambda rng: rng.choice(["north", "south", "east"])),
    ("kv_1", "kv_2"): of_the_ends(lambda rng: rng.choice([110, 220, 380])),
}


def random_edges(rng, count=None):
    count = count or rng.randint(8, 60)
    label = rng.choice([str, lambda node: str(node + 1), lambda node: str(1400 + 13 * node), "N{}x".format])
    graph = nx.gnm_random_graph(count, int(count * rng.uniform(1.2, 3)), seed=rng.randrange(10**6))
    edges = [[label(node) for node in edge] for edge in graph.edges]
    return [rng.sample(edge, 2) for edge in rng.sample(edges, len(edges))] if rng.random() < 0.5 else edges


def random_table(rng, edges):
    names, rows = list(rng.choice(END_NAMES)), [list(edge) for edge in edges]
    for extra in rng.sample(list(EXTRAS), rng.randint(1, 5)):
        if set(names).isdisjoint(extra):
            names += extra
            for number, row in enumerate(rows):
                row += EXTRAS[extra](rng, number, row[:2])
    order = rng.sample(range(len(names)), len(names))
    return [[row[column] for column in order] for row in [names, *rows]]


def write(path, rng, table):
    with open(path, "w", newline="") as file:
        quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC])
        csv.writer(file, delimiter=rng.choice(",;\t"), quoting=quoting).writerows(table)
    return path


def edge_set(graph):
    return {frozenset(str(graph.labels[node]) for node in edge) for edge in graph.edge_array().tolist()}


def is_read(source, edges, seed):
    """False for a refusal, one of whose remedies must then give the graph."""
    wanted = set(map(frozenset, edges))
    try:
        graph = read_graph(source)
    except InputError as error:
        offers = [re.findall(r"\w+", offer) for offer in re.findall(r"columns=('[^']*'|\(.*?\))", str(error))]
        assert any(edge_set(read_graph(source, columns=offer)) == wanted for offer in offers), (seed, error)
        return False
    assert edge_set(graph) == wanted, (seed, graph.origin.columns)
    return True


@pytest.mark.parametrize("as_frame", [False, True])
def test_shuffled_columns_under_a_header(tmp_path, as_frame):
    read = []
    for seed in range(100 if as_frame else 300):
        rng = random.Random(seed)
        table = random_table(rng, edges := random_edges(rng))
        source = pd.DataFrame(table[1:], columns=table[0]) if as_frame else write(tmp_path / "t", rng, table)
        read.append(is_read(source, edges, seed))
    assert sum(read) > 0.8 * len(read)


def test_shuffled_columns_without_a_header(tmp_path):
    """Small whole numbers beside numbered nodes are left out: nothing could tell those from the ends."""
    extras = [("id",), ("length",), ("stamp",), ("setting",), ("from", "to"), ("x1", "x2")]
    for seed in range(200):
        rng = random.Random(seed)
        edges, chosen = random_edges(rng), rng.sample(extras, rng.randint(1, 3))
        rows = [
            edge + [c for key in chosen for c in EXTRAS[key](rng, n, edge)] for n, edge in enumerate(edges)
        ]
        order = rng.sample(range(len(rows[0])), len(rows[0]))
        is_read(write(tmp_path / "t", rng, [[row[column] for column in order] for row in rows]), edges, seed)


def test_a_table_longer_than_its_sample(tmp_path, monkeypatch):
    monkeypatch.setattr(layout, "_SAMPLE_SIZES", (1500, 10_000))
    read = []
    for seed in range(12):
        rng = random.Random(seed)
        edges = random_edges(rng, 1500)
        read.append(is_read(write(tmp_path / "t", rng, random_table(rng, edges)), edges, seed))
    assert sum(read) > 8
