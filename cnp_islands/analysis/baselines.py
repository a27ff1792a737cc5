"""What the rankings and the greedy constructions reach, with no search."""

from collections.abc import Iterator

from cnp_islands.analysis.answers import BUDGETED, Answer
from cnp_islands.analysis.rankings import rankings, top_within
from cnp_islands.analysis.study import Study
from cnp_islands.problem import Problem
from cnp_islands.scoring.exact import Number
from cnp_islands.variants import Measure


def baselines(study: Study, measure: Measure, budgets: list[Number]) -> Iterator[dict[str, Answer]]:
    """For each budget, the answer of each baseline."""
    from cnp_islands.evolution.constructions import greedy_answers  # loads Numba, which a report never needs

    graph, costs = study.graph, study.costs
    orders = rankings(graph, study.protected)
    for budget in budgets:
        chosen = {name: top_within(order, costs, budget) for name, order in orders.items()}
        greedy = greedy_answers(Problem(graph, BUDGETED[measure], budget, costs, study.protected))
        yield {
            **{name: Answer.of(graph, costs, nodes) for name, nodes in chosen.items()},
            **{f"greedy_{name}": Answer.of(graph, costs, nodes) for name, nodes in greedy.items()},
        }
