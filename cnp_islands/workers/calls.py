"""What passes between the driver and a worker."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cnp_islands.evolution.messages import Solution

Population = dict[str, NDArray[Any]]  # an island's snapshot; only the island knows the keys


@dataclass(frozen=True)
class Identity:
    host: str
    node: str
    versions: dict[str, str | None]  # None: not installed
    compiled: bool


@dataclass(frozen=True)
class Start:
    """How to bring one island to life."""

    index: int
    population: Population | None
    seeds: tuple[NDArray[np.int32], ...]


@dataclass(frozen=True)
class Task:
    index: int
    seconds: float
    seconds_left: float | None  # of the run, when this was sent
    epochs_left: int | None
    migrants: tuple[Solution, ...]
    target: float | None
    wants_population: bool  # if the call ends an epoch


@dataclass(frozen=True)
class Reply:
    index: int
    elite: tuple[Solution, ...]  # best first; empty until the island has an answer
    best_age: float
    epoch_done: bool
    generations: int
    activity: str
    busy: float  # seconds that this worker has searched since it was opened
    population: Population | None
