"""Where an answer goes. Checked before the search, so that no search is made in vain."""

import os
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

import typer

from cnp_islands.errors import InputError
from cnp_islands.formats.read_options import node_table_file
from cnp_islands.graph import Graph
from cnp_islands.result import Result
from cnp_islands.storage.atomic import StrPath, check_writable
from cnp_islands.storage.extensions import broken_promise

from .terminal import notify
from .views.summary import print_summary

FORMATS = {
    "--output": "JSON",
    "--report": "HTML",
    "--csv": "CSV",
    "--graphml": "GraphML",
    "--geojson": "GeoJSON",
}


@dataclass(frozen=True)
class Exports:
    csv: Path | None
    graphml: Path | None
    geojson: Path | None

    def by_option(self) -> dict[str, Path | None]:
        return {"--csv": self.csv, "--graphml": self.graphml, "--geojson": self.geojson}


NO_EXPORTS = Exports(None, None, None)


@dataclass(frozen=True)
class Delivery:
    output: Path | None
    report: Path | None
    as_json: bool
    run_dir: StrPath | None = None
    exports: Exports | None = None  # None if the command offers none

    @property
    def needs_graph(self) -> bool:
        return any(self._views.values())

    @property
    def _views(self) -> dict[str, Path | None]:
        return {"--report": self.report, **(self.exports.by_option() if self.exports else {})}

    def check(self, *inputs: StrPath | None) -> None:
        check_outputs({"--output": self.output, **self._views}, *inputs)

    def check_graph(self, graph: Graph) -> None:
        if self.exports and self.exports.geojson:
            from cnp_islands.report import in_degrees

            in_degrees(graph)

    def hand_over(self, result: Result, graph: Any = None) -> NoReturn:
        """The file first, since a terminal may be gone; then stdout, even if the file failed."""
        unsaved = None
        if self.output:
            try:
                result.save(self.output)
            except InputError as error:
                unsaved = error
        if self.as_json:
            print(result.to_json(), flush=True)
        else:
            print_summary(result, saved_in=None if unsaved else self.output)
        self._explain(result)
        if unsaved:
            raise InputError(f"{unsaved}; the whole answer is on standard output")
        self._write_views(result, graph)
        raise typer.Exit(result.exit_code)

    def _write_views(self, result: Result, graph: Any) -> None:
        page, files = page_unless_hurried(self.report, result.stopped_by), self.exports or NO_EXPORTS
        if page or files != NO_EXPORTS:
            from cnp_islands.report import write_report

            write_report(result, page, graph, csv=files.csv, graphml=files.graphml, geojson=files.geojson)

    def _explain(self, result: Result) -> None:
        if result.error:  # its cause has been shown as a warning
            notify("error: the run failed; this is the best answer found before that")
        if not result.feasible:
            notify("no feasible answer was found, which does not prove that none exists; try more --time")
        if self.run_dir and (result.interrupted or result.error):
            notify(f"to continue: cnp-islands resume {shlex.quote(str(self.run_dir))}")


def page_unless_hurried(report: Path | None, stopped_by: str) -> Path | None:
    if report and stopped_by == "SIGTERM":
        notify("note: no report was written, as SIGTERM asks for a quick exit")
        return None
    return report


def check_outputs(outputs: Mapping[str, Path | None], *inputs: StrPath | None) -> None:
    """`outputs` has every output option of the command, with None for those that were not given."""
    if outputs.get("--report"):
        from cnp_islands.report import require_extra

        require_extra()
    used = list(inputs)
    for option, target in outputs.items():
        if target:
            check_target(option, target, *used, offered=outputs)
            used.append(target)


def check_target(option: str, target: Path, *others: StrPath | None, offered: Iterable[str] = ()) -> None:
    check_writable(target)
    for other in others:
        if other is None:
            continue
        file, _ = node_table_file(other) or (other, None)  # it may be FILE:SHEET
        if os.path.realpath(file) == os.path.realpath(target):
            raise InputError(f"{option} {target} would overwrite a file that this command also uses")
    if warning := broken_promise(option, target, {name: FORMATS[name] for name in (option, *offered)}):
        notify(f"warning: {warning}")


def check_report(report: Path | None, *inputs: StrPath | None) -> None:
    check_outputs({"--report": report}, *inputs)


def deliver_report(source: Result | Path, report: Path | None, graph: Any = None) -> None:
    if report:
        from cnp_islands.report import write_report

        write_report(source, report, graph=graph)
