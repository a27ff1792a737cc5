"""Graft the differences that pay from several donors onto one stock."""

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, Steps
from cnp_islands.evolution.goal import Goal
from cnp_islands.evolution.operators.greedy import restoring_ratios
from cnp_islands.evolution.operators.narrowing import in_dispute
from cnp_islands.evolution.operators.recipes import typical_cost
from cnp_islands.kernels.components import find_components
from cnp_islands.kernels.grafting import (
    CHOICE,
    PASSES,
    Terms,
    choose_clusters,
    find_clusters,
    match_components,
)
from cnp_islands.kernels.types import Mask, Network, Potential, Record

MANY = 3  # donors, for which it pays to contract what they all agree on
KINK = 0.1  # repair buys at a worse price than it sells, by about twice this share
HEAT = 0.25
OVER_THE_CAP = 1.3  # deletions for each node
CROWDING = 0.5  # under a cap, pairs only break ties


def can_graft(goal: Goal) -> bool:
    return not goal.measure.criteria.per_component


def graft(context: Context, stock: Candidate, donors: list[Mask]) -> Steps[Mask | None]:
    """The outcome may be a little off its limit. None if no donor had anything to give."""
    terms = _terms(context, stock)
    if terms is None:
        return None
    over = stock.tally.cost - stock.goal.limit
    if not terms.budgeted:
        over = terms.potential.per_pair * (stock.tally.pairs - stock.goal.limit)
    choice = np.array([(over, context.rng.integers(1, 2**63))], CHOICE)[0]
    if len(donors) < MANY:
        return (yield from _graft_each(context, context.net, stock.removed, donors, terms, choice))
    small = in_dispute(context, [stock.removed, *donors])
    cuttings = [small.down(donor) for donor in donors]
    grafted = yield from _graft_each(context, small.net, small.down(stock.removed), cuttings, terms, choice)
    return None if grafted is None else small.up(grafted, stock.removed)


def _graft_each(
    context: Context, net: Network, stock: Mask, donors: list[Mask], terms: Terms, choice: Record
) -> Steps[Mask | None]:
    removed, labelled = stock, None
    for donor in donors:
        if np.array_equal(donor, removed):
            continue
        context.spend(2 * net.sweep + (0 if labelled else net.sweep))
        labelled = labelled or find_components(net, removed)
        theirs = match_components(net, labelled[0], find_components(net, donor)[0])
        clusters = find_clusters(net, labelled[0], theirs, terms.potential)
        taken = choose_clusters(clusters, np.append(labelled[1], np.zeros(len(stock))), terms, choice)
        context.spend(2 * PASSES * int(len(taken) + clusters.first[len(taken)]))
        if taken.any():
            removed, labelled = np.where(np.append(taken, False)[clusters.of_node], donor, removed), None
        yield
    return None if removed is stock else removed


def _terms(context: Context, stock: Candidate) -> Terms | None:
    goal, unit = stock.goal, typical_cost(context, stock.removed)
    if not can_graft(goal) or stock.violation:
        return None
    if not goal.measure.adds_up:
        cap = max(context.net.grain, goal.limit)
        capped = Potential(per_pair=unit * CROWDING / cap**2, per_excess=unit * OVER_THE_CAP, cap=goal.limit)
        return Terms(capped, False, 0.0, HEAT * unit)
    ratios, _ = restoring_ratios(context, stock.removed)
    if not len(ratios):
        return None
    price = (1 - KINK) * float(ratios[0])
    return Terms(Potential(per_pair=1 / price), goal.budgeted, KINK, HEAT * unit)
