"""Questions that fall apart: by themselves, or once a large graph is cut up and its limit is priced."""

import math
from dataclasses import replace

import numpy as np

from cnp_islands.kernels.types import Integers, Mask
from cnp_islands.proving.clusters import clusters, packed
from cnp_islands.proving.job_pool import JobPool
from cnp_islands.proving.programmes.settling import Settling, settle
from cnp_islands.proving.question import Outcome, Question, Watch
from cnp_islands.proving.ruler import CLOSE
from cnp_islands.proving.standing import Standing

WHOLE_NODES, WHOLE_SPAN = 6000, 2e6  # of one programme; its span is its nodes times the reach of a row
PIECE_NODES, PIECE_SPAN, LEAST_PIECE = 2000, 100_000, 600
BUNDLE_NODES = 60  # small components share a programme up to this size
FIRST_PASS = 0.2  # of the time, so that a proof that is cut short has heard from every piece


def is_within_reach(question: Question) -> bool:
    """Pieces tell little if they are not much larger than the components that an answer leaves."""
    return _fits(question) or PIECE_SPAN / question.reach >= LEAST_PIECE


def settle_apart(question: Question, watch: Watch, pool: JobPool) -> Outcome:
    core = question.core
    parts = packed(core.components(np.zeros(core.nodes, np.bool_)), BUNDLE_NODES) if core.nodes else []
    limited = min(question.budget, question.ceiling) < math.inf
    if not limited and len(parts) > 1 and _fits(replace(question, core=core.part(parts[-1]))):
        return _by_components(question, parts, watch, pool)
    return settle(question, watch, pool) if _fits(question) else _by_pieces(question, watch, pool)


def _fits(question: Question) -> bool:
    return question.core.nodes <= WHOLE_NODES and question.core.nodes * question.reach <= WHOLE_SPAN


def _part(question: Question, nodes: Integers) -> tuple[Question, Mask]:
    """The question on these nodes, which must have no limit, and an answer that is worth its cutoff."""
    part = replace(question, core=question.core.part(nodes), known=question.known[nodes])
    answer = min(part.known, ~part.core.kept, key=part.value)
    return replace(part, cutoff=part.value(answer)), answer


def _by_components(question: Question, parts: list[Integers], watch: Watch, pool: JobPool) -> Outcome:
    """The largest comes last, with all the workers and with the tightest cutoff that the others allow."""
    questions, answers = zip(*(_part(question, nodes) for nodes in parts), strict=True)
    standing, deleted = Standing.on(question, watch), np.zeros(question.core.nodes, np.bool_)
    deleted[np.concatenate(parts)] = np.concatenate(answers)
    outcomes, sizes = [Outcome(part.least) for part in questions], [float(len(nodes)) for nodes in parts]

    def found(at: int, answer: Mask | None) -> None:
        if answer is not None:
            deleted[parts[at]] = answer

    watch.doing(f"solving {len(parts):,} components")
    theirs = watch.within(watch.left * max(0.3, 1 - sizes[-1] / sum(sizes)))
    for at, outcome in pool.share_out([Settling(part) for part in questions[:-1]], sizes[:-1], theirs):
        outcomes[at] = outcome
        found(at, outcome.best)
        standing.raise_to(math.fsum(one.bound for one in outcomes))
    standing.offer(deleted.copy())
    others = math.fsum(outcome.bound for outcome in outcomes[:-1])

    def found_last(answer: Mask) -> None:
        found(-1, answer)
        standing.offer(deleted.copy())

    room = standing.value - others + (0 if standing.step else CLOSE * standing.value)
    last = replace(
        questions[-1], cutoff=min(questions[-1].cutoff, math.ceil(room) if question.whole else room)
    )
    own = replace(watch, bounded=lambda bound: standing.raise_to(others + bound), found=found_last)
    outcomes[-1] = settle(last, own, pool)
    standing.raise_to(others + outcomes[-1].bound)
    return replace(standing.outcome, exact=standing.settled or all(outcome.exact for outcome in outcomes))


def _by_pieces(question: Question, watch: Watch, pool: JobPool) -> Outcome:
    """To drop the edges between pieces can only lower a measure, so the pieces' bounds add up to a bound."""
    core, standing, price = question.core, Standing.on(question, watch), question.price or 1.0
    if question.budget < math.inf:
        per_measure, per_cost, refund = 1.0, price, price * question.budget
    elif question.ceiling < math.inf:
        per_measure, per_cost, refund = 1 / price, 1.0, question.ceiling / price
    else:
        per_measure, per_cost, refund = question.per_measure, question.per_cost, 0.0
    unlimited = replace(question, budget=math.inf, ceiling=math.inf, whole=question.whole and not per_measure)
    priced = replace(unlimited, per_measure=per_measure, per_cost=per_cost, price=0.0)

    watch.doing("cutting the graph into pieces")
    most, ties = (
        int(min(PIECE_NODES, PIECE_SPAN / question.reach)),
        np.where(question.known[core.edges].any(axis=1), 0.3, 1),
    )
    piece = clusters(core.nodes, core.edges, ties, most, np.random.default_rng(0))
    jobs = [Settling(_part(priced, nodes)[0]) for nodes in packed(piece, most) if watch.left]
    bounds, waiting = [job.question.least for job in jobs], list(range(len(jobs)))
    for share in (FIRST_PASS, 1.0) if watch.left else ():
        places, sizes = waiting.copy(), [float(jobs[place].question.core.nodes) for place in waiting]
        outcomes = pool.share_out([jobs[place] for place in places], sizes, watch.within(share * watch.left))
        for done, (at, outcome) in enumerate(outcomes, 1):
            bounds[places[at]] = max(bounds[places[at]], outcome.bound)
            standing.raise_to(math.fsum(bounds) - refund - 1e-9 * (math.fsum(map(abs, bounds)) + abs(refund)))
            watch.doing(f"bounded {done:,} of {len(places):,} pieces")
            if outcome.finished:
                waiting.remove(places[at])
    return standing.outcome
