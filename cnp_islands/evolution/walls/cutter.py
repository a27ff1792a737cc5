"""How a wall tactic makes a child, and the archive of walls that it draws on."""

from collections import deque
from dataclasses import replace

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, Steps, within
from cnp_islands.evolution.goal import Goal
from cnp_islands.evolution.incumbent import Incumbent
from cnp_islands.evolution.operators.greedy import is_spent, repair
from cnp_islands.evolution.operators.polish import polish
from cnp_islands.evolution.operators.recipes import typical_cost
from cnp_islands.evolution.planner import Tactic
from cnp_islands.evolution.population import Population, distance
from cnp_islands.evolution.walls.aims import aim_for
from cnp_islands.evolution.walls.operators import combine, improve, partition, recut
from cnp_islands.kernels.types import Mask

LEADER_CHANCE = 0.5  # of being the parent, rather than one of the archive
DONORS = (3, 20)  # drawn with repeats
VETERAN_DONORS = 5
ALIKE = 0.5  # nodes that only one of two has, for each node of the newcomer
NEXT_GOAL_CHANCE = 0.8
POLISH_SHARE = 0.25
DRAFTS, DRAFT_CHANCE = 8, 0.6  # the latest are kept; of each being a donor
SETTLED = 3  # members of the archive


class Cutter:
    def __init__(self, context: Context, incumbent: Incumbent) -> None:
        self._context, self._incumbent = context, incumbent
        self.archive = Population()  # walls far behind the leader still hold good pieces
        # Partitions as they came. One that is a little over the limit often has the best layout.
        self.drafts: deque[Mask] = deque(maxlen=DRAFTS)

    def forget(self) -> None:
        self.archive = Population()
        self.drafts.clear()

    def breed(
        self, tactic: Tactic, leader: Candidate, veterans: Population, work: int
    ) -> Steps[Candidate | None]:
        """The child is scored against the user's goal, and may miss its limit. None if no wall was found."""
        context, incumbent, rng = self._context, self._incumbent, self._context.rng
        assert incumbent.best is not None
        goal, archive = incumbent.goal, _ranked(self.archive.members, self._next_goal)
        settled = len(archive.members) >= SETTLED
        if settled and self._next_goal != goal and rng.random() < NEXT_GOAL_CHANCE:
            goal = self._next_goal
        aim = aim_for(context, goal, incumbent.best.tally.largest, settled)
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
        self.drafts += walls.drafts
        if not (aim.budgeted and walls.standing.cost > aim.limit):
            if tactic.operator == "partitioning":  # on a large network, time may run out before the end
                incumbent.offer(removed, leader.price)
            removed = yield from improve(context, walls, aim, rest)
        child = incumbent.offer((yield from self._fit(removed, goal, work / 2)), leader.price)
        own = child if child is incumbent.best else replace(child, goal=goal)
        is_nearest = goal != incumbent.goal and own.rank < archive.best.rank
        if (child is incumbent.best or is_nearest) and not own.violation:  # walls often leave a node to move
            polished = yield from polish(context, own, int(POLISH_SHARE * work), patience=1)
            children = child, incumbent.offer(polished, leader.price)
            child = min(children, key=lambda one: replace(one, goal=own.goal).rank)
        self.keep(child)
        return child

    def keep(self, walls: Candidate) -> None:
        """Of walls that are much the same only the best stay, so that the archive holds different ideas."""
        size = np.count_nonzero(walls.removed)
        walls, members = (
            replace(walls, goal=self._next_goal),
            _ranked(self.archive.members, self._next_goal).members,
        )
        alike = [one for one in members if distance(one, walls) <= ALIKE * size]
        if not alike or walls.rank <= alike[0].rank:
            archive = Population(one for one in members if one not in alike)
            archive.add(walls)
            self.archive = _ranked(archive.members, self._incumbent.goal)

    @property
    def nearest_miss(self) -> tuple[float, ...]:
        """The rank of the walls closest to a cheaper answer. Its fall is progress that no cost shows."""
        if self._next_goal == self._incumbent.goal or not self.archive.members:
            return ()
        return _ranked(self.archive.members, self._next_goal).best.rank

    @property
    def _next_goal(self) -> Goal:
        """Under a threshold on pairs, the walls to build on are those that just miss it for one node less."""
        goal, best = self._incumbent.goal, self._incumbent.best
        if goal.budgeted or not goal.measure.fine or best is None or best.violation or not best.tally.cost:
            return goal
        saving = typical_cost(self._context, best.removed)
        return Goal(goal.measure, True, max(0.0, best.tally.cost - saving))

    def _donors(self, leader: Candidate, veterans: Population) -> list[Mask]:
        context = self._context
        stock = Population([leader, *self.archive.members, *veterans.members[:VETERAN_DONORS]])
        if self._next_goal != self._incumbent.goal:
            stock = _ranked(stock.members, self._next_goal)
        drawn = [stock.pick(context.rng).removed for _ in range(int(context.draw(*DONORS)))]
        drawn += [draft for draft in self.drafts if context.rng.random() < DRAFT_CHANCE]
        return list({removed.tobytes(): removed for removed in drawn}.values())

    def _fit(self, removed: Mask, goal: Goal, work: float) -> Steps[Mask]:
        """Walls that greedy repair cannot soon fit to the limit are of more use as they are."""
        context = self._context
        if goal.budgeted and is_spent(context, removed, goal):
            return removed
        repaired = yield from within(context, repair(context, removed.copy(), goal), work)
        return removed if repaired is None else repaired


def _ranked(candidates: list[Candidate], goal: Goal) -> Population:
    return Population(replace(candidate, goal=goal) for candidate in candidates)
