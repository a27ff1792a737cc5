"""The nodes that must not be deleted."""

import os
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cnp_islands.errors import InputError
from cnp_islands.formats.node_data.names import NodeIndex, node_numbers
from cnp_islands.formats.node_data.node_table import names_nodes, node_column, open_node_file
from cnp_islands.formats.tables.cells import COMMENT_MARKS, find_separator, split_rows, split_words, unquoted
from cnp_islands.formats.text.document import Document
from cnp_islands.graph import Graph


def read_keep(source: Any, graph: Graph) -> NDArray[np.bool_]:
    """Which nodes are protected, from None, a file or an iterable of nodes."""
    keep = np.zeros(graph.nodes, dtype=np.bool_)
    if isinstance(source, str | os.PathLike):
        document, index = open_node_file(source, graph), NodeIndex(graph)
        for line, name in _names(document, index):
            if (node := index.find(name)) is None:
                raise document.error(index.why_unknown(name), line)
            keep[node] = True
    elif isinstance(source, Iterable):
        nodes = list(source)
        # True equals 1, so a mask would quietly protect nodes 0 and 1.
        if any(isinstance(node, bool | np.bool_) for node in nodes):
            raise InputError("keep takes the nodes themselves, not True or False for each")
        keep[node_numbers(graph, nodes)] = True
    elif source is not None:
        raise InputError(f"keep takes a file or a collection of nodes, not a {type(source).__name__}")
    return keep


def _names(document: Document, index: NodeIndex) -> Iterator[tuple[int, str]]:
    whole = {line: unquoted(text.strip()) for line, text in document.lines()}
    # A line that is a node as it stands is not split, whatever commas or marks it holds.
    others = [(line, text) for line, text in document.lines() if whole[line] not in index]
    yield from ((line, name) for line, name in whole.items() if name in index)
    others = [(line, text) for line, text in others if not _is_comment(text, index)]
    separator = find_separator(Document(document.name, "\n".join(text for _, text in others), ""))
    rows = list(split_rows(document, others, separator))
    for position, row in enumerate(rows[:30]):
        names = [whole[row.line]] if separator is None and names_nodes(whole[row.line]) else row.cells
        if any(cell in index for cell in row.cells):
            break
        if any(map(names_nodes, names)):
            rows = rows[position + 1 :]
            if len(names) > 1:
                column = node_column(names, rows, index)
                yield from ((row.line, "".join(row.cells[column : column + 1])) for row in rows)
                return
            break
    for line, cells, _ in rows:
        if separator is None and not any(cell in index for cell in cells):
            yield line, whole[line]
            continue
        for cell in filter(None, cells):
            words = split_words(cell)
            is_list = cell not in index and all(word in index for word in words)
            yield from ((line, name) for name in (words if is_list else [cell]))


def _is_comment(text: str, index: NodeIndex) -> bool:
    first = text.replace(",", " ").replace(";", " ").split()[:1]
    return bool(first) and first[0].startswith(COMMENT_MARKS) and first[0] not in index
