"""The `curve` command."""

from pathlib import Path
from typing import Annotated

from .. import options
from ..options import option, time_option


def curve(
    graph: options.GraphFile,
    measure: options.Measure = None,
    budget: Annotated[
        str | None, option("--budget", "K", "The largest budget: a number or a percentage.")
    ] = None,
    points: Annotated[int | None, option("--points", "N", "Even steps up to --budget. Default: 10.")] = None,
    budgets: Annotated[
        str | None, option("--budgets", "LIST", "Each budget instead, such as 10,20,5%.")
    ] = None,
    costs: options.Costs = None,
    keep: options.Keep = None,
    weights: options.Weights = None,
    links: options.Links = False,
    hops: options.Hops = None,
    time: Annotated[float | None, time_option("--time", "Search time for the whole curve.")] = None,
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
    csv: Annotated[Path | None, option("--csv", "FILE", "Write the table as CSV.")] = None,
    report: options.Report = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Show what each budget buys, beside the usual rankings."""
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
        lambda source, progress: cnp_islands.curve(
            source, measure, budget=budget, points=points, budgets=budgets, progress=progress, **keywords
        ),
        graph,
        keywords,
        output=output,
        csv=csv,
        report=report,
        as_json=as_json,
        quiet=quiet,
    )
