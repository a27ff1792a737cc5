"""Graft the differences that pay from several donors onto one stock."""

from collections.abc import Iterable

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, Steps
from cnp_islands.evolution.operators.greedy import restoring_ratios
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
from cnp_islands.kernels.types import Mask, Potential

KINK = 0.1  # repair buys at a worse price than it sells, by about twice this share
HEAT = 0.25
OVER_THE_CAP = 1.3  # deletions for each node
CROWDING = 0.5  # under a cap, pairs only break ties


def graft(context: Context, stock: Candidate, donors: Iterable[Mask]) -> Steps[Mask | None]:
    """The outcome may be a little off its limit. None if no donor had anything to give."""
    net, terms = context.net, _terms(context, stock)
    if terms is None:
        return None
    over = stock.tally.cost - stock.goal.limit
    if not terms.budgeted:
        over = terms.potential.per_pair * (stock.tally.pairs - stock.goal.limit)
    choice = np.array([(over, context.rng.integers(1, 2**63))], CHOICE)[0]
    removed, labelled = stock.removed, None
    for donor in donors:
        if np.array_equal(donor, removed):
            continue
        context.spend(2 * context.sweep + (0 if labelled else context.sweep))
        labelled = labelled or find_components(net, removed)
        theirs = match_components(net, labelled[0], find_components(net, donor)[0])
        clusters = find_clusters(net, labelled[0], theirs, terms.potential)
        taken = choose_clusters(clusters, np.append(labelled[1], np.zeros(context.nodes)), terms, choice)
        context.spend(2 * PASSES * int(len(taken) + clusters.first[len(taken)]))
        if taken.any():
            removed, labelled = np.where(np.append(taken, False)[clusters.of_node], donor, removed), None
        yield
    return None if removed is stock.removed else removed


def _terms(context: Context, stock: Candidate) -> Terms | None:
    goal, unit = stock.goal, typical_cost(context, stock.removed)
    if goal.measure.criteria.per_component or stock.violation:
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
