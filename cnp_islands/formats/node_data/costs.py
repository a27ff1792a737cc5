"""What deleting each node costs. A node that is not given a cost costs 1."""

import math
import os
from collections.abc import Iterable, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cnp_islands.errors import InputError
from cnp_islands.formats.node_data.cost_file import read_cost_file
from cnp_islands.formats.node_data.names import node_numbers
from cnp_islands.formats.text.wording import counted, listed, quoted
from cnp_islands.graph import Graph


def read_costs(source: Any, graph: Graph) -> NDArray[np.float64]:
    """One cost a node, from None, a file, a node attribute's name, a mapping or a sequence."""
    costs = np.ones(graph.nodes)
    if isinstance(source, str | os.PathLike):
        costs = _from_name(os.fspath(source), graph)
    elif hasattr(source, "items"):  # a mapping or a pandas Series
        given = dict(source.items())
        costs[node_numbers(graph, given)] = [_cost(value, label) for label, value in given.items()]
    elif (
        isinstance(source, Iterable)
        and not isinstance(source, Set | bytes)
        and getattr(source, "shape", None) != ()
    ):
        values = list(source)
        if len(values) != graph.nodes:
            raise InputError(f"{counted(len(values), 'cost')} for {counted(graph.nodes, 'node')}")
        costs[:] = list(map(_cost, values, graph.labels))
    elif source is not None:
        raise InputError(
            f"costs takes a file, an attribute's name, a mapping or a sequence, not a {type(source).__name__}"
        )
    with np.errstate(over="ignore"):
        if not np.isfinite(costs.sum()):
            raise InputError("the costs are too large to add up; scale them down")
    return costs


def _from_name(name: str, graph: Graph) -> NDArray[np.float64]:
    exists = name == "-" or (os.path.exists(name) and not os.path.isdir(name))
    alike = [known for known in graph.attributes if known.casefold() == name.casefold()]
    attribute = name if name in alike else next(iter(alike), None)
    if attribute is None:
        if graph.attributes and not exists:
            known = listed(graph.attributes)
            raise InputError(f"--costs {quoted(name)} is neither a file nor a node attribute ({known})")
        return read_cost_file(name, graph)
    if exists:
        raise InputError(
            f"--costs {quoted(name)} is both a file and a node attribute; write ./ before a file"
        )
    values = zip(graph.attributes[attribute], graph.labels, strict=True)
    return np.array([1.0 if value is None else _cost(value, label) for value, label in values])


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
