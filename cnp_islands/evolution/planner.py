"""Which tactic runs next, and for how long. Work flows to the tactics that have been paying."""

import math
from typing import Literal, NamedTuple

import numpy as np

from cnp_islands.evolution.context import Context
from cnp_islands.evolution.goal import Goal
from cnp_islands.evolution.roles import Role
from cnp_islands.kernels.types import Mask

# A full anneal, in sweeps, per square root of the population's expected life in sweeps. Some graphs reward
# long anneals and others many short ones, so eras take turns.
LENGTHS = (20, 50, 10, 30)
REPLY_WORK, REPLY_SWEEPS = 25_000_000, 3000
LEAST_SWEEPS = 20
LEAST_SWEEPS_AFRESH = 200  # a shorter anneal from nothing is worse than a greedy construction


class Tactic(NamedTuple):
    operator: Literal[
        "exploring",
        "reheating",
        "rebuilding",
        "pooling",
        "peeling",
        "reproducing",
        "mutating",
        "isolating",
        "partitioning",
        "recutting",
        "assembling",
    ]
    share: float  # of the work, before its record counts
    length: float  # as a part of the longest anneal that is due
    heat: tuple[float, float] | None  # the range of first temperatures; None for no anneal
    capped: bool = False
    least: int = LEAST_SWEEPS  # however short the anneals that are due
    peeling: float = 0.0  # of its child, for each part of work that made it

    @property
    def cuts(self) -> bool:
        """Whether it moves whole walls. Those tactics are one family, and the rest are another."""
        return self.operator in ("partitioning", "recutting", "assembling")

    @property
    def strays(self) -> bool:
        """Whether it reworks a parent so thoroughly that little of the child can be grafted back."""
        return self.operator in ("reheating", "reproducing") and self.length > 1 / 16


def tactics_for(context: Context, goal: Goal) -> list[Tactic]:
    # The denser the graph, the more nodes a change of sides costs, and the more heat it takes.
    hot = 0.25 * math.sqrt(max(3.0, len(context.net.indices) / max(1, context.nodes)))
    # Unpeeled, the first answer in a better basin would lose to the peeled ones of a worse.
    peeling = 0.25 if goal.measure.adds_up and not goal.measure.criteria.per_component else 0.0
    quick_look = Tactic("exploring", 0.7, 1 / 6, (0.4 * hot, hot), least=LEAST_SWEEPS_AFRESH, peeling=peeling)
    shake = Tactic("reheating", 0.7, 1 / 8, (0.5 * hot, 1.5 * hot))
    tactics = [
        Tactic("exploring", 1.6, 1, (0.45 * hot, 1.25 * hot), least=LEAST_SWEEPS_AFRESH, peeling=peeling),
        quick_look,
        Tactic("reheating", 1.0, 1, (0.15, 0.7 * hot)),
        shake,
        Tactic("reheating", 0.9, 1 / 16, (0.1, 0.25)),
        Tactic("reproducing", 1.5, 1 / 12, (0.1, 0.25)),
        Tactic("pooling", 2.5, 1 / 24, (0.22, 1.3 * hot)),
        Tactic("mutating", 0.4, 1 / 100, None),
    ]
    cutting = [
        Tactic("partitioning", 1.5, 1 / 10, None, least=65),
        Tactic("recutting", 1.0, 1 / 12, None, least=70),
        Tactic("assembling", 1.3, 1 / 25, None, least=45),
    ]
    if goal.measure.criteria.per_component:
        tactics.insert(0, Tactic("isolating", 1.0, 1 / 100, None))
    else:
        tactics.insert(2, Tactic("peeling", 7 if goal.measure.adds_up else 3, 1 / 24, (0.15, 0.7 * hot)))
        tactics.insert(3, Tactic("rebuilding", 2, 1 / 24, (0.3 * hot, 0.9 * hot), least=40))
    if goal.measure.adds_up:
        return tactics + cutting
    # Chasing pairs instead finds the scale of the components much sooner than a cap can be lowered.
    steered = [
        tactic._replace(share=1.5 if goal.budgeted else 0.5, length=1 / 3) for tactic in (quick_look, shake)
    ]
    return [tactic._replace(capped=True) for tactic in tactics] + steered + cutting


class Planner:
    def __init__(self, context: Context, goal: Goal, era: int, role: Role) -> None:
        self._depth = role.depth
        self._context, self._length = context, LENGTHS[era % len(LENGTHS)]
        self.tactics = [one for one in tactics_for(context, goal) if not (role.follows and one.strays)]
        self._explores = np.array(
            [tactic.operator in ("exploring", "partitioning") for tactic in self.tactics]
        )
        self._cuts = np.array([tactic.cuts for tactic in self.tactics])
        self.owed_to_cutting = 0.0
        # Work behind its share. Quick gains come first, and among the wall tactics a partition.
        self.owed = -50.0 * context.sweep * (self._explores ^ self._cuts)
        if role.is_divided:  # a team's first anneals, one each, are a wide search for the best basin
            self.owed[np.argmax(self._explores)] = 1.0
        self.credit = np.zeros(len(self.tactics))  # recent improvements

    def choose(self, age: int, ahead: float, share: float) -> tuple[int, int]:
        """The place of the tactic that is owed most, and the work that it may take.

        `share` is the part of all work that goes to the wall tactics.
        """
        share = self._earned(share)
        cutting = self._next_among(self._cuts, age, ahead)
        other = self._next_among(~self._cuts, age * (1 - share), ahead * (1 - share))
        # Whichever leaves the two families nearer to their shares.
        return cutting if 2 * self.owed_to_cutting + share * other[1] > (1 - share) * cutting[1] else other

    def let_annealing_reply(self) -> None:
        """Walls that have only beaten a greedy start prove little. On a large network the reply is brief."""
        self.owed_to_cutting -= min(REPLY_WORK, REPLY_SWEEPS * self._context.sweep)

    def _earned(self, share: float) -> float:
        """Wall tactics that keep improving the leader get more, however poor their partitions."""
        return max(share, float(self.credit[self._cuts].sum() / (self.credit.sum() + 1)) ** 2 / 2)

    def _next_among(self, family: Mask, age: float, ahead: float) -> tuple[int, int]:
        least = self._context.sweep * np.array([tactic.least for tactic in self.tactics])
        fits = family & (least <= max(ahead / 2, least[family].min()))
        place = int(np.argmax(np.where(fits, self.owed, -np.inf)))
        due = self.longest(age, ahead) * self.tactics[place].length
        return place, int(max(least[place], min(due, 0.7 * ahead)))

    def longest(self, age: float, ahead: float) -> float:
        """The work of a full anneal. It grows more slowly than the population ages, so more of them fit."""
        basis, sweep = self._depth * min(age + ahead, 4 * age), self._context.sweep
        return max(100 * sweep, min(0.12 * basis, self._length * math.sqrt(basis * sweep)))

    def maturity(self, age: int, ahead: float) -> float:
        """From 0 towards 1, as time runs out or the population has had a good many full anneals."""
        return age / (age + min(ahead, 18 * self._length * math.sqrt(max(1, age) * self._context.sweep)))

    def settle(
        self, place: int, work: int, improved: bool, age: int, ahead: float, share: float, content: float
    ) -> None:
        """Charge a tactic for its generation, and deal the same work out to its family by their shares.

        The less `content` the island is with its basin, from 1 to 0, the more goes to exploring.
        """
        self.credit *= math.exp(-3 * work / max(age, work))
        if improved:  # quick tactics find many small gains, which must not drown the slow ones' few
            self.credit[place] += math.sqrt(min(1, 8 * work / self.longest(age, ahead)))
        eagerness = 0.05 + 3 * (1 - content) ** 2
        family = self._cuts == self._cuts[place]
        if self._cuts[place]:  # every later assembly draws on the partitions
            eagerness = max(eagerness, 0.5)
        shares = family * np.where(self._explores, eagerness, 1) * [tactic.share for tactic in self.tactics]
        shares *= 1 + 0.5 * family.sum() * self.credit / (self.credit[family].sum() + 1)
        self.owed += work * shares / shares.sum()
        self.owed[place] -= work
        self.owed_to_cutting += work * (self._earned(share) - self._cuts[place])
