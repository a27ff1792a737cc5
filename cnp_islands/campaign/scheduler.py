"""Running the pending trials side by side, with never more islands at work than there are cores."""

from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

from cnp_islands.campaign.events import CampaignListener, Ended, Searching
from cnp_islands.campaign.execution import Executor
from cnp_islands.campaign.ledger import Ledger
from cnp_islands.campaign.trials import Run
from cnp_islands.cluster.session import Session
from cnp_islands.errors import CnpError


def make_runs(
    runs: Iterable[Run], ledger: Ledger, session: Session, listener: CampaignListener
) -> Generator[Ended, None, None]:
    """Yield each run as it ends. A trial's next time waits behind all runs that are queued already."""
    executor = Executor(ledger.folder, session)
    # Inline islands share this interpreter, where two timed runs would take time from each other.
    cores = 1 if session.backend == "inline" else max(session.cores, 1)
    queue = deque(runs)
    running: dict[Future[Ended], int] = {}

    def cores_for(run: Run) -> int:
        return min(run.settings.islands or cores, cores)

    def attempt(run: Run) -> Ended:
        try:
            return Ended(run, executor.make(run, lambda event: listener(Searching(run, event))))
        except CnpError as error:
            return Ended(run, failure=str(error))
        except Exception as error:  # whatever one case does, the others must go on
            return Ended(run, failure=f"{type(error).__name__}: {error}")

    with ThreadPoolExecutor(max_workers=cores) as pool:
        try:
            while running or (queue and not session.stopped_by):
                if queue and not session.stopped_by and sum(running.values()) + cores_for(queue[0]) <= cores:
                    run = queue.popleft()
                    running[pool.submit(attempt, run)] = cores_for(run)
                    continue
                # The timeout lets this thread handle a signal that the system gave to another one.
                for future in wait(running, timeout=0.2, return_when=FIRST_COMPLETED).done:
                    del running[future]
                    ended = future.result()
                    if ended.failure is not None:
                        ledger.fail(ended.run.trial, ended.failure)
                    elif ended.record is not None:
                        ledger.enter(ended.run, ended.record)
                        if following := ledger.pending.get(ended.run.trial):
                            queue.append(following)
                    yield ended
        finally:
            if running:
                session.stop()
