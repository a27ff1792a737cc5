"""The `info` command: what a graph file holds and how it was read."""

import json
from typing import Annotated

import typer


def info(
    graph: Annotated[str, typer.Argument(help="Graph file, or - for standard input.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Show how a graph file is read, its counts and its three measures."""
    from cnp_islands.formats import read_graph

    read = read_graph(graph)
    print(json.dumps({"nodes": read.nodes, "edges": read.edges}) if as_json else read)
