"""The `compare` command."""

from pathlib import Path
from typing import Annotated

import typer

from .. import options
from ..options import option, time_option


def compare(
    graph: options.GraphFile,
    budget: options.Budget = None,
    costs: options.Costs = None,
    keep: options.Keep = None,
    weights: options.Weights = None,
    links: options.Links = False,
    hops: Annotated[int | None, typer.Option("--hops", hidden=True)] = None,  # to be refused with its reason
    time: Annotated[float | None, time_option("--time", "Search time for all three measures.")] = None,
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
    csv: Annotated[
        Path | None, option("--csv", "FILE", "Write each node or link, and who deletes it, as CSV.")
    ] = None,
    report: options.Report = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Solve for all three measures at one budget, and compare."""
    import cnp_islands
    from cnp_islands.options.keywords import Studying

    from ..analysis_run import run_analysis

    keywords = Studying(
        costs=costs,
        keep=keep,
        weights=weights,
        links=links or None,
        hops=hops,
        time=time,
        epochs=epochs,
        islands=islands,
        seed=seed,
        backend=backend,
        address=address,
        config=config,
        format=format,
        columns=columns,
        encoding=encoding,
        separator=separator,
        sheet=sheet,
        network=network,
        nodes=nodes,
    )
    run_analysis(
        lambda source, progress: cnp_islands.compare(source, budget=budget, progress=progress, **keywords),
        graph,
        keywords,
        output=output,
        csv=csv,
        report=report,
        as_json=as_json,
        quiet=quiet,
    )
