"""The `prove` command."""

from pathlib import Path
from typing import Annotated

import typer

from .. import options
from ..options import option, time_option


def prove(
    graph: options.GraphFile,
    result_file: Annotated[Path, typer.Argument(metavar="RESULT", help="A result in JSON.")],
    time: Annotated[float | None, time_option("--time", "Time for the proof. Default: 60 s.")] = None,
    costs: Annotated[
        str | None, option("--costs", "FILE", "The result's costs, if it does not hold them all.")
    ] = None,
    backend: options.Backend = None,
    address: options.Address = None,
    format: options.Format = None,
    columns: options.Columns = None,
    encoding: options.Encoding = None,
    separator: options.Separator = None,
    sheet: options.Sheet = None,
    network: options.Network = None,
    nodes: options.Nodes = None,
    output: options.Output = None,
    report: options.Report = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Say how far from optimal a result can be.

    Gives the result with a bound that no answer betters, and with a better answer if one turns up.
    RESULT is left as it is, unless --output names it.
    """
    import cnp_islands
    from cnp_islands.options.keywords import Reading
    from cnp_islands.rereading import reread_graph

    from ..delivery import Delivery, check_report
    from ..inputs import files_read, is_pipe
    from ..views.progress import watching

    reading = Reading(
        format=format,
        columns=columns,
        encoding=encoding,
        separator=separator,
        sheet=sheet,
        network=network,
        nodes=nodes,
    )
    delivery = Delivery(output, report, as_json)
    delivery.check(*files_read(graph, {**reading, "costs": costs}))
    check_report(report, result_file)
    result, in_memory = cnp_islands.Result.load(result_file), None
    with watching(quiet=quiet) as progress:
        if report and (is_pipe(graph) or any(reading.values())):
            in_memory = reread_graph(result.graph, graph, progress, reading)
        result = cnp_islands.prove(
            in_memory or graph,
            result,
            time=time,
            costs=costs,
            backend=backend,
            address=address,
            progress=progress,
            **reading,
        )
    delivery.hand_over(result, in_memory)
