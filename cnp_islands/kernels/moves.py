"""The moves of label annealing. Each is made only if it raises the energy by less than `allowed`.

Energy is cost plus the potential of every label. The caller draws `allowed` first, so that a move can be
given up halfway through a hub's neighbours.
"""

import numpy as np

from cnp_islands.kernels.components import charge, deletion, neighbours
from cnp_islands.kernels.jit import inlined
from cnp_islands.kernels.labels import DELETED, Labelling, delete, flood, grow, restore, take_unused
from cnp_islands.kernels.types import Network, Potential

MERGED = -1.0  # in a label's `left`: the move absorbs it
NEVER = 1e300
NOBODY = -1


@inlined
def _eviction(
    net: Network, state: Labelling, potential: Potential, node: int, size: float
) -> tuple[float, float]:
    """The energy of deleting `node` from a label of `size`, and the size that is left."""
    ties = state.ties[node]
    rise, left = deletion(net, potential, node), size - net.weight[node]
    if ties.count > 1:  # two nodes that hang on each other do not fall off
        rise += potential.per_pair * ties.hanging_pairs - potential.per_component * ties.hanging_count
        left -= ties.hanging_size
    left = max(0.0, left)
    return rise + charge(potential, left) - charge(potential, size), left


@inlined
def try_delete(net: Network, state: Labelling, potential: Potential, node: int, allowed: float) -> None:
    label = state.label[node]
    if label == DELETED or net.protected[node]:
        return
    if _eviction(net, state, potential, node, state.labels[label].size)[0] < allowed:
        delete(net, state, node)


@inlined
def _clearing(
    net: Network, state: Labelling, potential: Potential, node: int, follows: bool, home_size: float
) -> tuple[float, float, int, float]:
    """The cheapest way to get a neighbour's label out of a shift's way, short of a merge.

    Returns its energy, the size left of that label, the node evicted and the weight that changes sides.
    """
    ties, weight, size = state.ties[node], net.weight[node], state.labels[state.label[node]].left
    hangs = ties.count == 1 and state.ties[ties.xor].count > 1
    step, left, victim, carried = NEVER, size, np.int64(node), 0.0
    if hangs and state.evicted[ties.xor] == state.totals.stamp:
        step, victim, carried = 0.0, NOBODY, weight  # type: ignore[assignment]
    elif follows:  # the other evictions cut it loose
        left, victim, carried = max(0.0, size - weight), NOBODY, weight  # type: ignore[assignment]
        step = charge(potential, left) + charge(potential, weight) - charge(potential, size)
    elif hangs and not net.protected[ties.xor]:
        step, left = _eviction(net, state, potential, ties.xor, size)
        victim, carried = np.int64(ties.xor), weight
    if step < NEVER:
        step += (
            charge(potential, home_size + weight) - charge(potential, home_size) - charge(potential, weight)
        )
    if step > 0.5 * net.cost[node] and not net.protected[node]:
        own, own_left = _eviction(net, state, potential, node, size)
        if own < step:
            step, left, victim, carried = own, own_left, np.int64(node), 0.0
    return step, left, victim, carried  # type: ignore[return-value]


@inlined
def _plan_shift(
    net: Network,
    state: Labelling,
    potential: Potential,
    node: int,
    home: int,
    merge_limit: float,
    allowed: float,
) -> int:
    """Mark the labels that `home` absorbs, and queue the nodes that are evicted from the others.

    Returns how many those are, or -1 if the move is too dear.
    """
    totals = state.totals
    totals.stamp += 1
    stamp, followers_from = totals.stamp, state.followers_from[node]
    size = state.labels[home].size + net.weight[node]
    rise = (
        charge(potential, size) - charge(potential, state.labels[home].size) - deletion(net, potential, node)
    )
    scanned = victims = 0
    for arc in range(net.indptr[node], net.indptr[node + 1]):
        scanned += 1
        other = net.indices[arc]
        label = state.label[other]
        if label in (DELETED, home):
            continue
        plan = state.labels[label]
        if plan.stamp != stamp:
            plan.stamp, plan.eviction, plan.left = stamp, 0.0, plan.size
        elif plan.left == MERGED or state.evicted[other] == stamp:
            continue
        scanned += 3
        step, left, victim, carried = _clearing(net, state, potential, other, arc >= followers_from, size)
        if victim != NOBODY:
            merge = (
                charge(potential, size + plan.size) - charge(potential, size) - charge(potential, plan.size)
            )
            if merge - plan.eviction < step and (merge < merge_limit or step >= NEVER):
                step, left, carried = merge - plan.eviction, MERGED, plan.size
            else:
                state.evicted[victim], state.queue[victims] = stamp, victim
                victims += 1
        size, plan.left = size + carried, left
        plan.eviction += step
        rise += step
        if rise >= allowed:
            break
    totals.work += scanned
    return victims if rise < allowed else -1


@inlined
def try_shift(
    net: Network,
    state: Labelling,
    potential: Potential,
    slot: int,
    home: int,
    merge_limit: float,
    allowed: float,
) -> None:
    """Restore a deleted node into the label `home`, or into a new one if that is DELETED.

    Each other label next to it either has its nodes there evicted or, if that is cheaper and the merge takes
    less energy than `merge_limit`, is merged in. Followers may change sides with the node instead. So may a
    neighbour that hangs on one other node, which is then evicted in its place.
    """
    node, labels = state.deleted[slot], state.labels
    victims = _plan_shift(net, state, potential, node, home, merge_limit, allowed)
    if victims < 0:
        return
    # The largest of the labels that join keeps its name, so that only the smaller ones are flooded.
    for other in neighbours(net, node):
        label = state.label[other]
        if label != home and labels[label].left == MERGED and labels[label].size > labels[home].size:
            home = label
    for victim in state.queue[:victims]:
        if labels[state.label[victim]].left != MERGED:
            delete(net, state, victim)
    if home == DELETED:
        home = take_unused(state)
    restore(net, state, slot, home)
    for other in neighbours(net, node):
        label = state.label[other]
        if label not in (DELETED, home):
            moved, members = flood(net, state, other, label, home)
            grow(state, label, -moved, -members)
            grow(state, home, moved, members)
