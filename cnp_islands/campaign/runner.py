"""A campaign from start to tables."""

import signal
import time
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from cnp_islands.campaign.config import Campaign
from cnp_islands.campaign.events import CampaignListener, Counted
from cnp_islands.campaign.folder import open_folder
from cnp_islands.campaign.ledger import Ledger
from cnp_islands.campaign.outputs import write_outputs
from cnp_islands.campaign.patterns import select
from cnp_islands.campaign.scheduler import make_runs
from cnp_islands.campaign.summary import Summary
from cnp_islands.campaign.trials import Trial
from cnp_islands.cluster.session import Session
from cnp_islands.errors import InputError
from cnp_islands.progress import Notice, Phase

SECONDS_BETWEEN_TABLES = 20


@dataclass(frozen=True)
class Outcome:
    summary: Summary
    stopped_by: str | None  # the name of a signal

    @property
    def exit_code(self) -> int:
        if self.stopped_by:
            return 128 + signal.Signals[self.stopped_by]
        return 1 if self.summary.failures else 0


def run_campaign(
    campaign: Campaign, out: Path, only: Sequence[str] = (), listener: CampaignListener = lambda event: None
) -> Outcome:
    """Make the runs that `out` lacks. The tables also cover stored runs of cases that `only` leaves out."""
    names = select([trial.case for trial in campaign.trials], only)
    chosen = [trial for trial in campaign.trials if trial.case in names]
    if not any(trial.graph.exists() for trial in chosen):
        raise InputError(
            f"{chosen[0].graph} does not exist, nor does any other graph of the campaign: "
            "check --data (`cnp-islands download` fetches the public graphs)"
        )
    with open_folder(out, campaign.name) as folder:
        ledger = Ledger(campaign, folder, listener)
        for trial in campaign.trials:
            if not (cause := trial.unreadable_input()):
                ledger.advance(trial)
            elif trial.case in names:
                ledger.fail(trial, cause)
            else:
                ledger.lacking_files.add(trial)
        _announce(ledger, chosen, listener)
        try:
            stopped_by = _complete(ledger, chosen, listener)
        finally:
            write_outputs(summary := ledger.summary(), out)
    left = sum(trial in ledger.pending for trial in chosen)
    if summary.pending > left:
        text = f"runs still to be made: {left} of the {len(chosen)} that --only chose"
        listener(Notice(f"{text}, and {summary.pending - left} in the cases that it leaves out"))
    return Outcome(summary, stopped_by)


def _announce(ledger: Ledger, chosen: list[Trial], listener: CampaignListener) -> None:
    for cause in dict.fromkeys(ledger.failures.values()):
        listener(Notice(cause, warning=True))
    if done := sum(trial not in ledger.pending and trial not in ledger.failures for trial in chosen):
        listener(Notice(f"{done} of {len(chosen)} runs are stored already and are skipped"))
    if outdated := ledger.outdated().intersection(chosen):
        text = f"settings or input files have changed for {len(outdated)} of {len(chosen)} runs"
        listener(Notice(f"{text}, which are made again; the old results stay in runs/", warning=True))


def _complete(ledger: Ledger, chosen: list[Trial], listener: CampaignListener) -> str | None:
    runs = [ledger.pending[trial] for trial in chosen if trial in ledger.pending]
    if not runs:
        return None
    runs.sort(key=lambda run: run.trial.runs.index(run))
    unchosen = len(ledger.pending) - len(runs)
    listener(Counted(len(chosen) - len(runs), len(chosen)))
    listener(Phase("starting"))
    written = time.monotonic()
    with (
        Session(ledger.campaign.backend, ledger.campaign.address) as session,
        closing(make_runs(runs, ledger, session, listener)) as endings,
    ):
        for ended in endings:
            listener(Counted(len(chosen) - len(ledger.pending) + unchosen, len(chosen)))
            listener(ended)
            if time.monotonic() - written > SECONDS_BETWEEN_TABLES:
                write_outputs(ledger.summary(), ledger.folder.path)
                written = time.monotonic()
    return session.stopped_by
