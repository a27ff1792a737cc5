"""What `curve`, `compare` and `order` all do: check the outputs, watch the search, hand over the answer."""

from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

import typer

from cnp_islands.analysis.comparisons import Comparison
from cnp_islands.analysis.curves import Curve
from cnp_islands.errors import InputError
from cnp_islands.formats import load_graph
from cnp_islands.graph import Graph
from cnp_islands.options.keywords import Studying
from cnp_islands.options.settings_file import merge_options
from cnp_islands.ordering import Order
from cnp_islands.progress import Listener
from cnp_islands.report import write_report

from .delivery import check_outputs, page_unless_hurried
from .inputs import files_read, is_pipe
from .terminal import notify, print_json
from .views.analysis import print_findings
from .views.order import print_order
from .views.progress import watching


def run_analysis(
    analyse: Callable[[Graph | str, Listener], Curve | Comparison | Order],
    graph: str,
    keywords: Studying,
    *,
    output: Path | None,
    csv: Path | None,
    report: Path | None,
    as_json: bool,
    quiet: bool,
) -> NoReturn:
    """`keywords` are those that `analyse` passes on."""
    config = keywords.get("config")
    merged = merge_options(keywords, config)
    check_outputs({"--output": output, "--csv": csv, "--report": report}, *files_read(graph, merged, config))

    in_memory: Graph | None = None
    with watching(quiet=quiet) as progress:
        if (csv or report) and is_pipe(graph):
            in_memory = load_graph(graph, merged, progress)
        findings = analyse(in_memory or graph, progress)

    try:
        if output:  # first, since a terminal may be gone
            findings.save(output)
    except InputError as error:
        print_json(findings.to_dict())
        raise InputError(f"{error}; the whole answer is on standard output") from None
    if as_json:
        print_json(findings.to_dict())
    elif isinstance(findings, Order):
        print_order(findings)
    else:
        print_findings(findings)
    if findings.error:
        notify(f"error: {findings.error}; these are the best answers found before that")
    report = page_unless_hurried(report, findings.stopped_by)
    if csv or report:
        write_report(findings, report, in_memory, csv=csv)
    raise typer.Exit(findings.exit_code)
