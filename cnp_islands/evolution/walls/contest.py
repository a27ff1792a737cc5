"""How the work is split between the tactics that move walls and those that move nodes.

Walls get most of it for as long as a partition from nothing comes near the best answer. Where annealing pulls
away from them, they keep just enough to notice a change. Every gap here is a logarithm.
"""

import math

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context
from cnp_islands.evolution.operators.greedy import nothing_deleted
from cnp_islands.evolution.walls.partitioning import SHORT_WALL
from cnp_islands.kernels.components import tally

LEAST_SHARE, UNPROVEN_SHARE, MOST_SHARE = 0.03, 0.25, 0.9
FIRST_TRY = 1.0  # the share until they have had one
NEAR = 0.05  # walls that are this far behind get half of their share
FORBEARANCE = 0.4  # a setback this large cuts the share e-fold, so that one mishap is not the end
OUTRUN = 7  # the setback for each gain by other tactics, which is no mishap
IN_VAIN, PAYBACK = 0.15, 30  # the setback of a try that gains nothing; what a gain takes off it
STEPS = 50  # added to a cost or a count, so that one step in a small one is not far
SPREAD = 2.5  # of pairs, against that of costs and counts


class Contest:
    def __init__(self, context: Context, cutting: bool, at_once: bool = True) -> None:
        self._unit = float(context.net.cost.mean()) if context.net.cost.any() else 1.0
        self._uncut = tally(context.net, nothing_deleted(context))
        self.behind = math.inf  # the best answer's lead over all that walls alone have reached
        self.gained = 0.0  # by walls
        self.cutting_share = cutting * (FIRST_TRY if at_once else LEAST_SHARE)

    @property
    def awaits_first_try(self) -> bool:
        return self.cutting_share == FIRST_TRY

    def note_gain(self, before: Candidate, best: Candidate, by_walls: bool) -> None:
        gain = self._gap(before, best) if not before.violation else 0.0
        self.behind = max(0.0, self.behind + (-gain if by_walls else gain))
        if by_walls:
            self.gained += gain
            self._revise(best, max(0.0, IN_VAIN - PAYBACK * gain))
        else:
            self._revise(best, OUTRUN * gain)

    def note_migrant(self, before: Candidate, best: Candidate, behind_there: float | None) -> None:
        """Its lead counts against the walls, unless walls came as near to it on its own island."""
        lead = 0.0 if before.violation else self._gap(before, best)
        if behind_there is not None and math.isinf(self.behind):  # all that this island knows of them
            self.gained, self.behind, lead = self.gained + max(0.0, lead - behind_there), behind_there, 0.0
        elif behind_there is not None:
            lead = min(lead, max(0.0, behind_there - self.behind))
        self.behind += lead
        self._revise(best, OUTRUN * lead)

    def note_partition(self, child: Candidate | None, best: Candidate) -> None:
        gap = math.inf if child is None else self._gap(child, best)
        if child and child.violation:
            gap = self._lag_of_a_miss(child, best)
            self.gained, gap = max(self.gained, -gap), max(0.0, gap)
        self.behind = min(self.behind, gap)
        self._revise(best, gap)

    def _lag_of_a_miss(self, child: Candidate, best: Candidate) -> float:
        """Walls that were too slow to mend may still be far ahead. They pay in proportion to their miss."""
        miss = child.violation / max(child.goal.limit, child.violation)
        if miss >= 1 or best.violation or child.rank[1] >= best.rank[1]:
            return math.inf
        return SPREAD * math.log1p(miss) - self._gap(child, best)

    def _revise(self, best: Candidate, setback: float) -> None:
        if not self.cutting_share:  # walls are switched off
            return
        # A short wall is found whole or not at all, so a few misses say little.
        least = max(
            LEAST_SHARE, UNPROVEN_SHARE * min(1.0, SHORT_WALL / (1 + best.tally.cost / self._unit)) ** 2
        )
        most = UNPROVEN_SHARE + (MOST_SHARE - UNPROVEN_SHARE) * min(1.0, self.gained / NEAR)
        earned = most / (1 + (self.behind / NEAR) ** 4)
        kept = min(most, self.cutting_share) * math.exp(-setback / FORBEARANCE)
        self.cutting_share = max(float(least), earned, kept)

    def _gap(self, worse: Candidate, better: Candidate) -> float:
        goal, difference = better.goal, abs(worse.objective - better.objective)
        if goal.budgeted and goal.measure.fine:
            # Where most pairs stay connected, what counts is how many are cut.
            cut = max(0.0, getattr(self._uncut, goal.measure.name) - better.objective)
            return math.log1p(difference / (1 + min(better.objective, cut)))
        steps = STEPS * (1.0 if goal.budgeted else self._unit)
        return SPREAD * math.log1p(difference / (better.objective + steps))
