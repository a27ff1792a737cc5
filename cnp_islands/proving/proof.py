"""One proof, on a thread of its own, so that no solver can keep the caller past its time or from Ctrl-C."""

import threading
from collections.abc import Callable
from functools import partial
from time import monotonic

from cnp_islands.cluster.session import Session
from cnp_islands.errors import InfeasibleError, InputError
from cnp_islands.progress import Listener, Notice, Proving
from cnp_islands.proving.job_pool import JobPool
from cnp_islands.proving.ledger import Ledger
from cnp_islands.proving.question import Watch
from cnp_islands.proving.recruiting import Recruiter
from cnp_islands.proving.strategy import pursue
from cnp_islands.scoring.exact import tidy
from cnp_islands.settings import flag
from cnp_islands.workers.backend import one_line

LAST_WORD_SECONDS = 0.6
SECONDS_BETWEEN_EVENTS = 0.25
WEAK = 2  # the ratio between an answer and its bound

Strategy = Callable[[Ledger, Watch, JobPool], None]


def refuse_hops(hops: int | None) -> None:
    if hops is not None:
        raise InputError(
            "there is no proof for --hops: a bound counts all connected pairs, however far apart"
        )


def refuse_if_proved_impossible(ledger: Ledger) -> None:
    if ledger.balance()[1] is None:
        given = f"{flag(ledger.problem.variant.option)} {tidy(ledger.problem.limit)}"
        raise InfeasibleError(f"{given} is proved impossible: no set of deletions meets it")


def _is_weak(ledger: Ledger) -> bool:
    best, bound = ledger.balance()
    if bound is None or not best.feasible:
        return False
    return max(best.objective, bound) > WEAK * min(best.objective, bound)


def run_proof(
    ledger: Ledger,
    seconds: float,
    session: Session,
    tell: Listener,
    islands: int | None = None,
    strategy: Strategy = pursue,
) -> None:
    """Until `seconds` after the ledger was opened. What comes of it is in the ledger."""
    began, over, pool = ledger.opened, threading.Event(), JobPool()

    def halted() -> bool:
        return over.is_set() or ledger.closed

    def work() -> None:
        try:
            strategy(ledger, Watch(halted, began + seconds, doing=partial(setattr, ledger, "activity")), pool)
        except Exception as error:
            ledger.notices.append(
                Notice(f"the proof ended early ({one_line(error)}); its bound so far holds", True)
            )

    def report() -> None:
        while ledger.notices:
            tell(ledger.notices.pop(0))
        (best, bound), passed, problem = ledger.balance(), monotonic() - began, ledger.problem
        objective = tidy(best.objective) if best.feasible else None
        left = max(0.0, seconds - passed)
        tell(
            Proving(
                problem.variant.name,
                problem.limit,
                passed,
                left,
                objective,
                bound,
                ledger.activity,
                problem.model,
            )
        )

    if not ledger.closed and not session.stopped_by:
        thread = threading.Thread(target=work, name="cnp-islands proof", daemon=True)
        recruiter, report_at = Recruiter(session, islands, pool, ledger.notices), 0.0
        try:
            thread.start()
            recruiter.begin(seconds)
            while thread.is_alive() and not session.stopped_by and monotonic() < began + seconds:
                if monotonic() >= report_at:
                    report_at = monotonic() + SECONDS_BETWEEN_EVENTS
                    report()
                thread.join(min(0.05, max(0.0, began + seconds - monotonic())))
            if session.stopped_by:
                over.set()
            thread.join(LAST_WORD_SECONDS)
        finally:
            over.set()
            recruiter.dismiss()
        if monotonic() >= began + seconds and _is_weak(ledger):
            text = "the proof's time ran out with a weak bound; the optimum may be much nearer than it says"
            ledger.notices.append(Notice(text, warning=True))
    report()
