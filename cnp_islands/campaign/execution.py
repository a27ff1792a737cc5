"""Making one run and storing it."""

from functools import lru_cache
from pathlib import Path

from cnp_islands.campaign.folder import Folder
from cnp_islands.campaign.summary import RunRecord
from cnp_islands.campaign.trials import Run
from cnp_islands.cluster.session import Session
from cnp_islands.errors import CnpError
from cnp_islands.formats import READ_OPTIONS, announce, load_graph
from cnp_islands.graph import Graph
from cnp_islands.progress import Listener, Notice
from cnp_islands.solve import can_resume, resume, solve

# A run shorter than this many checkpoint intervals is cheaper to repeat than to keep saving.
INTERVALS_WORTH_SAVING = 6


class Executor:
    def __init__(self, folder: Folder, session: Session) -> None:
        self.folder, self.session = folder, session
        self._graph = lru_cache(maxsize=4)(_read)  # the seeds and arms of a case follow each other

    def make(self, run: Run, progress: Listener) -> RunRecord | None:
        """None if a signal cut the run short."""
        options = run.options
        reading = {name: options.pop(name, None) for name in READ_OPTIONS}
        graph = self._graph(run.trial.graph, **reading)
        announce(graph, progress)
        checkpoints = self.folder.checkpoints(run)
        if can_resume(checkpoints):
            progress(Notice("continuing from its checkpoint"))
            result = resume(checkpoints, graph=graph, progress=progress, session=self.session)
        else:
            run_dir = checkpoints if _is_long(run) else None
            result = solve(graph, **options, run_dir=run_dir, progress=progress, session=self.session)
        if not result.interrupted and not result.error:
            return self.folder.store(run, result)
        result.save(self.folder.partial_file(run))
        if result.error:
            raise CnpError(result.error)
        return None


def _read(path: Path, **reading: object) -> Graph:
    return load_graph(path, reading)


def _is_long(run: Run) -> bool:
    if run.time is None:
        return run.settings.epochs is not None
    return run.time > INTERVALS_WORTH_SAVING * run.settings.checkpoint_interval
