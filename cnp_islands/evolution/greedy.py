"""Greedy repair: the two rules, applied until a set of deletions just fits its goal."""

from collections.abc import Callable

import numpy as np

from cnp_islands.evolution.workshop import SLICE, Steps, Workshop
from cnp_islands.kernels.delete import delete_greedily
from cnp_islands.kernels.restore import restore_greedily
from cnp_islands.kernels.types import COMPONENTS, LARGEST, Floats, Goal, Mask, Network

Rule = Callable[[Network, Mask, Goal, Floats, int], tuple[bool, int]]


def random_bias(shop: Workshop, noise: float = 1e-6) -> Floats:
    """Factors for the rules' scores; the default only breaks ties."""
    return 1 + noise * shop.rng.random(shop.nodes)


def apply_rule(shop: Workshop, rule: Rule, removed: Mask, goal: Goal, bias: Floats) -> Steps[None]:
    done, allowance = False, SLICE + shop.sweep
    while not done:
        done, left = rule(shop.net, removed, goal, bias, allowance)
        shop.spend(3 * shop.sweep + allowance - left)
        yield


def repair(shop: Workshop, removed: Mask, goal: Goal, bias: Floats | None = None) -> Steps[Mask]:
    """Change `removed`, in place, to keep the limit and use up what the limit leaves."""
    if bias is None:
        bias = random_bias(shop)
    if goal.budgeted:
        yield from apply_rule(shop, restore_greedily, removed, goal, bias)
    yield from apply_rule(shop, delete_greedily, removed, goal, bias)
    if not goal.budgeted and goal.measure == LARGEST and goal.limit < 1:
        removed |= ~shop.net.protected  # no deletion of a lone node gains a pair, yet here they must all go
    if not goal.budgeted or goal.measure == COMPONENTS:
        yield from apply_rule(shop, restore_greedily, removed, goal, bias)
    return removed


def nothing_deleted(shop: Workshop) -> Mask:
    return np.zeros(shop.nodes, np.bool_)


def all_deleted(shop: Workshop) -> Mask:
    return ~shop.net.protected
