"""From a path to a Graph: unpack, decode, detect, read."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from cnp_islands.errors import InputError
from cnp_islands.formats.detection import detect_format
from cnp_islands.formats.draft import Draft
from cnp_islands.formats.node_data.joining import with_nodes
from cnp_islands.formats.parts import EDGE_PART, only_part
from cnp_islands.formats.picking import find_part, pick
from cnp_islands.formats.read_options import ReadOptions
from cnp_islands.formats.readers.adjacency import read_adjacency_list, read_edge_index, read_sif
from cnp_islands.formats.readers.classic import read_classic
from cnp_islands.formats.readers.dimacs import read_dimacs
from cnp_islands.formats.readers.edge_table import read_edge_table
from cnp_islands.formats.readers.gexf import read_gexf
from cnp_islands.formats.readers.gml import read_gml
from cnp_islands.formats.readers.graphml import read_graphml
from cnp_islands.formats.readers.json_graph import read_json
from cnp_islands.formats.readers.matpower import read_matpower
from cnp_islands.formats.readers.matrix import read_matrix
from cnp_islands.formats.readers.matrix_market import read_matrix_market
from cnp_islands.formats.readers.metis import read_metis
from cnp_islands.formats.readers.pajek import read_pajek
from cnp_islands.formats.readers.tntp import read_tntp
from cnp_islands.formats.readers.ucinet import read_ucinet
from cnp_islands.formats.tables.cells import find_separator
from cnp_islands.formats.text.bundles import Bundle, open_source
from cnp_islands.formats.text.decoding import decode
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.wording import prefixed, quoted
from cnp_islands.graph import Graph, Origin

_TABLES = ("edgelist", "csv", "tsv", "excel")
_WITH_CELLS = (*_TABLES, "matrix", "adjlist", "edgeindex")
_READERS: dict[str, Callable[[Document], Draft]] = {
    "matrix": lambda document: read_matrix(document, find_separator(document)),
    "adjlist": read_adjacency_list,
    "edgeindex": read_edge_index,
    "classic": read_classic,
    "dimacs": read_dimacs,
    "metis": read_metis,
    "mtx": read_matrix_market,
    "gml": read_gml,
    "graphml": read_graphml,
    "gexf": read_gexf,
    "sif": read_sif,
    "tntp": read_tntp,
    "matpower": read_matpower,
    "json": read_json,
}
_READERS_OF_SEVERAL: dict[str, Callable[[Document, str | None], Draft]] = {
    "pajek": read_pajek,
    "dl": read_ucinet,
}
FORMATS = (*_TABLES, *_READERS, *_READERS_OF_SEVERAL)
_REMEDY = "name its encoding with --encoding (such as cp1250, cp1251 or shift_jis), or save it as UTF-8"


class _Found(NamedTuple):
    document: Document
    kind: str
    draft: Draft
    bundle: Bundle | None = None  # the innermost that holds the document


def read_file(path: str, options: ReadOptions) -> Graph:
    if options.format and options.format.lower() not in FORMATS:
        raise InputError(f"unknown --format {quoted(options.format)}; choose from {', '.join(FORMATS)}")
    source = open_source(path, partial(decode, encoding=options.encoding, remedy=_REMEDY))
    document, kind, draft, bundle = _read_source(source, options)
    document.check_size(None, nodes=len(draft.labels))
    graph = draft.to_graph()
    document.check_size(None, edges=graph.edges)
    origin = Origin(
        kind,
        path=os.path.abspath(path) if path != "-" and os.path.isfile(path) else None,
        encoding=document.encoding,
        columns=draft.columns,
        options=options.recorded(),
    )
    own = (prefixed(document.name, notice) for notice in graph.notices)
    graph = replace(graph, origin=origin, notices=(*document.notices, *own))
    return graph if options.nodes is None else with_nodes(graph, options.nodes, bundle)


def _read_source(source: Document | Bundle, options: ReadOptions) -> _Found:
    if isinstance(source, Document):
        return _read_document(source, options)
    names, option = list(source.parts), "sheet" if source.is_workbook else "network"
    wanted = options.sheet if source.is_workbook else options.network
    # In an archive of one file, --network is for that file.
    if wanted is not None and (source.is_workbook or len(names) > 1 or find_part(names, wanted) is not None):
        name = names[pick(source.name, option, names, wanted)]
        rest = replace(options, sheet=None) if source.is_workbook else replace(options, network=None)
        found = _read_source(source.parts[name](), rest)
    else:
        name, found = only_part(source, partial(_read_source, options=options), EDGE_PART, f"--{option} ")
        if len(names) > 1:
            found.draft.notices.insert(0, f"read as the only one of {len(names):,} that holds a graph")
    return found._replace(bundle=found.bundle or source)


def _read_document(document: Document, options: ReadOptions) -> _Found:
    if options.sheet is not None:
        raise document.error("--sheet is for a workbook, and this is not one")
    if not document.text or document.text.isspace():
        raise document.no_graph("the file is empty")
    is_sheet = document.separator is not None
    if options.separator and not is_sheet:
        document = replace(document, separator=options.separator)
    kind = (options.format or "").lower()
    if kind in ("", "excel"):
        kind = detect_format(document, table_expected=options.columns is not None)
    for option, given, formats in (
        ("--columns", options.columns, _TABLES),
        ("--separator", options.separator, _WITH_CELLS),
        ("--network", options.network, tuple(_READERS_OF_SEVERAL)),
    ):
        if given and kind not in formats:
            raise document.error(
                f"{option} is for the formats {', '.join(formats)}, and this is read as {kind}"
            )
    if kind in _TABLES:
        separator = document.separator or ("\t" if kind == "tsv" else find_separator(document))
        separator = None if separator == " " else separator or ("," if kind == "csv" else None)
        draft = read_edge_table(document, separator, options.columns)
        kind = "excel" if is_sheet else {None: "edgelist", "\t": "tsv"}.get(separator, "csv")
    elif kind in _READERS:
        draft = _READERS[kind](document)
    else:
        draft = _READERS_OF_SEVERAL[kind](document, options.network)
    if not draft.labels:
        raise document.no_graph("holds no nodes")
    return _Found(document, kind, draft)
