"""Finding what a report is about: the stored result, and the graph that it was made for."""

import os
from typing import Any

from cnp_islands.analysis.comparisons import Comparison
from cnp_islands.analysis.curves import Curve
from cnp_islands.campaign.folder import SUMMARY
from cnp_islands.campaign.summary import Summary, load_summary
from cnp_islands.errors import InputError
from cnp_islands.formats import read_text
from cnp_islands.graph import Graph
from cnp_islands.progress import Listener
from cnp_islands.records import GraphRecord
from cnp_islands.rereading import lost_node_table, reread_graph
from cnp_islands.result import Result
from cnp_islands.storage.atomic import StrPath
from cnp_islands.storage.versioned import parse_json

Subject = Result | Curve | Comparison | Summary


def load_subject(source: Subject | StrPath) -> Subject:
    if isinstance(source, Subject):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"cannot report on a {type(source).__name__}: give a result or the path of its JSON")
    path = os.path.join(source, SUMMARY) if os.path.isdir(source) else os.fspath(source)
    data = parse_json(read_text(path), path)
    match data.get("kind") if isinstance(data, dict) else None:
        case "curve":
            return Curve.from_dict(data, path)
        case "compare":
            return Comparison.from_dict(data, path)
        case "campaign":
            return load_summary(path)
    return Result.from_dict(data, path)


def matching_graph(
    record: GraphRecord, given: Any, nodes: Any = None, progress: Listener | None = None
) -> Graph:
    """The graph that was solved: the one given, or else the recorded file."""
    if given is None and record.path is None:
        raise InputError("the result's graph was not read from a file: give it with --graph")
    if given is None and not os.path.isfile(str(record.path)):
        raise InputError(f"the graph is no longer at {record.path}: give its new place with --graph")
    try:
        graph = reread_graph(record, record.path if given is None else given, progress, {"nodes": nodes})
    except InputError as error:
        if nodes is None and lost_node_table(record):
            raise InputError(f"{error}; give the new place of the table of nodes with --nodes") from None
        if given is not None or nodes is not None:
            raise
        raise InputError(
            f"the graph can no longer be read ({error}): give the original with --graph"
        ) from None
    if graph.fingerprint == record.fingerprint:
        return graph
    difference = record.contrast(graph)
    if given is None:
        raise InputError(f"{record.path} has changed ({difference}): give the original with --graph")
    raise InputError(f"--graph is not the graph that was solved: {difference}")
