"""A small question is answered and proved in this process, in less time than Ray takes to start."""

from time import monotonic

from cnp_islands.cluster.session import Session
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.messages import Operators
from cnp_islands.kernels.cache import is_warm
from cnp_islands.problem import Problem
from cnp_islands.proving.enumerating.enumeration import SLICED_NODES, Enumeration
from cnp_islands.proving.job_pool import JobPool
from cnp_islands.proving.ledger import Ledger
from cnp_islands.proving.proof import run_proof
from cnp_islands.proving.question import Watch
from cnp_islands.settings import Settings
from cnp_islands.workers.calls import Start, Task
from cnp_islands.workers.host import Host

QUICK_SIZE = 5000  # nodes and edges
TRYING_SECONDS = 2.0  # for an enumeration, which is begun only if it should take far less
SEARCH_SECONDS, PROOF_SECONDS = 0.1, 0.8


def is_small(problem: Problem) -> bool:
    return problem.model.hops is None and problem.graph.nodes + problem.graph.edges <= QUICK_SIZE


def try_quickly(ledger: Ledger, settings: Settings, session: Session) -> None:
    """Compiled code is used only if it is there to be loaded."""
    if ledger.terms.problem.graph.nodes <= SLICED_NODES:
        run_proof(ledger, TRYING_SECONDS, session, lambda event: None, None, _try_every_answer)
    if ledger.closed or session.stopped_by or not is_warm():
        return
    assert settings.seed is not None
    host, seeds = Host(), (ledger.best.removed,) if len(ledger.best.removed) else ()
    host.warm_up()
    operators = Operators(settings.annealing, settings.crossover)
    host.open(Instance.from_problem(ledger.problem), settings.seed, operators, 1, [Start(0, None, seeds)])
    reply = host.step(Task(0, SEARCH_SECONDS, SEARCH_SECONDS, None, (), None, False))
    for solution in reply.elite if reply else ():
        ledger.offer(solution.removed)
    run_proof(ledger, monotonic() - ledger.opened + PROOF_SECONDS, session, lambda event: None)


def _try_every_answer(ledger: Ledger, watch: Watch, pool: JobPool) -> None:
    if (enumeration := Enumeration(ledger, seconds=0)).possible:
        enumeration.run(watch, pool)
