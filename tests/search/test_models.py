"""Weights and links reach the optimum that trying all subsets finds, scored in exact fractions."""

from fractions import Fraction
from functools import cache
from itertools import combinations, compress, product

import networkx as nx
import numpy as np
import pytest

from cnp_islands import InfeasibleError, Result, resume, solve, verify
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.island import Island
from cnp_islands.evolution.messages import Orders
from cnp_islands.evolution.operators.constructions import greedy_answers
from cnp_islands.graph import Graph
from cnp_islands.model import Model
from cnp_islands.problem import Problem
from cnp_islands.scoring.bounds import objective_bound, refuse_if_impossible
from cnp_islands.scoring.exact import measure, meets_limit
from cnp_islands.scoring.free_nodes import without_needless
from cnp_islands.variants import VARIANTS

WEIGHTS = {
    "none": lambda rng, n: None,
    "whole": lambda rng, n: rng.choice([0.0, 0, 1, 2, 7, 30], n),
    "decimal": lambda rng, n: rng.choice([0, 0.1, 0.2, 0.3, 12.75], n),
    "wide": lambda rng, n: 10 ** rng.uniform(-4, 5, n) * (rng.random(n) < 0.85),
}
MODELS = [(kind, links) for kind in WEIGHTS for links in (False, True) if links or kind != "none"]
INLINE = {"backend": "inline", "seed": 1}


def exact(network, weights, links, removed):
    rest = nx.restricted_view(network, [] if links else removed, removed if links else [])
    parts = [
        [Fraction(1 if weights is None else weights[v]) for v in part]
        for part in nx.connected_components(rest)
    ]
    return {
        "pairs": sum(one * other for part in parts for one, other in combinations(part, 2)),
        "largest": max(map(sum, parts), default=0),
        "components": len(parts),
    }


@cache
def small_case(seed, kind, links):
    rng = np.random.default_rng([seed, links, len(kind)])
    network = nx.gnm_random_graph(8 if links else 9, int(rng.integers(7, 10 if links else 14)), seed=seed)
    graph = Graph.from_edges(range(len(network)), list(network.edges))
    model = Model(WEIGHTS[kind](rng, graph.nodes), links)
    count = model.elements(graph)
    costs = rng.choice([0.0, 0.1, 0.7, 1.0, 1.3, 2.9], count) if seed % 2 else np.ones(count)
    protected = rng.random(count) < 0.2 * (seed % 3 > 0)
    free = np.flatnonzero(~protected).tolist()
    table = {}
    for picks in product([0, 1], repeat=len(free)):
        removed = tuple(compress(free, picks))
        scores = exact(network, model.weights, links, model.names(graph, removed))
        table[removed] = scores | {"cost": costs[list(removed)].sum()}
    return graph, model, costs, protected, table


def check_optimum(seed, kind, links, variant):
    graph, model, costs, protected, table = small_case(seed, kind, links)
    name, sign = variant.measure.name, variant.measure.sign
    values = sorted({float(f"{float(row[name]):.14g}") for row in table.values()})

    def objective(row, limit):
        if variant.budgeted:
            return sign * float(row[name]) if row["cost"] <= limit + 1e-9 else np.inf
        return row["cost"] if sign * float(f"{float(row[name]):.14g}") <= sign * limit else np.inf

    # A threshold that is one of the values is met with nothing to spare; a hair less, it is missed.
    thresholds = values[:: len(values) // 3 + 1]
    if model.weighs(variant.measure):
        thresholds = [value * (1 + 1e-6 * side) for value in thresholds for side in (-1, kind == "wide")]
        thresholds = [float(f"{value:.14g}") for value in thresholds]
    for limit in [1, 2.4, 4, 100] if variant.budgeted else thresholds:
        problem = Problem(graph, variant, limit, costs, protected, model)
        optimum = min(objective(row, limit) for row in table.values())
        if optimum == np.inf:
            with pytest.raises(InfeasibleError):
                refuse_if_impossible(problem)
            continue
        refuse_if_impossible(problem)
        bound = objective_bound(problem, met_already=objective(table[()], limit) == 0)
        assert bound is None or (sign if variant.budgeted else 1) * bound <= optimum + 1e-12 * abs(optimum)
        island = Island(Instance.from_problem(problem), seed, 0)
        for _ in range(3000):
            best = island.step(Orders(seconds=0, epochs_left=1)).best
            found = objective(table[tuple(best.removed.tolist())], limit) if best else np.inf
            if found <= optimum + 1e-6 * abs(optimum):
                break
        assert found == pytest.approx(optimum, rel=1e-6, abs=0), limit
        assert best.feasible
        assert abs(best.objective) == pytest.approx(abs(found), rel=1e-5, abs=1e-12)
        assert objective(table[tuple(without_needless(problem, best.removed).tolist())], limit) <= found


@pytest.mark.parametrize(("kind", "links"), MODELS)
@pytest.mark.parametrize("variant", VARIANTS.values(), ids=VARIANTS)
@pytest.mark.parametrize("seed", range(3))
def test_an_island_finds_the_optimum(seed, variant, kind, links):
    check_optimum(seed, kind, links, variant)


@pytest.mark.parametrize(("kind", "links"), MODELS)
def test_scores_are_exact(kind, links):
    graph, model, _, _, table = small_case(0, kind, links)
    for removed in list(table)[::7]:
        scores = measure(graph, removed, model)
        for name in ("pairs", "largest", "components"):
            assert scores[name] == pytest.approx(float(table[removed][name]), rel=1e-13, abs=0)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize(
    ("variant", "limit"),
    [("cnp1a", 12), ("cnp1b", 2280), ("cnp2a", 12), ("cnp2b", 20), ("cnp3a", 12), ("cnp3b", 12)],
)
def test_restoring_links_parts_a_ring_of_cliques(variant, limit, weighted):
    graph = Graph.from_edges(range(240), list(nx.ring_of_cliques(12, 20).edges))
    model = Model(np.tile([0.5, 1.5], 120) if weighted else None, links=True)
    problem = Problem(
        graph, VARIANTS[variant], limit, np.ones(graph.edges), np.zeros(graph.edges, bool), model
    )
    answers = greedy_answers(problem)
    for removed in answers.values():
        assert meets_limit(problem.variant, limit, measure(graph, removed, model), len(removed))
    if variant not in ("cnp3a", "cnp3b"):  # where every wall weighs the same, whatever it parts
        assert (len(answers["restore"]), measure(graph, answers["restore"], model).components) == (12, 12)


def test_whole_weights_give_a_whole_objective_beyond_a_float():
    weights = [10**9 + 1, 10**9 + 3, 1, 5]
    result = solve(nx.path_graph(4), budget=1, weights=weights, keep=[0, 1], epochs=1, **INLINE)
    assert (result.removed, result.objective) == ([2], weights[0] * weights[1])
    assert Result.from_dict(result.to_dict()).objective == weights[0] * weights[1]


@pytest.mark.parametrize("limit", [{"budget": 25}, {"max_size": 40}, {"budget": 25, "variant": "cnp2a"}])
def test_weights_of_one_give_the_unweighted_answer(small_world, limit):
    plain = solve(small_world, **limit, epochs=1, **INLINE)
    weighted = solve(small_world, **limit, weights=[1] * 300, epochs=1, **INLINE)
    assert (weighted.removed, weighted.objective) == (plain.removed, plain.objective)


def test_percentages_are_of_the_weighted_totals():
    path, weights = nx.path_graph(3), [0.5, 1.5, 4]
    assert solve(path, max_size="25%", weights=weights, epochs=1, **INLINE).limit == 1.5
    assert solve(path, max_pairs="10%", weights=weights, epochs=1, **INLINE).limit == 0.875


def test_the_links_between_planted_groups_are_found_and_resumed(tmp_path):
    network = nx.disjoint_union_all(nx.random_regular_graph(6, 80, seed) for seed in range(3))
    bridges = {(0, 80), (1, 81), (2, 82), (83, 160), (84, 161), (3, 162)}
    network.add_edges_from(bridges)
    result = solve(network, budget=8, links=True, epochs=1, run_dir=tmp_path, **INLINE)
    assert (set(result.removed_links), result.removed, result.pairs) == (bridges, [], 3 * 80 * 79 // 2)
    again = resume(tmp_path, epochs=1, graph=network)
    assert again.removed_links == result.removed_links
    assert verify(network, tmp_path / "best.json")
