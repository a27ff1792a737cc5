"""A campaign in the terminal: a line for each run, bars while it works, and the tables."""

import threading
from pathlib import Path
from typing import Self

from rich import box
from rich.progress import BarColumn, Progress, TaskID, TextColumn
from rich.table import Column, Table
from rich.text import Text

from cnp_islands.campaign.config import Campaign
from cnp_islands.campaign.events import CampaignEvent, Counted, Ended, Searching
from cnp_islands.campaign.summary import Summary
from cnp_islands.campaign.tables import number, percent, remarks, tables
from cnp_islands.campaign.trials import Run
from cnp_islands.measures.words import assurance
from cnp_islands.progress import Event, Notice, Phase, Snapshot

from ..terminal import console, is_live, safe
from .wording import PHASES, notice_line


class CampaignView:
    def __init__(self, campaign: Campaign, *, quiet: bool) -> None:
        self._quiet, self._name_arms = quiet, len(campaign.arms) > 1
        self._console = console(stderr=True)
        self._bars = Progress(
            TextColumn("{task.description}", markup=False, table_column=Column(no_wrap=True, max_width=40)),
            BarColumn(bar_width=16),
            TextColumn("{task.fields[status]}", markup=False),
            console=self._console,
            transient=True,
            refresh_per_second=2,
            disable=quiet or not is_live(self._console),
        )
        self._overall = self._bars.add_task(safe(campaign.name), total=None, status="")
        self._tasks: dict[Run, TaskID] = {}
        self._count = ""
        self._said: set[str] = set()
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        self._bars.start()
        return self

    def __exit__(self, *details: object) -> None:
        if not self._bars.disable:
            self._bars.stop()

    def show(self, event: CampaignEvent) -> None:
        with self._lock:
            match event:
                case Counted(settled, total):
                    self._count = f"{settled}/{total}"
                    self._bars.update(self._overall, completed=settled, total=total, status=self._count)
                case Searching(run, inner):
                    self._searching(run, inner)
                case Ended():
                    self._ended(event)
                case Notice():
                    self._say(notice_line(event), essential=event.warning)
                case Phase(name):
                    self._say(PHASES[name])

    def _searching(self, run: Run, event: Event) -> None:
        if run not in self._tasks:
            self._tasks[run] = self._bars.add_task(self._title(run), total=run.time, status="")
        match event:
            case Snapshot():
                status = f"{event.seconds:.0f} s, best {number(event.objective)}"
                self._bars.update(self._tasks[run], completed=event.seconds, status=status)
            case Phase("compiling"):
                self._say_once(PHASES["compiling"])
            case Notice():
                self._say_once(f"{run.trial.case}: {notice_line(event)}", essential=event.warning)

    def _ended(self, ended: Ended) -> None:
        run, record = ended.run, ended.record
        if run in self._tasks:
            self._bars.remove_task(self._tasks.pop(run))
        if record is None:
            outcome = "interrupted" if ended.failure is None else f"failed: {ended.failure}"
        elif record.feasible:
            gap = run.trial.gap_of(record)
            outcome = number(record.objective) + ("" if gap is None else f" ({percent(gap)})")
            outcome += f" at {record.seconds_to_best:.1f} of {record.seconds:.1f} s"
            if record.bound is not None:
                outcome += f"; {assurance(record.objective, record.bound, run.trial.limit.variant.maximises)}"
        else:
            outcome = "no feasible answer found"
        self._say(f"[{self._count}] {self._title(run)}: {outcome}", essential=ended.failure is not None)

    def _title(self, run: Run) -> str:
        trial = run.trial
        return safe(f"{trial.case}{f' {trial.arm}' if self._name_arms else ''} seed {trial.seed}")

    def _say_once(self, line: str, *, essential: bool = False) -> None:
        if line not in self._said:
            self._said.add(line)
            self._say(line, essential=essential)

    def _say(self, line: str, *, essential: bool = False) -> None:
        if essential or not self._quiet:
            self._console.print(safe(line), soft_wrap=True)


def print_tables(summary: Summary, out: Path) -> None:
    screen = console()
    if not screen.is_terminal:
        screen.width = 240  # a log has no margin to cut numbers at
    several_variants = len({(row.variant, *row.qualifiers) for row in summary.rows}) > 1
    for table in tables(summary):
        if screen.width < 110:
            table = table.without("limit", "runs", "spread", *([] if several_variants else ["variant"]))
        grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        grid.add_column(safe(table.header[0]), overflow="fold")
        for position, name in enumerate(table.header[1:], start=1):
            widest = max((len(word) for row in table.rows for word in row[position].split()), default=0)
            grid.add_column(safe(name), justify="right", min_width=widest, overflow="fold")
        for row in table.rows:
            grid.add_row(*map(safe, row))
        screen.print(Text(safe(table.title), "bold"), grid, "", sep="\n")
    for line in (*remarks(summary), f"Tables and runs are in {out}."):
        screen.print(safe(line))
