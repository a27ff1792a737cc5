"""The two greedy rules, lazily: a node is weighed only while its last known worth could make it the best."""

import heapq
import math

import numpy as np

from cnp_islands.evolution.context import Steps
from cnp_islands.evolution.hops.surveys import free_nodes, open_to_choice, survey
from cnp_islands.evolution.hops.walker import Walker
from cnp_islands.evolution.operators.greedy import random_bias
from cnp_islands.kernels.types import Floats

SHORTLIST = 200  # nodes, and a fiftieth of the rest
# Once the work is spent, a choice is made after so many tries, or when no other key is much lower.
HASTY_TRIES, HASTY_MARGIN = 6, 0.1

Heap = list[tuple[float, int]]  # keys and nodes


def repair(walker: Walker, work: float, bias: Floats | None = None) -> Steps[None]:
    """Keep the limit, and use up what it leaves. A node's `bias` scales its worth."""
    context = walker.context
    if bias is None:
        bias = random_bias(context)
    if (free_nodes(context.net) > walker.removed).any():
        yield from walker.move_to(walker.removed | free_nodes(context.net))
    for deletes in (not walker.goal.budgeted, walker.goal.budgeted):
        walker.cost = float(context.net.cost[walker.removed].sum())  # a running sum drifts
        yield from _Rule(walker, deletes, bias, work / 2).apply()


class _Rule:
    """Deletes the node that is worth most for its cost, or restores the one worth least, again and again."""

    def __init__(self, walker: Walker, deletes: bool, bias: Floats, work: float) -> None:
        self._walker, self._context, self._goal = walker, walker.context, walker.goal
        self._deletes, self._work, self._end = deletes, work, walker.context.work + work
        self._cost = walker.context.net.cost
        self._waiting = open_to_choice(walker.context.net) & (walker.removed != deletes)
        self._rate = (-bias if deletes else bias) / np.where(self._waiting, self._cost, 1)
        self._given_up = False

    def apply(self) -> Steps[None]:
        walker = self._walker
        while self._goes_on() and len(nodes := np.flatnonzero(self._waiting & (self._cost <= self._room()))):
            if self._deletes and not walker.surveyed:
                yield from survey(walker, self._work / 2)
            keys = np.minimum(walker.worth[nodes], self._most_useful()) * self._rate[nodes]
            size = SHORTLIST + len(nodes) // 50
            places = np.argpartition(keys, size)[:size] if size < len(nodes) else np.arange(len(nodes))
            heap = sorted(zip(keys[places].tolist(), nodes[places].tolist(), strict=True))
            last_key = heap[-1][0] if size < len(nodes) else math.inf
            self._context.spend(4 * self._context.nodes + 100 * len(heap))
            yield
            while heap and heap[0][0] <= last_key and self._goes_on():
                yield from self._flip_best(heap)

    def _flip_best(self, heap: Heap) -> Steps[None]:
        weighed: Heap = []
        tries = 0
        while heap and (not weighed or heap[0][0] < weighed[0][0]):
            is_close = bool(weighed) and weighed[0][0] - heap[0][0] < HASTY_MARGIN * abs(heap[0][0])
            if (tries >= HASTY_TRIES or is_close) and self._context.work > self._end:
                self._given_up = not weighed and not self._deletes
                break
            node = heapq.heappop(heap)[1]
            if self._cost[node] > self._room():
                continue
            worth, tries = (yield from self._walker.weigh(node)), tries + 1
            if self._accepts(worth):
                heapq.heappush(weighed, (min(worth, self._most_useful()) * self._rate[node], node))
            else:
                self._waiting[node] = False
        if weighed:
            self._waiting[weighed[0][1]] = False
            yield from self._walker.flip(weighed[0][1])
        for entry in weighed[1:]:
            heapq.heappush(heap, entry)

    def _goes_on(self) -> bool:
        walker, goal = self._walker, self._goal
        if self._deletes:
            return walker.pairs > (0 if goal.budgeted else goal.limit)
        return (
            walker.cost > goal.limit if goal.budgeted else walker.pairs <= goal.limit and not self._given_up
        )

    def _room(self) -> float:
        return self._goal.limit - self._walker.cost if self._deletes and self._goal.budgeted else math.inf

    def _most_useful(self) -> float:
        """Pairs cut beyond a threshold count for nothing."""
        return (
            self._walker.pairs - self._goal.limit if self._deletes and not self._goal.budgeted else math.inf
        )

    def _accepts(self, worth: float) -> bool:
        if self._deletes:
            return worth > 0
        return self._goal.budgeted or self._walker.pairs + worth <= self._goal.limit
