"""From the problem to one reduced question, and from its outcome back to the ledger."""

import math
from dataclasses import replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from cnp_islands.proving.core import Core
from cnp_islands.proving.formulations import Formulation
from cnp_islands.proving.guesses import price_at
from cnp_islands.proving.job_pool import JobPool
from cnp_islands.proving.ledger import Ledger
from cnp_islands.proving.question import Question, Watch
from cnp_islands.proving.reduction import reduced
from cnp_islands.proving.ruler import CLOSE, step_at
from cnp_islands.proving.splitting import is_within_reach, settle_apart

GIANT_NODES, GIANT_REACH = 10_000, 1000


class TooLargeError(Exception):
    """Its text is the cause."""

    @classmethod
    def spanning(cls, reach: float) -> Self:
        return cls(f"good answers leave components of some {reach:,.0f} nodes")


def minimise(
    ledger: Ledger,
    formulation: Formulation,
    measure: bool,
    cutoff: float,
    watch: Watch,
    pool: JobPool,
    tells: bool,
) -> tuple[float, bool]:
    """A bound on the measure within the budget, or else on the cost; and whether it is exact.

    With `tells`, that is the problem's own objective, and the ledger hears of each bound on the way.
    """
    terms = ledger.terms
    whole = terms.ruler.whole if measure else terms.cost_ruler.whole
    room = cutoff + (0 if step_at(cutoff, whole) else CLOSE * abs(cutoff))
    _refuse_giants(terms.core, formulation, ledger.best.removed)
    core = reduced(terms.core if measure else terms.within(room), formulation, terms.measure.monotone)
    if core.constant == math.inf:
        return cutoff, True
    offset = core.constant if measure else core.spent
    known = np.isin(core.original, ledger.best.removed) & ~core.kept
    question = Question(
        core,
        formulation,
        per_measure=float(measure),
        per_cost=float(not measure),
        cutoff=math.ceil(room - offset) if whole else room - offset,
        whole=whole,
        reach=formulation.reach(core, known),
        known=known,
        budget=terms.budget if measure else math.inf,
        ceiling=terms.ceiling - core.constant if terms.measure.adds_up else math.inf,
        price=price_at(core, formulation, known),
    )
    if not is_within_reach(question):
        raise TooLargeError.spanning(question.reach)
    own = replace(watch, found=lambda deleted: ledger.offer(core.answer(deleted)))
    if tells:
        own = replace(own, bounded=lambda bound: ledger.raise_to(bound + offset, exact=False))
    outcome = settle_apart(question, own, pool)
    return cutoff if outcome.bound >= question.cutoff else outcome.bound + offset, outcome.exact


def _refuse_giants(core: Core, formulation: Formulation, removed: ArrayLike) -> None:
    """Before the reductions, which take seconds on such a graph and shrink little but its trees."""
    reach = formulation.reach(core, np.isin(core.original, removed)) if core.nodes > GIANT_NODES else 0
    if reach > GIANT_REACH and (np.array(core.graph.as_igraph.coreness()) > 1).sum() > GIANT_NODES:
        raise TooLargeError.spanning(reach)


def until(watch: Watch, ledger: Ledger, value: float) -> Watch:
    return replace(watch, halted=lambda: watch.halted() or ledger.value < value)
