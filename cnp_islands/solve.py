"""The front door."""

import os
import secrets
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cnp_islands.checkpoints.run_folder import RunFolder
from cnp_islands.checkpoints.state import RunState
from cnp_islands.cluster.session import Session
from cnp_islands.driver.resuming import can_resume, resume
from cnp_islands.driver.run import Run
from cnp_islands.driver.scorer import Scorer
from cnp_islands.errors import CnpError, InputError
from cnp_islands.formats import load_graph, node_numbers, read_costs, read_keep
from cnp_islands.options.limits import Limit, choose_limit
from cnp_islands.options.settings_file import CONFIG_KEYS, merge_options, settings_in
from cnp_islands.options.trivial import why_trivial
from cnp_islands.problem import Problem
from cnp_islands.progress import Listener, Notice, Phase, log_notices
from cnp_islands.records import GraphRecord
from cnp_islands.result import Result
from cnp_islands.scoring.bounds import refuse_if_impossible
from cnp_islands.settings import default_time
from cnp_islands.storage.atomic import StrPath

__all__ = ["can_resume", "resume", "solve"]


def solve(
    graph: Any,
    variant: str | None = None,
    *,
    budget: float | str | None = None,
    max_pairs: float | str | None = None,
    max_size: float | str | None = None,
    min_components: float | str | None = None,
    costs: Any = None,
    keep: Any = None,
    time: float | None = None,
    epochs: int | None = None,
    target: float | None = None,
    islands: int | None = None,
    seed: int | None = None,
    backend: str | None = None,
    address: str | None = None,
    topology: str | None = None,
    migration_interval: int | None = None,
    migration_count: int | None = None,
    annealing: bool | None = None,
    crossover: bool | None = None,
    checkpoint_interval: float | None = None,
    island_timeout: float | None = None,
    config: StrPath | None = None,
    run_dir: StrPath | None = None,
    initial: Result | StrPath | Iterable[Hashable] | None = None,
    format: str | None = None,
    columns: str | Sequence[str] | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    sheet: str | int | None = None,
    network: str | int | None = None,
    nodes: Any = None,
    progress: Listener | None = None,
    session: Session | None = None,
) -> Result:
    """Find the nodes whose deletion fragments `graph` most. Give exactly one of the four limits.

    A keyword left at None takes its value from `config`, or else its default. Raises InputError,
    InfeasibleError (proved) or ClusterError before the search. Once the search has begun the best answer
    is always returned, and `stopped_by` tells of a signal or of an error that kept repeating.
    """
    options = merge_options({name: value for name, value in locals().items() if name in CONFIG_KEYS}, config)
    limit, settings, tell = choose_limit(options), settings_in(options), progress or log_notices

    tell(Phase("reading"))
    problem = _read_problem(graph, limit, options, tell)
    start = _read_initial(options["initial"], problem, tell) if "initial" in options else None
    scorer = Scorer(problem, GraphRecord.of(problem.graph))
    if cause := why_trivial(problem, limit, scorer.before):
        tell(Notice(cause, warning=True))
    refuse_if_impossible(problem)

    notices = []
    if settings.seed is None:
        settings = replace(settings, seed=secrets.randbelow(2**31))
    if settings.time is None and settings.epochs is None:
        settings = replace(settings, time=default_time(problem.graph.nodes, problem.graph.edges))
        notices.append(f"no --time or --epochs given: searching for up to {settings.time:g} s")
    state = RunState(problem.variant.maximises, scorer.fallback(), start)
    if start is not None:
        state.offer(scorer.score(start), 0.0, None)

    with ExitStack() as stack:
        folder = stack.enter_context(RunFolder(options["run_dir"])) if "run_dir" in options else None
        if folder:
            folder.create(problem, scorer.graph, settings, state)
        try:
            return Run(scorer, settings, state, folder, tell, notices).finish(session)
        except CnpError:
            if folder and not state.seconds:
                folder.discard()
            raise


def _read_problem(source: Any, limit: Limit, options: Mapping[str, Any], tell: Listener) -> Problem:
    graph = load_graph(source, options, tell)
    costs, protected = read_costs(options.get("costs"), graph, tell), read_keep(options.get("keep"), graph)
    return Problem(graph, limit.variant, limit.resolve(graph, costs), costs, protected)


def _read_initial(initial: Any, problem: Problem, tell: Listener) -> NDArray[np.int32]:
    if isinstance(initial, str | os.PathLike):
        initial = Result.load(initial)
    if isinstance(initial, Result):
        if initial.graph.fingerprint != problem.graph.fingerprint:
            tell(Notice("the --initial result is for another graph; its nodes are matched by name"))
        initial = initial.removed
    if not isinstance(initial, Iterable):
        raise InputError(f"--initial must be a result, its file or a list of nodes, not {initial!r}")
    try:
        nodes = np.unique(node_numbers(problem.graph, list(initial)))
    except InputError as error:
        raise InputError(f"--initial: {error}") from None
    return nodes[~problem.protected[nodes]]
