"""What `curve` and `compare` both do: check the outputs, watch the search, and hand over what it found."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

import typer

from cnp_islands.analysis.comparisons import Comparison
from cnp_islands.analysis.curves import Curve
from cnp_islands.errors import InputError
from cnp_islands.formats import load_graph
from cnp_islands.graph import Graph
from cnp_islands.options.settings_file import merge_options
from cnp_islands.report import write_report

from .analysis_view import print_findings
from .delivery import check_report, check_target
from .progress import watching
from .terminal import notify, print_json


def run_analysis(
    analyse: Callable[..., Curve | Comparison],
    *,
    graph: str,
    output: Path | None,
    csv: Path | None,
    report: Path | None,
    as_json: bool,
    quiet: bool,
    **keywords: Any,
) -> NoReturn:
    merged = merge_options(keywords, keywords["config"])
    used = [graph, keywords["config"], merged.get("costs"), merged.get("keep"), merged.get("nodes")]
    for option, path in (("--output", output), ("--csv", csv)):
        if path:
            check_target(option, path, *used)
            used.append(path)
    check_report(report, *used)

    in_memory: Graph | None = None
    with watching(quiet=quiet) as progress:
        if (csv or report) and not Path(graph).is_file():  # a pipe cannot be read a second time
            in_memory = load_graph(graph, merged, progress)
        findings = analyse(in_memory or graph, **keywords, progress=progress)

    try:
        if output:  # first, since a terminal may be gone
            findings.save(output)
    except InputError as error:
        print_json(findings.to_dict())
        raise InputError(f"{error}; the whole answer is on standard output") from None
    if as_json:
        print_json(findings.to_dict())
    else:
        print_findings(findings)
    if findings.error:
        notify(f"error: {findings.error}; these are the best answers found before that")
    if report and findings.stopped_by == "SIGTERM":
        notify("note: no report was written, as SIGTERM asks for a quick exit")
        report = None
    if csv or report:
        write_report(findings, report, in_memory, csv=csv)
    raise typer.Exit(findings.exit_code)
