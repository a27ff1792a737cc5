"""Reading the graph of a stored result again, as it was read then."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from cnp_islands.errors import InputError
from cnp_islands.formats import announce, load_graph
from cnp_islands.formats.read_options import node_table_file
from cnp_islands.graph import Graph
from cnp_islands.progress import Listener
from cnp_islands.records import GraphRecord


def reread_graph(
    record: GraphRecord, source: Any, progress: Listener | None = None, given: Mapping[str, Any] | None = None
) -> Graph:
    """The first reading that gives the recorded graph; or else the likeliest, for the caller to compare.

    Options that are `given` overrule the recorded ones.
    """
    given = {name: value for name, value in (given or {}).items() if value is not None}
    if isinstance(source, Graph):
        return source
    outcomes: list[Graph | InputError] = []
    for options in _ways(record, source, given):
        try:
            outcomes.append(graph := load_graph(source, options))
        except InputError as error:
            outcomes.append(error)
            continue
        if graph.fingerprint == record.fingerprint:
            outcomes = [graph]
            break
    # A table of nodes that is gone explains the difference better than the counts would.
    graphs = [outcome for outcome in outcomes if isinstance(outcome, Graph) and not lost_node_table(record)]
    if isinstance(outcome := next(iter(graphs), outcomes[0]), InputError):
        raise outcome
    if progress:
        announce(outcome, progress)
    return outcome


def lost_node_table(record: GraphRecord) -> str | None:
    nodes = record.options.get("nodes", "")
    return nodes if os.path.isabs(nodes) and not node_table_file(nodes) else None


def _ways(record: GraphRecord, source: Any, given: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    recorded = dict(record.options)
    is_path = isinstance(source, str | os.PathLike)
    if is_path and (lost := lost_node_table(record)):
        beside = str(Path(source).parent / os.path.basename(lost))  # moved along with the graph
        recorded["nodes"] = beside if node_table_file(beside) else lost
    ways: list[dict[str, Any]] = [recorded]
    if not is_path or os.path.isfile(source):  # a pipe can be read only once
        # A copy in another format needs other options, and another version may have chosen other columns.
        ways += [{"nodes": recorded["nodes"]}] if "nodes" in recorded else []
        ways += [{}, recorded | {"columns": record.columns}] if record.columns else [{}]
    ways = [way | dict(given) for way in ways]
    return (way for place, way in enumerate(ways) if way.keys() not in [w.keys() for w in ways[:place]])
