"""What the kernels keep up to date move by move agrees with a count from nothing."""

import numpy as np
import pytest

from cnp_islands.evolution.instance import Instance
from cnp_islands.kernels.anneal import anneal
from cnp_islands.kernels.articulation import empty_scores, score_component
from cnp_islands.kernels.components import tally
from cnp_islands.kernels.exchange import exchange
from cnp_islands.kernels.fusion import fuse
from cnp_islands.kernels.labels import DELETED, labelling_of, relabel
from cnp_islands.kernels.quotient import arrange_arcs
from cnp_islands.kernels.splitting import survey
from cnp_islands.kernels.steering import CHAIN_STATE, Schedule
from cnp_islands.kernels.types import Potential

PAIRS, COUNT = Potential(per_pair=1.0), Potential(per_component=1.0)
CAPPED = Potential(per_pair=0.01, per_excess=2.0, cap=5.0)


@pytest.fixture(params=range(6))
def setting(request, random_problem):
    seed = request.param
    problem = random_problem(seed, 70, costs=seed % 2, keep=seed % 3 == 0)
    instance = Instance.from_problem(problem)
    net = instance.network.read_only()
    removed = (np.random.default_rng(seed).random(len(net.cost)) < 0.25) & ~net.protected
    return problem, instance, net, removed


def test_the_tally_of_the_folded_network_is_the_graphs(setting, truth):
    problem, instance, net, removed = setting
    assert len(net.cost) < problem.graph.nodes or problem.graph.as_igraph.degree().count(1) < 3
    assert tally(net, removed)._asdict() == pytest.approx(truth(problem, instance.to_nodes(removed)))


def labelled(net, removed, cap=0.0):
    indices, followers_from = arrange_arcs(net)
    net = net._replace(indices=indices).read_only()
    return net, labelling_of(net, followers_from, removed, cap, seed=7)


def check_labelling(net, state, cap):
    alive, totals = state.label != DELETED, state.totals
    tails = np.repeat(np.arange(len(alive)), np.diff(net.indptr))
    live = alive[tails] & alive[net.indices]
    tails, heads = tails[live], net.indices[live]
    assert (state.label[tails] == state.label[heads]).all()
    assert alive[net.protected].all()
    assert sorted(state.deleted[: totals["deleted"]]) == list(np.flatnonzero(~alive))

    sizes = np.bincount(state.label[alive], net.weight[alive], len(state.labels))
    assert (state.labels["size"] == sizes).all()
    assert sorted(state.unused[: totals["unused"]]) == list(np.flatnonzero(sizes == 0)[1:])
    assert totals["pairs"] == (sizes * (sizes - 1) / 2).sum()
    assert totals["excess"] == np.maximum(0, sizes - cap).sum()
    assert totals["cost"] == pytest.approx(net.cost[~alive].sum())

    degrees = np.bincount(tails, minlength=len(alive))
    hangs = degrees[tails] == 1
    hanging = np.bincount(heads[hangs], net.weight[tails[hangs]], len(alive))
    assert (state.ties["count"] == degrees)[alive].all()
    assert (state.ties["hanging_size"] == hanging)[alive].all()


@pytest.mark.parametrize(("potential", "price"), [(PAIRS, 12.0), (CAPPED, 2.0), (COUNT, 0.6)])
def test_labels_stay_sound_through_random_moves(setting, truth, potential, price):
    problem, instance, net, removed = setting
    net, state = labelled(net, removed, potential.cap)
    chain, best = np.zeros(1, CHAIN_STATE)[0], np.zeros(len(removed), np.uint32)
    chain["price"] = price
    never = 10**12
    schedule = Schedule(0.8, potential, -1.0, 0.0, 0.0, price, price, 0.5, 0.7, survey_every=never)
    visited = set()
    for turn in range(40):
        anneal(net, state, schedule, chain, best, int(state.totals["work"]) + 3000)
        check_labelling(net, state, potential.cap)
        exact = truth(problem, instance.to_nodes(state.label == DELETED))
        assert state.totals["pairs"] >= exact["pairs"]
        assert state.totals["components"] <= exact["components"]
        visited.add(tuple(state.label == DELETED))
        if turn % 8 == 3:
            fuse(net, state, Potential(per_pair=0.01), 10.0)
            check_labelling(net, state, potential.cap)
        if turn % 8 == 5:
            survey(net, state, schedule, chain)
            check_labelling(net, state, potential.cap)
        if turn % 8 == 7:
            relabel(net, state)
            assert (state.totals["pairs"], state.totals["components"]) == (
                exact["pairs"],
                exact["components"],
            )
    assert len(visited) > 30


def frozen(price, delete_share=0.0):
    chain = np.zeros(1, CHAIN_STATE)[0]
    chain["price"] = price
    return Schedule(1e-9, PAIRS, -1.0, 0.0, 0.0, price, price, 1.0, delete_share, 10**12), chain


def test_a_cold_survey_only_gains_and_ends_on_true_components(setting, truth):
    problem, instance, net, removed = setting
    net, state = labelled(net, removed & (np.arange(len(removed)) % 2 == 0))

    def energy(deleted):
        exact = truth(problem, instance.to_nodes(deleted))
        return exact["cost"] + exact["pairs"] / 60

    energies = [energy(state.label == DELETED)]
    for _ in range(12):
        survey(net, state, *frozen(60.0))
        energies.append(energy(state.label == DELETED))
    assert energies == sorted(energies, reverse=True)
    assert energies[0] > energies[-1] == energies[-2]
    assert state.totals["pairs"] == truth(problem, instance.to_nodes(state.label == DELETED))["pairs"]


@pytest.mark.parametrize("seed", range(4))
def test_cold_shifts_never_lose_among_cliques(coauthors, truth, seed):
    """There most neighbours are followers, whose weight a shift must count as it moves them."""
    problem = coauthors(seed)
    instance = Instance.from_problem(problem)
    start = np.random.default_rng(seed).random(len(instance.original)) < 0.4
    net, state = labelled(instance.network.read_only(), start)
    schedule, chain = frozen(150.0)
    chain["next_survey"], best, energies = 10**12, np.zeros(len(start), np.uint32), []
    for _ in range(150):
        anneal(net, state, schedule, chain, best, int(state.totals["work"]) + 1)
        check_labelling(net, state, 0.0)
        energies.append(state.totals["cost"] + state.totals["pairs"] / 150)
    assert max(np.diff(energies)) < 0.05
    assert energies[-1] < 0.8 * energies[0]


@pytest.mark.parametrize(("potential", "measure", "sign"), [(PAIRS, "pairs", 1), (COUNT, "components", -1)])
def test_one_pass_scores_every_deletion(setting, truth, potential, measure, sign):
    problem, instance, net, removed = setting
    scores, deleted = empty_scores(len(removed)), instance.to_nodes(removed)
    before = truth(problem, deleted)[measure]
    for node in np.flatnonzero(~removed):
        score_component(net, removed, potential, scores, int(np.flatnonzero(~removed)[0]))
        if scores.visits[node]["entered"] == 0:
            score_component(net, removed, potential, scores, int(node))
        after = truth(problem, [*deleted, instance.original[node]])[measure]
        assert scores.gain[node] == sign * (before - after)


def test_exchanges_gain_what_they_claim(setting, truth):
    problem, instance, net, removed = setting
    before = truth(problem, instance.to_nodes(removed))
    order, ties = np.flatnonzero(removed).repeat(2), np.random.default_rng(0).random(len(removed))
    _, fall, _ = exchange(net, removed, PAIRS, float(before["cost"]), order, ties, 10**9)
    after = truth(problem, instance.to_nodes(removed))
    assert 0 < fall == before["pairs"] - after["pairs"]
    assert after["cost"] <= before["cost"] + 1e-9
    assert not removed[net.protected].any()
