"""What the rankings and the greedy constructions reach, with no search."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait

import numpy as np
from numpy.typing import NDArray

from cnp_islands.analysis.answers import BUDGETED, Answer
from cnp_islands.analysis.model_rankings import rankings_for
from cnp_islands.analysis.rankings import top_within
from cnp_islands.analysis.study import Study
from cnp_islands.measures import MeasureName
from cnp_islands.problem import Problem
from cnp_islands.scoring.exact import Number

Constructions = dict[str, NDArray[np.int32]]


def baselines(
    study: Study, measure: MeasureName, budgets: list[Number], stopped: Callable[[], bool]
) -> Iterator[tuple[str, list[Answer]]]:
    """Each baseline's name, and its answer at every budget. Even when stopped it gives the first."""
    graph, costs, model = study.graph, study.costs, study.model
    for name, order in rankings_for(graph, model, study.protected):
        yield name, [study.score(top_within(order, costs, budget)) for budget in budgets]
        if stopped():
            return
    greedy = []
    for budget in budgets:
        pending = _construct_aside(Problem(graph, BUDGETED[measure], budget, costs, study.protected, model))
        while not wait([pending], timeout=0.05).done and not stopped():
            pass
        if stopped():
            return
        greedy.append(pending.result())
    for name in greedy[0]:
        yield f"greedy_{name}", [study.score(chosen[name]) for chosen in greedy]


def _construct_aside(problem: Problem) -> Future[Constructions]:
    """On a thread that nobody has to wait for: the first call compiles, which cannot be interrupted."""
    # This loads Numba, which a report never needs.
    from cnp_islands.evolution.operators.constructions import greedy_answers

    future: Future[Constructions] = Future()

    def construct() -> None:
        try:
            future.set_result(greedy_answers(problem))
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=construct, name="cnp-islands baselines", daemon=True).start()
    return future
