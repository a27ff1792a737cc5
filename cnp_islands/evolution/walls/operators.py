"""Ways to new walls. Each gathers good cuts in a pool, and assembles the best answer from them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cnp_islands.evolution.context import Context, Steps
from cnp_islands.evolution.operators.greedy import nothing_deleted
from cnp_islands.evolution.operators.recipes import typical_cost
from cnp_islands.evolution.walls.aims import Standing, fair_price
from cnp_islands.evolution.walls.assembly import assemble
from cnp_islands.evolution.walls.districts import Districts, subnetwork
from cnp_islands.evolution.walls.flows import move_walls, offer_new_cuts, terms_at, terrain_of
from cnp_islands.evolution.walls.partitioning import partitions
from cnp_islands.kernels.types import Mask
from cnp_islands.kernels.walls.partition import Aim

DISTRICT = (2, 8)  # components
DISTRICT_SWEEPS = (35, 90)
STRETCH_CHANCE, STRETCH = 0.5, (0.7, 1.4)  # of a district's budget
BARGAIN = 0.6  # of a fair price, at which a stretched district must pay
FROM_DONORS_CHANCE = 0.5
KEEP_POOL_CHANCE = 0.5


class Walls(NamedTuple):
    removed: Mask
    standing: Standing
    pool: Mask  # that they were assembled from
    drafts: tuple[Mask, ...] = ()  # the partitions in that pool, on either side of the limit


def partition(context: Context, aim: Aim, work: float) -> Steps[Walls | None]:
    pool = nothing_deleted(context)
    starts = yield from partitions(context, aim, pool, 0.8 * work)
    if not starts:
        return None
    return Walls(*(yield from assemble(context, pool, starts, aim, 0.2 * work)), pool, tuple(starts))


def combine(context: Context, parent: Mask, donors: list[Mask], aim: Aim, work: float) -> Steps[Walls]:
    pool = np.any([parent, *donors], axis=0)
    starts = donors if context.rng.random() < FROM_DONORS_CHANCE else [parent]
    return Walls(*(yield from assemble(context, pool, starts, aim, work)), pool)


def recut(context: Context, parent: Mask, aim: Aim, work: float) -> Steps[Walls]:
    """Partition some districts anew, each for about what it has now, and then share out the limit again."""
    removed, pool = parent.copy(), parent.copy()
    uncut = Standing.of(context, nothing_deleted(context), aim).charge
    price = BARGAIN * fair_price(aim, Standing.of(context, parent, aim), uncut, typical_cost(context, parent))
    districts, end = Districts(context, parent), context.work + 0.8 * work
    while context.work < end and len(nodes := districts.take(int(context.draw(*DISTRICT)))):
        local = replace(context, net=subnetwork(context.net, nodes))
        local.spend(4 * local.sweep)
        start, offered = parent[nodes], parent[nodes]
        cost, charge = Standing.of(local, start, aim)
        own = aim._replace(limit=cost * (1 + 1e-12) if aim.budgeted else charge)  # in any order of adding
        if stretched := aim.budgeted and context.rng.random() < STRETCH_CHANCE:
            own = own._replace(limit=cost * context.draw(*STRETCH))
        effort = min(0.8 * work, context.draw(*DISTRICT_SWEEPS) * local.sweep)
        starts = yield from partitions(local, own, offered, 0.7 * effort)
        walls, standing = yield from assemble(local, offered, [start, *starts], own, 0.3 * effort)
        if not stretched or standing.charge - charge < price * (cost - standing.cost):
            removed[nodes] = walls
        pool[nodes] |= offered
        context.work = local.work
    return Walls(*(yield from assemble(context, pool, [removed, parent], aim, 0.2 * work)), pool)


def improve(context: Context, walls: Walls, aim: Aim, work: float) -> Steps[Mask]:
    """Look for better cuts along the walls and inside the components."""
    unit = typical_cost(context, walls.removed)
    uncut = Standing.of(context, nothing_deleted(context), aim).charge
    price = fair_price(aim, walls.standing, uncut, unit) * context.draw(0.4, 1.5)
    terms = terms_at(aim.potential, price, unit, aim.limit if aim.budgeted else walls.standing.cost + unit)
    pool = (walls.pool if context.rng.random() < KEEP_POOL_CHANCE else walls.removed).copy()
    land = terrain_of(context, walls.removed, pool)
    yield from offer_new_cuts(context, land, terms, 0.35 * work)
    moved = yield from move_walls(context, land, terms, 0.35 * work)
    return (yield from assemble(context, pool, [walls.removed, moved], aim, 0.3 * work))[0]
