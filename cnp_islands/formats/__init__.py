"""Graph files and foreign graph objects, read into a Graph. Nothing here prints or loads Numba."""

import os
from collections.abc import Sequence
from typing import Any

from cnp_islands.errors import InputError
from cnp_islands.formats.files import FORMATS, read_file
from cnp_islands.formats.node_data.costs import read_costs
from cnp_islands.formats.node_data.keep import read_keep
from cnp_islands.formats.node_data.names import node_numbers
from cnp_islands.formats.objects import read_object
from cnp_islands.formats.tables.column_names import parse_columns
from cnp_islands.formats.text.decoding import read_text
from cnp_islands.formats.text.wording import printable
from cnp_islands.graph import Graph

__all__ = ["FORMATS", "node_numbers", "read_costs", "read_graph", "read_keep", "read_text"]


def read_graph(
    source: Any,
    *,
    format: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    encoding: str | None = None,
) -> Graph:
    """Read a simple undirected graph; its `notices` say what was dropped or assumed.

    `source` is a path, "-" for standard input, an igraph or NetworkX graph, a SciPy sparse matrix,
    a NumPy array of edges, a pandas frame or an iterable of pairs. The options overrule detection.
    """
    if isinstance(source, Graph):
        return source
    if not isinstance(source, str | os.PathLike):
        if format or encoding:
            raise InputError("format and encoding apply only to a file")
        return read_object(source, parse_columns(columns))
    path = os.fsdecode(source)
    try:
        return read_file(path, format, parse_columns(columns), encoding)
    except MemoryError:
        pass  # raised below, once the half-read graph has been let go
    raise InputError(f"{printable(path)}: too large for the memory available")
