"""What can be known without searching: impossible thresholds, and objectives that cannot be bettered."""

import math

import numpy as np
from numpy.typing import NDArray

from cnp_islands.errors import InfeasibleError
from cnp_islands.problem import Problem
from cnp_islands.scoring.budget import covers, rounded, spending_limit, total_cost
from cnp_islands.scoring.exact import measure
from cnp_islands.scoring.independence import independence_below
from cnp_islands.settings import flag


def deletable(problem: Problem) -> NDArray[np.int32]:
    """The nodes that are neither protected nor, each by itself, over the budget."""
    allowed = ~problem.protected
    if problem.variant.budgeted:
        allowed &= problem.costs <= spending_limit(problem.limit, problem.costs)
    return np.flatnonzero(allowed).astype(np.int32)


def refuse_if_impossible(problem: Problem) -> None:
    variant, limit = problem.variant, int(problem.limit)
    if variant.budgeted:
        return
    rest = measure(problem.graph, deletable(problem))
    if variant.measure == "components":
        # A component without a protected node has no neighbour of one, and a node from each such
        # component makes an independent set.
        graph = problem.graph
        near = problem.protected.copy()
        near[graph.indices[np.repeat(problem.protected, np.diff(graph.indptr))]] = True
        away = (
            graph.as_igraph.induced_subgraph(np.flatnonzero(~near).tolist())
            if near.any()
            else graph.as_igraph
        )
        most = independence_below(away, limit - rest.components)
        if most is None:
            return
        cause = f"no deletion leaves more than {rest.components + most:,} components"
    elif rest[variant.measure] <= limit:
        return
    elif variant.measure == "pairs":
        cause = f"the protected nodes alone connect {rest.pairs:,} pairs"
    else:
        cause = f"the protected nodes alone form a component of size {rest.largest:,}"
    raise InfeasibleError(f"{flag(variant.option)} {limit} is proved impossible: {cause}")


def objective_bound(problem: Problem, met_already: bool) -> float | None:
    """An objective that no answer can better, if one is cheap to find. Reaching it ends the search."""
    graph, variant, nodes = problem.graph, problem.variant, deletable(problem)
    costs = problem.costs[nodes]
    if not variant.budgeted:
        if met_already:
            return 0
        if variant.measure == "largest" and problem.limit == 0:
            return total_cost(costs)
        return rounded(costs.min(initial=math.inf))
    if variant.maximises:
        return measure(graph).components if not len(nodes) or not graph.edges else None
    least = measure(graph, nodes)[variant.measure]
    affords_all = covers(problem.limit, total_cost(costs))
    return max(least, 1) if variant.measure == "largest" and not affords_all else least
