"""One graph, written as people's tools would write it: among other columns, which mislead."""

import random
from collections.abc import Callable
from typing import NamedTuple

import networkx as nx

KNOWN_ENDS = (
    "source/target from/to F_BUS/T_BUS bus0/bus1 node1/node2 protein_a/protein_b u/v caller/callee "
    "case_id/contact_id from_node_id/to_node_id"
)
UNKNOWN_ENDS = "station/next Abfahrt/Ankunft who/whom tf/gene amont/aval lender/borrower"
SYLLABLES = ["an", "bel", "cor", "du", "el", "fi", "go", "ha"]


class Table(NamedTuple):
    edges: list[list[str]]
    header: list[str] | None
    rows: list[list[object]]
    ends: tuple[int, int]


class Extra(NamedTuple):
    """Columns besides the ends. Their second names are in a language that the reader does not know."""

    names: str
    foreign: str
    cells: Callable  # of the dice, the row's number and its edge


def once(value):
    return lambda rng, row, edge: [value(rng)]


def twice(value):
    return lambda rng, row, edge: [value(rng), value(rng)]


def of_the_ends(value):
    """Two columns that say the same thing about each end, and so share values as the ends do."""
    return lambda rng, row, edge: [value(random.Random(node)) for node in edge]


def day(rng):
    return f"2021-03-{rng.randint(1, 9):02}"


EXTRAS = [
    Extra("id", "lfd", lambda rng, row, edge: [row]),
    Extra("nr", "ligne", lambda rng, row, edge: [row + 1]),
    Extra("name", "nom", lambda rng, row, edge: [f"line {row}"]),
    Extra("stamp", "zeit", lambda rng, row, edge: [1_600_000_000 + 20 * (row // 3)]),
    Extra("weight", "poids", once(lambda rng: rng.randint(1, 9))),
    Extra("count", "anzahl", once(lambda rng: 1 + int(rng.expovariate(0.1)))),
    Extra("score", "guete", once(lambda rng: rng.randint(150, 999))),
    Extra("year", "jahr", once(lambda rng: rng.randint(1990, 2020))),
    Extra("length", "laenge", once(lambda rng: round(rng.uniform(0, 9), 2))),
    Extra("active", "aktiv", once(lambda rng: rng.randint(0, 1))),
    Extra("setting", "lieu", once(lambda rng: rng.choice(["home", "work", "school"]))),
    Extra("source", "quelle", once(lambda rng: rng.choice(["curated", "screen"]))),
    Extra("from to", "ab bis", twice(day)),
    Extra("start end", "debut fin", lambda rng, row, edge: [20 * row, 20 * row + 40]),
    Extra("RATE_A RATE_B", "grenze_a grenze_b", twice(lambda rng: rng.choice([100, 150, 200, 250, 300]))),
    Extra("phase1 phase2", "leiter1 leiter2", twice(lambda rng: rng.choice("RST"))),
    Extra("x1 x2", "ost1 ost2", of_the_ends(lambda rng: round(rng.uniform(0, 9), 3))),
    Extra("y1 y2", "nord1 nord2", of_the_ends(lambda rng: rng.randint(0, 999))),
    Extra(
        "from_zone to_zone", "kreis1 kreis2", of_the_ends(lambda rng: rng.choice(["north", "south", "east"]))
    ),
    Extra("kv_1 kv_2", "spannung1 spannung2", of_the_ends(lambda rng: rng.choice([110, 220, 380]))),
]
SHAPES = [
    lambda n, seed: nx.gnm_random_graph(n, int(n * random.Random(seed).uniform(1.2, 3)), seed),
    lambda n, seed: nx.barabasi_albert_graph(n, 2, seed),
    lambda n, seed: nx.barabasi_albert_graph(n, 1, seed),
    lambda n, seed: nx.watts_strogatz_graph(n, 4, 0.1, seed),
    lambda n, seed: nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, n // 3)),
]
LABELS = [
    str,
    lambda node: str(node + 1),
    lambda node: str(1400 + 13 * node),
    "N{}x".format,
    lambda node: "".join(SYLLABLES[int(digit)] for digit in f"{node:03o}").title(),
]


def random_edges(rng, nodes):
    label, graph = rng.choice(LABELS), rng.choice(SHAPES)(nodes, rng.randrange(10**6))
    edges = [[label(node) for node in edge] for edge in graph.edges]
    return [rng.sample(edge, 2) for edge in rng.sample(edges, len(edges))] if rng.random() < 0.5 else edges


def usual_table(seed):
    """The ends come first, but may be of two kinds, repeat, or make a loop. Weights overlap the ids."""
    rng = random.Random(seed)
    edges = random_edges(rng, rng.choice([6, 9, 20, 60, 200]))
    if rng.random() < 0.2:
        edges = [[first, f"900{second}"] for first, second in edges]
    edges += rng.choices(edges, k=rng.choice([0, 0, 2, 3 * len(edges)]))
    edges += [[edges[0][0]] * 2] * (rng.random() < 0.2)
    extras = rng.sample(EXTRAS[:11], rng.randint(1, 2))
    rows = [edge + [one.cells(rng, number, edge)[0] for one in extras] for number, edge in enumerate(edges)]
    header = [*rng.choice(f"{KNOWN_ENDS} {UNKNOWN_ENDS}".split()).split("/"), *(one.names for one in extras)]
    return Table([edge for edge in edges if edge[0] != edge[1]], rng.choice([header, None]), rows, (0, 1))


def random_table(seed, nodes=None):
    """A third have no header. The ends come first, or side by side, or every column is shuffled."""
    rng = random.Random(seed)
    edges = random_edges(rng, nodes or rng.choice([rng.randint(9, 30), rng.randint(30, 150)]))
    is_foreign = rng.random() < 0.3
    names = rng.choice((UNKNOWN_ENDS if is_foreign else KNOWN_ENDS).split()).split("/")
    rows, groups = [list(edge) for edge in edges], []
    for extra in rng.sample(EXTRAS, rng.randint(1, 4)):
        own = (extra.foreign if is_foreign else extra.names).split()
        if set(names).isdisjoint(own):
            groups.append(range(len(names), len(names) + len(own)))
            names += own
            for number, row in enumerate(rows):
                row += extra.cells(rng, number, row[:2])
    style = rng.choice(["first", "together", "shuffled"])
    groups.insert(0 if style == "first" else rng.randint(0, len(groups)), range(2))
    order = [column for group in groups for column in group]
    if style == "shuffled":
        rng.shuffle(order)
    names, *rows = ([row[column] for column in order] for row in [names, *rows])
    return Table(edges, names if rng.random() < 2 / 3 else None, rows, (order.index(0), order.index(1)))
