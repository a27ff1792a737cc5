"""One job of an enumeration: score many sets of deletions in floats, and name those that may be best."""

import math
from dataclasses import dataclass

import numpy as np

from cnp_islands.kernels.types import Criteria, Floats, Integers, Mask
from cnp_islands.proving.core import Core
from cnp_islands.proving.enumerating.bit_slices import measures_of
from cnp_islands.proving.enumerating.subsets import Sets
from cnp_islands.proving.question import Watch

MOST_CONTENDERS = 32  # for an exact score


@dataclass(frozen=True, eq=False)
class Trial:
    """What all the jobs of one enumeration share."""

    core: Core
    free: Mask  # deleted in every answer
    candidates: Integers  # the cheapest first
    criteria: Criteria
    spending: float  # the most that an answer of interest costs
    surely_covered: float  # a little less, where floats cannot tell what the budget covers
    ceiling: float  # on the measure; infinite if the measure is the objective
    error: float  # the most by which floats can misjudge a measure


@dataclass(frozen=True, eq=False)
class Tried:
    contenders: list[tuple[float, Integers]]  # the least value that each may have, and its nodes
    promised: float  # the value that the first of them reaches
    rest: float  # the least value of any other that may be better than that


@dataclass(frozen=True, eq=False)
class Trying:
    trial: Trial
    sets: Sets
    one_more: bool  # whether each set stands for all that add one node to it

    def __call__(self, watch: Watch) -> Tried:
        trial, (members, spent) = self.trial, self.sets
        alive = np.repeat(~trial.free[None, :], len(spent), axis=0)
        np.put_along_axis(alive, trial.candidates[members], False, axis=1)
        if self.one_more:
            measures, costs = self._after_one_more(~alive), spent[:, None] + trial.core.cost[trial.candidates]
            is_later = np.arange(len(trial.candidates)) > members.max(axis=1, initial=-1)[:, None]
            measures[~is_later | (costs > trial.spending)] = np.inf
        else:
            measures = measures_of(trial.core.graph, trial.core.weight, alive.T.copy(), trial.criteria)
            measures, costs = measures[:, None], spent[:, None]
        if trial.ceiling == math.inf:
            low = measures - trial.error
            high = np.where(costs <= trial.surely_covered, measures + trial.error, np.inf)
        else:
            low = np.where(measures - trial.error <= trial.ceiling, costs, np.inf)
            high = np.where(measures + trial.error <= trial.ceiling, costs, np.inf)
        # One answer that is sure to be as good as any, and all that may be better than that.
        places = np.flatnonzero(low < high.min())
        places = places[np.lexsort((costs.flat[places], low.flat[places]))]
        rest = float(low.flat[places[MOST_CONTENDERS:]].min(initial=np.inf))
        cheapest_sure = np.where(high == high.min(), costs, np.inf).argmin()
        contenders = []
        for place in [cheapest_sure, *places[:MOST_CONTENDERS]]:
            row, last = divmod(int(place), low.shape[1])
            nodes = np.append(np.flatnonzero(~alive[row]), trial.candidates[[last] * self.one_more])
            contenders.append((float(low[row, last]), nodes))
        return Tried(contenders, float(high.min()), rest)

    def _after_one_more(self, deleted: Mask) -> Floats:
        from cnp_islands.kernels.proving.last_deletion import after_one_more

        core, values = self.trial.core, np.zeros(deleted.shape)
        graph = core.graph.indptr, core.graph.indices.astype(np.int64), core.weight
        scratch = np.zeros((core.nodes, 5), np.int64), np.zeros((core.nodes, 5))
        for gone, filled in zip(deleted, values, strict=True):
            after_one_more(*graph, gone, self.trial.criteria, *scratch, filled)
        return values[:, self.trial.candidates]
