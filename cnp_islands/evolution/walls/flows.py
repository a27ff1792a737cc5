"""Max-flow along walls and around nodes. Besides its best cut, a flow offers the near misses for assembly."""

import numpy as np

from cnp_islands.evolution.context import SLICE, Context, Steps
from cnp_islands.kernels.components import find_components
from cnp_islands.kernels.types import Mask, Potential
from cnp_islands.kernels.walls.flow import OUTSIDE
from cnp_islands.kernels.walls.recut import DELETED, Terms, Terrain, cut_around, recut_wall, wall_keys

CALL_WORK = 6_000
MARGIN = 2.0  # of a near miss, in typical nodes
LEAST_SWEEPS = 60  # that moving the walls may take
NARROW, WIDE = (1.5, 3), (6, 24)  # bands
WORTH_A_PASS = 0.02  # of the walls' cost, gained by the last one


def terrain_of(context: Context, removed: Mask, offered: Mask) -> Terrain:
    n = context.nodes
    context.spend(2 * context.sweep)
    part, size = find_components(context.net, removed)
    return Terrain(
        part, size, offered, context.rng.random(n), np.empty(n, np.uint32), np.empty(n), np.full(n, OUTSIDE)
    )


def terms_at(potential: Potential, price: float, unit: float, most: float) -> Terms:
    return Terms(potential.at(price), MARGIN * unit, most)


def move_walls(context: Context, land: Terrain, terms: Terms, work: float) -> Steps[Mask]:
    """Recut the walls in narrow bands and then in wide ones, as far as `work` goes, and offer the outcome.

    Narrow bands straighten a wall with far less work, and on a mesh they do it better.
    """
    end = context.work + max(work, LEAST_SWEEPS * context.sweep)
    for width in (context.draw(*NARROW), context.draw(*WIDE)):
        gain = np.inf
        while gain > WORTH_A_PASS and context.work < end:
            gain = yield from _recut_all(context, land, terms, width, end)
    removed: Mask = land.part == DELETED
    land.offered[removed] = True
    return removed


def _recut_all(context: Context, land: Terrain, terms: Terms, width: float, end: float) -> Steps[float]:
    """One pass, in a random order. Returns the fall in energy, as a share of the walls' cost."""
    deleted = np.flatnonzero(land.part == DELETED)
    keys = wall_keys(context.net, land.part, deleted)
    order = np.argsort(keys, kind="stable")
    walls, firsts, counts = np.unique(keys[order], return_index=True, return_counts=True)
    context.spend(2 * CALL_WORK + context.nodes // 4 + 20 * len(deleted))
    gained, rested = 0.0, context.work
    for place in context.rng.permutation(np.flatnonzero(walls >= 0)):
        wall = deleted[order[firsts[place] : firsts[place] + counts[place]]]
        work, gain = recut_wall(context.net, land, terms, wall, int(walls[place]), width)
        context.spend(CALL_WORK + work)
        gained += gain
        if context.work > end:
            break
        if context.work - rested > SLICE:
            rested = context.work
            yield
    yield
    return gained / (float(context.net.cost[deleted].sum()) or np.inf)


def offer_new_cuts(context: Context, land: Terrain, terms: Terms, work: float) -> Steps[None]:
    """Cuts around random nodes, at every scale up to half of their component."""
    alive, end = np.flatnonzero(land.part != DELETED), context.work + work
    while context.work < end and len(alive):
        centre = alive[context.rng.integers(len(alive))]
        ball = land.size[land.part[centre]] * context.draw(0.02, 0.9)
        core = ball * context.draw(0.02, 0.3)
        context.spend(CALL_WORK + cut_around(context.net, land, terms, centre, core, ball))
        yield
