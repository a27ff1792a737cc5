import networkx as nx
import numpy as np
import pytest

from cnp_islands import read_graph
from cnp_islands.analysis import rankings as module
from cnp_islands.analysis.fragments import fragments, if_spared
from cnp_islands.analysis.rankings import RANKINGS, rankings, top_within


@pytest.fixture(params=range(3))
def network(request):
    return nx.gnm_random_graph(40, 60, seed=request.param)


def test_static_rankings_follow_networkx(network):
    protected = np.arange(40) % 7 == 0
    orders = rankings(read_graph(network), protected)
    assert tuple(orders) == RANKINGS
    for name, score in (
        ("degree", dict(network.degree)),
        ("betweenness", nx.betweenness_centrality(network)),
        ("pagerank", nx.pagerank(network, tol=1e-12, max_iter=1000)),
    ):
        assert sorted(orders[name]) == np.flatnonzero(~protected).tolist()
        assert (np.diff([score[node] for node in orders[name]]) <= 1e-9).all()


def test_adaptive_degree_always_takes_a_node_of_highest_remaining_degree(network):
    protected = np.arange(40) % 7 == 0
    for node in rankings(read_graph(network), protected)["adaptive_degree"]:
        assert network.degree[node] == max(degree for one, degree in network.degree if not protected[one])
        network.remove_node(node)
    assert sorted(network) == np.flatnonzero(protected).tolist()


def test_sampled_betweenness_still_finds_the_bridge(monkeypatch):
    for limit in ("EXACT_VISITS", "SAMPLED_VISITS"):
        monkeypatch.setattr(module, limit, 10_000)
    graph = read_graph(nx.barbell_graph(20, 1))
    assert module.betweenness_sources(graph) < graph.nodes
    assert set(rankings(graph, np.zeros(41, bool))["betweenness"][:3]) == {19, 20, 21}


@pytest.mark.parametrize(
    ("budget", "taken"), [(0, [4]), (3, [0, 4]), (4.5, [0, 2, 4]), (99, [0, 1, 2, 3, 4])]
)
def test_a_ranking_skips_what_the_budget_no_longer_covers(budget, taken):
    assert top_within(np.arange(5), np.array([3, 2, 1, 1, 0.0]), budget).tolist() == taken


def test_sparing_a_node_returns_what_rescoring_says(network, scores):
    removed = set(range(0, 40, 3))
    graph = read_graph(network)
    spared = if_spared(graph, fragments(graph, sorted(removed)))
    left = scores(network, removed)
    assert {one.node for one in spared} == removed
    assert [one.pairs for one in spared] == sorted((one.pairs for one in spared), reverse=True)
    for one in spared:
        back = scores(network, removed - {one.node})
        assert one.pairs == back["pairs"] - left["pairs"]
        assert one.joins == left["components"] + 1 - back["components"]
        assert max(one.size, left["largest"]) == back["largest"]
