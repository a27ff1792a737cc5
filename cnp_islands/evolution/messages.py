"""What passes between an island and its driver. Importing this does not load Numba."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Operators:
    annealing: bool = True  # switches for ablation studies; a normal run leaves them on
    crossover: bool = True
    team: int = 1  # see `Role`


@dataclass(frozen=True, eq=False)
class Solution:
    removed: NDArray[np.int32]  # node numbers, in order
    objective: float  # as the user reads it: the measure under a budget, else the cost
    feasible: bool
    rank: tuple[float, ...]  # lower is better, for every variant; infeasible ranks last
    price: float = 0.0  # what one unit of cost bought in the anneal that found it; 0 if unknown
    walls_behind: float | None = None  # on the island that it comes from; see `Contest`


@dataclass(frozen=True)
class Orders:
    """One call to an island.

    With `epochs_left` the search is counted in work and reproducible: the island stops at the end of an
    epoch or after `seconds`, whichever is first, and the next call carries on. Otherwise it is timed:
    every call is an epoch, and the island fits its anneals into `seconds_left`.
    """

    seconds: float
    seconds_left: float | None = None  # of the whole search, this call included
    epochs_left: int | None = None  # this epoch included
    migrants: tuple[Solution, ...] = ()
    target: float | None = None  # return as soon as a feasible objective is this good


@dataclass(frozen=True)
class Report:
    best: Solution | None  # the island's best so far; None until its first construction ends
    best_age: float  # seconds between finding `best` and this report
    epoch_done: bool
    generations: int  # since the island began
    seconds: float  # spent searching in this call
    activity: str  # a few words for the live view
