"""Grafting, on a ladder whose walls are known and against a count of every choice."""

from itertools import product

import numpy as np
import pytest

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, run_to_end
from cnp_islands.evolution.eras import Migrant
from cnp_islands.evolution.evolution import Evolution
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.messages import Operators
from cnp_islands.evolution.operators.crossover import cross_regions
from cnp_islands.evolution.operators.grafting import graft
from cnp_islands.graph import Graph
from cnp_islands.kernels.components import find_components
from cnp_islands.kernels.grafting import find_clusters, match_components
from cnp_islands.kernels.types import Potential
from cnp_islands.problem import Problem
from cnp_islands.variants import VARIANTS

RING, EVEN = 600, np.arange(0, 600, 100)


def ring(variant="cnp1a", limit=6):
    graph = Graph.from_edges(range(RING), [(node, (node + 1) % RING) for node in range(RING)])
    return Instance.from_problem(
        Problem(graph, VARIANTS[variant], limit, np.ones(RING), np.zeros(RING, bool))
    )


def shifted(*steps):
    return ((EVEN + steps) % RING).astype(np.int32)


@pytest.mark.parametrize(("variant", "limit"), [("cnp1a", 6), ("cnp1b", 30_500), ("cnp2b", 119)])
def test_the_good_cuts_of_two_answers_are_joined_though_they_share_none(variant, limit):
    instance = ring(variant, limit)
    context = Context(instance.network.read_only())
    stock, donor = (
        Candidate.scored(context, instance.to_mask(cuts), instance.goal)
        for cuts in (shifted(0, 9, 0, 9, 0, 9), shifted(20, 0, 20, 0, 20, 0))
    )
    assert cross_regions(context, stock, donor) is None
    assert instance.to_nodes(run_to_end(graft(context, stock, [donor.removed]))).tolist() == EVEN.tolist()


def test_a_donor_with_nothing_to_give_changes_nothing():
    instance = ring()
    context = Context(instance.network.read_only())
    stock = Candidate.scored(context, instance.to_mask(EVEN), instance.goal)
    donors = [stock.removed, instance.to_mask(shifted(5, 0, -9, 0, 3, 0))]
    assert run_to_end(graft(context, stock, donors)) is None


@pytest.mark.parametrize("seed", range(6))
def test_any_choice_of_clusters_is_no_worse_than_it_is_counted(coauthors, truth, seed):
    problem = coauthors(seed, papers=300)
    instance, rng = Instance.from_problem(problem), np.random.default_rng(seed)
    net = instance.network.read_only()
    stock = np.diff(net.indptr) > 7
    donor = stock ^ (rng.random(len(stock)) < 0.06)
    own, size = find_components(net, stock)
    theirs = match_components(net, own, find_components(net, donor)[0])
    clusters = find_clusters(net, own, theirs, Potential(per_pair=1.0))
    count = len(clusters.cost)
    assert count > 3
    for head in product((False, True), repeat=4):
        taken = np.array([*head, *[head[0]] * (count - 4)])
        sizes = np.append(size, np.zeros(len(size)))
        for cluster in np.flatnonzero(taken):
            entries = slice(clusters.first[cluster], clusters.first[cluster + 1])
            sizes[clusters.label[entries]] += clusters.growth[entries]
        mixed = np.where(np.append(taken, False)[clusters.of_node], donor, stock)
        exact, counted = truth(problem, instance.to_nodes(mixed)), (sizes * (sizes - 1) / 2).sum()
        assert exact["cost"] == stock.sum() + clusters.cost[taken].sum()
        assert exact["pairs"] == counted if len(set(head)) == 1 else exact["pairs"] <= counted


def test_a_leader_takes_a_piece_from_each_of_many_migrants():
    instance = ring()
    evolution = Evolution(Context(instance.network.read_only()), instance.goal, Operators())
    wrong = np.array([12, -12, 12, -12, 12, -12])
    first, *others = (instance.to_mask(shifted(*wrong * (np.arange(6) != right))) for right in range(6))
    run_to_end(evolution.adopt(first, 0.0))
    assert (evolution.population.best.removed == first).all()
    run_to_end(evolution.take_in([Migrant(removed) for removed in others]))
    assert instance.to_nodes(evolution.incumbent.best.removed).tolist() == EVEN.tolist()
