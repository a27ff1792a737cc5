"""Mutation: disturb a parent in a few places, and let the greedy rules mend it."""

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, Steps
from cnp_islands.evolution.goal import Goal
from cnp_islands.evolution.operators.greedy import apply_rule, random_bias, repair
from cnp_islands.kernels.components import find_components
from cnp_islands.kernels.delete import delete_greedily
from cnp_islands.kernels.isolate import isolate_greedily
from cnp_islands.kernels.restore import restore_greedily
from cnp_islands.kernels.types import Mask

RELUCTANT = 1e-3  # a bias that keeps repair from simply undoing the mutation


def mutate(context: Context, parent: Candidate) -> Steps[Mask]:
    deleted = np.flatnonzero(parent.removed)
    count = int(context.draw(1, 2 + len(deleted) / 8))
    removed, bias = parent.removed.copy(), random_bias(context, noise=0.3)
    kind = context.rng.integers(3)
    if kind == 0:
        freed = context.rng.permutation(deleted)[:count]
        removed[freed], bias[freed] = False, RELUCTANT
    elif kind == 1 and len(deleted):
        overspent = Goal(parent.goal.measure, True, parent.tally.cost * (1 + (count + 0.5) / len(deleted)))
        yield from apply_rule(context, delete_greedily, removed, overspent, bias)
        bias[removed & ~parent.removed] = RELUCTANT
    else:
        removed |= _some_components(context, parent, 1 + count // 8) & ~context.net.protected
    yield from apply_rule(context, restore_greedily, removed, parent.goal, bias)
    return (yield from repair(context, removed, parent.goal, bias))


def isolate_anew(context: Context, parent: Candidate) -> Steps[Mask]:
    """Let some of a parent's components, or all, rejoin the rest, and isolate the cheapest nodes instead."""
    net, rng = context.net, context.rng
    component, size = find_components(net, parent.removed)
    stays = rng.random(context.nodes) < rng.choice([0, rng.random()])
    stays[np.argmax(size)] = False
    removed = np.zeros_like(parent.removed)
    removed[net.indices[np.repeat(stays[component] & ~parent.removed, np.diff(net.indptr))]] = True
    removed &= parent.removed
    yield from apply_rule(
        context, isolate_greedily, removed, parent.goal, random_bias(context, context.draw(0.01, 0.6))
    )
    return removed


def _some_components(context: Context, parent: Candidate, count: int) -> Mask:
    """The nodes of a few components, the larger the likelier."""
    component = find_components(context.net, parent.removed)[0]
    context.spend(3 * context.sweep)
    return np.isin(component, context.rng.choice(component, count))
