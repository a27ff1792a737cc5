"""The front door."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from cnp_islands.atomic import StrPath
from cnp_islands.cluster.session import Session
from cnp_islands.progress import Listener
from cnp_islands.result import Result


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
    progress: Listener | None = None,
    session: Session | None = None,
) -> Result:
    """Find the nodes whose deletion fragments `graph` most. Give exactly one of the four limits.

    A keyword left at None takes its value from `config`, or else its default. Raises InputError,
    InfeasibleError (proved) or ClusterError before the search. Once the search has begun the best answer
    is always returned, and `stopped_by` tells of a signal or of an error that kept repeating.
    """
    raise NotImplementedError


def resume(
    run_dir: StrPath,
    *,
    time: float | None = None,
    epochs: int | None = None,
    islands: int | None = None,
    backend: str | None = None,
    address: str | None = None,
    graph: Any = None,
    progress: Listener | None = None,
    session: Session | None = None,
) -> Result:
    """Continue the run in `run_dir` for what it had left, or for `time` or `epochs` from now.

    `graph` is needed only if the graph's file has moved. A finished run returns its answer at once.
    """
    raise NotImplementedError


def can_resume(run_dir: StrPath) -> bool:
    """Whether the folder holds a run."""
    raise NotImplementedError
