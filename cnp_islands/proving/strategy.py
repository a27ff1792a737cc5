"""The course of a proof: which way to go about a problem, and in what order."""

import math
from contextlib import suppress

import numpy as np

from cnp_islands.progress import Notice
from cnp_islands.proving.enumerating.enumeration import Enumeration
from cnp_islands.proving.guesses import by_degree
from cnp_islands.proving.job_pool import JobPool
from cnp_islands.proving.ledger import Ledger
from cnp_islands.proving.minimising import GIANT_REACH, TooLargeError, minimise, until
from cnp_islands.proving.question import Watch
from cnp_islands.proving.ruler import CLOSE

MOST_SIZE = 800_000  # nodes and edges; the reductions take about 0.5 kB for each
AT_ONCE_SECONDS = 3.0  # a longer enumeration waits for a bound to fall back on
RESTART_BELOW = 0.25  # of the value: after such a find, the rows and the tolerance are too coarse
FINEST_CAP = 1e-3  # relative, where weights have no whole steps


def pursue(ledger: Ledger, watch: Watch, pool: JobPool) -> None:
    try:
        enumeration = Enumeration(ledger, watch.left * pool.hands)
        if enumeration.possible:
            if enumeration.seconds > AT_ONCE_SECONDS:
                with suppress(TooLargeError):
                    _by_programmes(ledger, watch.within(min(enumeration.seconds, watch.left) / 6), pool)
            enumeration.run(watch, pool)
        _by_programmes(ledger, watch, pool)
    except TooLargeError as error:
        ledger.notices.append(Notice(f"the graph is too large for a useful bound: {error}", warning=True))


def _by_programmes(ledger: Ledger, watch: Watch, pool: JobPool) -> None:
    terms, graph = ledger.terms, ledger.terms.problem.graph
    if not watch.left:
        return
    if graph.nodes + graph.edges > MOST_SIZE:
        raise TooLargeError(f"a proof takes up to {MOST_SIZE:,} nodes and edges in all")
    if terms.budgeted:
        ledger.offer(by_degree(terms.core, terms.budget))
    if terms.budgeted and not terms.measure.adds_up:
        return _by_caps(ledger, watch, pool)
    while watch.left:
        far_better = RESTART_BELOW * ledger.value if ledger.value > 0 else -math.inf
        own, formulation = until(watch, ledger, far_better), terms.formulation(terms.ceiling)
        ledger.raise_to(*minimise(ledger, formulation, terms.budgeted, ledger.value, own, pool, tells=True))
        if ledger.value >= far_better:
            return


def _by_caps(ledger: Ledger, watch: Watch, pool: JobPool) -> None:
    """The largest component is above each cap that the budget cannot pay for.

    The cap just below the answer would settle it. If that is too hard, lower ones are tried by bisection.
    """
    terms, seconds = ledger.terms, max(0.2, watch.left / 12)
    over_budget = terms.budget + 1 if terms.cost_ruler.whole else terms.budget * (1 + CLOSE) + 1e-300
    while watch.left:
        best, step, in_time = ledger.value, ledger.step, True
        cap = high = best - step if step else _just_below(ledger)
        while watch.left and ledger.value == best and cap >= ledger.bound * (1 - CLOSE):
            own = until(watch.within(seconds), ledger, best)
            try:
                least, _ = minimise(
                    ledger, terms.formulation(cap), False, over_budget, own, pool, tells=False
                )
            except TooLargeError:
                if cap > GIANT_REACH * max(1, ledger.bound) or cap < 2 * ledger.bound + step:
                    raise
                least = 0.0
            if least > terms.budget:
                ledger.raise_to(cap + step, exact=True)
            else:
                high, in_time = cap - step, in_time and bool(own.left)
            cap = math.floor((ledger.bound + high) / 2) if step else (ledger.bound + high) / 2
            if not step and high - ledger.bound < FINEST_CAP * high:
                break
        if ledger.value == best:
            if in_time:
                return
            seconds *= 3


def _just_below(ledger: Ledger) -> float:
    """The answer's heaviest component is weighed again, as its objective has been rounded."""
    core = ledger.terms.core
    return float(core.sizes(np.isin(core.original, ledger.best.removed)).max(initial=0)) * (1 - CLOSE / 200)
