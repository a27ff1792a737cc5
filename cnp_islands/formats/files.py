"""From a path to a Graph: decode, detect, read."""

import os
from collections.abc import Callable
from dataclasses import replace

from cnp_islands.errors import InputError
from cnp_islands.formats.detection import detect_format
from cnp_islands.formats.draft import Draft
from cnp_islands.formats.readers.adjacency import read_adjacency_list, read_sif
from cnp_islands.formats.readers.classic import read_classic
from cnp_islands.formats.readers.dimacs import read_dimacs
from cnp_islands.formats.readers.edge_table import read_edge_table
from cnp_islands.formats.readers.gexf import read_gexf
from cnp_islands.formats.readers.gml import read_gml
from cnp_islands.formats.readers.graphml import read_graphml
from cnp_islands.formats.readers.matrix import read_matrix
from cnp_islands.formats.readers.matrix_market import read_matrix_market
from cnp_islands.formats.readers.metis import read_metis
from cnp_islands.formats.readers.pajek import read_pajek
from cnp_islands.formats.tables.cells import find_separator
from cnp_islands.formats.text.decoding import open_document
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.wording import quoted
from cnp_islands.graph import Graph, Origin

_TABLES = ("edgelist", "csv", "tsv")
_READERS: dict[str, Callable[[Document], Draft]] = {
    "matrix": lambda document: read_matrix(document, find_separator(document)),
    "adjlist": read_adjacency_list,
    "classic": read_classic,
    "dimacs": read_dimacs,
    "metis": read_metis,
    "mtx": read_matrix_market,
    "pajek": read_pajek,
    "gml": read_gml,
    "graphml": read_graphml,
    "gexf": read_gexf,
    "sif": read_sif,
}
FORMATS = (*_TABLES, *_READERS)


def read_file(path: str, format: str | None, columns: tuple[str, str] | None, encoding: str | None) -> Graph:
    if format is not None and str(format).lower() not in FORMATS:
        raise InputError(f"unknown --format {quoted(format)}; choose from {', '.join(FORMATS)}")
    remedy = "name its encoding with --encoding (such as cp1250, cp1251 or shift_jis), or save it as UTF-8"
    document = open_document(path, encoding=encoding, remedy=remedy).normalised()
    if not document.text or document.text.isspace():
        raise document.error("the file is empty")
    kind, draft = _read_draft(document, format and format.lower(), columns)
    if not draft.labels:
        raise document.error("holds no nodes")
    document.check_size(None, nodes=len(draft.labels))
    graph = draft.to_graph()
    document.check_size(None, edges=graph.edges)

    options = {"format": format, "columns": columns and ",".join(columns), "encoding": encoding}
    origin = Origin(
        kind,
        path=os.path.abspath(path) if path != "-" and os.path.isfile(path) else None,
        encoding=document.encoding,
        columns=draft.columns,
        options={name: value for name, value in options.items() if value},
    )
    notices = (*document.notices, *(f"{document.name}: {notice}" for notice in graph.notices))
    return replace(graph, origin=origin, notices=notices)


def _read_draft(document: Document, format: str | None, columns: tuple[str, str] | None) -> tuple[str, Draft]:
    kind = format or detect_format(document, table_expected=columns is not None)
    if kind not in _TABLES:
        if columns:
            raise document.error(f"--columns is for edge lists, CSV and TSV, and this is read as {kind}")
        return kind, _READERS[kind](document)
    separator = "\t" if kind == "tsv" else find_separator(document)
    if kind == "csv" and separator is None:
        separator = ","
    draft = read_edge_table(document, separator, columns)
    return {None: "edgelist", "\t": "tsv"}.get(separator, "csv"), draft
