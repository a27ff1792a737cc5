"""Graph files and foreign graph objects, read into a Graph."""

import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cnp_islands.errors import InputError
from cnp_islands.graph import Graph, Origin

__all__ = ["node_numbers", "read_costs", "read_graph", "read_keep", "read_text"]


def read_text(path: str | os.PathLike[str], encoding: str | None = None) -> str:
    try:
        data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    return data.decode(encoding or "utf-8-sig").replace("\r\n", "\n")


def read_graph(
    source: Any,
    *,
    format: str | None = None,
    columns: str | Sequence[str] | None = None,
    encoding: str | None = None,
) -> Graph:
    if isinstance(source, Graph):
        return source
    if not isinstance(source, str | os.PathLike):
        pairs = [(edge[0], edge[1]) for edge in source]
        return _build(sorted({node for pair in pairs for node in pair}), pairs)
    rows = [row for line in read_text(source).split("\n") if (row := line.split()) and row[0] not in "c#%"]
    if rows[0][0] == "p":
        kind, pairs = "dimacs", [(row[1], row[2]) for row in rows[1:]]
    elif len(rows[0]) == 1:
        kind, pairs = "classic", [(row[0][:-1], head) for row in rows[1:] for head in (row[0][:-1], *row[1:])]
    else:
        kind, pairs = "edgelist", [(row[0], row[1]) for row in rows]
    labels = sorted({node for pair in pairs for node in pair}, key=lambda label: (len(label), label))
    path = None if source == "-" else os.path.abspath(source)
    return replace(_build(labels, pairs), origin=Origin(kind, path, "utf-8"))


def _build(labels: Sequence[Hashable], pairs: Iterable[tuple[Hashable, Hashable]]) -> Graph:
    number = {label: node for node, label in enumerate(labels)}
    return Graph.from_edges(labels, [(number[tail], number[head]) for tail, head in pairs])


def node_numbers(graph: Graph, labels: Iterable[Hashable]) -> NDArray[np.int32]:
    number = {str(label): node for node, label in enumerate(graph.labels)}
    try:
        return np.array([number[str(label)] for label in labels], dtype=np.int32)
    except KeyError as error:
        raise InputError(f"node {error} is not in the graph") from None


def read_costs(source: Any, graph: Graph) -> NDArray[np.float64]:
    if source is None:
        return np.ones(graph.nodes)
    if isinstance(source, str | os.PathLike):
        source = read_text(source).split()
    if isinstance(source, Mapping):
        costs = np.ones(graph.nodes)
        costs[node_numbers(graph, source)] = list(source.values())
        return costs
    if len(source) != graph.nodes:
        raise InputError(f"{len(source)} costs for {graph.nodes} nodes")
    return np.array(source, dtype=np.float64)


def read_keep(source: Any, graph: Graph) -> NDArray[np.bool_]:
    keep = np.zeros(graph.nodes, dtype=np.bool_)
    if isinstance(source, str | os.PathLike):
        source = read_text(source).split()
    if source is not None:
        keep[node_numbers(graph, source)] = True
    return keep
