"""A node that costs nothing is no worse deleted, but an answer that names it misleads."""

import math

import numpy as np
from numpy.typing import NDArray

from cnp_islands.problem import Problem
from cnp_islands.scoring.exact import Measures, measure, meets_limit
from cnp_islands.variants import VARIANTS


def without_needless(problem: Problem, removed: NDArray[np.int32]) -> NDArray[np.int32]:
    """Put back each free node whose return leaves the objective, and the limit, as they are."""
    free = removed[problem.costs[removed] == 0]
    if not len(free):
        return removed
    rest, variant = _Remainder(problem, removed), problem.variant
    limit = rest.measures[variant.measure] if variant.budgeted else problem.limit
    threshold = next(v for v in VARIANTS.values() if v.measure == variant.measure and not v.budgeted)
    waiting = free[np.argsort(np.diff(problem.graph.indptr)[free], kind="stable")].tolist()
    while True:
        still = []
        for node in waiting:
            if meets_limit(threshold, limit, rest.measures_with(node), 0):
                rest.restore(node)
            else:
                still.append(node)
        # Only the number of components can gain from a return, and so make room for another.
        if len(still) == len(waiting) or variant.measure != "components":
            return removed[(problem.costs[removed] > 0) | np.isin(removed, still)]
        waiting = still


class _Remainder:
    """The components of what is left, as a union-find forest."""

    def __init__(self, problem: Problem, removed: NDArray[np.int32]) -> None:
        self._graph = graph = problem.graph
        self.measures = measure(graph, removed)
        alive = np.setdiff1d(np.arange(graph.nodes), removed)
        membership = graph.as_igraph.induced_subgraph(alive.tolist()).connected_components().membership
        self._part = np.full(graph.nodes, -1)
        self._part[alive] = membership
        self._sizes: list[int] = np.bincount(self._part[alive]).tolist()
        self._parents = list(range(len(self._sizes)))

    def measures_with(self, node: int) -> Measures:
        sizes, now = [self._sizes[root] for root in self._touched(node)], self.measures
        joined = 1 + sum(sizes)
        gained = math.comb(joined, 2) - sum(math.comb(size, 2) for size in sizes)
        return Measures(now.pairs + gained, max(now.largest, joined), now.components + 1 - len(sizes))

    def restore(self, node: int) -> None:
        self.measures, roots = self.measures_with(node), self._touched(node)
        self._part[node] = joined = len(self._parents)
        self._parents.append(joined)
        self._sizes.append(1 + sum(self._sizes[root] for root in roots))
        for root in roots:
            self._parents[root] = joined

    def _touched(self, node: int) -> set[int]:
        parts = self._part[self._graph.indices[self._graph.indptr[node] : self._graph.indptr[node + 1]]]
        return set(map(self._root, parts[parts >= 0].tolist()))

    def _root(self, part: int) -> int:
        parents = self._parents
        while parents[part] != part:
            parents[part] = parents[parents[part]]
            part = parents[part]
        return part
