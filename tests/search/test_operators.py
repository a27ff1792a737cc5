"""Greedy constructions, crossover, pooling and survival."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, run_to_end
from cnp_islands.evolution.evolution import Evolution
from cnp_islands.evolution.goal import Goal
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.island import Island
from cnp_islands.evolution.messages import Operators, Orders
from cnp_islands.evolution.operators.constructions import greedy_answers
from cnp_islands.evolution.operators.crossover import cross_regions
from cnp_islands.evolution.operators.greedy import repair
from cnp_islands.evolution.operators.narrowing import contract
from cnp_islands.evolution.population import CAPACITY, Population
from cnp_islands.graph import Graph
from cnp_islands.kernels.components import tally
from cnp_islands.kernels.types import Tally
from cnp_islands.measures import MEASURES
from cnp_islands.problem import Problem
from cnp_islands.variants import VARIANTS

LIMITS = {"cnp1a": 40, "cnp1b": 400, "cnp2a": 40, "cnp2b": 8, "cnp3a": 20, "cnp3b": 50}


@pytest.mark.parametrize("costs", [False, True])
@pytest.mark.parametrize(("variant", "limit"), LIMITS.items())
def test_both_constructions_keep_the_limit(random_problem, truth, variant, limit, costs):
    problem = random_problem(1, 200, variant, limit, costs=costs)
    measure, sign = problem.variant.measure.name, -1 if problem.variant.measure.name == "components" else 1
    for removed in greedy_answers(problem).values():
        exact = truth(problem, removed)
        assert sign * exact[measure] < sign * truth(problem, [])[measure]
        assert (
            exact["cost"] <= limit + 1e-9
            if problem.variant.budgeted
            else sign * exact[measure] <= sign * limit
        )


@pytest.mark.parametrize("seed", range(5))
def test_the_first_greedy_deletion_is_the_best_single_one(random_problem, truth, seed):
    problem = random_problem(seed, 40, "cnp1a", 1)
    best = min(truth(problem, [node])["pairs"] for node in range(40))
    assert truth(problem, greedy_answers(problem)["delete"])["pairs"] == best


@pytest.mark.parametrize("variant", ["cnp1a", "cnp1b", "cnp2b", "cnp3a", "cnp3b"])
def test_a_cross_is_never_worse_than_its_parents_and_often_better(random_problem, variant):
    piece = random_problem(3, 25, variant, LIMITS[variant])
    edges = np.concatenate([piece.graph.edge_array() + 25 * copy for copy in range(8)])
    graph = Graph.from_edges(range(200), edges)
    instance = Instance.from_problem(
        replace(piece, graph=graph, costs=np.ones(200), protected=np.zeros(200, bool))
    )
    context, goal = Context(instance.network.read_only()), instance.goal

    def parent():
        start, bias = context.rng.random(context.nodes) < 0.3, 1 + 9 * context.rng.random(context.nodes)
        return Candidate.scored(context, run_to_end(repair(context, start, goal, bias)), goal)

    gains = 0
    for _ in range(20):
        first, second = parent(), parent()
        child = Candidate.scored(context, cross_regions(context, first, second), goal)
        assert child.rank[:2] <= min(first.rank[:2], second.rank[:2])
        gains += child.rank[:2] < min(first.rank[:2], second.rank[:2])
    assert gains >= 5


@pytest.mark.parametrize("seed", range(5))
def test_contraction_keeps_every_measure(random_problem, truth, seed):
    problem = random_problem(seed, 80, costs=True)
    instance, rng = Instance.from_problem(problem), np.random.default_rng(seed)
    net = instance.network.read_only()
    pool = rng.random(len(net.cost)) < 0.3
    small, removed = contract(net, pool), pool & (rng.random(len(pool)) < 0.6)
    in_small = np.zeros(len(small.cost), bool)
    in_small[: pool.sum()] = removed[pool]
    assert len(small.cost) < len(net.cost)
    assert tally(small, in_small)._asdict() == pytest.approx(truth(problem, instance.to_nodes(removed)))


def test_survival_keeps_the_best_and_prefers_a_stranger_to_a_near_copy():
    def candidate(nodes, pairs):
        return Candidate(
            np.isin(np.arange(200), nodes), Tally(20.0, pairs, 1, 1), Goal(MEASURES["pairs"], True, 20.0)
        )

    copies = [candidate([*range(19), 20 + place], 100 + place) for place in range(CAPACITY)]
    stranger = candidate(range(100, 120), 500)
    population = Population(copies)
    population.add(copies[3])
    population.add(stranger)
    assert len(population.members) == CAPACITY
    assert population.best is copies[0]
    assert stranger in population.members


@pytest.mark.parametrize("seed", range(3))
def test_two_components_of_a_dense_graph_cost_its_connectivity(seed):
    shape = nx.gnp_random_graph(150, 0.15, seed)
    graph = Graph.from_edges(range(150), list(shape.edges))
    problem = Problem(graph, VARIANTS["cnp3b"], 2, np.ones(150), np.zeros(150, bool))
    best = Island(Instance.from_problem(problem), seed, 0).step(Orders(600, epochs_left=1)).best
    assert best.objective == graph.as_igraph.vertex_connectivity()


@pytest.mark.parametrize("variant", ["cnp3a", "cnp3b"])
def test_a_short_search_for_components_is_level_with_the_deleting_construction(coauthors, truth, variant):
    problem = coauthors(1, variant, 100, papers=1000)
    instance = Instance.from_problem(problem)
    context = Context(instance.network.read_only())
    evolution = Evolution(context, instance.goal, Operators())
    for number in range(2):
        run_to_end(evolution.generation(number, 350 * context.sweep))
    answers = greedy_answers(problem) | {"search": instance.to_nodes(evolution.incumbent.best.removed)}
    each = {name: len(nodes) / truth(problem, nodes)["components"] for name, nodes in answers.items()}
    assert each["search"] < 1.05 * each["delete"] < each["restore"]
