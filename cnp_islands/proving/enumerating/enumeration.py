"""Trying every answer, where they are few."""

import math
from collections.abc import Iterator

import numpy as np

from cnp_islands.proving.enumerating.subsets import Sets, affordable_sets
from cnp_islands.proving.enumerating.trying import Trial, Trying
from cnp_islands.proving.job_pool import JobPool
from cnp_islands.proving.ledger import Ledger
from cnp_islands.proving.question import Watch
from cnp_islands.proving.reduction import Reduction
from cnp_islands.proving.ruler import CLOSE

# Work is counted in passes over a node or an arc.
SLICED_NODES, SLICED_WORK, SLICED_CASES = 300, 5e8, 2**15
WORK_A_SECOND, WORK_A_CALL, WORK_A_JOB = 1e8, 2000, 2e7  # of the compiled pass
REDUCED_SIZE = 100_000  # nodes and edges
MOST_SETS = 3e6


class Enumeration:
    def __init__(self, ledger: Ledger, seconds: float) -> None:
        """`seconds` is what it may take of one core, with compiled code. It is `possible` if that will do."""
        self._ledger, self._trial = ledger, _trial(ledger)
        core, trial = self._trial.core, self._trial
        size, costs = core.nodes + 2 * len(core.edges), core.cost[trial.candidates]
        few = core.nodes <= SLICED_NODES and affordable_sets(
            costs, trial.spending, SLICED_WORK / (size + 500)
        )
        work = size + WORK_A_CALL
        most = min(MOST_SETS, seconds * WORK_A_SECOND / work)
        self._levels = (
            few or (most >= 1 and affordable_sets(costs, trial.spending, most, with_room=True)) or []
        )
        self._one_more = not few
        self._batch = SLICED_CASES if few else int(1 + min(WORK_A_JOB / work, 1e6 / core.nodes))
        self.possible = bool(self._levels)
        self.seconds = 0.0 if few else sum(len(level.spent) for level in self._levels) * work / WORK_A_SECOND

    def run(self, watch: Watch, pool: JobPool) -> None:
        ledger, jobs = self._ledger, list(self._jobs())
        ledger.offer(np.flatnonzero(self._trial.free))
        rest, done = math.inf, 0
        for _, tried in pool.share_out(jobs, [1.0] * len(jobs), watch):
            for least, nodes in tried.contenders:
                if least < ledger.value + (0 if ledger.step else CLOSE * abs(ledger.value)):
                    ledger.offer(nodes)
            # The exact score has the last word on a limit, so a promise is checked before it is relied on.
            is_kept = ledger.value <= tried.promised + CLOSE * abs(tried.promised)
            rest, done = min(rest, tried.rest, math.inf if is_kept else tried.promised), done + 1
            watch.doing(f"trying every answer, {done / len(jobs):.0%} done")
        if done == len(jobs):
            ledger.raise_to(rest, exact=True)

    def _jobs(self) -> Iterator[Trying]:
        for members, spent in self._levels if len(self._trial.candidates) else ():
            for first in range(0, len(spent), self._batch):
                part = slice(first, first + self._batch)
                yield Trying(self._trial, Sets(members[part], spent[part]), self._one_more)


def _trial(ledger: Ledger) -> Trial:
    terms, measure = ledger.terms, ledger.terms.measure
    spending = (
        terms.budget if terms.budgeted else ledger.value * (1 + CLOSE * (not ledger.step)) - ledger.step
    )
    core = terms.within(spending)
    free = ~core.kept & (core.cost == 0) & measure.monotone
    nodes = np.flatnonzero(~core.kept & ~free)
    if core.nodes + len(core.edges) <= REDUCED_SIZE:
        # A node by itself is harmless if it is within the cap, or within what the largest must be anyway.
        reduction = Reduction(core, terms.formulation(ledger.bound if terms.budgeted else terms.ceiling))
        nodes = (
            nodes[[not reduction.keep_if_needless(node) for node in nodes.tolist()]] if len(nodes) else nodes
        )
    candidates = nodes[np.argsort(core.cost[nodes], kind="stable")]
    total = float(core.weight.sum()) ** measure.power
    is_exact = not measure.power or (terms.weight_ruler.whole and total < 2**52)
    error = 0.0 if is_exact else 1e-15 * (core.nodes + 8) * total
    covered = spending * (1 - CLOSE * (not terms.cost_ruler.whole))
    return Trial(core, free, candidates, measure.criteria, spending, covered, terms.ceiling, error)
