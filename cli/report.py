"""The `report` command."""

from pathlib import Path
from typing import Annotated

import typer

from .options import option
from .terminal import notify


def report(
    result: Annotated[
        Path, typer.Argument(metavar="RESULT", help="The JSON of a solve, curve, compare or campaign.")
    ],
    output: Annotated[Path | None, option("--output", "FILE", "Write a self-contained HTML page.")] = None,
    csv: Annotated[Path | None, option("--csv", "FILE", "Write a row for each node as CSV.")] = None,
    graphml: Annotated[
        Path | None, option("--graphml", "FILE", "Write the annotated graph, for Gephi or Cytoscape.")
    ] = None,
    graph: Annotated[str | None, option("--graph", "FILE", "The graph, if its file has moved.")] = None,
    nodes: Annotated[str | None, option("--nodes", "TABLE", "The table of nodes, if it has moved.")] = None,
) -> None:
    """Turn a result into an HTML page, CSV or GraphML."""
    from cnp_islands.report import write_report

    write_report(result, output, graph, csv=csv, graphml=graphml, nodes=nodes)
    notify("wrote " + ", ".join(str(path) for path in (output, csv, graphml) if path))
