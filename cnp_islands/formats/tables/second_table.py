"""Some exports put a table of nodes below the edges, after a blank line."""

import re
from dataclasses import replace
from itertools import islice

from cnp_islands.formats.tables.cells import split_rows
from cnp_islands.formats.tables.column_names import (
    is_usual_name,
    names_a_description,
    names_nodes,
    paired_names,
)
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.wording import Caution

_AFTER_GAP = re.compile(r"\n[ \t,;]*+\n([^\n]*+)")
_MOST_GAPS = 30


def without_second_table(document: Document, separator: str | None) -> tuple[Document, list[str]]:
    """The document up to that table, and a notice if there is one."""
    if separator is None:
        return document, []
    text = document.text
    for gap in islice(_AFTER_GAP.finditer(text), _MOST_GAPS):
        if gap[1].count('"') % 2:
            continue
        cells = [cell for row in split_rows(document, [(0, gap[1])], separator) for cell in row.cells if cell]
        if _heads_nodes(cells) and _holds_a_table(text[: min(gap.start(), 1 << 16)], separator):
            line = document.line_at(gap.start(1))
            notice = Caution(f"stopped at line {line}, where a table of nodes begins")
            return replace(document, text=text[: gap.start() + 1]), [notice]
    return document, []


def _heads_nodes(cells: list[str]) -> bool:
    describes = any(is_usual_name(cell) or names_a_description(cell) for cell in cells[1:])
    return describes and names_nodes(cells[0]) and not paired_names(cells)


def _holds_a_table(text: str, separator: str) -> bool:
    """As opposed to a title."""
    return sum(separator in line.strip(separator) for line in text.split("\n")) > 2
