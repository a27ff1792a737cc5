"""Who receives whose solutions."""

import heapq
import random
from bisect import bisect_left
from collections.abc import Callable, Sequence

from cnp_islands.evolution.messages import Solution
from cnp_islands.settings import Settings

DONORS = 15


def sources(settings: Settings, live: Sequence[int], index: int, epoch: int) -> Sequence[int]:
    """The islands that send to `index` as it begins `epoch`. `live` is sorted, and includes `index`."""
    if settings.topology == "none" or len(live) < 2 or not epoch or epoch % settings.migration_interval:
        return ()
    place = bisect_left(live, index)
    if settings.topology in ("full", "team"):
        return [*live[:place], *live[place + 1 :]]
    if settings.topology == "ring":
        return [live[place - 1]]
    return [live[place - _dice(settings, index, epoch).randrange(1, len(live))]]


def migrants(
    settings: Settings,
    live: Sequence[int],
    index: int,
    epoch: int,
    elite: Callable[[int], Sequence[Solution]],
) -> tuple[Solution, ...]:
    """The best few of all that is on offer, so that no topology floods an island. A team adds some donors."""
    offered = [solution for source in sources(settings, live, index, epoch) for solution in elite(source)]
    best = heapq.nsmallest(settings.migration_count, offered, key=lambda solution: solution.rank)
    others = [solution for solution in offered if solution not in best] if settings.topology == "team" else []
    return (*best, *_dice(settings, index, epoch).sample(others, min(DONORS, len(others))))


def _dice(settings: Settings, index: int, epoch: int) -> random.Random:
    """Made afresh from the run's seed, so that a resumed run draws the same."""
    return random.Random(f"{settings.seed} {epoch} {index}")
