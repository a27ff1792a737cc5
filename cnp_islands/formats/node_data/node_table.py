"""What cost and keep files share: they name nodes, perhaps in a table under a title and a header."""

import os
import re

from cnp_islands.formats.node_data.names import NodeIndex
from cnp_islands.formats.tables.cells import Row
from cnp_islands.formats.tables.column_names import simplified
from cnp_islands.formats.text.decoding import open_document
from cnp_islands.formats.text.document import Document
from cnp_islands.graph import Graph

_NODE_COLUMN = re.compile(r"(node|vertex)?(ids?|names?|labels?)|nodes?|vertex|vertices|keep|protected")


def open_node_file(path: str | os.PathLike[str], graph: Graph) -> Document:
    # One that is not Unicode most likely comes from the same computer as the graph.
    encoding = graph.origin.options.get("encoding")
    code_page = None if encoding is None or encoding.lower().startswith("utf") else encoding
    return open_document(path, code_page=code_page).normalised()


def names_nodes(name: str) -> bool:
    return bool(_NODE_COLUMN.fullmatch(simplified(name)))


def node_column(header: list[str], rows: list[Row], index: NodeIndex, besides: int | None = None) -> int:
    """A Gephi table has both Id and Label, so the cells decide and the names break ties."""

    def fitness(column: int) -> tuple[bool, int]:
        known = sum(column < len(row.cells) and row.cells[column] in index for row in rows[:200])
        return names_nodes(header[column]), known * 2 + bool(header[column])

    return max((column for column in range(len(header)) if column != besides), key=fitness)
