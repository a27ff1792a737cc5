"""A result as a person reads it."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from rich import box
from rich.cells import cell_len
from rich.console import JustifyMethod
from rich.table import Table
from rich.text import Text

from cnp_islands.measures import MEASURES
from cnp_islands.result import Result
from cnp_islands.result_views import RankingWords, in_rank_order
from cnp_islands.scoring.ranking import RankedDeletion
from cnp_islands.variants import VARIANTS

from ..terminal import console, safe
from .wording import amount, duration, goal, objective_name

NAMED_IF_SAVED, IN_TABLE = 100, 10
_SIDES: tuple[JustifyMethod, ...] = ("right", "left", "right", "left", "right")
ENDINGS = {
    "time": "time was up",
    "epochs": "the epochs were done",
    "target": "the target was reached",
    "optimal": "the answer is optimal",
    "SIGINT": "Ctrl-C",
    "SIGTERM": "SIGTERM",
    "error": "an error",
}


def print_summary(result: Result, saved_in: Path | None) -> None:
    """The nodes come first, so that a long list does not push the figures off the screen."""
    screen, model, count = console(), result.model, len(result.deleted)
    named = in_rank_order(result)[: NAMED_IF_SAVED if saved_in else None]
    total = result.graph.edges if model.links else result.graph.nodes
    heading = f"Delete {count:,} of {total:,} {model.element}s, at cost {amount(result.cost)}"
    screen.print(Text(f"{heading}:" if count else f"Delete no {model.element}.", "bold"))
    if named:
        names = (_named(name, model.links) for name in named)
        screen.print("\n".join(_lines(names, screen.width)), soft_wrap=True)
    if len(named) < count:
        screen.print(safe(f"  and {count - len(named):,} more, in {saved_in}"), soft_wrap=True)
    if result.ranking:
        words = RankingWords(model, VARIANTS[result.variant].measure, lambda name: _named(name, model.links))
        screen.print("", Text("What matters most", "bold"), words.key, sep="\n")
        screen.print(_ranking(words, result.ranking[:IN_TABLE]))
    elif count:
        screen.print("These are not ranked, to save time; a report allows more work for that.")
    screen.print("", _before_and_after(result), "", sep="\n")
    screen.print(goal(result.variant, result.limit, model))
    if result.feasible:
        best = f"Best: {objective_name(result.variant, model)} {amount(result.objective)}"
        screen.print(Text(best, "bold green") + Text(f", found at {duration(result.time_to_best)}", "none"))
    else:
        screen.print(Text("Not feasible: the nearest answer found does not meet the limit", "bold red"))
    if result.assurance:
        bound = "" if result.bound == result.objective else f" (bound {amount(result.bound)})"
        screen.print(Text(f"Proved: {result.assurance}", "bold") + Text(bound, "none"))
    screen.print(_effort(result))
    if result.faults:
        screen.print(f"Island faults: {len(result.faults)}, listed in the JSON result.")


def _ranking(words: RankingWords, ranking: list[RankedDeletion]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for heading, side in zip(("", *words.headings), _SIDES, strict=True):
        table.add_column(heading, justify=side, overflow="fold")
    for rank, one in enumerate(ranking, 1):
        table.add_row(str(rank), *words.cells(one))
    return table


def _before_and_after(result: Result) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    table.add_column("")
    for name in ("before", "after", "change"):
        table.add_column(name, justify="right", overflow="fold")
    model, before, after = (
        result.model,
        result.measured_before or result.before,
        result.measured or result.after,
    )
    for key, measure in MEASURES.items():
        was, now = before[key], after[key]
        style = "bold" if measure == VARIANTS[result.variant].measure else None
        table.add_row(model.label(measure), amount(was), amount(now), measure.change(was, now), style=style)
    return table


def _effort(result: Result) -> str:
    islands = len(result.islands)
    where = f" on {islands} island{'s' * (islands != 1)}" if islands else ""
    return (
        f"Searched {duration(result.seconds)}{where} after {duration(result.startup_seconds)} of start-up.\n"
        f"Seed {result.seed}. Stopped: {ENDINGS.get(result.stopped_by, result.stopped_by)}."
    )


def _named(name: Any, is_link: bool) -> str:
    return " -- ".join(map(_quoted, name)) if is_link else _quoted(name)


def _quoted(label: object) -> str:
    """Quotes only where the list would otherwise be ambiguous."""
    text = str(label)
    plain = text and text == text.strip() and not {",", '"'} & set(text) and "--" not in text
    return safe(text if plain else json.dumps(text, ensure_ascii=False))


def _lines(names: Iterable[str], width: int) -> Iterator[str]:
    """Break between names only, as a label may hold spaces."""
    line = ""
    for name in names:
        if line and cell_len(f"{line}, {name},") > width:
            yield f"{line},"
            line = ""
        line = f"{line}, {name}" if line else f"  {name}"
    yield line
