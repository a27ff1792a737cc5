"""What a running campaign tells its listener. Events may arrive on any thread."""

from collections.abc import Callable
from dataclasses import dataclass

from cnp_islands.campaign.summary import RunRecord
from cnp_islands.campaign.trials import Run
from cnp_islands.progress import Event


@dataclass(frozen=True)
class Counted:
    """How many of the chosen trials need no further run."""

    settled: int
    total: int


@dataclass(frozen=True)
class Searching:
    run: Run
    event: Event


@dataclass(frozen=True)
class Ended:
    run: Run
    record: RunRecord | None = None
    failure: str | None = None  # with neither of the two, a signal cut it short


CampaignEvent = Event | Counted | Searching | Ended
CampaignListener = Callable[[CampaignEvent], None]
