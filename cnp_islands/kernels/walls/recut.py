"""Cuts in a region of the network: a band along a wall, or a ball around one node."""

from typing import NamedTuple

import numpy as np

from cnp_islands.kernels.components import charge, degree, neighbours
from cnp_islands.kernels.jit import inlined, kernel
from cnp_islands.kernels.types import Floats, Integers, Mask, Network, Nodes, Potential
from cnp_islands.kernels.walls.flow import OUTSIDE, Flow, flow_in, next_cut

DELETED = -1
MOST_ARCS = 250_000  # on one side of a band, or in a ball
MOST_WORK = 30_000_000  # on one region, which cannot be interrupted
MOST_SEARCHES = 60  # and in passes over it


class Terrain(NamedTuple):
    part: Integers  # as `find_components` gives them, but after a recut a part may be several components
    size: Floats
    offered: Mask  # the nodes of every cut that was nearly the best
    noise: Floats  # between 0 and 1, for each node
    region: Nodes  # scratch
    depth: Floats  # scratch, in the order of `region`: rises from the source to the sink
    local: Integers  # scratch; all OUTSIDE between calls


class Terms(NamedTuple):
    potential: Potential  # in units of cost
    margin: float  # a cut that is so much worse than the best is still offered
    most: float  # no dearer cut is looked for


@kernel
def wall_keys(net: Network, part: Integers, deleted: Integers) -> Integers:
    """One number for the two parts beside each deleted node; -1 unless there are just two."""
    keys = np.full(len(deleted), -1, np.int64)
    for place, node in enumerate(deleted):
        low, high = len(part), -1
        for other in neighbours(net, node):
            if part[other] != DELETED:
                low, high = min(low, part[other]), max(high, part[other])
        if low < high and _touches_only(net, part, node, low, high):
            keys[place] = low * len(part) + high
    return keys


@inlined
def _touches_only(net: Network, part: Integers, node: int, one: int, another: int) -> bool:
    for other in neighbours(net, node):
        if part[other] != DELETED and part[other] != one and part[other] != another:
            return False
    return True


@kernel
def _spread(
    net: Network, land: Terrain, seeds: int, end: int, part: int, step: float, nodes: int, weight: float
) -> int:
    """Add to the region, which ends at `end`, the nodes of a part nearest to its first `seeds` nodes.

    All beside those are taken, and then up to so many `nodes` and so much `weight`. Returns the new end.
    """
    head, first, arcs = 0, end, 0
    while head < end and (head < seeds or (end - first < nodes and weight > 0 and arcs < MOST_ARCS)):
        for other in neighbours(net, land.region[head]):
            if land.part[other] == part and land.local[other] == OUTSIDE:
                land.local[other], land.region[end] = end, other
                land.depth[end] = land.depth[head] + step * (0.5 + land.noise[other])
                weight -= net.weight[other]
                arcs += degree(net, other)
                end += 1
        head = first if head + 1 == seeds else head + 1
    return end


@kernel
def _mark_rim(net: Network, land: Terrain, first: int, end: int, rim: Mask) -> float:
    """Mark the last node of a stretch, and those that touch survivors outside. Returns its weight."""
    weight = 0.0
    for place in range(first, end):
        weight += net.weight[land.region[place]]
        for other in neighbours(net, land.region[place]):
            rim[place] |= land.local[other] == OUTSIDE and land.part[other] != DELETED
    rim[end - 1] = True
    return weight


@kernel
def _best_cut(
    flow: Flow, land: Terrain, terms: Terms, behind: float, whole: float, to_beat: float
) -> tuple[int, float, bool]:
    """Follow the front until the source's side, with the weight `behind` it, has half of the `whole`.

    Returns the number of the cut with the least energy below `to_beat`, or -1; that energy; and whether even
    the first cut was past the half.
    """
    totals, potential, n = flow.totals[0], terms.potential, len(flow.weight)
    ideal = 2 * charge(potential, whole // 2 if whole > 2 else whole / 2)
    until = min(MOST_WORK, 1000 + MOST_SEARCHES * len(flow.arcs))
    energies, flows = np.empty(n + 1), np.empty(n + 1)
    best, past_half = -1, False
    while not past_half and next_cut(
        flow, land.depth, min(terms.most, to_beat + terms.margin - ideal), until
    ):
        cut, inside = totals.cuts - 1, behind + totals.inside
        outside = whole - inside - totals.on_cut
        flows[cut], energies[cut] = (
            totals.flow,
            totals.flow + charge(potential, inside) + charge(potential, outside),
        )
        if energies[cut] < to_beat:
            best, to_beat = cut, energies[cut]
        past_half = inside >= outside

    offers = np.zeros(totals.cuts + 1, np.int64)  # how many of the cuts before each one are offered
    for cut in range(totals.cuts):
        is_last = cut + 2 >= totals.cuts or flows[cut + 1] > flows[cut]  # of its cost, so the best balanced
        offers[cut + 1] = offers[cut] + (cut == best or (is_last and energies[cut] < to_beat + terms.margin))
    for v in range(n):
        enters, leaves = flow.vertices[2 * v].joined, flow.vertices[2 * v + 1].joined
        if offers[min(leaves, totals.cuts)] > offers[min(enters, totals.cuts)]:
            land.offered[land.region[v]] = True
    return best, to_beat, past_half and totals.cuts == 1


@kernel
def _recut(
    net: Network, land: Terrain, terms: Terms, wall: Integers, near: int, far: int, width: float
) -> tuple[int, float, bool]:
    """Move a wall to the best cut in a band. Returns the work, the gain, and whether to swap the sides."""
    part, size, region = land.part, land.size, land.region
    seeds, whole, energy = 0, size[near] + size[far], 0.0
    for node in wall:
        if part[node] == DELETED and _touches_only(net, part, node, near, far):
            land.local[node], region[seeds], land.depth[seeds] = seeds, node, 0.0
            seeds += 1
            whole += net.weight[node]
            energy += net.cost[node]
    nodes = int(width * seeds * np.sqrt(seeds))  # a longer wall strays further
    middle = _spread(net, land, seeds, seeds, near, -1.0, nodes, 0.6 * size[near])
    end = _spread(net, land, seeds, middle, far, 1.0, nodes, 0.6 * size[far])
    work, gain, turn = 12 * end, 0.0, False
    if seeds < middle < end:
        is_source, is_sink = np.zeros(end, np.bool_), np.zeros(end, np.bool_)
        behind = size[near] - _mark_rim(net, land, seeds, middle, is_source)
        _mark_rim(net, land, middle, end, is_sink)
        flow = flow_in(net, region[:end], land.local, is_source, is_sink, terms.most)
        energy += charge(terms.potential, size[near]) + charge(terms.potential, size[far])
        cut, least, turn = _best_cut(flow, land, terms, behind, whole, energy + flow.totals[0].negligible)
        work, gain = work + flow.totals[0].work, energy - least
        for v in range(end if cut >= 0 else 0):
            node = region[v]
            if part[node] != DELETED:
                size[part[node]] -= net.weight[node]
            part[node] = near if flow.vertices[2 * v + 1].joined <= cut else far
            if part[node] == far and flow.vertices[2 * v].joined <= cut:
                part[node] = DELETED
            else:
                size[part[node]] += net.weight[node]
    for node in region[:end]:
        land.local[node] = OUTSIDE
    return work, gain, turn


@kernel
def recut_wall(
    net: Network, land: Terrain, terms: Terms, wall: Integers, key: int, width: float
) -> tuple[int, float]:
    """Grow the lighter side or, where the minimum cut makes that the heavier, the other.

    Returns the work, and the fall in energy.
    """
    near, far = divmod(key, len(land.part))
    if land.size[near] > land.size[far]:
        near, far = far, near
    work, gain, turn = _recut(net, land, terms, wall, near, far, width)
    if not turn:
        return work, gain
    more_work, more_gain, _ = _recut(net, land, terms, wall, far, near, width)
    return work + more_work, gain + more_gain


@kernel
def cut_around(net: Network, land: Terrain, terms: Terms, centre: int, core: float, ball: float) -> int:
    """Offer cuts between the `core` and the rim of a `ball`, both given as weights. Returns the work."""
    part = land.part[centre]
    land.local[centre], land.region[0], land.depth[0] = 0, centre, 0.0
    end = _spread(net, land, 1, 1, part, 1.0, len(land.part), ball)
    is_source, is_sink = np.zeros(end, np.bool_), np.zeros(end, np.bool_)
    _mark_rim(net, land, 0, end, is_sink)
    for v in range(end):
        is_source[v] = True
        core -= net.weight[land.region[v]]
        if core <= 0:
            break
    flow = flow_in(net, land.region[:end], land.local, is_source, is_sink, terms.most)
    _best_cut(flow, land, terms, 0.0, land.size[part], np.inf)
    for node in land.region[:end]:
        land.local[node] = OUTSIDE
    return 12 * end + flow.totals[0].work  # type: ignore[no-any-return]
