"""What deleting each node costs. A node that is not given a cost costs 1."""

import math
import os
from collections.abc import Iterable, Set
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cnp_islands.errors import InputError
from cnp_islands.formats.node_data.cost_file import read_cost_file
from cnp_islands.formats.node_data.names import node_numbers
from cnp_islands.formats.node_data.node_files import frame_document, is_frame, read_node_file
from cnp_islands.formats.read_options import node_table_file
from cnp_islands.formats.text.wording import counted, listed, quoted
from cnp_islands.graph import Graph
from cnp_islands.progress import Listener, Notice, log_notices


def read_costs(source: Any, graph: Graph, progress: Listener = log_notices) -> NDArray[np.float64]:
    """One cost a node, from None, a file, a node attribute's name, a data frame, a mapping or a sequence."""
    costs = np.ones(graph.nodes)
    if source is None:
        return costs
    given = _given_costs(source, graph)
    costs[list(given)] = list(given.values())
    with np.errstate(over="ignore"):
        if not np.isfinite(costs.sum()):
            raise InputError("the costs are too large to add up; scale them down")
    if len(given) < graph.nodes:
        names = listed(label for node, label in enumerate(graph.labels) if node not in given)
        count = counted(graph.nodes - len(given), "node")
        progress(
            Notice(f"no cost is given for {count} of {graph.nodes:,}, so each costs 1: {names}", warning=True)
        )
    return costs


def _given_costs(source: Any, graph: Graph) -> dict[int, float]:
    if isinstance(source, str | os.PathLike):
        return _from_name(os.fspath(source), graph)
    if is_frame(source):
        return read_cost_file(frame_document(source, "the frame of costs"), graph)
    if hasattr(source, "items"):  # a mapping or a pandas Series
        given = dict(source.items())
        return dict(zip(node_numbers(graph, given).tolist(), map(_cost, given.values(), given), strict=True))
    if (
        not isinstance(source, Iterable)
        or isinstance(source, Set | bytes)
        or getattr(source, "shape", None) == ()
    ):
        raise InputError(
            "costs takes a file, an attribute's name, a data frame, a mapping or a sequence, "
            f"not a {type(source).__name__}"
        )
    values = list(source)
    if len(values) != graph.nodes:
        raise InputError(f"{counted(len(values), 'cost')} for {counted(graph.nodes, 'node')}")
    return dict(enumerate(map(_cost, values, graph.labels)))


def _from_name(name: str, graph: Graph) -> dict[int, float]:
    exists = name == "-" or node_table_file(name) is not None
    alike = [known for known in graph.attributes if known.casefold() == name.casefold()]
    attribute = name if name in alike else next(iter(alike), None)
    if attribute is None:
        if graph.attributes and not exists:
            known = listed(graph.attributes)
            raise InputError(f"--costs {quoted(name)} is neither a file nor a node attribute ({known})")
        return read_node_file(
            name, graph.origin.options.get("encoding"), partial(read_cost_file, graph=graph)
        )
    if exists:
        raise InputError(
            f"--costs {quoted(name)} is both a file and a node attribute; write ./ before a file"
        )
    values = enumerate(graph.attributes[attribute])
    return {node: _cost(value, graph.labels[node]) for node, value in values if value is not None}


def _cost(value: Any, label: object) -> float:
    try:
        cost = float(value)
    except (TypeError, ValueError, OverflowError):
        cost = math.nan
    if not 0 <= cost < math.inf:
        raise InputError(
            f"the cost of node {quoted(label)} is {quoted(value)}, not a finite number from 0 up"
        )
    return cost
