"""The `resume` command."""

from pathlib import Path
from typing import Annotated

import typer

from .. import options
from ..options import option, time_option


def resume(
    run_dir: Annotated[Path, typer.Argument(metavar="DIR", help="The --run-dir of an earlier solve.")],
    time: Annotated[
        float | None, time_option("--time", "Search this long from now. Default: the time left.")
    ] = None,
    epochs: Annotated[int | None, option("--epochs", "N", "Run this many epochs from now.")] = None,
    islands: Annotated[int | None, option("--islands", "N", "Go on with this many islands.")] = None,
    backend: options.Backend = None,
    address: options.Address = None,
    graph: Annotated[
        str | None, option("--graph", "FILE", "The graph, if its file has moved or changed.")
    ] = None,
    output: options.Output = None,
    report: options.Report = None,
    csv: options.Csv = None,
    graphml: options.GraphMl = None,
    geojson: options.GeoJson = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Continue a run from its checkpoints."""
    import cnp_islands

    from ..delivery import Delivery, Exports
    from ..views.progress import watching

    delivery = Delivery(output, report, as_json, run_dir, Exports(csv, graphml, geojson))
    delivery.check(graph)
    with watching(quiet=quiet) as progress:
        result = cnp_islands.resume(
            run_dir,
            time=time,
            epochs=epochs,
            islands=islands,
            backend=backend,
            address=address,
            graph=graph,
            progress=progress,
        )
    delivery.hand_over(result, graph)
