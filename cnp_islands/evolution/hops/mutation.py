"""Ways to disturb a parent, which the greedy rules then mend."""

import numpy as np

from cnp_islands.evolution.context import Steps
from cnp_islands.evolution.goal import Goal
from cnp_islands.evolution.hops.repair import repair
from cnp_islands.evolution.hops.surveys import open_to_choice
from cnp_islands.evolution.hops.walker import Walker
from cnp_islands.evolution.operators.greedy import random_bias
from cnp_islands.evolution.operators.mutation import RELUCTANT

OVERSPENDING = (0.3, 4.0)  # as a part of the parent's cost


def mutate(walker: Walker, work: float) -> Steps[None]:
    """Free a few nodes, or delete a few, or all around one."""
    context = walker.context
    net, rng, choice = context.net, context.rng, open_to_choice(context.net)
    deleted, others = np.flatnonzero(walker.removed & choice), np.flatnonzero(~walker.removed & choice)
    count = int(context.draw(1, 3 + len(deleted) ** 0.5))
    removed, bias = walker.removed.copy(), random_bias(context, 0.1)
    if rng.random() < 0.5 or not len(others):
        freed = rng.permutation(deleted)[:count]
        removed[freed], bias[freed] = False, RELUCTANT
    else:
        forced = rng.choice(others, count)
        if rng.random() < 0.5:
            around = net.indices[net.indptr[forced[0]] : net.indptr[forced[0] + 1]]
            forced = rng.permutation(around[choice[around]])[: len(deleted)]
        removed[forced], bias[forced] = True, 1 / RELUCTANT
    yield from walker.move_to(removed)
    yield from repair(walker, work, bias)


def overspend(walker: Walker, work: float) -> Steps[None]:
    """Delete far too much, and restore. A wall that pays only when it is whole may then stay."""
    context, goal = walker.context, walker.goal
    walker.goal = Goal(goal.measure, True, walker.cost * (1 + context.draw(*OVERSPENDING)))
    yield from repair(walker, work / 2, random_bias(context, context.draw(0.1, 3)))
    walker.goal = goal
    yield from repair(walker, work / 2, random_bias(context, context.draw(0.01, 1)))
