"""Mutation: disturb a parent in a few places, and let the greedy rules mend it."""

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.greedy import apply_rule, random_bias, repair
from cnp_islands.evolution.workshop import Steps, Workshop
from cnp_islands.kernels.components import find_components
from cnp_islands.kernels.delete import delete_greedily
from cnp_islands.kernels.restore import restore_greedily
from cnp_islands.kernels.types import Goal, Mask

RELUCTANT = 1e-3  # a bias that keeps repair from simply undoing the mutation


def mutate(shop: Workshop, parent: Candidate) -> Steps[Mask]:
    deleted = np.flatnonzero(parent.removed)
    count = int(shop.draw(1, 2 + len(deleted) / 8))
    removed, bias = parent.removed.copy(), random_bias(shop, noise=0.3)
    kind = shop.rng.integers(3)
    if kind == 0:
        freed = shop.rng.permutation(deleted)[:count]
        removed[freed], bias[freed] = False, RELUCTANT
    elif kind == 1 and len(deleted):
        overspent = Goal(parent.goal.measure, True, parent.tally.cost * (1 + (count + 0.5) / len(deleted)))
        yield from apply_rule(shop, delete_greedily, removed, overspent, bias)
        bias[removed & ~parent.removed] = RELUCTANT
    else:
        removed |= _some_components(shop, parent, 1 + count // 8) & ~shop.net.protected
    yield from apply_rule(shop, restore_greedily, removed, parent.goal, bias)
    return (yield from repair(shop, removed, parent.goal, bias))


def _some_components(shop: Workshop, parent: Candidate, count: int) -> Mask:
    """The nodes of a few components, the larger the likelier."""
    component = find_components(shop.net, parent.removed)[0]
    shop.spend(3 * shop.sweep)
    return np.isin(component, shop.rng.choice(component, count))
