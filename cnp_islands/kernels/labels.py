"""The state that annealing works on.

Invariant: adjacent survivors share a label. A label may cover several components, so the measures over
labels are never better than the true ones, and no move needs a traversal to be judged.
"""

from typing import NamedTuple

import numpy as np

from cnp_islands.kernels.components import degree, excess, leaves, neighbours, pairs_in, self_pairs
from cnp_islands.kernels.jit import inlined, lean_kernel
from cnp_islands.kernels.types import Integers, Mask, Network, Nodes, Record

DELETED = np.uint32(0)  # the label of deleted nodes

# Besides its size and members, a label holds what the move with serial number `stamp` would do to it.
LABEL = np.dtype([("stamp", "i8"), ("eviction", "f8"), ("size", "f8"), ("left", "f8"), ("members", "i8")])
# A survivor's surviving neighbours: their number, their exclusive-or (which names a sole one), and the
# number, size and pairs of those with no other. So what falls off with a hub is known without a look at it.
TIES = np.dtype(
    [("count", "i4"), ("xor", "u4"), ("hanging_count", "i8"), ("hanging_size", "f8"), ("hanging_pairs", "f8")]
)
# A node in a survey's search tree. `parent`, `low` and `head` are places among the visits. Of the weight
# below it, `cut_off` would fall off with it, and be charged `charged`; the rest is `attached` further up.
VISIT = np.dtype(
    [(field, "u4") for field in ("node", "parent", "low", "arc", "head", "label")]
    + [("members", "i8"), ("attached", "f8"), ("cut_off", "f8"), ("charged", "f8")]
)
TOTALS = np.dtype(
    [
        ("cost", "f8"),
        ("pairs", "f8"),
        ("excess", "f8"),  # nodes above `cap`, over all labels
        ("components", "f8"),
        ("cap", "f8"),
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
    ties: np.ndarray
    deleted: Nodes  # the first `totals.deleted` are the deleted nodes
    unused: Nodes  # the first `totals.unused` are the empty labels
    followers_from: Nodes  # see `Narrowed`
    queue: Nodes  # scratch
    visits: np.ndarray  # scratch
    evicted: Integers  # by the move with this stamp
    totals: Record


@inlined
def take_unused(state: Labelling) -> int:
    state.totals.unused -= 1
    return state.unused[state.totals.unused]  # type: ignore[no-any-return]


@inlined
def grow(state: Labelling, label: int, by: float, members: int) -> None:
    """Change a label's size, up or down, and the totals with it."""
    totals, old = state.totals, state.labels[label].size
    new = old + by
    state.labels[label].size = new
    state.labels[label].members += members
    totals.pairs += pairs_in(new) - pairs_in(old)
    totals.excess += excess(new, totals.cap) - excess(old, totals.cap)
    totals.components += (new > 0) - (old > 0)
    if state.labels[label].members == 0:
        state.unused[totals.unused] = label
        totals.unused += 1


@inlined
def _list_deleted(net: Network, state: Labelling, node: int) -> None:
    totals = state.totals
    state.label[node] = DELETED
    state.deleted[totals.deleted] = node
    totals.deleted += 1
    totals.cost += net.cost[node]
    totals.pairs += self_pairs(net, node)
    totals.components += leaves(net, node)


@inlined
def _hang(net: Network, state: Labelling, node: int, sign: int) -> None:
    """If a survivor has just one neighbour left, add it to what hangs on that one, or take it off."""
    ties = state.ties[node]
    if ties.count == 1:
        host, weight = state.ties[ties.xor], net.weight[node]
        host.hanging_count += sign
        host.hanging_size += sign * weight
        host.hanging_pairs += sign * pairs_in(weight)


@inlined
def _delete(net: Network, state: Labelling, node: int, labelled: bool) -> None:
    _list_deleted(net, state, node)
    _hang(net, state, node, -1)
    state.totals.work += 4 + degree(net, node)
    for other in neighbours(net, node):
        label = state.label[other]
        if label != DELETED:
            ties = state.ties[other]
            ties.count -= 1
            ties.xor ^= node
            _hang(net, state, other, 1)
            if labelled and ties.count == 0:
                grow(state, label, -net.weight[other], -1)
                state.label[other] = label = take_unused(state)
                grow(state, label, net.weight[other], 1)


@inlined
def delete(net: Network, state: Labelling, node: int) -> None:
    """Delete a survivor. Neighbours that are left alone get labels of their own."""
    grow(state, state.label[node], -net.weight[node], -1)
    _delete(net, state, node, True)


@inlined
def delete_unlabelled(net: Network, state: Labelling, node: int) -> None:
    """Delete a survivor whose label has been forgotten."""
    _delete(net, state, node, False)


@inlined
def restore(net: Network, state: Labelling, slot: int, label: int) -> None:
    """Restore a node. Its neighbours of other labels are the caller's to mend."""
    totals, node = state.totals, state.deleted[slot]
    totals.deleted -= 1
    state.deleted[slot] = state.deleted[totals.deleted]
    totals.cost -= net.cost[node]
    totals.pairs -= self_pairs(net, node)
    totals.components -= leaves(net, node)
    totals.work += 8 + 2 * degree(net, node)
    state.label[node] = label
    grow(state, label, net.weight[node], 1)
    own = state.ties[node]
    own.count = own.xor = own.hanging_count = own.hanging_size = own.hanging_pairs = 0
    for other in neighbours(net, node):
        if state.label[other] != DELETED:
            _hang(net, state, other, -1)
            ties = state.ties[other]
            ties.count += 1
            ties.xor ^= node
            _hang(net, state, other, 1)
            own.count += 1
            own.xor ^= other
    _hang(net, state, node, 1)


@inlined
def flood(net: Network, state: Labelling, start: int, old: int, new: int) -> tuple[float, int]:
    """Give the label `new` to the component of `start`, now under `old`. Returns its size and members."""
    label, queue = state.label, state.queue
    label[start] = new
    queue[0] = start
    head, tail, size, work = 0, 1, 0.0, 0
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
    return size, tail


@inlined
def forget_labels(net: Network, state: Labelling) -> int:
    """Empty every label and count the deleted nodes afresh. Survivors get the mark that is returned."""
    totals, n = state.totals, len(state.label)
    pending = n + 1
    totals.cost = totals.pairs = totals.excess = totals.components = totals.deleted = 0
    totals.unused = n + 1
    for index in range(n + 1):
        state.unused[index] = n + 1 - index
    for node in range(n):
        label = state.label[node]
        if label == DELETED:
            _list_deleted(net, state, node)
        else:
            state.labels[label].size = state.labels[label].members = 0
            state.label[node] = pending
    return pending


@lean_kernel
def relabel(net: Network, state: Labelling) -> None:
    """Make the labels the true components."""
    pending = forget_labels(net, state)
    for node in range(len(state.label)):
        if state.label[node] == pending:
            label = take_unused(state)
            size, members = flood(net, state, node, pending, label)
            grow(state, label, size, members)


@lean_kernel
def _count_ties(net: Network, state: Labelling) -> None:
    for node in range(len(state.label)):
        if state.label[node] != DELETED:
            for other in neighbours(net, node):
                if state.label[other] != DELETED:
                    state.ties[node].count += 1
                    state.ties[node].xor ^= other
            _hang(net, state, node, 1)


def labelling_of(net: Network, followers_from: Nodes, removed: Mask, cap: float, seed: int) -> Labelling:
    n, totals = len(removed), np.zeros(1, TOTALS)[0]
    totals["cap"], totals["random"] = cap, seed
    state = Labelling(
        label=(~removed).astype(np.uint32),
        labels=np.zeros(n + 2, LABEL),
        ties=np.zeros(n, TIES),
        deleted=np.zeros(n, np.uint32),
        unused=np.zeros(n + 2, np.uint32),
        followers_from=followers_from,
        queue=np.zeros(n, np.uint32),
        visits=np.zeros(n + 1, VISIT),
        evicted=np.zeros(n, np.int64),
        totals=totals,
    )
    _count_ties(net, state)
    relabel(net, state)
    return state
