"""How a wall tactic makes a child, and the archive of walls that it draws on."""

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, Steps, within
from cnp_islands.evolution.greedy import repair
from cnp_islands.evolution.incumbent import Incumbent
from cnp_islands.evolution.planner import Tactic
from cnp_islands.evolution.population import Population, distance
from cnp_islands.evolution.walls.aims import aim_for
from cnp_islands.evolution.walls.operators import combine, improve, partition, recut
from cnp_islands.kernels.types import Mask

LEADER_CHANCE = 0.5  # of being the parent, rather than one of the archive
DONORS = (3, 20)  # drawn with repeats
VETERAN_DONORS = 5
ALIKE = 0.5  # nodes that only one of two has, for each node of the newcomer
SETTLED = 3  # members of the archive


class Cutter:
    def __init__(self, context: Context, incumbent: Incumbent) -> None:
        self._context, self._incumbent = context, incumbent
        self.archive = Population()  # walls far behind the leader still hold good pieces

    def breed(
        self, tactic: Tactic, leader: Candidate, veterans: Population, work: int
    ) -> Steps[Candidate | None]:
        """The child is scored against the user's goal, and may miss its limit. None if no wall was found."""
        context, incumbent, archive, rng = self._context, self._incumbent, self.archive, self._context.rng
        assert incumbent.best is not None
        aim = aim_for(context, incumbent.goal, incumbent.best.tally.largest, len(archive.members) >= SETTLED)
        parent = archive.pick(rng) if archive.members and rng.random() > LEADER_CHANCE else leader
        if tactic.operator == "partitioning":
            walls, rest = (yield from partition(context, aim, 0.75 * work)), 0.25 * work
        elif tactic.operator == "recutting":
            walls, rest = (yield from recut(context, parent.removed, aim, 0.7 * work)), 0.3 * work
        else:
            donors = self._donors(leader, veterans)
            walls, rest = (yield from combine(context, parent.removed, donors, aim, 0.35 * work)), 0.65 * work
        if walls is None:
            return None
        removed = walls.removed
        if not (aim.budgeted and walls.standing.cost > aim.limit):
            if tactic.operator == "partitioning":  # on a large network, time may run out before the end
                incumbent.offer(removed, leader.price)
            removed = yield from improve(context, walls, aim, rest)
        child = incumbent.offer((yield from self._fit(removed, work / 2)), leader.price)
        self.keep(child)
        return child

    def keep(self, walls: Candidate) -> None:
        """Of walls that are much the same only the best stay, so that the archive holds different ideas."""
        size = np.count_nonzero(walls.removed)
        alike = [one for one in self.archive.members if distance(one, walls) <= ALIKE * size]
        if not alike or walls.rank <= alike[0].rank:
            self.archive = Population(one for one in self.archive.members if one not in alike)
            self.archive.add(walls)

    def _donors(self, leader: Candidate, veterans: Population) -> list[Mask]:
        context = self._context
        stock = Population([leader, *self.archive.members, *veterans.members[:VETERAN_DONORS]])
        drawn = (stock.pick(context.rng).removed for _ in range(int(context.draw(*DONORS))))
        return list({removed.tobytes(): removed for removed in drawn}.values())

    def _fit(self, removed: Mask, work: float) -> Steps[Mask]:
        """Walls that greedy repair cannot soon fit to the limit are of more use as they are."""
        context, goal, costs = self._context, self._incumbent.goal, self._context.net.cost
        if goal.budgeted and 0 <= goal.limit - costs[removed].sum() < costs.min(initial=goal.limit):
            return removed
        repaired = yield from within(context, repair(context, removed.copy(), goal), work)
        return removed if repaired is None else repaired
