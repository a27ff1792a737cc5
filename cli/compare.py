"""The `compare` command."""

from pathlib import Path
from typing import Annotated, Any

from . import options
from .options import option


def compare(
    graph: options.GraphFile,
    budget: options.Budget = None,
    costs: options.Costs = None,
    keep: options.Keep = None,
    time: Annotated[float | None, option("--time", "SECONDS", "Search time for all three measures.")] = None,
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
        Path | None, option("--csv", "FILE", "Write each node, and who deletes it, as CSV.")
    ] = None,
    report: options.Report = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Solve for all three measures at one budget, and compare."""
    keywords: dict[str, Any] = dict(locals())

    import cnp_islands

    from .analysis_run import run_analysis

    run_analysis(cnp_islands.compare, **keywords)
