"""The picture of a running search: time left, the best value and its trend, and a row for each island.

A proof shows its bound instead.
"""

from bisect import bisect_right
from collections.abc import Sequence
from time import monotonic

from rich import box
from rich.console import Console, ConsoleOptions, RenderResult
from rich.progress_bar import ProgressBar
from rich.spinner import Spinner
from rich.table import Table
from rich.text import Text

from cnp_islands.progress import IslandStatus, Phase, Proving, Snapshot
from cnp_islands.variants import VARIANTS

from ..terminal import safe
from .wording import PHASES, amount, duration, goal, objective_name

BARS, ASCII_BARS = "▁▂▃▄▅▆▇█", "_.-=*#"
TREND_WIDTH = 30
LINES_BESIDE_ISLANDS = 9
MOST_ISLAND_ROWS = 16


class LiveView:
    def __init__(self) -> None:
        self._phase, self._since = Phase("reading"), monotonic()
        self._snapshot: Snapshot | None = None
        self._proof: Proving | None = None
        self._spinner = Spinner("line")

    def update(self, event: Phase | Snapshot | Proving) -> None:
        if isinstance(event, Snapshot):
            self._snapshot = event
        elif isinstance(event, Proving):
            self._proof = event
        else:
            self._phase, self._since = event, monotonic()

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        snapshot = self._snapshot
        if self._proof and self._phase.name == "proving":
            yield from _proof(self._proof)
            return
        if snapshot is None or self._phase.name != "searching":
            self._spinner.update(text=Text(f"{PHASES[self._phase.name]}, {monotonic() - self._since:.0f} s"))
            yield self._spinner
            return
        yield Text(goal(snapshot.variant, snapshot.limit, snapshot.model), "bold")
        yield _clock(snapshot)
        yield _best(snapshot, ASCII_BARS if options.ascii_only else BARS)
        yield Text()
        yield _islands(snapshot, max(1, min(MOST_ISLAND_ROWS, console.height - LINES_BESIDE_ISLANDS)))
        yield Text("Ctrl-C stops with the best answer so far.", "dim")


def standing(proof: Proving) -> str:
    if proof.bound is None:
        return "no answer exists"
    best = f"{objective_name(proof.variant, proof.model)} {amount(proof.objective)}"
    side = "above" if VARIANTS[proof.variant].maximises else "below"
    return (
        f"{'no feasible answer yet' if proof.objective is None else best}, none {side} {amount(proof.bound)}"
    )


def _proof(proof: Proving) -> RenderResult:
    yield Text(goal(proof.variant, proof.limit, proof.model), "bold")
    line, whole = Table.grid(padding=(0, 2)), proof.seconds + proof.seconds_left
    words = f"{duration(proof.seconds_left)} left, {proof.activity}"
    line.add_row(ProgressBar(whole or 1, proof.seconds, width=TREND_WIDTH), words)
    yield line
    yield Text(standing(proof), "bold green")
    yield Text("Ctrl-C stops with the bound so far.", "dim")


def sparkline(trend: Sequence[tuple[float, float]], now: float, bars: str = BARS) -> str:
    """The best value over time, from the first answer until now."""
    times = [seconds for seconds, _ in trend]
    span = max(now - times[0], 0)
    moments = (times[0] + span * (step + 1) / TREND_WIDTH for step in range(TREND_WIDTH))
    values = [trend[bisect_right(times, moment) - 1][1] for moment in moments]
    low, high = min(values), max(values)
    return "".join(bars[round((value - low) / (high - low or 1) * (len(bars) - 1))] for value in values)


def _clock(snapshot: Snapshot) -> Table:
    shares = [snapshot.epoch / snapshot.epochs] if snapshot.epochs else []
    words = f"epoch {snapshot.epoch:,}" + (f" of {snapshot.epochs:,}" if snapshot.epochs else "")
    if snapshot.seconds_left is None:
        words = f"{duration(snapshot.seconds)} so far, {words}"
    else:
        shares.append(snapshot.seconds / (snapshot.seconds + snapshot.seconds_left or 1))
        words = f"{duration(snapshot.seconds_left)} left, {words}"
    line = Table.grid(padding=(0, 2))
    line.add_row(ProgressBar(1 if shares else None, max(shares, default=0), width=TREND_WIDTH), words)
    return line


def _best(snapshot: Snapshot, bars: str) -> Text:
    if snapshot.objective is None or not snapshot.trend:
        return Text("no feasible answer yet", "yellow")
    return Text.assemble(
        (sparkline(snapshot.trend, snapshot.seconds, bars), "cyan"),
        f"  {objective_name(snapshot.variant, snapshot.model)} ",
        (amount(snapshot.objective), "bold green"),
        f" since {duration(snapshot.trend[-1][0])}",
    )


def _islands(snapshot: Snapshot, most: int) -> Table:
    sign = -1 if VARIANTS[snapshot.variant].maximises else 1

    def rank(island: IslandStatus) -> tuple[bool, float]:
        return not island.feasible, sign * (island.objective or 0)

    shown = sorted(sorted(snapshot.islands, key=rank)[:most], key=lambda island: island.index)
    hidden = len(snapshot.islands) - len(shown)
    with_hosts = len({island.host for island in snapshot.islands}) > 1
    caption = f"and {hidden:,} more, none ahead of these" if hidden else None
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, caption=caption)
    for name in ("island", "best", "generations"):
        table.add_column(name, justify="right", no_wrap=True)
    table.add_column("doing", no_wrap=True, width=24)
    if with_hosts:
        table.add_column("host", no_wrap=True, max_width=16)
    for island in shown:
        best = amount(island.objective) if island.feasible or island.objective is None else "infeasible"
        cells = [str(island.index), best, f"{island.generations:,}", safe(island.activity)]
        leads = island.feasible and island.objective == snapshot.objective
        table.add_row(*cells, *([safe(island.host)] if with_hosts else []), style="green" if leads else None)
    return table
