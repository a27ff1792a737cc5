"""Compile or load every kernel before the clock starts."""

from contextlib import ExitStack, suppress
from functools import cache

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, run_to_end
from cnp_islands.evolution.goal import Goal
from cnp_islands.evolution.hops.annealing import anneal
from cnp_islands.evolution.hops.walker import Walker, counted
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.operators.annealing import run_anneal
from cnp_islands.evolution.operators.constructions import by_deleting, by_restoring
from cnp_islands.evolution.operators.decycling import by_decycling
from cnp_islands.evolution.operators.grafting import graft
from cnp_islands.evolution.operators.greedy import nothing_deleted
from cnp_islands.evolution.operators.mutation import isolate_anew
from cnp_islands.evolution.operators.narrowing import narrow
from cnp_islands.evolution.operators.peeling import peel
from cnp_islands.evolution.operators.polish import polish
from cnp_islands.evolution.operators.recipes import steered_recipe
from cnp_islands.evolution.walls.aims import aim_for
from cnp_islands.evolution.walls.flows import move_walls, offer_new_cuts, terms_at, terrain_of
from cnp_islands.evolution.walls.operators import improve, partition
from cnp_islands.graph import Graph
from cnp_islands.kernels import cache as kernel_cache
from cnp_islands.kernels.fusion import fuse
from cnp_islands.kernels.labels import labelling_of
from cnp_islands.kernels.proving.warmup import warm_up_proofs
from cnp_islands.kernels.regions import knapsack, region_totals
from cnp_islands.kernels.types import Potential
from cnp_islands.problem import Problem
from cnp_islands.storage.locks import take_lock
from cnp_islands.variants import VARIANTS


@cache
def warm_up() -> None:
    folder = kernel_cache.folder()
    if folder is None or kernel_cache.is_warm():
        _call_every_kernel()
        return
    with ExitStack() as stack:
        # Numba takes no lock of its own: one process compiles, and the others load what it wrote.
        with suppress(Exception):  # without the lock they all compile, which only costs time
            stack.callback(take_lock(folder / "lock", wait=300).release)
        _call_every_kernel()
        warm_up_proofs()  # now, as a proof's time has no room for it
        kernel_cache.mark_warm()


def _call_every_kernel() -> None:
    nodes = 400  # enough to be coarsened
    ring = Graph.from_edges(range(nodes), [(node, (node + 1) % nodes) for node in range(nodes)])
    instance = Instance.from_problem(
        Problem(ring, VARIANTS["cnp1a"], 2, np.ones(nodes), np.zeros(nodes, bool)), reorder=False
    )
    context, pairs = Context(instance.network.read_only()), Potential(per_pair=1.0)
    run_to_end(by_deleting(context, instance.goal))
    run_to_end(by_decycling(context, 1))
    removed = run_to_end(by_restoring(context, instance.goal))
    start = Candidate.scored(context, removed, instance.goal)
    narrowed = run_to_end(narrow(context, 1.0, ~context.net.protected))
    run_to_end(
        run_anneal(context, narrowed, removed, steered_recipe(context, start, 1.0, 0.5, 100, afresh=False))
    )
    run_to_end(graft(context, start, [~removed]))
    run_to_end(isolate_anew(context, start))
    run_to_end(peel(context, start, removed.copy(), 1))
    run_to_end(polish(context, start, 100))
    fuse(
        narrowed.net,
        labelling_of(narrowed.net, narrowed.followers_from, removed, cap=0.0, seed=1),
        pairs,
        1.0,
    )
    region_totals(context.net, removed, pairs, np.zeros(nodes, np.int64))
    knapsack(np.ones(1, np.int64), np.ones(1), 1, 1.0)
    aim = aim_for(context, instance.goal, float(nodes), settled=False)
    walls = run_to_end(partition(context, aim, 1))
    assert walls
    run_to_end(improve(context, walls, aim, 1))
    # Whether the operators above come to a flow is left to chance.
    land, terms = terrain_of(context, removed, removed.copy()), terms_at(pairs, 1.0, 1.0, 2.0)
    run_to_end(move_walls(context, land, terms, 1))
    run_to_end(offer_new_cuts(context, land, terms, 1))
    _call_hop_kernels(context, instance.goal)


def _call_hop_kernels(context: Context, goal: Goal) -> None:
    walker = Walker(context, 2, counted(context, nothing_deleted(context), 2 * context.nodes, goal))
    run_to_end(walker.move_to(np.arange(context.nodes) < 20))  # so far that it is counted from nothing
    run_to_end(anneal(walker, ~walker.removed, 0.1, 100, lambda candidate: None))
