"""The `order` command."""

from pathlib import Path
from typing import Annotated

import typer

from .. import options
from ..options import option


def order(
    graph: options.GraphFile,
    until: Annotated[
        str | None,
        option("--until", "SIZE", "The largest component to end at: a count or a percentage. Default: 10%."),
    ] = None,
    costs: options.Costs = None,
    keep: Annotated[str | None, option("--keep", "LIST|FILE", "Nodes that must not be deleted.")] = None,
    weights: options.Weights = None,
    # Taken only to say why they do not apply.
    links: Annotated[bool, typer.Option("--links", hidden=True)] = False,
    hops: Annotated[int | None, typer.Option("--hops", hidden=True)] = None,
    time: options.Time = None,
    epochs: options.Epochs = None,
    islands: options.Islands = None,
    seed: options.Seed = None,
    backend: options.Backend = None,
    address: options.Address = None,
    config: options.Config = None,
    format: options.Format = None,
    columns: options.Columns = None,
    encoding: options.Encoding = None,
    separator: options.Separator = None,
    sheet: options.Sheet = None,
    network: options.Network = None,
    nodes: options.Nodes = None,
    output: options.Output = None,
    csv: Annotated[Path | None, option("--csv", "FILE", "Write a row for each step as CSV.")] = None,
    report: options.Report = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Say which node to delete first, which second, and so on.

    For someone who acts step by step and may stop early. The order minimises the area under the largest
    component's share of the network, over the steps or, with --costs, over the cost spent.
    """
    import cnp_islands
    from cnp_islands.options.keywords import Reading, Studying

    from ..analysis_run import run_analysis

    reading = Reading(
        format=format, columns=columns, encoding=encoding, separator=separator, sheet=sheet, network=network
    )
    terms = Studying(nodes=nodes, costs=costs, keep=keep, weights=weights, links=links or None, hops=hops)
    search = Studying(time=time, epochs=epochs, islands=islands, seed=seed, backend=backend, address=address)
    keywords: Studying = {**reading, **terms, **search, "config": config}
    run_analysis(
        lambda source, progress: cnp_islands.order(source, until, progress=progress, **keywords),
        graph,
        keywords,
        output=output,
        csv=csv,
        report=report,
        as_json=as_json,
        quiet=quiet,
    )
