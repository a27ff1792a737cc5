"""GraphML in which every attribute keeps its type. igraph would write whole numbers as doubles."""

from collections.abc import Iterator, Mapping, Sequence
from numbers import Integral, Real
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from cnp_islands.graph import Graph
from cnp_islands.report.text import plain


def graphml_text(graph: Graph, attributes: Mapping[str, Sequence[object]]) -> str:
    return "\n".join(_lines(graph, attributes)) + "\n"


def _lines(graph: Graph, attributes: Mapping[str, Sequence[object]]) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    columns = [(_type_of(values), values) for values in attributes.values()]
    for key, (name, (kind, _)) in enumerate(zip(attributes, columns, strict=True)):
        yield f'<key id="d{key}" for="node" attr.name={quoteattr(plain(name))} attr.type="{kind}"/>'
    yield '<graph id="G" edgedefault="undirected">'
    for node in range(graph.nodes):
        data = (
            f'<data key="d{key}">{_text(values[node], kind)}</data>'
            for key, (kind, values) in enumerate(columns)
            if not _is_missing(values[node])
        )
        yield f'<node id="n{node}">{"".join(data)}</node>'
    yield from (f'<edge source="n{tail}" target="n{head}"/>' for tail, head in graph.edge_array().tolist())
    yield "</graph>\n</graphml>"


def _is_missing(value: object) -> bool:
    return value is None or value != value


def _type_of(values: Sequence[Any]) -> str:
    given = [value for value in values if not _is_missing(value)]
    if given and all(isinstance(value, bool | np.bool_) for value in given):
        return "boolean"
    if all(isinstance(value, Integral) for value in given):
        return "long" if all(abs(int(value)) < 2**63 for value in given) else "string"
    return "double" if all(isinstance(value, Real) for value in given) else "string"


def _text(value: Any, kind: str) -> str:
    if kind == "boolean":
        return "true" if value else "false"
    if kind == "double":
        return repr(float(value)).replace("inf", "INF")
    return str(int(value)) if kind == "long" else escape(plain(value))
