"""A scored set of deletions."""

from __future__ import annotations

from dataclasses import dataclass

from cnp_islands.evolution.context import Context
from cnp_islands.kernels.components import tally
from cnp_islands.kernels.types import COMPONENTS, Goal, Mask, Potential, Tally


@dataclass(frozen=True, eq=False)
class Candidate:
    removed: Mask
    tally: Tally
    goal: Goal
    price: float = 0.0  # where the anneal that made it ended; it tells the basin. 0 if unknown

    @classmethod
    def scored(cls, context: Context, removed: Mask, goal: Goal, price: float = 0.0) -> Candidate:
        context.spend(2 * context.sweep)
        return cls(removed, tally(context.net, removed), goal, price)

    @property
    def measure(self) -> int:
        return (self.tally.pairs, self.tally.largest, self.tally.components)[self.goal.measure]

    @property
    def objective(self) -> float:
        return self.measure if self.goal.budgeted else self.tally.cost

    @property
    def violation(self) -> float:
        if self.goal.budgeted:
            return max(0.0, self.tally.cost - self.goal.limit)
        return max(0.0, self._sign * (self.measure - self.goal.limit))

    @property
    def rank(self) -> tuple[float, float, float]:
        """Lower is better. Under a threshold, ties go to the one nearest to sparing another node."""
        cost = float(f"{self.tally.cost:.12g}")  # the order of a sum is no improvement
        if self.goal.budgeted:
            return self.violation, self._sign * self.measure, cost
        return self.violation, cost, -self.measure if self.goal.measure == COMPONENTS else self.tally.pairs

    @property
    def potential(self) -> Potential:
        """The measure as a sum over components. The largest size is no such sum, so pairs stand in for it."""
        return Potential(per_component=1.0) if self.goal.measure == COMPONENTS else Potential(per_pair=1.0)

    def reaches(self, target: float) -> bool:
        sign = self._sign if self.goal.budgeted else 1
        return not self.violation and self.rank[1] <= sign * target

    @property
    def _sign(self) -> int:
        return -1 if self.goal.measure == COMPONENTS else 1
