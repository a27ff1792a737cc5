"""From a question to its outcome: the relaxation, then districts of growing size, then one tree.

The solvers are imported late, as a question that is answered by enumeration needs neither.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from cnp_islands.proving.job_pool import JobPool
from cnp_islands.proving.programmes.programme import Programme
from cnp_islands.proving.question import Outcome, Question, Watch
from cnp_islands.proving.standing import Standing

if TYPE_CHECKING:
    from cnp_islands.proving.programmes.relaxation import Relaxation

SMALL_NODES = 400  # up to which one tree is quickest
TREE_NODES = 2000  # beyond which one tree is hopeless, so districts get all the time
FIRST_DISTRICT, DISTRICT_REACHES = 80, 4  # nodes, or times a row's reach if that is more
GROWTH, MOST_SOLVED = 1.6, 0.8
DISTRICTS_SHARE = 0.15  # of the time, where a tree is to follow


@dataclass(frozen=True, eq=False)
class Settling:
    """A question as a job for one worker."""

    question: Question

    def __call__(self, watch: Watch) -> Outcome:
        return settle(self.question, watch, JobPool())


def settle(question: Question, watch: Watch, pool: JobPool) -> Outcome:
    from cnp_islands.proving.programmes.branching import Tree
    from cnp_islands.proving.programmes.relaxation import Relaxation

    standing, nodes = Standing.on(question, watch), question.core.nodes
    standing.offer(np.zeros(nodes, np.bool_))
    if question.core.kept.all():
        standing.raise_to(standing.value)
    if standing.settled or not watch.left:
        return standing.outcome
    watch.doing("solving the relaxation")
    programme = Programme(question)
    relaxation = Relaxation(programme, standing)
    solved, rows = relaxation.tighten(watch), relaxation.nearly_tight_rows()
    if solved and nodes > SMALL_NODES:
        share = DISTRICTS_SHARE if nodes <= TREE_NODES else 1
        _by_districts(relaxation, watch.within(share * watch.left), pool)
    if not standing.settled and watch.left:
        watch.doing("branching")
        source, upper = programme.source.among(np.ones(nodes, np.bool_)), programme.upper
        constraints = programme.first_rows() + programme.limit_row()
        Tree(source, np.arange(len(upper)), programme.objective, upper, constraints, rows).search(standing)
    return standing.outcome


def _by_districts(relaxation: Relaxation, watch: Watch, pool: JobPool) -> None:
    """They grow while most are solved in time, and get more time when they are not."""
    from cnp_islands.proving.programmes.districts import solve_districts

    question, standing = relaxation.programme.question, relaxation.standing
    size = max(FIRST_DISTRICT, DISTRICT_REACHES * question.reach)
    seconds = max(2.0, question.core.nodes / 300 / pool.hands)
    while watch.left and not standing.settled and size < 0.7 * question.core.nodes:
        watch.doing(f"solving districts of {size:.0f} nodes")
        if solve_districts(relaxation, int(size), watch.within(seconds), pool) > MOST_SOLVED:
            size *= GROWTH
        else:
            seconds *= 2
