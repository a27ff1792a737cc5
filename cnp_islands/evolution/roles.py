"""How the islands of a team divide the work, so that they do not all repeat the same short early anneals."""

from typing import NamedTuple

SMALLEST_DIVIDED = 4  # islands


class Role(NamedTuple):
    team: int = 1  # the islands that hear of each other's best answers at once, this one included
    follows: bool = False  # makes small changes to the team's best, which add up when they are grafted
    depth: float = 1.0  # its anneals are as long as those of a population so many times its age
    opens_with_walls: bool = True  # otherwise it anneals first, and migrants tell it how walls fare

    @classmethod
    def of(cls, index: int, team: int) -> "Role":
        """Three in four follow, and the fourth keeps up variety. Half anneal more deeply than the rest."""
        if team < SMALLEST_DIVIDED:
            return cls(team)
        is_deep = index % 4 > 1
        depth = team ** (0.5 if is_deep else 0.25)
        opens_with_walls = not is_deep or index < SMALLEST_DIVIDED  # a partition can miss, so several try
        return cls(team, follows=index % 4 != 1, depth=depth, opens_with_walls=opens_with_walls)

    @property
    def is_divided(self) -> bool:
        return self.team >= SMALLEST_DIVIDED


ALONE = Role()
