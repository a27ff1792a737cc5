"""An order as a person reads it."""

from rich import box
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

from cnp_islands.campaign.tables import Table
from cnp_islands.ordering import Order, tables

from ..terminal import console, safe
from .wording import duration

FIRST_STEPS, LATER_STEPS = 30, 10


def print_order(found: Order) -> None:
    screen, steps = console(), found.steps
    screen.print(Text(tables.outcome(found), "bold"))
    shown = steps[:FIRST_STEPS] + tables.evenly(steps[FIRST_STEPS:], LATER_STEPS)
    if steps:
        screen.print(safe(tables.margin(found)), "", sep="\n")
        _print_table(screen, tables.step_table(found, shown))
        _print_table(screen, tables.rival_table(found))
    for note in tables.notes(found):
        screen.print(safe(note))
    rest = f" --csv and --output hold all {len(steps):,} steps." if len(shown) < len(steps) else ""
    screen.print(f"Searched {duration(found.seconds)}, seed {found.seed}.{rest}")


def _print_table(screen: Console, table: Table) -> None:
    """A name may fold; a number may not."""
    screen.print(Text(table.title, "bold"))
    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column, heading in enumerate(table.header):
        if heading in ("node", "order"):
            grid.add_column(heading, overflow="fold")
        else:
            widest = max(len(cell) for cell in (heading, *(row[column] for row in table.rows)))
            grid.add_column(heading, justify="right", no_wrap=True, min_width=widest)
    for row in table.rows:
        grid.add_row(*map(safe, row))
    screen.print(grid, "", sep="\n")
