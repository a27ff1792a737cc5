"""The rows of an edge table, turned into coded pairs of nodes."""

from collections.abc import Callable
from itertools import chain, compress

import numpy as np
from numpy.typing import NDArray

from cnp_islands.formats.numbering import LabelCodes
from cnp_islands.formats.tables.cells import SHEET_ERRORS, Row, is_number, split_rows
from cnp_islands.formats.tables.columns import MISSING_WORDS, is_footer
from cnp_islands.formats.tables.layout import Layout
from cnp_islands.formats.tables.plain_rows import PlainRows
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.wording import counted, quoted

_WIDEST_PLAIN_ROW = 200


class RowReader:
    def __init__(self, document: Document, layout: Layout) -> None:
        self.document, self.layout = document, layout
        self.codes = LabelCodes()
        self.lines_without_nodes: list[int] = []
        self._marked: list[Row] = []  # shaped like an edge, yet beginning like a comment
        self._unended_line = None if document.text.endswith("\n") else document.last_line

    def read(self, take_rows: Callable[[list[Row]], None] | None = None) -> NDArray[np.int64]:
        """`take_rows` is given the row of each edge, some at a time."""
        plain = PlainRows(self.layout, self.codes) if self.layout.width <= _WIDEST_PLAIN_ROW else None
        parts, count = [], 0
        for line, block in self.document.blocks(self.layout.first_line):
            ends = plain.read(block) if plain else None
            if ends is None or take_rows:
                found = list(
                    split_rows(self.document, enumerate(block.split("\n"), line), self.layout.separator)
                )
                if ends is None:
                    pairs = list(map(self._ends_of, found))
                    ends, found = self.codes.encode(chain.from_iterable(pairs)), list(compress(found, pairs))
                if take_rows:
                    take_rows(found)
            parts.append(ends)
            count += len(ends) // 2
            self.document.check_size(line, edges=count)
        marked = self._marked_edges(count)
        if take_rows:
            take_rows(marked)
        return np.concatenate(
            [*parts, self.codes.encode(row.cells[end] for row in marked for end in self.layout.ends)]
        )

    def _ends_of(self, row: Row) -> tuple[str, ...]:
        layout, cells = self.layout, row.cells
        if row.marked:
            if len(cells) == layout.width and cells[0].lstrip("#%/")[:1].strip():
                self._marked.append(row)
            return ()
        if cells == layout.header:  # exports joined end to end
            return ()
        if len(cells) != layout.width and not layout.chosen:
            self._check_odd_width(row)
        first, second = layout.ends
        tail, head = row.cell(first), row.cell(second)
        if layout.quotes_labels:
            tail, head = (
                "" if end in MISSING_WORDS and f'"{end}"' not in row.text else end for end in (tail, head)
            )
        if tail and head:
            return tail, head
        if not (tail or head) or is_footer(tail or head):
            self.lines_without_nodes.append(row.line)
            return ()
        if max(layout.ends) < len(cells):
            return tail, head  # an empty cell, unlike a short row, says that the end is missing
        column = quoted(layout.names[bool(tail)])
        raise self.document.error(
            f"the edge from {quoted(tail or head)} has no node in column {column}; mend or delete the row, "
            "or give --format adjlist if rows list neighbours",
            row.line,
        )

    def _check_odd_width(self, row: Row) -> None:
        layout, found = self.layout, len(row.cells)
        if found > layout.width and not any(row.cells[layout.width :]):
            return
        if found < layout.width and row.line == self._unended_line:
            raise self.document.error(
                f"cut short: the last row has {found} of {layout.width} cells", row.line
            )
        if found <= max(layout.ends) or (found < layout.width and layout.header and layout.separator):
            return
        raise self.document.error(
            f"{counted(found, 'cell')} where other rows have {layout.width}; put a label that holds the "
            f"separator in quotes, or give --columns {layout.ends[0] + 1},{layout.ends[1] + 1} to ignore "
            "other cells, or --format adjlist if rows list neighbours",
            row.line,
        )

    def _marked_edges(self, other_edges: int) -> list[Row]:
        """Judged last, as only the other rows tell "#python,#java" from an edge that is commented out."""
        rows = [row for row in self._marked if max(self.layout.ends) < len(row.cells)]
        seen = (*self.codes.texts, *(row.cells[max(self.layout.ends)] for row in rows))
        has_marks = any(label.startswith(("#", "%")) and label not in SHEET_ERRORS for label in seen)
        if has_marks or (rows and not other_edges):
            return [row for row in rows if all(row.cells[end] for end in self.layout.ends)]
        for row in rows:
            bare = row.cells[0].lstrip("#%/")
            is_header = [bare, *row.cells[1:]] == self.layout.header
            if self.codes.texts and bare not in self.codes and not is_number(bare) and not is_header:
                raise self.document.error(
                    f"{quoted(row.cells[0])} could begin a comment or an edge; put a space after the mark "
                    "of a comment, or a label in quotes",
                    row.line,
                )
        return []
