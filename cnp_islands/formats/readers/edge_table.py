"""Tables with an edge to a row: edge lists, CSV and TSV, with the headers of SNAP and KONECT."""

import re
from itertools import takewhile

import numpy as np
from numpy.typing import NDArray

from cnp_islands.formats.draft import Draft
from cnp_islands.formats.numbering import LabelCodes
from cnp_islands.formats.tables.cells import COMMENT_MARKS
from cnp_islands.formats.tables.edge_rows import EdgeRows
from cnp_islands.formats.tables.layout import Layout, find_layout
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.wording import counted, listed, quoted

KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_KONECT_COUNTS = re.compile(r"%\s*(\d{1,30})(?:\s+(\d{1,30})\s+\d+)?\s*$")
_SNAP_COUNTS = re.compile(r"\bnodes:\s*(\d{1,30})[\s,;]+edges:\s*(\d{1,30})", re.IGNORECASE)
_WHOLE_NUMBER = re.compile(r"\d{1,15}\.0+|\d\.\d+e\+(0\d|1[0-4])")


def read_edge_table(document: Document, separator: str | None, columns: tuple[str, str] | None) -> Draft:
    top = takewhile(lambda item: item[1].strip()[:1] in ("", *COMMENT_MARKS), document.lines())
    comments = [(line, text.strip()) for line, text in top if text.strip()]
    konect = KONECT.match(comments[0][1]) if comments else None
    promise = _promised_edges(document, comments, bool(konect))
    layout = find_layout(document, separator, columns or (("1", "2") if konect else None))
    rows = EdgeRows(document, layout)
    ends = rows.read()
    if promise:
        document.check_complete(len(ends) // 2, promise[1], "edge", promise[0])
    if not len(ends):
        raise document.error("holds no edges")

    notices = []
    if layout.title_lines:
        notices.append(f"skipped {counted(layout.title_lines, 'title line')} above the table")
    if skipped := rows.lines_without_nodes:
        notices.append(f"skipped {counted(len(skipped), 'row')} with no nodes, from line {skipped[0]}")
    if _drop_decimal_points(ends, rows.codes):
        notices.append("read ids like 12.0 as whole numbers")
    if not (layout.header or layout.chosen or promise):
        notices += _doubt_first_row(document, layout, ends, rows.codes)
    if konect and konect[1] == "bip":
        ends = _name_sides(ends, rows.codes)
        notices.append("bipartite: nodes of the first column are named L1, L2, ..., the others R1, R2, ...")
    draft = rows.codes.draft(ends)
    draft.notices = notices + _doubt_words_among_numbers(ends, rows.codes)
    draft.columns, draft.other_columns = layout.names, layout.other_columns
    draft.directed = any(re.match(r"%\s*asym\b|#\s*directed\b", text, re.IGNORECASE) for _, text in comments)
    return draft


def _promised_edges(
    document: Document, comments: list[tuple[int, str]], konect: bool
) -> tuple[int, int] | None:
    """The line that gives the number of edges, and that number."""
    for line, text in comments:
        if counts := _SNAP_COUNTS.search(text):
            nodes, edges = counts.groups()
        elif konect and (counts := _KONECT_COUNTS.match(text)):
            edges, nodes = counts.groups("0")
        else:
            continue
        document.check_size(line, nodes=int(nodes), edges=int(edges))
        return line, int(edges)
    return None


def _drop_decimal_points(ends: NDArray[np.int64], codes: LabelCodes) -> bool:
    """pandas and NumPy write ids as floats, at times in one column only, which would double the nodes."""
    if not codes.texts or not all(_WHOLE_NUMBER.fullmatch(text) for text in codes.texts):
        return False
    values = np.array([float(text) for text in codes.texts])
    if (values % 1).any():
        return False
    ends[ends < 0] = values[~ends[ends < 0]]
    return True


def _doubt_first_row(
    document: Document, layout: Layout, ends: NDArray[np.int64], codes: LabelCodes
) -> list[str]:
    first, rest = ends[:2], ends[2:]
    if len(rest) < 4:
        return []
    nodes, edges = first.tolist()
    counts_fit = edges == len(rest) // 2 and rest.min() >= 0 and nodes - 1 <= rest.max() <= nodes
    if counts_fit and (edges >= 10 or edges > rest.max()):
        raise document.error(
            f"'{nodes} {edges}' could be an edge or the numbers of nodes and edges; put # before it "
            "to skip it, or give --columns 1,2 to read it as an edge",
            layout.first_line,
        )
    if layout.surely_headless or first.max() >= 0 or np.isin(first, rest).any():
        return []
    names = [codes.texts[~code] for code in first]
    doubt = f"{listed(names)} occur nowhere else and may be column names"
    remedy = f"give --columns {quoted(','.join(names))} if they are"
    if layout.separator:
        raise document.error(f"{doubt}; {remedy}, or --columns 1,2 if they are nodes", layout.first_line)
    return [f"read line {layout.first_line} as an edge, though {doubt}; {remedy}"]


def _doubt_words_among_numbers(ends: NDArray[np.int64], codes: LabelCodes) -> list[str]:
    words = ends[ends < 0]
    if not 0 < len(words) <= max(2, len(ends) // 100) < len(ends) // 2:
        return []
    return [f"all nodes are whole numbers except {listed(codes.texts[~code] for code in np.unique(words))}"]


def _name_sides(ends: NDArray[np.int64], codes: LabelCodes) -> NDArray[np.int64]:
    """Both sides of a bipartite KONECT file count from 1."""
    sides = []
    for prefix, side in zip("LR", ends.reshape(-1, 2).T, strict=True):
        ids, positions = np.unique_inverse(side)
        names = [f"{prefix}{code if code >= 0 else codes.texts[~code]}" for code in ids.tolist()]
        sides.append(codes.encode(names)[positions])
    return np.column_stack(sides).ravel()
