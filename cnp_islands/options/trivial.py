"""Limits that leave nothing to search for, which is seldom what was meant."""

from cnp_islands.options.limits import Limit
from cnp_islands.problem import Problem
from cnp_islands.scoring.budget import covers, total_cost
from cnp_islands.scoring.exact import Measures, meets_limit, tidy
from cnp_islands.settings import flag
from cnp_islands.variants import MEASURE_NAMES


def why_trivial(problem: Problem, asked: Limit, before: Measures) -> str | None:
    variant, limit = problem.variant, tidy(problem.limit)
    costs = problem.costs[~problem.protected]
    given = f"{flag(variant.option)} {tidy(asked.amount)}"
    if asked.percent:
        given += f"% comes to {limit:,}{'' if limit else ' when rounded down'}, which"
    if not len(costs):
        return "every node is protected, so nothing can be deleted"
    if variant.budgeted:
        if not covers(limit, costs.min()):
            return f"{given} buys nothing: the cheapest node that may be deleted costs {tidy(costs.min()):,}"
        if covers(limit, total_cost(costs)):
            return f"{given} pays for every node that may be deleted, so it limits nothing"
    elif meets_limit(variant, limit, before, 0):
        fact = f"{MEASURE_NAMES[variant.measure]}: {before[variant.measure]:,}"
        return f"{given} is met already ({fact}), so nothing needs to be deleted"
    elif variant.measure == "largest" and limit == 0:
        return f"{given} allows no node to remain, so every node must be deleted"
    elif variant.measure == "pairs" and limit == 0 and asked.amount:
        return f"{given} allows no edge to remain"
    return None
