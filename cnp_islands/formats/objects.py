"""Graphs that are already in memory. Their libraries are never imported here: the caller has done that."""

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from numbers import Integral, Number
from typing import Any

import numpy as np

from cnp_islands.errors import InputError
from cnp_islands.formats import limits
from cnp_islands.formats.column_names import find_chosen, find_twins, find_usual, may_be_endpoint
from cnp_islands.formats.draft import Draft
from cnp_islands.formats.wording import listed, quoted
from cnp_islands.graph import Graph, Origin

_EDGES_OR_MATRIX = "give two nodes to a row, or wrap an adjacency matrix in scipy.sparse.csr_array"


def read_object(source: Any, columns: tuple[str, str] | None) -> Graph:
    if _is_instance(source, "pandas", "DataFrame"):
        kind, draft = "pandas", _from_frame(source, columns)
    elif columns:
        raise InputError("columns can be chosen only in a file or a pandas frame")
    elif _is_instance(source, "igraph", "Graph"):
        kind, draft = "igraph", _from_igraph(source)
    elif _is_instance(source, "networkx", "Graph"):
        kind, draft = "networkx", _from_networkx(source)
    elif _is_instance(source, "scipy.sparse", "sparray") or _is_instance(source, "scipy.sparse", "spmatrix"):
        kind, draft = "scipy", _from_sparse(source)
    elif isinstance(source, np.ndarray):
        kind, draft = "numpy", _from_array(np.asarray(source))
    elif (
        isinstance(source, Iterable)
        and not isinstance(source, bytes | Mapping)
        and not hasattr(source, "read")
    ):
        kind, draft = "python", _from_edges(source)
    else:
        raise InputError(
            f"cannot read a graph from a {type(source).__name__}; give a path, an igraph or NetworkX graph, "
            "a SciPy sparse matrix, a pandas frame, or pairs of nodes"
        )
    if not draft.labels:
        raise InputError("the graph has no nodes")
    return replace(draft.to_graph(), origin=Origin(kind, columns=draft.columns))


def _is_instance(source: object, module: str, name: str) -> bool:
    return isinstance(source, getattr(sys.modules.get(module), name, ()))


def _from_igraph(source: Any) -> Draft:
    attributes = {name: _plain(source.vs[name]) for name in source.vs.attributes()}
    ends = np.array(source.get_edgelist(), dtype=np.int64)
    weighted = "weight" in source.es.attributes()
    draft = Draft(range(source.vcount()), ends, source.is_directed(), weighted, attributes=attributes)
    if "name" in attributes:
        names = source.vs["name"]
        if all(isinstance(name, Hashable) for name in names) and len(set(names) - {None}) == len(names):
            draft.labels = names
        else:
            draft.notices.append(
                "some vertex names repeat or are missing, so nodes are named by their indexes"
            )
    return draft


def _from_networkx(source: Any) -> Draft:
    labels = list(source)
    if all(isinstance(label, Integral) for label in labels) and sorted(labels) == list(range(len(labels))):
        labels.sort()
    numbers = {label: node for node, label in enumerate(labels)}
    ends = np.fromiter((numbers[end] for edge in source.edges() for end in edge), dtype=np.int64)
    data = [source.nodes[label] for label in labels]
    names = dict.fromkeys(name for values in data for name in values)
    attributes = {str(name): _plain(values.get(name) for values in data) for name in names}
    weighted = any("weight" in values for *_, values in source.edges(data=True))
    return Draft(labels, ends, source.is_directed(), weighted, attributes=attributes)


def _plain(values: Iterable[object]) -> list[object]:
    """A Graph is sent to other processes, so it keeps no object that might not travel."""
    return [v if v is None or isinstance(v, str | Number) else f"<{type(v).__name__}>" for v in values]


def _from_sparse(source: Any) -> Draft:
    if source.ndim != 2 or source.shape[0] != source.shape[1]:
        raise InputError(f"an adjacency matrix must be square, and this one has the shape {source.shape}")
    if source.shape[0] > limits.MAX_NODES:
        raise InputError(f"{source.shape[0]:,} nodes, which is past the limit of {limits.MAX_NODES:,}")
    entries = source.tocoo()
    stored = entries.data != 0
    ends = np.column_stack([entries.row[stored], entries.col[stored]])
    return Draft(
        range(source.shape[0]), ends, weighted=bool((entries.data[stored] != 1).any()), mirrored=True
    )


def _from_array(array: Any) -> Draft:
    if (
        array.ndim != 2
        or array.shape[1] not in (2, 3)
        or (array.shape == (3, 3) and not array.diagonal().any())
    ):
        raise InputError(
            f"an array of the shape {array.shape} may not be a list of edges; {_EDGES_OR_MATRIX}"
        )
    pairs = array[:, :2]
    if pairs.dtype.kind == "f":
        whole = (np.abs(pairs) <= 2**53) & (pairs == np.floor(pairs))
        if not whole.all():
            raise InputError(
                f"edge {np.argwhere(~whole)[0, 0]} has a node that is missing or not a whole number"
            )
        pairs = pairs.astype(np.int64)
    if pairs.dtype.kind not in "iu":
        return _from_edges(array.tolist())
    labels, ends = np.unique_inverse(pairs)
    return Draft(labels.tolist(), ends, weighted=array.shape[1] == 3)


def _from_frame(frame: Any, columns: tuple[str, str] | None) -> Draft:
    names = [str(name) for name in frame.columns]
    if columns:
        ends = find_chosen(names, columns)
    elif len(names) > 2 and frame.index.equals(frame.columns):
        values = frame.fillna(0).to_numpy()
        if not all(isinstance(value, Number | np.bool_) for value in set(values.ravel().tolist())):
            raise InputError("the frame is labelled like an adjacency matrix, but holds more than numbers")
        weighted = not np.isin(values, (0, 1)).all()
        return Draft(frame.index.tolist(), np.argwhere(values), weighted=weighted, mirrored=True)
    else:
        likely = [column for column, name in enumerate(names) if len(names) == 2 or may_be_endpoint(name)]
        ends = (
            find_usual(names) or find_twins(names) or ((likely[0], likely[1]) if len(likely) == 2 else None)
        )
    if ends is None:
        raise InputError(f"choose the two ends of an edge with columns=, from {listed(names)}")
    pairs = frame.iloc[:, list(ends)]
    missing = pairs.isna().any(axis=1)
    if missing.any():
        raise InputError(f"row {quoted(missing.idxmax())} of the frame lacks a node")
    if all(isinstance(dtype, np.dtype) and dtype.kind == "i" for dtype in pairs.dtypes):
        draft = _from_array(pairs.to_numpy())
    else:
        draft = _from_edges(zip(pairs.iloc[:, 0].tolist(), pairs.iloc[:, 1].tolist(), strict=True))
    draft.columns, draft.other_columns = (names[ends[0]], names[ends[1]]), len(names) - 2
    return draft


def _from_edges(edges: Iterable[Any]) -> Draft:
    if isinstance(edges, list) and len(edges) == 3 and all(isinstance(row, list) for row in edges):
        diagonal = [row[index] for index, row in enumerate(edges) if len(row) == 3]
        if diagonal == [0, 0, 0]:
            raise InputError(f"these three rows may not be a list of edges; {_EDGES_OR_MATRIX}")
    numbers: dict[Any, int] = {}
    ends, weighted = [], False
    for index, edge in enumerate(edges):
        is_row = isinstance(edge, Sequence | np.ndarray | set | frozenset) and not isinstance(
            edge, str | bytes
        )
        if not is_row or len(edge) not in (2, 3):
            raise InputError(f"edge {index} is {quoted(edge)}, not a pair of nodes")
        weighted |= len(edge) == 3
        for node in tuple(edge)[:2]:
            if node is None or not isinstance(node, Hashable) or node != node:
                raise InputError(f"edge {index} has {quoted(node)} for a node")
            ends.append(numbers.setdefault(node, len(numbers)))
    draft = Draft(list(numbers), ends, weighted=weighted)
    with suppress(TypeError):  # nodes that cannot be compared stay in order of appearance
        return draft.renumbered([numbers[label] for label in sorted(numbers)])
    return draft
