"""The `demo` command."""

import shlex
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

from .. import options
from ..options import option
from ..terminal import notify

BUDGET = 60
SECONDS = 5.0


def demo(
    save: Annotated[
        Path | None, option("--save", "DIR", "Keep the town there as files, to try other commands on.")
    ] = None,
    time: options.Time = None,
    islands: options.Islands = None,
    seed: options.Seed = None,
    backend: options.Backend = None,
    output: options.Output = None,
    report: options.Report = None,
    csv: options.Csv = None,
    graphml: options.GraphMl = None,
    geojson: options.GeoJson = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Solve a generated street map, to see the solver at work."""
    import cnp_islands
    from cnp_islands.campaign.folder import make_folder
    from cnp_islands.formats import load_graph
    from cnp_islands.graph import Origin

    from ..delivery import Delivery, Exports
    from ..town import save_town
    from ..views.progress import watching

    with TemporaryDirectory() as scratch:
        make_folder(folder := save or Path(scratch))
        streets, crossings = save_town(folder)
        graph = load_graph(streets, {"nodes": crossings})
    if not save:
        graph = replace(graph, origin=Origin())
    delivery = Delivery(output, report, as_json, exports=Exports(csv, graphml, geojson))
    delivery.check(streets, crossings)
    if not quiet:
        if save:
            files = shlex.join([str(streets), "--nodes", str(crossings)])
            notify(f"Saved. Try next: cnp-islands solve {files} --weights load --budget 20")
        notify(f"A town has {graph.nodes:,} crossings. Which {BUDGET}, if closed, cut off the most trips?")
    with watching(quiet=quiet) as progress:
        result = cnp_islands.solve(
            graph,
            budget=BUDGET,
            time=SECONDS if time is None else time,
            islands=islands,
            seed=seed,
            backend=backend,
            progress=progress,
        )
    delivery.hand_over(result, graph)
