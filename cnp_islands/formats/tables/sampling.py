"""Rows from all over a table, as the top of a sorted one says little about the rest."""

from collections.abc import Iterator

from cnp_islands.formats.tables.cells import split_rows
from cnp_islands.formats.text.document import Document

_STRETCHES = 40


def spread_rows(document: Document, separator: str | None, first_line: int, size: int) -> list[list[str]]:
    """The cells of about `size` characters' worth of rows; of them all, if there are no more."""
    lines = (
        document.lines(first_line) if len(document.text) <= size else _stretches(document, first_line, size)
    )
    return [row.cells for row in split_rows(document, lines, separator) if not row.marked]


def _stretches(document: Document, first_line: int, size: int) -> Iterator[tuple[int, str]]:
    text, top = document.text, document.offset(first_line)
    step = (len(text) - top) // _STRETCHES + 1
    for start in range(top, len(text), step):
        # A stretch may begin and end inside a line, or inside a quoted cell.
        lines = text[start : start + min(size // _STRETCHES, step)].split("\n")[start > top : -1]
        yield from ((first_line, line) for line in lines if line.count('"') % 2 == 0)
