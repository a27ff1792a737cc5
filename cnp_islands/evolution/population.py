"""An island's candidates, and which of them survive."""

from collections.abc import Iterable

import numpy as np

from cnp_islands.evolution.candidate import Candidate

CAPACITY = 14
PRESSURE = 1.8  # 1 would pick parents evenly
QUALITY_WEIGHT = 0.6  # the rest goes to being unlike the others


def distance(one: Candidate, other: Candidate) -> int:
    return int(np.count_nonzero(one.removed != other.removed))


class Population:
    def __init__(self, members: Iterable[Candidate] = ()) -> None:
        self.members = sorted(members, key=lambda member: member.rank)

    @property
    def best(self) -> Candidate:
        return self.members[0]

    def add(self, newcomer: Candidate) -> None:
        if any(distance(newcomer, member) == 0 for member in self.members):
            return
        # A newcomer goes ahead of its equals, so that the search drifts along plateaus.
        self.members = sorted([newcomer, *self.members], key=lambda member: member.rank)
        if len(self.members) > CAPACITY:
            del self.members[self._least_useful()]

    def contenders(self, tolerance: float) -> "Population":
        """The members whose objective is within a share `tolerance` of the best one's."""
        lead = self.best.rank[1]
        return Population(one for one in self.members if one.rank[1] - lead <= max(1, tolerance * abs(lead)))

    def pick(self, rng: np.random.Generator, besides: Candidate | None = None) -> Candidate:
        """A parent, the better the likelier."""
        pool = [member for member in self.members if member is not besides] or self.members
        return pool[int(len(pool) * rng.random() ** PRESSURE)]

    def _least_useful(self) -> int:
        """Weigh each member's rank against its distance to the nearest better one. The best always stays."""
        members = self.members
        apart = np.array(
            [
                min(distance(member, better) for better in members[:place])
                for place, member in enumerate(members)
                if place
            ]
        )
        worth = (1 - QUALITY_WEIGHT) * (apart[:, None] > apart).sum(axis=1) - QUALITY_WEIGHT * np.arange(
            len(apart)
        )
        return 1 + int(np.argmin(worth))
