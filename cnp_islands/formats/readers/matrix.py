"""Adjacency matrices as tables, with or without labels. An empty cell or a zero is no edge."""

from array import array
from collections.abc import Iterator
from itertools import chain, dropwhile

from cnp_islands.formats.draft import Draft
from cnp_islands.formats.numbering import counting_labels, in_label_order
from cnp_islands.formats.tables.cells import Row, is_number, split_rows
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.wording import counted, quoted

_NO_EDGE = {"", "0", "0.0", "-", "NA", "FALSE", "False", "false"}
_EDGE = {"1", "1.0", "x", "X", "TRUE", "True", "true"}


def looks_like_matrix(document: Document, sample: list[Row]) -> bool:
    rows = list(_below_title(iter(sample)))
    if len(rows) < 2:
        return False
    if names := _column_labels(rows[0], rows[1]):
        # In the edge list "a b 1, b c 1" too, the first row seems to label the second.
        if len(names) < 2 or any(_value(cell) is None for cell in rows[1].cells[1:]):
            return False
        return len(set(names) & {row.cells[0] for row in rows[1:]}) > 0.6 * (len(rows) - 1)
    width = len(rows[0].cells)
    if width < 3 or any(len(row.cells) != width for row in rows):
        return False
    values = {_value(cell) for row in rows for cell in row.cells}
    if None in values:
        return False
    if values <= {0, 1}:
        return width > 3 or len(rows) == 3
    if (
        len(rows) <= width
        and all(_value(row.cells[index]) == 0 for index, row in enumerate(rows))
        and (len(rows) == width or width > 9)
    ):
        raise document.error(
            "could be an adjacency matrix or an edge list; give --format matrix or --format edgelist",
            rows[0].line,
        )
    return False


def read_matrix(document: Document, separator: str | None) -> Draft:
    rows = _below_title(split_rows(document, document.lines(), separator))
    top = [row for _, row in zip(range(2), rows, strict=False)]
    if len(top) < 2:
        raise document.error("a matrix needs at least two rows")
    names = _column_labels(*top)
    labels = names or counting_labels(len(_trimmed(top[0].cells)), 0)
    numbers = {label: node for node, label in enumerate(labels)}
    if len(numbers) < len(labels) or "" in numbers:
        raise document.error("each column needs a label of its own", top[0].line)
    ends, weighted = array("q"), False
    done: set[int] = set()
    for line, cells, _ in chain(top[bool(names) :], rows):
        node = numbers.get(cells[0] if names else str(len(done)))
        if node is None or node in done:
            name = quoted(cells[0]) if names else len(done) + 1
            raise document.error(f"row {name} has no column of its own, so the matrix is not square", line)
        done.add(node)
        entries = cells[1:] if names else cells
        if len(entries) < len(labels) or any(entries[len(labels) :]):
            raise document.error(f"{counted(len(entries), 'value')} for {len(labels)} columns", line)
        for other, cell in [entry for entry in enumerate(entries) if entry[1] not in _NO_EDGE]:
            value = _value(cell)
            if value is None:
                raise document.error(
                    f"{quoted(cell)} in column {quoted(labels[other])} is not a number", line
                )
            if value:
                ends.extend((node, other))
                weighted |= value != 1
    document.check_complete(len(done), len(labels), "row", top[0].line)
    return in_label_order(Draft(labels, ends, weighted=weighted, mirrored=True))


def _below_title(rows: Iterator[Row]) -> Iterator[Row]:
    def is_comment(row: Row) -> bool:
        return row.marked and not (row.cells[0][1:2].isalpha() and all(map(is_number, row.cells[1:] or [""])))

    return dropwhile(lambda row: sum(map(bool, row.cells)) < 2, (row for row in rows if not is_comment(row)))


def _column_labels(first: Row, second: Row) -> list[str]:
    if len(first.cells) == len(second.cells) - 1:  # R writes no corner cell
        return _trimmed(first.cells)
    if is_number(first.cells[0]) or (first.cells[0] and first.cells[0] in _EDGE | _NO_EDGE):
        return []
    return _trimmed(first.cells[1:]) if sum(_value(cell) is not None for cell in second.cells[1:]) else []


def _trimmed(cells: list[str]) -> list[str]:
    return list(dropwhile(lambda cell: not cell, reversed(cells)))[::-1]


def _value(cell: str) -> float | None:
    if cell in _NO_EDGE or cell in _EDGE:
        return float(cell in _EDGE)
    return float(cell.replace(",", ".")) if is_number(cell) else None
