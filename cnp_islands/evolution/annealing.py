"""Label annealing from start to end: the cooling schedule around the compiled slices."""

import math
import time
from dataclasses import dataclass

import numpy as np

from cnp_islands.evolution.workshop import SLICE, Steps, Workshop
from cnp_islands.kernels.anneal import COURSE, Climate, anneal
from cnp_islands.kernels.labels import DELETED, empty_labelling, load
from cnp_islands.kernels.types import Mask, Potential

NO_BUDGET = -1.0
COLD = 0.07
STIFFNESS = 0.02
PRICE_TRAVEL = 20_000  # the drift of a round, times the work of the anneal
LEAST_SLICES = 24


@dataclass(frozen=True)
class Recipe:
    potential: Potential
    budget: float
    unit: float  # the cost of a typical deleted node, in which temperatures are given
    price: float
    ceiling: float
    heat: float
    work: int
    merge_share: float = 0.5


def run_anneal(shop: Workshop, start: Mask, recipe: Recipe) -> Steps[tuple[Mask, float]]:
    """The best state met, which may be a little off its limit, and the price at the end."""
    state = empty_labelling(shop.nodes, int(shop.rng.integers(1, 2**63)))
    load(shop.net, state, start, recipe.potential.cap)
    course = np.zeros(1, COURSE)[0]
    course["price"], course["best_value"], course["best_count"] = recipe.price, math.inf, -1
    best = np.empty(shop.nodes, np.uint32)
    stride = min(SLICE, recipe.work // LEAST_SLICES + 1)
    began, done, progress = time.monotonic(), 0, 0.0
    while progress < 1:
        anneal(shop.net, state, _climate(shop, recipe, progress), course, best, done + stride)
        before, done = done, int(state.totals["work"])
        shop.spend(done - before)
        yield
        progress = max(done / recipe.work, (time.monotonic() - began) / max(1e-9, shop.deadline - began))
    removed: Mask = state.label == DELETED
    if course["best_count"] >= 0:
        removed[:] = False
        removed[best[: course["best_count"]]] = True
    return removed, float(course["price"])


def _climate(shop: Workshop, recipe: Recipe, progress: float) -> Climate:
    return Climate(
        temperature=recipe.unit * recipe.heat * (COLD / recipe.heat) ** progress,
        potential=recipe.potential,
        budget=recipe.budget,
        stiffness=STIFFNESS / recipe.unit,
        drift=min(0.02, PRICE_TRAVEL / recipe.work),
        floor=0.05 / recipe.unit,
        ceiling=recipe.ceiling * 4 ** max(0.0, (progress - 0.7) / 0.3),
        merge_share=recipe.merge_share,
        delete_share=0.15,
        split_share=0.15,
        relabel_every=8 * shop.sweep,
    )
