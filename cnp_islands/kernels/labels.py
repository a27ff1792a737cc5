"""The state that annealing works on.

Invariant: adjacent survivors share a label. A label may cover several components, so the measures over
labels are never better than the true ones, and no move needs a traversal to be judged.
"""

from typing import NamedTuple

import numpy as np

from cnp_islands.kernels.components import leaves, neighbours, pairs_in
from cnp_islands.kernels.jit import inlined, lean_kernel
from cnp_islands.kernels.types import Integers, Mask, Network, Nodes, Record

DELETED = np.uint32(0)  # the label of deleted nodes

# Besides its size, a label holds what the move with serial number `stamp` would do to it.
LABEL = np.dtype([("stamp", "i8"), ("eviction", "f8"), ("size", "i4"), ("left", "i4")])
TOTALS = np.dtype(
    [
        ("cost", "f8"),
        ("pairs", "i8"),
        ("excess", "i8"),  # nodes above `cap`, over all labels
        ("components", "i8"),
        ("cap", "i8"),
        ("deleted", "i8"),
        ("unused", "i8"),
        ("stamp", "i8"),
        ("work", "i8"),
        ("random", "u8"),
    ]
)


class Labelling(NamedTuple):
    label: Nodes
    labels: np.ndarray
    deleted: Nodes  # the first `totals.deleted` are the deleted nodes
    unused: Nodes  # the first `totals.unused` are the empty labels
    queue: Nodes  # scratch
    piece_ends: Nodes  # scratch
    seen: Integers  # scratch, by stamp
    totals: Record


def empty_labelling(n: int, seed: int) -> Labelling:
    totals = np.zeros(1, TOTALS)[0]
    totals["random"] = seed
    return Labelling(
        label=np.zeros(n, np.uint32),
        labels=np.zeros(n + 2, LABEL),
        deleted=np.zeros(n, np.uint32),
        unused=np.zeros(n + 2, np.uint32),
        queue=np.zeros(n, np.uint32),
        piece_ends=np.zeros(n, np.uint32),
        seen=np.zeros(n, np.int64),
        totals=totals,
    )


@inlined
def take_unused(state: Labelling) -> int:
    state.totals.unused -= 1
    return state.unused[state.totals.unused]  # type: ignore[no-any-return]


@inlined
def grow(state: Labelling, label: int, by: int) -> None:
    """Change a label's size, up or down, and the totals with it."""
    totals, old = state.totals, state.labels[label].size
    new = old + by
    state.labels[label].size = new
    totals.pairs += pairs_in(new) - pairs_in(old)
    totals.excess += max(0, new - totals.cap) - max(0, old - totals.cap)
    totals.components += (new > 0) - (old > 0)
    if new == 0:
        state.unused[totals.unused] = label
        totals.unused += 1


@inlined
def _list_deleted(net: Network, state: Labelling, node: int) -> None:
    totals = state.totals
    state.label[node] = DELETED
    state.deleted[totals.deleted] = node
    totals.deleted += 1
    totals.cost += net.cost[node]
    totals.components += leaves(net, node)


@inlined
def delete(net: Network, state: Labelling, node: int) -> None:
    grow(state, state.label[node], -1 - leaves(net, node))
    _list_deleted(net, state, node)


@inlined
def restore(net: Network, state: Labelling, slot: int, label: int) -> None:
    totals, node = state.totals, state.deleted[slot]
    totals.deleted -= 1
    state.deleted[slot] = state.deleted[totals.deleted]
    totals.cost -= net.cost[node]
    totals.components -= leaves(net, node)
    state.label[node] = label
    grow(state, label, 1 + leaves(net, node))


@inlined
def flood(net: Network, state: Labelling, start: int, old: int, new: int) -> int:
    """Give the label `new` to the component of `start`, now under `old`. Returns its size."""
    label, queue = state.label, state.queue
    label[start] = new
    queue[0] = start
    head, tail, size, work = 0, 1, 0, 0
    while head < tail:
        node = queue[head]
        head += 1
        size += net.weight[node]
        around = neighbours(net, node)
        work += 4 + len(around)
        for other in around:
            if label[other] == old:
                label[other] = new
                queue[tail] = other
                tail += 1
    state.totals.work += work
    return size


@lean_kernel
def relabel(net: Network, state: Labelling) -> None:
    """Make the labels the true components, and count the totals afresh."""
    totals, n = state.totals, len(state.label)
    pending = n + 1
    totals.cost = totals.pairs = totals.excess = totals.components = totals.deleted = 0
    totals.unused = n + 1
    for index in range(n + 1):
        state.unused[index] = n + 1 - index
        state.labels[index + 1].size = 0
    for node in range(n):
        if state.label[node] == DELETED:
            _list_deleted(net, state, node)
        else:
            state.label[node] = pending
    for node in range(n):
        if state.label[node] == pending:
            label = take_unused(state)
            grow(state, label, flood(net, state, node, pending, label))


def load(net: Network, state: Labelling, removed: Mask, cap: int) -> None:
    state.label[:] = ~removed
    state.totals["cap"] = cap
    relabel(net, state)
