"""The `info` command: how a graph file is read, and what it holds."""

from dataclasses import asdict

from .. import options
from ..terminal import notify, print_json, safe


def info(
    graph: options.GraphFile,
    format: options.Format = None,
    columns: options.Columns = None,
    encoding: options.Encoding = None,
    separator: options.Separator = None,
    sheet: options.Sheet = None,
    network: options.Network = None,
    nodes: options.Nodes = None,
    as_json: options.Json = False,
) -> None:
    """Show how a graph is read, its size and its three measures."""
    from cnp_islands.formats import load_graph
    from cnp_islands.measures import MEASURES
    from cnp_islands.options.keywords import Reading
    from cnp_islands.scoring.exact import measure

    reading = Reading(
        format=format,
        columns=columns,
        encoding=encoding,
        separator=separator,
        sheet=sheet,
        network=network,
        nodes=nodes,
    )
    read = load_graph(graph, reading)
    for notice in read.notices:
        notify(f"note: {notice}")
    origin, degrees = read.origin, read.indptr[1:] - read.indptr[:-1]
    facts = {
        "format": origin.format,
        "encoding": origin.encoding,
        "columns": origin.columns,
        "node_attributes": tuple(read.attributes),
        "nodes": read.nodes,
        "edges": read.edges,
        "isolated_nodes": int((degrees == 0).sum()),
        "highest_degree": int(degrees.max()),
        **asdict(measure(read)),
    }
    if as_json:
        print_json({**facts, "fingerprint": read.fingerprint, "notices": read.notices})
        return
    labels: dict[str, str] = {name: one.label for name, one in MEASURES.items()}
    for name, value in facts.items():
        if value not in (None, ()):
            print(f"{labels.get(name, name.replace('_', ' ')):<19}{_shown(value)}")


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        return safe(", ".join(value))
    return f"{value:,}" if isinstance(value, int) else safe(value)
