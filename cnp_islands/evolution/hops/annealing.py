"""One anneal of swaps, slice by slice."""

import math
from collections.abc import Callable

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import SLICE, Steps
from cnp_islands.evolution.hops.surveys import open_to_choice, survey
from cnp_islands.evolution.hops.walker import VISITS_PER_WORK, Walker, counted
from cnp_islands.kernels.hops.swaps import PROGRESS, Chain, Terms, anneal_swaps
from cnp_islands.kernels.types import Mask

STAGES = 40  # of temperature, at least
SURVEY_SHARE = 0.1
PRICE_SAMPLE = 8
LAST_HEAT = (0.002, 0.01)  # like every heat, in units of what a typical deletion must gain
MOST_COOLING = 1 / 30  # so that a hot anneal has time to move whole walls
FOCUS = (1.5, 12.0)
NEAR_SWAPS = (0.1, 0.5)
FAR_SWAPS, FEW_DELETED = 0.2, 15  # among more than a few, two lone moves do the same for less
OVERDRAFT, OVERDRAFT_CHANCE = (1.0, 3.0), 0.5  # in typical deletions
CHEAPER = 1 - 1e-9


def going_price(walker: Walker) -> Steps[float]:
    """The pairs that a unit of cost buys at the margin: as inherited, or else by a few deleted nodes."""
    if not walker.price:
        net = walker.context.net
        sample = walker.context.rng.permutation(np.flatnonzero(walker.removed & open_to_choice(net)))
        rates = []
        for node in sample[:PRICE_SAMPLE].tolist():
            rates.append(max(1.0, (yield from walker.weigh(node))) / float(net.cost[node]))
        walker.price = min(rates, default=0.0)
    return walker.price


def anneal(
    walker: Walker, pool: Mask, heat: float, work: float, offer: Callable[[Candidate], object]
) -> Steps[Candidate]:
    """Move among the deleted nodes and `pool`. Returns the best answer seen, and offers each as it comes.

    Under a threshold the budget is just below the cheapest answer so far. The walker ends where the pairs
    were fewest within the budget, which then need not be an answer.
    """
    context, goal, net = walker.context, walker.goal, walker.context.net
    offer(best := walker.candidate())
    affordable = net.cost <= (goal.limit if goal.budgeted else walker.cost)
    allowed = (pool | walker.removed) & open_to_choice(net) & affordable
    if not (walker.removed & allowed).any() or not best.objective:
        return best
    if not walker.surveyed:
        yield from survey(walker, SURVEY_SHARE * work)
    price = yield from going_price(walker)
    chain, pinned = _chain_of(walker, allowed, price), walker.removed & ~allowed
    now, nearest = chain.progress[0], best
    terms = _draw_terms(walker, allowed, goal.limit if goal.budgeted else _budget_below(best, price))
    cooling = min(1.0, max(context.draw(*LAST_HEAT) / heat, MOST_COOLING))
    allowance = 1 + int(min(SLICE, work / STAGES)) * VISITS_PER_WORK
    began, started_at, progress = context.work, context.now(), 0.0
    while progress < 1 and best.objective:
        terms = terms._replace(temperature=heat * cooling**progress * float(now["price"]) * terms.unit)
        now["cost"], fewest = net.cost[chain.members[: now["count"]]].sum(), now["fewest_pairs"]
        anneal_swaps(net, walker.state, walker.ball, chain, terms, allowance)
        context.spend(int(now["count"]))
        if now["fewest_pairs"] < fewest:
            context.spend(context.nodes)
            removed = pinned.copy()
            removed[chain.best[: now["best_count"]]] = True
            nearest = counted(context, removed, now["fewest_pairs"], goal, float(now["price"]))
            if nearest.rank < best.rank:
                offer(best := nearest)
                if not goal.budgeted:
                    terms = terms._replace(budget=_budget_below(best, best.price))
                    now["fewest_pairs"] = math.inf
        yield from walker.charge()
        time_used = (context.now() - started_at) / max(1e-9, 0.95 * (context.deadline - started_at))
        progress = max((context.work - began) / work, time_used)
    walker.jump(nearest.removed, nearest.tally.pairs)
    walker.price = float(now["price"])
    return best


def _draw_terms(walker: Walker, allowed: Mask, budget: float) -> Terms:
    context, costs = walker.context, walker.context.net.cost[walker.removed & allowed]
    return Terms(
        budget=budget,
        unit=float(costs.mean()),
        overdraft=context.draw(*OVERDRAFT) if context.rng.random() < OVERDRAFT_CHANCE else 0.0,
        underspend=3 + math.sqrt(len(costs)),
        most_worth=float(walker.pairs + walker.worth.max() + context.nodes),
        temperature=0.0,
        focus=context.draw(*FOCUS),
        far_swaps=FAR_SWAPS * min(1.0, FEW_DELETED / len(costs)),
        near_swaps=context.draw(*NEAR_SWAPS),
    )


def _budget_below(answer: Candidate, price: float) -> float:
    spare_pairs = max(0.0, answer.goal.limit - answer.tally.pairs)
    return max(0.0, CHEAPER * answer.tally.cost - spare_pairs / price / 2)


def _chain_of(walker: Walker, allowed: Mask, price: float) -> Chain:
    context, nodes = walker.context, np.flatnonzero(allowed)
    promise = np.where(walker.removed[nodes], np.inf, walker.worth[nodes] / context.net.cost[nodes])
    ranking = nodes[np.argsort(-promise)].astype(np.uint32)  # the deleted nodes come first
    context.spend(16 * len(nodes))
    progress = np.zeros(1, PROGRESS)
    progress["random"], progress["price"] = context.rng.integers(1, 2**63), price
    progress["pairs"], progress["fewest_pairs"] = walker.pairs, math.inf
    progress["count"] = np.count_nonzero(walker.removed[nodes])
    return Chain(ranking.copy(), ranking.copy(), ranking, allowed, progress)
