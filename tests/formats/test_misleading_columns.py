"""One graph, written among shuffled and misleading columns, gives that graph or a refusal; never another."""

import csv
import random
import re

import pandas as pd
import pytest
from made_up_tables import random_table, usual_table

from cnp_islands.errors import InputError
from cnp_islands.formats import read_graph
from cnp_islands.formats.tables import layout


def write(path, table, seed):
    rng = random.Random(seed)
    with open(path, "w", newline="") as file:
        quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC])
        writer = csv.writer(file, delimiter=rng.choice(",;\t"), quoting=quoting)
        writer.writerows([table.header, *table.rows] if table.header else table.rows)
    return path


def edge_set(graph):
    return {frozenset(str(graph.labels[node]) for node in edge) for edge in graph.edge_array().tolist()}


def right_answers(table):
    """Without a header, nothing tells ids from first columns that only give each node another number."""
    yield set(map(frozenset, table.edges))
    for ends in (table.ends, table.ends[::-1]) if not table.header else ():
        names = {(row[end], row[first]) for row in table.rows for first, end in enumerate(ends)}
        if len(names) == len(dict(names)) == len(set(dict(names).values())):
            yield {frozenset(map(str, row[:2])) for row in table.rows}


def is_read(source, table, seed):
    """False for a refusal, one of whose remedies must then give the graph."""
    wanted = list(right_answers(table))
    try:
        graph = read_graph(source)
    except InputError as error:
        offers = [re.findall(r"\w+", offer) for offer in re.findall(r"columns=('[^']*'|\(.*?\))", str(error))]
        assert any(edge_set(read_graph(source, columns=offer)) in wanted for offer in offers), (seed, error)
        return False
    assert edge_set(graph) in wanted, (seed, graph.origin.columns)
    return True


@pytest.mark.parametrize(("make", "least"), [(random_table, 0.85), (usual_table, 0.95)])
def test_tables_are_read_rightly_or_refused(tmp_path, make, least):
    tables = {seed: make(seed) for seed in range(500)}
    read = [is_read(write(tmp_path / "t", table, seed), table, seed) for seed, table in tables.items()]
    assert sum(read) > least * len(read)


def test_frames_are_too():
    tables = {seed: table for seed in range(500, 650) if (table := random_table(seed)).header}
    read = [is_read(pd.DataFrame(one.rows, columns=one.header), one, seed) for seed, one in tables.items()]
    assert sum(read) > 0.85 * len(read)


def test_a_table_longer_than_its_sample(tmp_path, monkeypatch):
    monkeypatch.setattr(layout, "_SAMPLE_SIZES", (1500, 10_000))
    tables = {seed: random_table(seed, nodes=1500) for seed in range(16)}
    assert (
        sum(is_read(write(tmp_path / "t", table, seed), table, seed) for seed, table in tables.items()) > 10
    )
