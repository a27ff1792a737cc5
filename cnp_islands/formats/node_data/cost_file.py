"""Cost files: rows of a node and its cost, or one cost a line for nodes that are numbered."""

import math
import re

from cnp_islands.formats.node_data.names import NodeIndex
from cnp_islands.formats.node_data.node_files import heads_nodes, node_column
from cnp_islands.formats.tables.cells import Row, find_separator, is_number, split_rows
from cnp_islands.formats.tables.column_names import simplified
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.wording import counted, listed, quoted
from cnp_islands.formats.typed_values import comma_is_decimal
from cnp_islands.graph import Graph

_COST_COLUMNS = (r"costs?", r".*cost.*", r"(node)?(weights?|prices?|values?)")  # the surest first


def read_cost_file(document: Document, graph: Graph) -> dict[int, float]:
    """The cost of each node that is given one."""
    index = NodeIndex(graph.labels)
    header, rows = _split_header(_rows(document, graph, index), index)
    if not rows:
        raise document.no_graph("holds no costs")
    if not any(any(row.cells[1:]) for row in ([header] if header else rows[:1])):
        nodes, column = _nodes_by_position(document, graph, index, len(rows)), 0
        width = 1
    else:
        width = len(header.cells) if header else 2
        names, column = _columns(document, header, rows, index)
        nodes = [_node(document, row, names, index) for row in rows]
    for row in rows:
        if any(row.cells[width:]):
            cause = f"expected {counted(width, 'cell')}, found {listed(row.cells)}"
            raise document.error(f"{cause}; write costs like 1234.5, and name any further columns", row.line)
    given: dict[int, float] = {}
    for row, node, cost in zip(rows, nodes, _numbers(document, rows, column), strict=True):
        if given.setdefault(node, cost) != cost:
            raise document.error(f"node {quoted(graph.labels[node])} already has another cost", row.line)
    return given


def _rows(document: Document, graph: Graph, index: NodeIndex) -> list[Row]:
    def split(separator: str | None) -> list[Row]:
        rows = split_rows(document, document.lines(), separator)
        return [row for row in rows if not row.marked or row.cells[0] in index]

    separator = find_separator(document)
    rows = split(separator)
    if separator != "," or '"' in document.text:
        return rows
    # "0,5" is node 0 with cost 5, unless a line has no comma or the first parts repeat.
    column = split(";")
    numbers = sum(bool(is_number(row.cells[0])) for row in column)
    if numbers != graph.nodes or len(column) > numbers + (len(rows[0].cells) == 1):
        return rows
    if any(len(row.cells) == 1 for row in rows) or len({row.cells[0] for row in rows}) < len(rows):
        return column
    if not all(row.cells[0] in index for row in rows):
        raise document.error(
            "could be costs with decimal commas, or pairs 'node,cost' with a node that is not in the "
            "graph; add the header 'node,cost', or write decimal points"
        )
    return rows


def _split_header(rows: list[Row], index: NodeIndex) -> tuple[Row | None, list[Row]]:
    """The header is the last row before any node or number, if it names a cost or has no other reading."""
    if rows and rows[0].cells == ["", "0"]:  # how pandas heads a Series that has no name
        return rows[0], rows[1:]
    start = next(
        (
            position
            for position, row in enumerate(rows)
            if any(cell in index for cell in row.cells) or all(is_number(cell) for cell in row.cells if cell)
        ),
        len(rows),
    )
    for position in reversed(range(min(start + 1, len(rows)))):
        cells = rows[position].cells
        named = _cost_column(cells) is not None or any(map(heads_nodes, cells))
        if named and not any(map(is_number, cells)):
            return rows[position], rows[position + 1 :]
    if start and not any(char.isdigit() for cell in rows[start - 1].cells[1:] for char in cell):
        return rows[start - 1], rows[start:]
    return None, rows


def _cost_column(names: list[str]) -> int | None:
    for pattern in _COST_COLUMNS:
        found = [column for column, name in enumerate(names) if re.fullmatch(pattern, simplified(name))]
        if found:
            return found[0] if len(found) == 1 else None
    return None


def _columns(document: Document, header: Row | None, rows: list[Row], index: NodeIndex) -> tuple[int, int]:
    if header is None:
        return 0, 1
    names = header.cells
    cost = _cost_column(names)
    if cost is None:
        filled = [column for column, name in enumerate(names) if name]
        if len(filled) > 2:
            raise document.error(
                f"cannot tell which of {listed(names)} is the cost; name it 'cost'", header.line
            )
        cost = filled[0] if heads_nodes(names[filled[-1]]) else filled[-1]
    return node_column(names, rows, index, besides=cost), cost


def _node(document: Document, row: Row, column: int, index: NodeIndex) -> int:
    name = "".join(row.cells[column : column + 1])
    if (node := index.find(name)) is None:
        raise document.error(index.why_unknown(name) if name else "the row names no node", row.line)
    return node


def _nodes_by_position(document: Document, graph: Graph, index: NodeIndex, count: int) -> list[int]:
    first = int("0" not in index)
    nodes = [node for number in range(graph.nodes) if (node := index.find(str(first + number))) is not None]
    if len(nodes) < graph.nodes:
        raise document.error(
            "names no nodes, and the graph's do not count from 0 or 1; write rows 'node,cost'"
        )
    if count != graph.nodes:
        raise document.error(
            f"{counted(count, 'cost')} for {counted(graph.nodes, 'node')}", document.last_line
        )
    return nodes


def _numbers(document: Document, rows: list[Row], column: int) -> list[float]:
    cells = ["".join(row.cells[column : column + 1]) for row in rows]
    has_decimal_commas = comma_is_decimal(cells)
    numbers = []
    for row, cell in zip(rows, cells, strict=True):
        if not is_number(cell):
            raise document.error(f"the cost {quoted(cell)} is not a plain number like 1234.5", row.line)
        if "," in cell and not has_decimal_commas:
            cause = (
                f"the comma in {quoted(cell)} could mark decimals or thousands; write all costs like 1234.5"
            )
            raise document.error(cause, row.line)
        numbers.append(float(cell.replace(",", ".")))
        if not 0 <= numbers[-1] < math.inf:
            raise document.error(f"the cost {quoted(cell)} is negative or too large", row.line)
    return numbers
