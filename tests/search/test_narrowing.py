"""The narrowed network against the true one."""

import numpy as np
import pytest

from cnp_islands.evolution.context import Context, run_to_end
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.operators.narrowing import in_dispute, narrow
from cnp_islands.evolution.operators.quarters import draw_quarter
from cnp_islands.kernels.components import find_components, tally


@pytest.fixture(params=range(4))
def setting(request, coauthors):
    problem = coauthors(request.param)
    instance = Instance.from_problem(problem)
    return problem, instance, Context(instance.network.read_only(), np.random.default_rng(request.param))


def closed_neighbourhoods(net):
    return [
        frozenset((node, *net.indices[net.indptr[node] : net.indptr[node + 1]].tolist()))
        for node in range(len(net.cost))
    ]


def test_exactly_the_twins_are_joined(setting):
    context = setting[2]
    around = closed_neighbourhoods(context.net)
    group = run_to_end(narrow(context, 1000)).group.tolist()
    assert len(set(around)) == len(set(group)) == len(set(zip(around, group, strict=True))) < len(group)
    assert len(run_to_end(narrow(context, 1)).net.cost) == context.nodes


def test_exactly_the_followers_come_last(setting):
    narrowed = run_to_end(narrow(setting[2], 1000))
    net, followers_from = narrowed.net, narrowed.followers_from
    around = closed_neighbourhoods(net)
    for node, own in enumerate(around):
        followers = set(net.indices[followers_from[node] : net.indptr[node + 1]].tolist())
        assert followers == {other for other in own - {node} if around[other] <= own}
    assert (followers_from < net.indptr[1:]).any()


def test_a_change_on_the_narrowed_network_is_worth_the_same_on_the_graph(setting, truth):
    problem, instance, context = setting
    pool = context.rng.random(context.nodes) < 0.5
    settled = pool & (context.rng.random(context.nodes) < 0.3)
    narrowed = run_to_end(narrow(context, 1000, pool, settled))
    offsets = set()
    for _ in range(8):
        small = ~narrowed.net.protected & (context.rng.random(len(narrowed.net.cost)) < 0.5)
        removed = narrowed.up(small, settled)
        assert (narrowed.down(removed) == small).all()
        assert removed[settled].all()
        assert pool[removed].all()
        exact, own = truth(problem, instance.to_nodes(removed)), tally(narrowed.net, small)
        offsets.add((exact["pairs"] - own.pairs, exact["cost"] - own.cost))
    assert len(offsets) == 1


def test_a_quarter_is_whole_components_with_their_walls(setting):
    context = setting[2]
    removed = np.diff(context.net.indptr) > 8
    quarter = draw_quarter(context, removed, 0.2)
    inside = np.flatnonzero(quarter & ~removed)
    around = closed_neighbourhoods(context.net)
    assert set(np.flatnonzero(quarter).tolist()) == set().union(*(around[node] for node in inside))
    size = find_components(context.net, removed)[1]
    assert 0 < context.net.weight[inside].sum() <= 0.2 * size.sum() + size.max()


def test_what_is_in_dispute_gives_each_answer_its_true_pairs_and_cost(setting, truth):
    problem, instance, context = setting
    common = np.diff(context.net.indptr) > 9
    answers = [common ^ (context.rng.random(context.nodes) < 0.03) for _ in range(4)]
    small = in_dispute(context, answers)
    settled = np.all(answers, axis=0)
    assert settled.any()
    assert len(small.net.cost) < context.nodes / 2
    for answer in answers:
        exact, counted = truth(problem, instance.to_nodes(answer)), tally(small.net, small.down(answer))
        assert (counted.pairs, counted.cost + settled.sum()) == (exact["pairs"], exact["cost"])
        assert (small.up(small.down(answer), answers[0]) == answer).all()
