"""The `verify` command."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from .. import options
from ..exits import FAILED, INFEASIBLE
from ..options import option
from ..terminal import notify, print_json


def verify(
    graph: options.GraphFile,
    result_file: Annotated[Path, typer.Argument(metavar="RESULT", help="A result in JSON.")],
    costs: Annotated[
        str | None, option("--costs", "FILE", "Use these costs, not those that the result records.")
    ] = None,
    keep: options.Keep = None,
    weights: Annotated[
        str | None, option("--weights", "FILE", "Use these weights, not those that the result records.")
    ] = None,
    format: options.Format = None,
    columns: options.Columns = None,
    encoding: options.Encoding = None,
    separator: options.Separator = None,
    sheet: options.Sheet = None,
    network: options.Network = None,
    nodes: options.Nodes = None,
    as_json: options.Json = False,
) -> None:
    """Rescore a result with igraph and check its claims."""
    import cnp_islands
    from cnp_islands.options.keywords import Reading

    from ..views.wording import amount, goal

    result = cnp_islands.Result.load(result_file)
    reading = Reading(
        format=format,
        columns=columns,
        encoding=encoding,
        separator=separator,
        sheet=sheet,
        network=network,
        nodes=nodes,
    )
    verdict = cnp_islands.verify(graph, result, costs=costs, keep=keep, weights=weights, **reading)
    if as_json:
        print_json({"format_version": 1, "ok": verdict.ok, **asdict(verdict)})
    elif verdict.ok:
        print(f"Verified {goal(result.variant, result.limit, result.model)}.")
        deleting = f"deleting {len(result.deleted):,} of the {result.model.element}s"
        print(f"Objective {amount(result.objective)}, {deleting}.")
        if verdict.unchecked:
            print(f"Its bound of {amount(result.bound)} is not vouched for: verify does not repeat a proof.")
    for problem in verdict.problems:
        notify(f"not verified: {problem}")
    if not verdict.ok:
        raise typer.Exit(FAILED)
    if not verdict.feasible:
        notify("the result is truthful, but its answer does not meet the limit")
        raise typer.Exit(INFEASIBLE)
