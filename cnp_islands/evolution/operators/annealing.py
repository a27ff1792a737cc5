"""Label annealing from start to end: the schedule around the compiled slices."""

import math
from dataclasses import dataclass, replace

import numpy as np

from cnp_islands.evolution.context import SLICE, Context, Steps
from cnp_islands.evolution.operators.narrowing import Narrowed
from cnp_islands.kernels.anneal import anneal
from cnp_islands.kernels.fusion import fuse
from cnp_islands.kernels.labels import DELETED, Labelling, labelling_of
from cnp_islands.kernels.steering import CHAIN_STATE, Schedule
from cnp_islands.kernels.types import Mask, Network, Potential, Record

NO_BUDGET = -1.0
LEAST_SLICES = 24
STIFFNESS = 0.025  # the price leans fully at 40 typical nodes off the budget
PRICE_TRAVEL = 16_000  # drift times work: about 40 e-foldings in one anneal, whatever its length
PRICE_HELD_UNTIL = 0.4  # a price that rose while the state is hot would merge everything, for good
PRICE_RELEASE = 30  # how far it may have risen by the end
FINAL_FIRMNESS = 1.3  # by the end, a node above the cap is dearer than a deletion
SWEEPS_PER_FUSION = 6  # at least
TIME_SHARE = 0.8  # of what is left; the rest is for repair


@dataclass(frozen=True)
class Recipe:
    """With a budget, the price is steered to keep it. Without, the potential's cap is the limit."""

    potential: Potential
    budget: float
    unit: float  # the cost of a typical deleted node, in which temperatures are given
    price: float
    work: int
    hot: float
    cold: float
    merge_share: float
    delete_share: float
    ramp: float = 1.0  # the price starts this many times lower, so that components grow slowly
    fusing_from: float = 0.0
    sweeps_per_survey: float = 3.0


def run_anneal(
    context: Context, narrowed: Narrowed, start: Mask, recipe: Recipe
) -> Steps[tuple[Mask, float]]:
    """The best state met, which may be a little off its limit, and the price at the end."""
    net, seed = narrowed.net, int(context.rng.integers(1, 2**63))
    if not len(net.cost):
        return start, recipe.price
    if recipe.budget != NO_BUDGET:
        settled = float(context.net.cost[start & narrowed.left_out].sum())
        recipe = replace(recipe, budget=max(0.0, recipe.budget - settled))
    state = labelling_of(net, narrowed.followers_from, narrowed.down(start), recipe.potential.cap, seed)
    chain = np.zeros(1, CHAIN_STATE)[0]
    chain["price"], chain["best_value"], chain["best_count"] = recipe.price / recipe.ramp, math.inf, -1
    best = np.empty(len(net.cost), np.uint32)
    stride = min(SLICE, recipe.work // LEAST_SLICES + 1)
    began, progress = context.now(), 0.0
    seconds = max(1e-9, TIME_SHARE * (context.deadline - began))
    done = next_fusion = 0
    while progress < 1:
        schedule = _schedule(net, recipe, progress)
        if done >= next_fusion and progress > recipe.fusing_from:
            next_fusion = done + max(recipe.work // 100, SWEEPS_PER_FUSION * net.sweep)
            _fuse(net, state, schedule, chain)
        anneal(net, state, schedule, chain, best, done + stride)
        before, done = done, int(state.totals["work"])
        context.spend(done - before)
        yield
        progress = max(done / recipe.work, (context.now() - began) / seconds)
    removed: Mask = state.label == DELETED
    if chain["best_count"] >= 0:
        removed[:] = False
        removed[best[: chain["best_count"]]] = True
    return narrowed.up(removed, start), float(chain["price"])


def _fuse(net: Network, state: Labelling, schedule: Schedule, chain: Record) -> None:
    surplus = math.inf if schedule.budget == NO_BUDGET else float(state.totals["cost"] - schedule.budget) / 2
    if surplus * schedule.stiffness > 0.1:
        fuse(net, state, schedule.potential.at(float(chain["price"])), surplus)
        # A survey would part the fused labels again before their walls are restored.
        chain["next_survey"] = state.totals["work"] + SWEEPS_PER_FUSION * net.sweep


def _schedule(net: Network, recipe: Recipe, progress: float) -> Schedule:
    potential = recipe.potential
    if recipe.budget == NO_BUDGET:
        firmness = potential.per_excess * (FINAL_FIRMNESS / potential.per_excess) ** progress**4
        potential = potential._replace(per_pair=potential.per_pair * (1 - progress), per_excess=firmness)
    if progress < PRICE_HELD_UNTIL:
        headroom = recipe.ramp ** (progress / PRICE_HELD_UNTIL - 1)
    else:
        headroom = PRICE_RELEASE ** ((progress - PRICE_HELD_UNTIL) / (1 - PRICE_HELD_UNTIL))
    temperature = ((1 - progress) * math.sqrt(recipe.hot) + progress * math.sqrt(recipe.cold)) ** 2
    return Schedule(
        temperature=recipe.unit * temperature,
        potential=potential,
        budget=recipe.budget,
        stiffness=STIFFNESS / recipe.unit,
        drift=min(0.02, PRICE_TRAVEL / recipe.work),
        floor=0.02 / recipe.unit,
        ceiling=recipe.price * headroom,
        merge_share=recipe.merge_share,
        delete_share=recipe.delete_share,
        survey_every=int(recipe.sweeps_per_survey * net.sweep),
    )
