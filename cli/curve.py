"""The `curve` command."""

from pathlib import Path
from typing import Annotated, Any

from . import options
from .options import option


def curve(
    graph: options.GraphFile,
    measure: Annotated[str, option("--measure", "NAME", "pairs (default), largest or components.")] = "pairs",
    budget: Annotated[
        str | None, option("--budget", "K", "The largest budget: a number or a percentage.")
    ] = None,
    points: Annotated[int | None, option("--points", "N", "Even steps up to --budget. Default: 10.")] = None,
    budgets: Annotated[
        str | None, option("--budgets", "LIST", "Each budget instead, such as 10,20,5%.")
    ] = None,
    costs: options.Costs = None,
    keep: options.Keep = None,
    time: Annotated[float | None, option("--time", "SECONDS", "Search time for the whole curve.")] = None,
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
    keywords: dict[str, Any] = dict(locals())

    import cnp_islands

    from .analysis_run import run_analysis

    run_analysis(cnp_islands.curve, **keywords)
