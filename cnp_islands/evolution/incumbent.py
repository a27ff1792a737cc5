"""An island's best answer, and the goal that its population is fitted to.

The two goals are the same except in cnp2a. There the size of the largest component is too coarse a guide,
so the population looks for the cheapest way to keep every component smaller than in the best answer.
"""

import math

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, Steps
from cnp_islands.evolution.goal import Goal
from cnp_islands.evolution.operators.greedy import apply_rule, random_bias, repair
from cnp_islands.kernels.delete import delete_greedily
from cnp_islands.kernels.types import Mask

REFIT_TURNS, REFIT_WORK = 2, 60_000_000


class Incumbent:
    def __init__(self, context: Context, goal: Goal) -> None:
        self._context, self.goal = context, goal
        self.best: Candidate | None = None
        self.lowers_cap = goal.budgeted and not goal.measure.adds_up
        self.step_size = 1.0  # how far below the aim's cap an anneal may try, as a logarithm

    @property
    def aim(self) -> Goal:
        if not self.lowers_cap or self.best is None:
            return self.goal
        return Goal(self.goal.measure, False, self._context.whole(self.best.value - self._context.net.grain))

    def offer(self, removed: Mask, price: float = 0.0) -> Candidate:
        return self.keep(Candidate.scored(self._context, removed.copy(), self.goal, price))

    def keep(self, candidate: Candidate) -> Candidate:
        """As the best answer, if it is."""
        if self.best is None or candidate.rank < self.best.rank:
            self.best = candidate
        return candidate

    def fit(self, removed: Mask, price: float = 0.0) -> Steps[Candidate]:
        """Repair `removed` to the aim, and keep it if it is the best answer yet."""
        context, removed = self._context, removed.copy()
        if not self.lowers_cap:
            return self.offer((yield from repair(context, removed, self.goal)), price)
        if self.best is None or self._is_affordable(removed):
            self.offer((yield from repair(context, removed, self.goal)), price)
        yield from repair(context, removed, self.aim)
        if self._is_affordable(removed):
            self.offer((yield from repair(context, removed, self.goal)), price)
            yield from apply_rule(context, delete_greedily, removed, self.aim, random_bias(context))
        return Candidate.scored(context, removed, self.aim, price)

    def _is_affordable(self, removed: Mask) -> bool:
        return bool(self._context.net.cost[removed].sum() <= self.goal.limit)

    def refit(self, candidates: list[Candidate]) -> Steps[list[Candidate]]:
        """Bring candidates up to an aim that has moved, which may move it again.

        All but the first are dropped if they are out of reach, or keep taking turns to move it a little.
        """
        candidates, turns = list(candidates), [0] * len(candidates)
        end = self._context.work + REFIT_WORK
        while stale := [place for place, one in enumerate(candidates) if one.goal != self.aim]:
            place, one = stale[0], candidates[stale[0]]
            is_slow = turns[place] >= REFIT_TURNS and self._context.work > end
            if place and (is_slow or not self.is_within_reach(one)):
                del candidates[place], turns[place]
            else:
                candidates[place] = yield from self.fit(one.removed, one.price)
                turns[place] += 1
        return candidates

    def is_within_reach(self, candidate: Candidate) -> bool:
        """Repair peels a component node by node, which is no way to shed more nodes than are deleted."""
        if self.goal.measure.adds_up:
            return True
        return bool(candidate.value - self.aim.limit <= np.count_nonzero(candidate.removed))

    def adjust_step_size(self, aim_before: Goal, effort: float) -> None:
        """Try twice the step that has just worked; shrink after a failure, the more the longer it took."""
        if self.lowers_cap:
            step = math.log(aim_before.limit / self.aim.limit)
            self.step_size = max(2 * step, self.step_size * 0.5 ** max(effort, 0.2))
