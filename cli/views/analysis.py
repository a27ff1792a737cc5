"""A curve or a comparison as a person reads it."""

from collections.abc import Iterable, Iterator
from typing import Any

from rich import box
from rich.columns import Columns
from rich.console import Console, JustifyMethod
from rich.table import Table as Grid
from rich.text import Text

from cnp_islands.analysis import tables
from cnp_islands.analysis.comparisons import Comparison
from cnp_islands.analysis.curves import Curve
from cnp_islands.campaign.tables import Table
from cnp_islands.measures.words import counted

from ..terminal import console, safe
from .wording import duration

NAMED_NODES = 100
COLUMN_GAP = 2


def print_findings(findings: Curve | Comparison) -> None:
    screen = console()
    notes: Iterable[str]
    if isinstance(findings, Curve):
        _print_table(screen, tables.curve_table(findings))
        notes = tables.curve_notes(findings)
    else:
        _print_table(screen, tables.score_table(findings))
        _print_table(screen, tables.overlap_table(findings))
        _print_common(screen, findings)
        notes = tables.comparison_notes(findings)
    for note in notes:
        screen.print(safe(note))
    lists = f"--output keeps the {findings.model.element} lists."
    screen.print(f"Searched {duration(findings.seconds)}, seed {findings.seed}. {lists}")


def _print_common(screen: Console, comparison: Comparison) -> None:
    common: list[Any] = comparison.common
    screen.print(Text(f"Chosen by all three: {counted(len(common), comparison.model.element)}", "bold"))
    if common:
        names = [f"{one[0]}:{one[1]}" if comparison.links else one for one in common[:NAMED_NODES]]
        screen.print(Columns([Text(safe(name)) for name in names], padding=(0, COLUMN_GAP)))
    if len(common) > NAMED_NODES:
        screen.print(f"and {len(common) - NAMED_NODES:,} more")
    screen.print()


def _print_table(screen: Console, table: Table) -> None:
    screen.print(Text(safe(table.title), "bold"))
    widths = _widths(table, wrapped=False)
    if _span(widths) > screen.width:
        widths = _widths(table, wrapped=True)
    for columns in _fitting(widths, screen.width):
        grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        for column in columns:
            heading = safe(table.header[column])
            justify: JustifyMethod = "left" if column == 0 and heading != "budget" else "right"
            grid.add_column(heading, justify=justify, width=widths[column], overflow="fold")
        for row in table.rows:
            grid.add_row(*(row[column] for column in columns))
        screen.print(grid, "", sep="\n")


def _widths(table: Table, *, wrapped: bool) -> list[int]:
    """A heading may wrap; a number may not."""
    columns = zip(table.header, *table.rows, strict=True)
    return [max(map(len, [*(name.split() if wrapped else [name]), *cells])) for name, *cells in columns]


def _span(widths: list[int]) -> int:
    return sum(widths) + COLUMN_GAP * (len(widths) - 1)


def _fitting(widths: list[int], room: int) -> Iterator[list[int]]:
    """Groups of columns that fit the screen. Each repeats the first two, against which the rest are read."""
    columns = [0, 1]
    for column in range(2, len(widths)):
        if _span([widths[one] for one in (*columns, column)]) > room and len(columns) > 2:
            yield columns
            columns = [0, 1]
        columns.append(column)
    yield columns
