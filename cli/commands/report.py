"""The `report` command."""

from pathlib import Path
from typing import Annotated

import typer

from ..options import option
from ..terminal import notify

FORMATS = {"--output": "HTML", "--csv": "CSV", "--graphml": "GraphML", "--geojson": "GeoJSON"}


def report(
    result: Annotated[
        Path,
        typer.Argument(
            metavar="RESULT", help="The JSON of a solve, curve, compare or order; a run or campaign folder."
        ),
    ],
    output: Annotated[Path | None, option("--output", "FILE", "Write a self-contained HTML page.")] = None,
    csv: Annotated[
        Path | None, option("--csv", "FILE", "Write a row for each node, or link, as CSV.")
    ] = None,
    graphml: Annotated[
        Path | None, option("--graphml", "FILE", "Write the annotated graph, for Gephi or Cytoscape.")
    ] = None,
    geojson: Annotated[
        Path | None,
        option("--geojson", "FILE", "Write nodes and links by longitude and latitude, for a GIS."),
    ] = None,
    graph: Annotated[str | None, option("--graph", "FILE", "The graph, if its file has moved.")] = None,
    nodes: Annotated[
        str | None, option("--nodes", "TABLE", "A table of nodes, such as their coordinates.")
    ] = None,
) -> None:
    """Turn a result into an HTML page, CSV, GraphML or GeoJSON."""
    from cnp_islands.report import write_report
    from cnp_islands.storage.extensions import broken_promise

    paths = dict(zip(FORMATS, (output, csv, graphml, geojson), strict=True))
    for name, path in paths.items():
        if path and (warning := broken_promise(name, path, FORMATS)):
            notify(f"warning: {warning}")
    write_report(result, output, graph, csv=csv, graphml=graphml, geojson=geojson, nodes=nodes)
    notify("wrote " + ", ".join(str(path) for path in paths.values() if path))
