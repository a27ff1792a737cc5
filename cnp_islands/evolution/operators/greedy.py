"""Greedy repair: the two rules, applied until a set of deletions just fits its goal."""

from collections.abc import Callable

import numpy as np

from cnp_islands.evolution.context import SLICE, Context, Steps
from cnp_islands.evolution.goal import Goal
from cnp_islands.kernels.delete import delete_greedily
from cnp_islands.kernels.restore import restore_greedily, restoring_harms
from cnp_islands.kernels.types import Floats, GreedyGoal, Mask, Network

Rule = Callable[[Network, Mask, GreedyGoal, Floats, int], tuple[bool, int]]


def random_bias(context: Context, noise: float = 1e-6) -> Floats:
    """Factors for the rules' scores; the default only breaks ties."""
    return 1 + noise * context.rng.random(context.nodes)


def apply_rule(context: Context, rule: Rule, removed: Mask, goal: Goal, bias: Floats) -> Steps[None]:
    done, allowance = False, SLICE + context.sweep
    while not done:
        done, left = rule(context.net, removed, goal.greedy, bias, allowance)
        context.spend(3 * context.sweep + allowance - left)
        yield


def repair(context: Context, removed: Mask, goal: Goal, bias: Floats | None = None) -> Steps[Mask]:
    """Change `removed`, in place, to keep the limit and use up what the limit leaves."""
    if bias is None:
        bias = random_bias(context)
    if goal.budgeted:
        yield from apply_rule(context, restore_greedily, removed, goal, bias)
    if not (goal.budgeted and is_spent(context, removed, goal)):
        yield from apply_rule(context, delete_greedily, removed, goal, bias)
    if not goal.budgeted or not goal.measure.monotone:
        yield from apply_rule(context, restore_greedily, removed, goal, bias)
    return removed


def is_spent(context: Context, removed: Mask, goal: Goal) -> bool:
    """Whether the budget is kept, and buys nothing more."""
    costs = context.net.cost
    return bool(0 <= goal.limit - costs[removed].sum() < costs.min(initial=goal.limit))


def restoring_ratios(context: Context, removed: Mask) -> tuple[Floats, Floats]:
    """The pairs that restoring a node would connect for its cost, rising, and that cost. Neither is 0."""
    harms, costs = restoring_harms(context.net, removed), context.net.cost[removed]
    context.spend(2 * context.sweep)
    telling = (costs > 0) & (harms > 0)
    ratios = harms[telling] / costs[telling]
    order = np.argsort(ratios)
    return ratios[order], costs[telling][order]


def nothing_deleted(context: Context) -> Mask:
    return np.zeros(context.nodes, np.bool_)


def all_deleted(context: Context) -> Mask:
    return ~context.net.protected
