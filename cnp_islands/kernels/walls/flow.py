"""Minimum node cuts by max-flow, and the front of cost against balance from one growing flow.

After FlowCutter (Hamann and Strasser, arXiv 1504.03812): the source's side takes in one node of its cut,
the flow is made maximal again, and so on. Each cut is the cheapest around all that the side holds by then.

Node v of a region is the vertex 2v, which its edges enter, and 2v + 1, which they leave. Only the arc between
the two has a capacity: the node's cost.

The vertices that can still reach a sink form a forest, which is mended after each path rather than searched
again, as in the method of Boykov and Kolmogorov.
"""

from typing import NamedTuple

import numpy as np

from cnp_islands.kernels.components import neighbours
from cnp_islands.kernels.jit import inlined, kernel, lean_kernel
from cnp_islands.kernels.types import Floats, Integers, Mask, Network, Nodes

OUTSIDE = -1
NEVER = 2**31 - 1  # in `joined`: not on the source's side
ARC = np.dtype([("room", "f8"), ("head", "u4"), ("twin", "u4")])
CUT_OFF = 2**31 - 1  # in `level`: no sink can be reached
NO_ARC = 2**32 - 1
# `toward` is the arc to a vertex's parent, whose `level` is lower. The sinks are the roots, at level 0.
VERTEX = np.dtype([("first", "u4"), ("joined", "i4"), ("level", "i4"), ("toward", "u4")])
TOTALS = np.dtype(
    [
        ("flow", "f8"),
        ("negligible", "f8"),
        ("inside", "f8"),  # the weight on the source's side
        ("on_cut", "f8"),
        ("cuts", "i8"),
        ("joined", "i8"),
        ("grown", "i8"),
        ("frontier", "i8"),
        ("work", "i8"),
    ]
)


class Flow(NamedTuple):
    """Node v is in cut number c if `joined` of 2v is at most c, and that of 2v + 1 is above c."""

    vertices: np.ndarray
    arcs: np.ndarray
    weight: Floats
    side: (
        Nodes  # the first `totals.joined` vertices are the source's, and `totals.grown` of them are searched
    )
    frontier: Nodes  # the first `totals.frontier` include the nodes of the present cut
    queue: Nodes  # scratch
    lost: Nodes  # scratch
    totals: np.ndarray  # one element: compiled code cannot return a bare record


@inlined
def _link(flow: Flow, tail: int, head: int, room: float) -> None:
    """While the arcs are laid, `toward` is a vertex's next free one."""
    there, back = flow.vertices[tail].toward, flow.vertices[head].toward
    flow.vertices[tail].toward += 1
    flow.vertices[head].toward += 1
    flow.arcs[there].room, flow.arcs[there].head, flow.arcs[there].twin = room, head, back
    flow.arcs[back].room, flow.arcs[back].head, flow.arcs[back].twin = 0.0, tail, there


@inlined
def _join(flow: Flow, vertex: int) -> None:
    flow.vertices[vertex].joined = flow.totals[0].cuts
    flow.side[flow.totals[0].joined] = vertex
    flow.totals[0].joined += 1


@kernel
def flow_in(
    net: Network, region: Nodes, local: Integers, is_source: Mask, is_sink: Mask, most: float
) -> Flow:
    """No flow yet. `local` is each node's place in `region`. A source or sink may itself be cut.

    A cut dearer than `most` is of no interest, so that much stands in for what cannot be cut.
    """
    n = len(region)
    vertices = np.zeros(2 * n + 1, VERTEX)
    arcs = 0
    for v in range(n):
        around = 1
        for other in neighbours(net, region[v]):
            around += local[other] != OUTSIDE
        for vertex in (2 * v, 2 * v + 1):
            vertices[vertex].first = vertices[vertex].toward = arcs
            vertices[vertex].joined = NEVER
            arcs += around
    vertices[2 * n].first = arcs
    flow = Flow(
        vertices,
        np.empty(arcs, ARC),
        np.empty(n),
        np.empty(2 * n, np.uint32),
        np.empty(n, np.uint32),
        np.empty(2 * n, np.uint32),
        np.empty(2 * n, np.uint32),
        np.zeros(1, TOTALS),
    )
    endless = 2 * most + 1e-300
    flow.totals[0].negligible, flow.totals[0].work = 1e-12 * most, 2 * arcs
    for v in range(n):
        node = region[v]
        flow.weight[v] = net.weight[node]
        _link(flow, 2 * v, 2 * v + 1, endless if net.protected[node] else net.cost[node])
        for other in neighbours(net, node):
            if local[other] != OUTSIDE:
                _link(flow, 2 * v + 1, 2 * local[other], np.inf)
        if is_source[v]:
            _join(flow, 2 * v)
    sinks = 0
    for vertex in range(2 * n):
        vertices[vertex].level, vertices[vertex].toward = CUT_OFF, NO_ARC
        if vertex & 1 and is_sink[vertex >> 1]:
            vertices[vertex].level, flow.queue[sinks] = 0, vertex
            sinks += 1
    _grow_forest(flow, sinks)
    return flow


@inlined
def _grow_forest(flow: Flow, tail: int) -> None:
    """Add all that can reach the first `tail` vertices of the queue."""
    vertices, arcs, totals, queue = flow.vertices, flow.arcs, flow.totals[0], flow.queue
    head = work = 0
    while head < tail:
        vertex = queue[head]
        head += 1
        for arc in range(vertices[vertex].first, vertices[vertex + 1].first):
            other = vertices[arcs[arc].head]
            work += 1
            if other.level == CUT_OFF and arcs[arcs[arc].twin].room > totals.negligible:
                other.level, other.toward = vertices[vertex].level + 1, arcs[arc].twin
                queue[tail] = arcs[arc].head
                tail += 1
    totals.work += work + 2 * tail


@inlined
def _lowest_way(flow: Flow, vertex: int, below: int) -> int:
    """The arc with room that leads lowest into the forest, if that is `below` this level."""
    vertices, arcs, way = flow.vertices, flow.arcs, np.int64(NO_ARC)
    for arc in range(vertices[vertex].first, vertices[vertex + 1].first):
        if arcs[arc].room > flow.totals[0].negligible and vertices[arcs[arc].head].level < below:
            way, below = np.int64(arc), vertices[arcs[arc].head].level
    flow.totals[0].work += 2 + vertices[vertex + 1].first - vertices[vertex].first
    return way  # type: ignore[return-value]


@inlined
def _augment(flow: Flow, source: int) -> int:
    """Push all that fits along the way to a sink. Returns how many orphans that leaves in the queue."""
    vertices, arcs, totals = flow.vertices, flow.arcs, flow.totals[0]
    amount, arc, orphans = np.inf, vertices[source].toward, 0
    while arc != NO_ARC:
        amount, arc = min(amount, arcs[arc].room), vertices[arcs[arc].head].toward
        totals.work += 3
    totals.flow += amount
    vertex = np.uint32(source)
    while vertices[vertex].toward != NO_ARC:
        step = arcs[vertices[vertex].toward]
        step.room -= amount
        arcs[step.twin].room += amount
        if step.room <= totals.negligible:
            vertices[vertex].toward, flow.queue[orphans] = NO_ARC, vertex
            orphans += 1
        vertex = step.head
    return orphans


@inlined
def _adopt(flow: Flow, orphans: int, lost: int) -> int:
    """An orphan that finds a lower parent keeps its descendants. Returns how many vertices are `lost` now."""
    vertices, arcs = flow.vertices, flow.arcs
    while orphans:
        orphans -= 1
        vertex = flow.queue[orphans]
        vertices[vertex].toward = _lowest_way(flow, vertex, vertices[vertex].level)
        if vertices[vertex].toward != NO_ARC:
            continue
        vertices[vertex].level, flow.lost[lost] = CUT_OFF, vertex
        lost += 1
        for arc in range(vertices[vertex].first, vertices[vertex + 1].first):
            if vertices[arcs[arc].head].toward == arcs[arc].twin:
                vertices[arcs[arc].head].toward, flow.queue[orphans] = NO_ARC, arcs[arc].head
                orphans += 1
    return lost


@inlined
def _find_again(flow: Flow, lost: int) -> None:
    """Take back the lost vertices that have a longer way to a sink."""
    vertices, arcs, found = flow.vertices, flow.arcs, 0
    for vertex in flow.lost[:lost]:
        vertices[vertex].toward = _lowest_way(flow, vertex, CUT_OFF)
        if vertices[vertex].toward != NO_ARC:
            flow.queue[found] = vertex
            found += 1
    for vertex in flow.queue[:found]:
        vertices[vertex].level = vertices[arcs[vertices[vertex].toward].head].level + 1
    flow.totals[0].work += 4 * lost
    _grow_forest(flow, found)


@inlined
def _grow(flow: Flow) -> None:
    """Take in all that the source's side can still reach."""
    vertices, arcs, totals = flow.vertices, flow.arcs, flow.totals[0]
    while totals.grown < totals.joined:
        vertex = flow.side[totals.grown]
        totals.grown += 1
        node = vertex >> 1
        if vertex & 1:
            totals.inside += flow.weight[node]
            totals.on_cut -= flow.weight[node]
        else:
            totals.on_cut += flow.weight[node]
        for arc in range(vertices[vertex].first, vertices[vertex + 1].first):
            if arcs[arc].room > totals.negligible and vertices[arcs[arc].head].joined == NEVER:
                _join(flow, arcs[arc].head)
        if vertices[vertex | 1].joined == NEVER:
            flow.frontier[totals.frontier] = node
            totals.frontier += 1
        totals.work += 8


@inlined
def _pierce(flow: Flow, depth: Floats) -> int:
    """The vertex to take in next: if possible one that adds no flow, and the least deep. -1 if none."""
    vertices, totals = flow.vertices, flow.totals[0]
    chosen, least, kept = -1, (True, np.inf), 0
    for node in flow.frontier[: totals.frontier]:
        outlet = vertices[2 * node + 1]
        reaches_sink = outlet.level != CUT_OFF
        if outlet.joined == NEVER and outlet.level > 0:
            flow.frontier[kept] = node
            kept += 1
            if (reaches_sink, depth[node]) < least:
                chosen, least = 2 * node + 1, (reaches_sink, depth[node])
    totals.work += 2 * totals.frontier
    totals.frontier = kept
    return chosen


@lean_kernel
def next_cut(flow: Flow, depth: Floats, most: float, until: int) -> bool:
    """Move on to the minimum cut, or to the next one. False if there is none within `most` and the work."""
    totals = flow.totals[0]
    if totals.cuts:
        vertex = _pierce(flow, depth)
        if vertex < 0:
            return False
        _join(flow, vertex)
    while True:
        lost = 0
        for source in flow.side[totals.grown : totals.joined]:
            while flow.vertices[source].level != CUT_OFF:
                orphans = _augment(flow, source)
                if totals.flow > most or totals.work > until:
                    return False
                lost = _adopt(flow, orphans, lost)
        if not lost:
            break
        _find_again(flow, lost)
    _grow(flow)
    totals.cuts += 1
    return True
