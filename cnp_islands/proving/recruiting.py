"""Bringing a session's workers into a proof, which does not wait for them."""

import pickle
import threading
from time import monotonic

from cnp_islands.cluster.local import usable_cores
from cnp_islands.cluster.session import Session
from cnp_islands.progress import Notice
from cnp_islands.proving.job_pool import Errand, JobPool
from cnp_islands.proving.question import Watch
from cnp_islands.workers.backend import Backend, Worker

ALONE_SECONDS = 2.0  # in which a proof may end without starting Ray
WORTH_RAY_SECONDS = 12.0
PARTING_SECONDS = 0.3


def load_solvers(watch: Watch) -> None:
    """A worker's first job, so that its next need not wait."""
    import cnp_islands.proving.programmes.districts  # noqa: F401
    from cnp_islands.kernels.proving.warmup import warm_up_proofs

    warm_up_proofs()


class Recruiter:
    def __init__(self, session: Session, islands: int | None, pool: JobPool, notices: list[Notice]) -> None:
        self._session, self._islands, self._pool, self._notices = session, islands, pool, notices
        self._dismissed = threading.Event()
        self._thread = threading.Thread(target=self._recruit, name="cnp-islands recruiter", daemon=True)

    def begin(self, seconds: float) -> None:
        session = self._session
        has_more = session.address is not None or min(self._islands or usable_cores(), usable_cores()) > 1
        if session.backend != "inline" and (session._running or (has_more and seconds >= WORTH_RAY_SECONDS)):
            self._thread.start()

    def dismiss(self) -> None:
        self._dismissed.set()
        if self._thread.is_alive():
            self._thread.join(2 * PARTING_SECONDS)

    def _recruit(self) -> None:
        if not self._session._running and self._dismissed.wait(ALONE_SECONDS):
            return
        try:
            loan = self._session._borrow(self._islands, until=self._dismissed.is_set)
        except Exception as error:
            self._notices.append(Notice(f"proving on one core: {error}", warning=True))
            return
        if loan:
            self._employ(*loan)

    def _employ(self, backend: Backend, workers: list[Worker]) -> None:
        # On this machine the proof's own thread takes the place of one worker.
        working, sound = workers[0 if backend.can_grow else 1 :], list(workers)
        feeders = [
            threading.Thread(target=self._feed, args=(backend, one, sound), daemon=True) for one in working
        ]
        try:
            for feeder in feeders:
                feeder.start()
            self._dismissed.wait()
            for worker in working:
                worker.halt()
            deadline = monotonic() + PARTING_SECONDS
            for feeder in feeders:
                feeder.join(max(0.0, deadline - monotonic()))
            late = [worker for worker, feeder in zip(working, feeders, strict=True) if feeder.is_alive()]
            for worker in late:
                worker.kill()
            sound = [worker for worker in sound if worker not in late]
        finally:
            self._session._give_back(len(workers), sound)

    def _feed(self, backend: Backend, worker: Worker, sound: list[Worker]) -> None:
        try:
            worker.call("hello").result()  # which unpacks our code where it is not installed
            worker.call("run", Errand(pickle.dumps(load_solvers), 0.0)).result()
            self._pool.employ(worker, self._dismissed.is_set)
        except Exception as error:
            if not self._dismissed.is_set():  # a halted job fails by design
                sound.remove(worker)
                worker.kill()
                cause = backend.explain(error)
                self._notices.append(Notice(f"a worker failed ({cause}); the proof goes on without it", True))
