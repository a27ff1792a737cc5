"""Progress of one solve on stderr: a live view in a terminal, plain lines anywhere else."""

from collections.abc import Iterator
from contextlib import contextmanager

from rich.live import Live

from cnp_islands.progress import Event, Listener, Notice, Phase, Proving, Snapshot

from ..terminal import console, is_live, notify, safe
from .live import LiveView, standing
from .wording import PHASES, amount, duration, notice_line, objective_name

SECONDS_BETWEEN_LINES = 1
SECONDS_BETWEEN_PROOF_LINES = 15  # while the bound stands still
SECONDS_OF_SILENCE = 60


@contextmanager
def watching(*, quiet: bool) -> Iterator[Listener]:
    screen = console(stderr=True)
    if quiet or not is_live(screen):
        yield _warnings_only if quiet else Log().show
        return
    view = LiveView()

    def show(event: Event) -> None:
        if isinstance(event, Notice):
            screen.print(safe(notice_line(event)), style="yellow" if event.warning else None, soft_wrap=True)
        else:
            view.update(event)

    with Live(view, console=screen, transient=True, refresh_per_second=4):
        yield show


def _warnings_only(event: Event) -> None:
    if isinstance(event, Notice) and event.warning:
        notify(notice_line(event))


class Log:
    """A line for each phase, each notice and each better value, and one now and then as a sign of life."""

    def __init__(self) -> None:
        self._last: Snapshot | None = None
        self._proof: Proving | None = None

    def show(self, event: Event) -> None:
        match event:
            case Phase(name):
                notify(PHASES[name])
            case Notice():
                notify(notice_line(event))
            case Snapshot() if self._is_news(event):
                self._last = event
                left = "" if event.seconds_left is None else f", {duration(event.seconds_left)} left"
                best = f"{objective_name(event.variant, event.model)} {amount(event.objective)}"
                best = "no feasible answer yet" if event.objective is None else best
                notify(f"{duration(event.seconds)}: {best} (epoch {event.epoch}{left})")
            case Proving() if self._has_moved(event):
                self._proof = event
                left = f"{event.activity}, {duration(event.seconds_left)} left"
                notify(f"{duration(event.seconds)}: {standing(event)} ({left})")

    def _has_moved(self, proof: Proving) -> bool:
        if self._proof is None:
            return True
        moved = (proof.objective, proof.bound) != (self._proof.objective, self._proof.bound)
        return proof.seconds - self._proof.seconds >= (
            SECONDS_BETWEEN_LINES if moved else SECONDS_BETWEEN_PROOF_LINES
        )

    def _is_news(self, snapshot: Snapshot) -> bool:
        if self._last is None:
            return snapshot.objective is not None or snapshot.seconds >= SECONDS_OF_SILENCE
        improved = snapshot.objective != self._last.objective
        pause = SECONDS_BETWEEN_LINES if improved else SECONDS_OF_SILENCE
        return snapshot.seconds - self._last.seconds >= pause
