"""Every set of nodes that a budget covers."""

from typing import NamedTuple

import numpy as np

from cnp_islands.kernels.types import Floats, Integers


class Sets(NamedTuple):
    members: Integers  # a row each, rising, and all of one length
    spent: Floats


def affordable_sets(costs: Floats, budget: float, most: float, with_room: bool = False) -> list[Sets] | None:
    """By size, from the empty set on; None if they are more than `most`. The costs must be in rising order.

    `with_room` asks for only those that can afford one more node, after their last.
    """
    needed = costs[:-1] + costs[1:] if with_room else costs
    levels, count = [Sets(np.zeros((1, 0), np.int64), np.zeros(1))], 1
    while True:
        members, spent = levels[-1]
        first = members[:, -1] + 1 if members.shape[1] else np.zeros(1, np.int64)
        children = np.maximum(0, np.searchsorted(needed, budget - spent, side="right") - first)
        if not (added := int(children.sum())):
            return levels
        if (count := count + added) > most:
            return None
        last = np.repeat(first - np.cumsum(children) + children, children) + np.arange(added)
        levels.append(
            Sets(
                np.column_stack([members.repeat(children, axis=0), last]),
                spent.repeat(children) + costs[last],
            )
        )
