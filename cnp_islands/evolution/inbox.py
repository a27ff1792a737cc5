"""Migrants that wait for the island's next generation."""

import zlib
from collections import deque

from cnp_islands.evolution.messages import Solution

CAPACITY = 16
REMEMBERED = 64


class Inbox:
    """Neighbours send their best again and again, so each migrant is taken only once."""

    def __init__(self) -> None:
        self.seen: deque[int] = deque(maxlen=REMEMBERED)
        self._waiting: dict[int, Solution] = {}
        self.latest: tuple[Solution, ...] = ()  # all that came together last, new or not

    def receive(self, migrants: tuple[Solution, ...]) -> None:
        self.latest = migrants or self.latest
        arrived = self._waiting | {zlib.crc32(migrant.removed.tobytes()): migrant for migrant in migrants}
        fresh = [(mark, migrant) for mark, migrant in arrived.items() if mark not in self.seen]
        self._waiting = dict(sorted(fresh, key=lambda entry: entry[1].rank)[:CAPACITY])

    def take(self) -> list[Solution]:
        """The best first."""
        taken, self._waiting = self._waiting, {}
        self.seen.extend(taken)
        return list(taken.values())

    def clear(self) -> None:
        """Drop those that wait. They come again if they are still a neighbour's best."""
        self._waiting, self.latest = {}, ()
