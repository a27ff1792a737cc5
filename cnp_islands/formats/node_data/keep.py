"""The nodes that must not be deleted."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cnp_islands.errors import InputError
from cnp_islands.formats.node_data.names import NodeIndex, node_numbers
from cnp_islands.formats.node_data.node_files import (
    frame_document,
    heads_nodes,
    is_frame,
    node_column,
    read_node_file,
)
from cnp_islands.formats.tables.cells import (
    COMMENT_MARKS,
    Row,
    find_separator,
    split_rows,
    split_words,
    unquoted,
)
from cnp_islands.formats.tables.column_names import names_nodes
from cnp_islands.formats.text.document import Document
from cnp_islands.graph import Graph

_NO = ("false", "no", "0", "0.0", "", "none", "nan")
_YES_OR_NO = {*_NO, "true", "yes", "1", "1.0", "x"}


def read_keep(source: Any, graph: Graph) -> NDArray[np.bool_]:
    """Which nodes are protected, from None, a file, a frame, some nodes, or a mapping to True or False."""
    keep = np.zeros(graph.nodes, dtype=np.bool_)
    if source is None:
        return keep
    read = partial(_read_document, index=NodeIndex(graph.labels))
    if isinstance(source, str | os.PathLike):
        keep[read_node_file(source, graph.origin.options.get("encoding"), read)] = True
    elif is_frame(source):
        keep[read(frame_document(source, "the frame of nodes to keep"))] = True
    elif isinstance(source, Mapping) or (hasattr(source, "items") and all(map(_is_flag, source))):
        given = dict(source.items())
        keep[node_numbers(graph, given)] = list(map(_means_yes, given.values()))
    elif isinstance(source, Iterable):
        nodes = list(source)
        # True equals 1, so a mask would quietly protect nodes 0 and 1.
        if any(map(_is_flag, nodes)):
            raise InputError("keep takes the nodes themselves, not True or False for each")
        keep[node_numbers(graph, nodes)] = True
    else:
        raise InputError(f"keep takes a file or a collection of nodes, not a {type(source).__name__}")
    return keep


def _is_flag(value: object) -> bool:
    return isinstance(value, bool | np.bool_)


def _means_yes(value: object) -> bool:
    """Anything but a plain no: a mapping may also give a reason, or a node's attributes."""
    return str(value).lower() not in _NO


def _read_document(document: Document, index: NodeIndex) -> list[int]:
    nodes = []
    for line, name in _names(document, index):
        if (node := index.find(name)) is None:
            raise document.error(index.why_unknown(name), line)
        nodes.append(node)
    return nodes


def _names(document: Document, index: NodeIndex) -> Iterator[tuple[int, str]]:
    whole = {line: unquoted(text.strip()) for line, text in document.lines()}
    # A line that is a node as it stands is not split, whatever commas or marks it holds.
    others = [(line, text) for line, text in document.lines() if whole[line] not in index]
    yield from ((line, name) for line, name in whole.items() if name in index)
    others = [(line, text) for line, text in others if not _is_comment(text, index)]
    separator = find_separator(replace(document, text="\n".join(text for _, text in others)))
    rows = list(split_rows(document, others, separator))
    for position, row in enumerate(rows[:30]):
        names = [whole[row.line]] if separator is None and heads_nodes(whole[row.line]) else row.cells
        if any(cell in index for cell in row.cells):
            break
        if any(map(heads_nodes, names)):
            rows = rows[position + 1 :]
            if len(names) > 1:
                yield from _from_table(names, rows, index)
                return
            break
    for line, cells, *_ in rows:
        if separator is None and not any(cell in index for cell in cells):
            yield line, whole[line]
            continue
        for cell in filter(None, cells):
            words = split_words(cell)
            is_list = cell not in index and all(word in index for word in words)
            yield from ((line, name) for name in (words if is_list else [cell]))


def _from_table(names: list[str], rows: list[Row], index: NodeIndex) -> Iterator[tuple[int, str]]:
    """A column like 'keep' may say yes or no for each node."""

    def cell(row: Row, column: int) -> str:
        return "".join(row.cells[column : column + 1])

    verdicts = (column for column, name in enumerate(names) if heads_nodes(name) and not names_nodes(name))
    verdict = next((c for c in verdicts if all(cell(row, c).lower() in _YES_OR_NO for row in rows)), None)
    column = node_column(names, rows, index, besides=verdict)
    return (
        (row.line, cell(row, column)) for row in rows if verdict is None or _means_yes(cell(row, verdict))
    )


def _is_comment(text: str, index: NodeIndex) -> bool:
    first = text.replace(",", " ").replace(";", " ").split()[:1]
    return bool(first) and first[0].startswith(COMMENT_MARKS) and first[0] not in index
