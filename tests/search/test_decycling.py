"""Decycling, checked by igraph."""

from dataclasses import replace

import igraph
import numpy as np
import pytest

from cnp_islands.evolution.context import Context, run_to_end
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.operators.decycling import by_decycling


def decycled(problem):
    instance = Instance.from_problem(problem)
    return instance.to_nodes(run_to_end(by_decycling(Context(instance.network.read_only()), np.inf)))


@pytest.mark.parametrize("seed", range(6))
def test_only_cycles_of_protected_nodes_are_left(random_problem, seed):
    problem = random_problem(seed, 300, costs=seed % 2, keep=seed > 2)
    removed = decycled(problem)
    assert not problem.protected[removed].any()
    rest = problem.graph.as_igraph.induced_subgraph(np.setdiff1d(range(300), removed))
    kept = problem.protected[np.setdiff1d(range(300), removed)]
    assert kept[np.array(rest.coreness()) > 1].all()


def test_it_comes_near_the_smallest_feedback_set(random_problem):
    problems = [random_problem(seed, 50) for seed in range(8)]
    fewest = sum(len(igraph.Graph.feedback_vertex_set(one.graph.as_igraph)) for one in problems)
    assert fewest <= sum(len(decycled(one)) for one in problems) <= 1.1 * fewest


def test_cheap_nodes_are_preferred(random_problem):
    problem = random_problem(4, 600)
    costs = np.where(np.arange(600) % 2, 1.0, 4.0)
    assert costs[decycled(replace(problem, costs=costs))].sum() < 0.8 * costs[decycled(problem)].sum()
