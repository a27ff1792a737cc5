"""Every count of pairs within hops, against igraph's table of distances."""

import random
from dataclasses import replace

import igraph
import numpy as np
import pytest

from cnp_islands.evolution.context import Context, run_to_end
from cnp_islands.evolution.hops import annealing
from cnp_islands.evolution.hops.crossover import cross_clusters
from cnp_islands.evolution.hops.repair import repair
from cnp_islands.evolution.hops.surveys import estimate
from cnp_islands.evolution.hops.walker import Walker, counted
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.operators.constructions import greedy_answers
from cnp_islands.graph import Graph
from cnp_islands.kernels.hops.worth import weigh
from cnp_islands.model import Model
from cnp_islands.problem import Problem
from cnp_islands.scoring import hops as scorer
from cnp_islands.variants import VARIANTS

SHAPES = {
    "sparse": lambda: igraph.Graph.Erdos_Renyi(n=150, m=170),
    "dense": lambda: igraph.Graph.Erdos_Renyi(n=140, m=900),
    "hubs": lambda: igraph.Graph.Barabasi(200, 2, power=1.6),
    "tree": lambda: igraph.Graph.Barabasi(160, 1),
    "grid": lambda: igraph.Graph.Lattice([8, 20], circular=False),
    "ring": lambda: igraph.Graph.Ring(90),
}
HOPS = [1, 2, 3, 4, 5, 8, 25, 60]


def graph_of(name):
    igraph.set_random_number_generator(random.Random(1))
    shape = SHAPES[name]()
    igraph.set_random_number_generator(random)
    return Graph.from_edges(range(shape.vcount()), shape.get_edgelist())


def by_distances(graph, removed, hops):
    rest = graph.as_igraph.induced_subgraph(np.setdiff1d(range(graph.nodes), removed))
    return (int((np.array(rest.distances()) <= hops).sum()) - rest.vcount()) // 2


def walker_on(graph, hops, budget=12, costs=None):
    """A walker with nothing deleted, and the true count for any of its masks."""
    costs, protected = np.ones(graph.nodes) if costs is None else costs, np.zeros(graph.nodes, bool)
    instance = Instance.from_problem(
        Problem(graph, VARIANTS["cnp1a"], budget, costs, protected, Model(hops=hops))
    )
    context = Context(instance.network.read_only())
    start = counted(context, protected, by_distances(graph, [], hops), instance.goal)
    return Walker(context, hops, start), lambda removed: by_distances(graph, instance.to_nodes(removed), hops)


def true_worth(truth, removed, node):
    flipped = removed.copy()
    flipped[node] ^= True
    return abs(truth(flipped) - truth(removed))


@pytest.mark.parametrize("words_per_visit", [0, 10**9], ids=["by igraph", "by bits"])
@pytest.mark.parametrize("name", SHAPES)
def test_the_scorer_counts_what_the_distances_say(name, words_per_visit, monkeypatch):
    monkeypatch.setattr(scorer, "WORDS_PER_VISIT", words_per_visit)
    monkeypatch.setattr(scorer, "WORDS", 2)
    graph, rng = graph_of(name), np.random.default_rng(0)
    for hops in [*HOPS, 10**30]:
        for count in (2, 0, 1, 3, 40, graph.nodes):  # after the 0, it may count only what has changed
            removed = rng.permutation(graph.nodes)[:count]
            assert scorer.pairs_within(graph, removed, hops) == by_distances(graph, removed, min(hops, 999))


@pytest.mark.parametrize("name", SHAPES)
def test_a_walker_knows_its_pairs_after_single_flips_and_long_moves(name):
    graph, rng = graph_of(name), np.random.default_rng(1)
    for hops in HOPS:
        walker, truth = walker_on(graph, hops)
        hubs = np.argsort(np.diff(walker.context.net.indptr))[-3:]
        for node in [*hubs, *rng.integers(graph.nodes, size=4), *hubs]:
            run_to_end(walker.flip(int(node)))
            assert walker.pairs == truth(walker.removed)
        for share in (0.4, 0.02):
            target = rng.random(graph.nodes) < share
            run_to_end(walker.move_to(target))
            assert (walker.removed == target).all()
            assert walker.pairs == truth(target)


def test_a_weighing_can_pause_after_every_flood_and_stops_early_only_below_its_floor():
    walker, truth = walker_on(graph_of("hubs"), 4)
    net, probe = walker.context.net, walker.ball.probe
    hub = int(np.argmax(np.diff(net.indptr)))
    worth, pauses = true_worth(truth, walker.removed, hub), 0
    while (
        found := weigh(net, walker.removed, walker.ball, hub, worth * 1.0, int(probe["visits"][0]) + 1)
    ) < 0:
        pauses += 1
    assert (found, probe["open"][0]) == (worth, 0)
    assert pauses > 1
    assert weigh(net, walker.removed, walker.ball, hub, 1e9, 10**12) < 1e9
    assert probe["open"][0] > 0


@pytest.mark.parametrize(
    ("name", "hops"), [("sparse", 3), ("grid", 4), ("hubs", 5), ("tree", 2), ("dense", 1)]
)
def test_an_anneal_keeps_its_pairs_and_every_worth_that_it_calls_exact(name, hops, monkeypatch):
    monkeypatch.setattr(annealing, "STAGES", 3000)  # so that slices end within moves
    graph = graph_of(name)
    costs = np.random.default_rng(2).choice([0.0, 0.7, 1.0, 2.9], graph.nodes, p=[0.02, 0.3, 0.5, 0.18])
    walker, truth = walker_on(graph, hops, costs=costs)
    run_to_end(repair(walker, 1e5))
    monkeypatch.setattr(walker, "jump", lambda removed, pairs: None)
    offers = []
    run_to_end(annealing.anneal(walker, ~walker.removed, 0.3, 8e6, offers.append))
    assert all(one.tally.pairs == truth(one.removed) and not one.violation for one in offers)
    exact = np.flatnonzero(walker.state.exact)[:25]
    assert len(exact)
    assert [walker.worth[node] for node in exact] == [
        true_worth(truth, walker.removed, node) for node in exact
    ]


@pytest.mark.parametrize("name", ["sparse", "grid", "tree"])
def test_a_full_survey_bounds_every_worth_and_is_exact_on_a_tree(name):
    walker, truth = walker_on(graph_of(name), 4)
    removed = np.arange(walker.context.nodes) % 17 == 3
    bounds, pairs = run_to_end(estimate(walker.context, 4, removed, 1e9))
    nodes = np.flatnonzero(~removed)[::6]
    slack = bounds[nodes] - [true_worth(truth, removed, node) for node in nodes]
    assert pairs == truth(removed)
    assert slack.min() > -1e-6
    assert (slack.max() < 1e-6) == (name == "tree")


def test_a_cross_takes_the_better_parent_in_each_cluster():
    stars = Graph.from_edges(
        range(24), [(hub, hub + leaf) for hub in range(0, 24, 6) for leaf in range(1, 6)]
    )
    walker, truth = walker_on(stars, 2, budget=4)  # its network keeps these numbers
    run_to_end(walker.move_to(np.isin(range(24), [0, 6, 13, 19])))
    assert run_to_end(cross_clusters(walker, np.isin(range(24), [1, 7, 12, 18])))
    assert np.flatnonzero(walker.removed).tolist() == [0, 6, 12, 18]
    assert walker.pairs == truth(walker.removed) == 0


def test_the_greedy_baselines_count_within_hops(random_problem):
    problem = replace(random_problem(3, 40, "cnp1a", 1), model=Model(hops=2))
    answers = greedy_answers(problem)
    best = min(by_distances(problem.graph, [node], 2) for node in range(40))
    assert by_distances(problem.graph, answers["delete"], 2) == best
    assert len(answers["restore"]) == 1
