"""The survey: one depth-first pass makes the labels the true components, and tries every split of them.

A move sees only the single nodes that fall off with a deletion. The survey sees every piece.
"""

from cnp_islands.kernels.chance import EXPONENTIAL, random_bits
from cnp_islands.kernels.components import charge, deletion
from cnp_islands.kernels.jit import inlined, lean_kernel
from cnp_islands.kernels.labels import DELETED, Labelling, delete_unlabelled, forget_labels, grow, take_unused
from cnp_islands.kernels.steering import Schedule, steer
from cnp_islands.kernels.types import Network, Record

WORK_PER_NODE = 10


@inlined
def _enter(net: Network, state: Labelling, node: int, place: int, parent: int) -> None:
    """Until it is named, a node's label is its place, from 1. That spares a look-up for every arc."""
    visit = state.visits[place]
    visit.node, visit.parent, visit.low, visit.arc = node, parent, place, net.indptr[node]
    visit.attached = visit.cut_off = visit.charged = 0.0
    state.label[node] = place


@inlined
def _walk(net: Network, state: Labelling, root: int, pending: int) -> tuple[int, float]:
    """Fill the visits with the component of `root`. Returns the number of its members, and its size."""
    visits, size = state.visits, net.weight[root]
    count = place = 1
    _enter(net, state, root, place, 0)
    while place:
        visit = visits[place]
        arc, end, low = visit.arc, net.indptr[visit.node + 1], visit.low
        while arc < end and state.label[net.indices[arc]] != pending:
            met = state.label[net.indices[arc]]
            low = low if met == DELETED else min(low, met)
            arc += 1
        visit.arc, visit.low = arc, low
        if arc < end:
            count += 1
            _enter(net, state, net.indices[arc], count, place)
            size += net.weight[net.indices[arc]]
            place = count
        else:
            state.totals.work += WORK_PER_NODE + end - net.indptr[visit.node]
            place = visit.parent
            visits[place].low = min(visits[place].low, low)
    return count, size


@inlined
def _split(
    net: Network, state: Labelling, schedule: Schedule, chain: Record, count: int, size: float
) -> None:
    """From the leaves of the search upwards, so that a piece is never counted for two deletions."""
    potential = steer(state, schedule, chain, 0.0)
    for place in range(count, 0, -1):
        visit = state.visits[place]
        node, above = visit.node, state.visits[visit.parent]
        leaving = visit.cut_off + net.weight[node]
        if visit.cut_off > state.ties[node].hanging_size and not net.protected[node]:
            parted = visit.charged + charge(potential, size - leaving) - charge(potential, size)
            allowed = schedule.temperature * EXPONENTIAL[random_bits(state.totals) >> 16 & 1023]
            if deletion(net, potential, node) + parted < allowed:
                delete_unlabelled(net, state, node)
                size, leaving = size - leaving, 0.0
                potential = steer(state, schedule, chain, schedule.drift)
        if visit.low >= visit.parent:
            above.cut_off += visit.attached + leaving
            above.charged += charge(potential, visit.attached + leaving)
        else:
            above.attached += visit.attached + leaving


@inlined
def _name(net: Network, state: Labelling, count: int) -> None:
    """Each piece is headed by its first visit, which takes a label when a survivor needs one."""
    visits = state.visits
    for place in range(1, count + 1):
        visit, above = visits[place], visits[visits[place].parent]
        is_head = place == 1 or (visit.low >= visit.parent and state.label[above.node] == DELETED)
        visit.head, visit.label = place if is_head else above.head, DELETED
        if state.label[visit.node] != DELETED:
            head = visits[visit.head]
            if head.label == DELETED:
                head.label, head.attached, head.members = take_unused(state), 0.0, 0
            state.label[visit.node] = head.label
            head.attached += net.weight[visit.node]
            head.members += 1
    for head in visits[1 : count + 1]:
        if head.label != DELETED:
            grow(state, head.label, head.attached, head.members)


@lean_kernel
def survey(net: Network, state: Labelling, schedule: Schedule, chain: Record) -> None:
    pending = forget_labels(net, state)
    for root in range(len(state.label)):
        if state.label[root] == pending:
            count, size = _walk(net, state, root, pending)
            if count > 2:
                _split(net, state, schedule, chain, count, size)
            _name(net, state, count)
