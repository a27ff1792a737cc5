"""Scoring any set of nodes, and checking a result against its graph without trusting the search."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any

from cnp_islands.errors import InputError
from cnp_islands.formats import READ_OPTIONS, node_numbers, read_costs, read_graph, read_keep
from cnp_islands.progress import log_notices
from cnp_islands.rereading import reread_graph
from cnp_islands.result import Result
from cnp_islands.scoring.budget import rounded, total_cost
from cnp_islands.scoring.exact import Measures, measure, meets_limit, objective_of, tidy
from cnp_islands.settings import flag
from cnp_islands.spelling import for_caller
from cnp_islands.storage.atomic import StrPath
from cnp_islands.variants import MEASURES, VARIANTS


@dataclass(frozen=True)
class Verdict:
    """True if every claim of the result holds. A truthful result may still be infeasible."""

    problems: tuple[str, ...]
    feasible: bool = False
    measures: Measures | None = None  # as rescored; None if the nodes are not in the graph
    cost: float | None = None

    @property
    def ok(self) -> bool:
        return not self.problems

    def __bool__(self) -> bool:
        return self.ok


def evaluate(graph: Any, removed: Iterable[Hashable] = ()) -> Measures:
    """The three measures after deleting these nodes."""
    if isinstance(removed, str):
        raise InputError(f"removed must be a list of nodes, not the text {removed!r}")
    graph = read_graph(graph)
    return measure(graph, node_numbers(graph, list(removed)))


def verify(
    graph: Any, result: Result | StrPath, *, costs: Any = None, keep: Any = None, **reading: Any
) -> Verdict:
    """Rescore a result. Its own record of costs and protected nodes is used unless they are given.

    So are its options for reading the graph, unless `reading` has keywords of `read_graph`.
    """
    if unknown := reading.keys() - set(READ_OPTIONS):
        raise TypeError(f"verify() got an unexpected keyword argument {min(unknown)!r}")
    result = result if isinstance(result, Result) else Result.load(result)
    graph = reread_graph(result.graph, graph, log_notices, reading)
    problems = []
    if graph.fingerprint != result.graph.fingerprint:
        problems.append(f"the result is for another graph ({result.graph.contrast(graph)})")
    try:
        removed = [int(node) for node in node_numbers(graph, result.removed)]
        protected = set(node_numbers(graph, result.keep))
    except InputError as error:
        return Verdict((*problems, str(error)))
    if keep is not None:
        protected.update(read_keep(keep, graph).nonzero()[0])
    if len(set(removed)) < len(result.removed):
        problems.append("a deleted node is listed twice")
    problems += [f"protected node {graph.labels[node]} is deleted" for node in removed if node in protected][
        :5
    ]

    paid = result.removed_costs if costs is None else read_costs(costs, graph)[removed].tolist()
    if paid is not None and (len(paid) != len(removed) or not all(0 <= cost < math.inf for cost in paid)):
        return Verdict((*problems, "removed_costs does not hold one cost of 0 or more for each deleted node"))
    cost = tidy(len(removed) if paid is None else total_cost(paid))
    variant, after = VARIANTS[result.variant], measure(graph, removed)
    before = measure(graph)
    claims = [
        *((name, result.after[name], after[name]) for name in MEASURES),
        *((f"{name} before", result.before[name], before[name]) for name in MEASURES),
        ("cost", result.cost, cost),
        ("objective", result.objective, objective_of(variant, after, cost)),
    ]
    for name, claimed, actual in claims:
        if rounded(claimed) != actual:
            problems.append(f"{name} is {actual:,}, but the result says {claimed:,}")
    feasible = meets_limit(variant, result.limit, after, cost)
    if feasible != result.feasible:
        verb = "meets" if feasible else "does not meet"
        problems.append(
            f"the answer {verb} {flag(variant.option)} {result.limit:,}, but the result says otherwise"
        )
    return Verdict(tuple(map(for_caller, problems)), feasible, after, cost)
