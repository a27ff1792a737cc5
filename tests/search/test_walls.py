"""Cells and gates, flows, and the wall tactics on street maps with a planted wall."""

import random
from dataclasses import replace

import igraph
import numpy as np
import pytest

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, run_to_end
from cnp_islands.evolution.evolution import Evolution
from cnp_islands.evolution.incumbent import Incumbent
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.island import Island
from cnp_islands.evolution.messages import Operators, Orders
from cnp_islands.evolution.operators.greedy import nothing_deleted
from cnp_islands.evolution.walls.aims import Standing
from cnp_islands.evolution.walls.assembly import assemble
from cnp_islands.evolution.walls.contest import Contest
from cnp_islands.evolution.walls.districts import Districts, subnetwork
from cnp_islands.evolution.walls.flows import move_walls, terms_at, terrain_of
from cnp_islands.evolution.walls.levels import Pace, anneal_level, coarsen, finest_level
from cnp_islands.graph import Graph
from cnp_islands.kernels.components import tally
from cnp_islands.kernels.types import Network, Potential, Tally
from cnp_islands.kernels.walls.flow import flow_in, next_cut
from cnp_islands.kernels.walls.hypergraph import gates_between
from cnp_islands.kernels.walls.partition import Aim, partition_of
from cnp_islands.problem import Problem
from cnp_islands.variants import VARIANTS

PAIRS = Potential(per_pair=1.0)
SIDE, BRIDGES = 60, 9


def context_of(problem, seed=0):
    instance = Instance.from_problem(problem)
    return instance, Context(instance.network.read_only(), np.random.default_rng(seed))


def river_town(seed, variant="cnp1a", limit=BRIDGES, share_of_streets=0.93):
    """Two banks of streets, each far dearer to halve than the bridges between them. Returns those too."""
    rng = np.random.default_rng(seed)
    grid = np.arange(2 * SIDE * SIDE).reshape(2, SIDE, SIDE)
    ends = [(grid[:, :, :-1], grid[:, :, 1:]), (grid[:, :-1], grid[:, 1:])]
    streets = np.concatenate([np.column_stack([one.ravel(), other.ravel()]) for one, other in ends])
    edges = streets[rng.random(len(streets)) < share_of_streets].tolist()
    bridges = grid.size + np.arange(BRIDGES)
    for bridge, row in zip(bridges, range(2, SIDE, SIDE // BRIDGES), strict=False):
        edges += [(bridge, landing) for landing in (*grid[0, row : row + 2, -1], *grid[1, row : row + 2, 0])]
    nodes = grid.size + BRIDGES
    shuffle = rng.permutation(nodes)
    graph = Graph.from_edges(range(nodes), shuffle[np.array(edges)])
    return Problem(graph, VARIANTS[variant], limit, np.ones(nodes), np.zeros(nodes, bool)), np.sort(
        shuffle[bridges]
    )


def search(problem, seed, epochs=1):
    island = Island(Instance.from_problem(problem), seed, 0)
    for left in range(epochs, 0, -1):
        best = island.step(Orders(600, epochs_left=left)).best
    return best, island


def least_node_cut(problem, sources, sinks, uncuttable):
    """By igraph, on the graph in which each node is an arc."""
    n, endless = problem.graph.nodes, 1e6
    arcs = [(2 * v, 2 * v + 1, endless if uncuttable[v] else problem.costs[v]) for v in range(n)]
    arcs += [
        (2 * u + 1, 2 * v, endless)
        for edge in problem.graph.edge_array().tolist()
        for u, v in (edge, edge[::-1])
    ]
    arcs += [(2 * n, 2 * v, endless) for v in sources] + [(2 * v + 1, 2 * n + 1, endless) for v in sinks]
    split = igraph.Graph(2 * n + 2, [arc[:2] for arc in arcs], directed=True)
    return split.mincut_value(2 * n, 2 * n + 1, [arc[2] for arc in arcs])


@pytest.mark.parametrize("keep", [False, True])
@pytest.mark.parametrize("costs", [False, True])
def test_every_cut_of_a_front_is_a_minimum_cut(random_problem, costs, keep):
    checked = 0
    for seed in range(12):
        problem, rng, n = random_problem(seed, 70, costs=costs, keep=keep), np.random.default_rng(seed), 70
        arrays = (problem.graph.indptr, problem.graph.indices)
        net = Network(
            *(array.astype(np.uint32) for array in arrays),
            np.ones(n),
            problem.costs,
            problem.protected,
            np.zeros(n),
        ).read_only()
        is_source, is_sink, most = rng.random(n) < 0.08, rng.random(n) < 0.2, 1000.0
        flow = flow_in(net, np.arange(n, dtype=np.uint32), np.arange(n), is_source, is_sink, most)
        sources, sinks = np.flatnonzero(is_source), np.flatnonzero(is_sink)
        while next_cut(flow, rng.random(n), most, 10**9):
            entered, inside = (flow.vertices["joined"][:-1] < flow.totals["cuts"][0]).reshape(n, 2).T
            cut = entered & ~inside
            # The first cut is the least between the terminals; each later one, around what the source holds.
            held = inside & (flow.totals["cuts"][0] > 1)
            truth = least_node_cut(
                problem, {*sources, *np.flatnonzero(held)}, sinks, problem.protected | held
            )
            assert flow.totals["flow"][0] == pytest.approx(truth, abs=1e-6)
            assert problem.costs[cut].sum() == pytest.approx(truth, abs=1e-6)
            assert not (cut & problem.protected).any()
            assert least_node_cut(replace(problem, costs=1.0 * ~cut), sources, sinks, np.zeros(n, bool)) == 0
            checked += 1
        if not flow.totals["cuts"][0]:
            assert least_node_cut(problem, sources, sinks, problem.protected) > most
    assert checked > 50


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("measure", ["pairs", "components"])
def test_cells_give_real_deletions_on_every_level(random_problem, truth, measure, seed):
    problem = random_problem(seed, 300, costs=True, keep=seed % 2)
    instance, context = context_of(problem, seed)
    aim = Aim(PAIRS if measure == "pairs" else Potential(per_component=1.0), True, 30.0)
    pool = ~context.net.protected & (context.rng.random(context.nodes) < (0.6 if seed % 4 < 2 else 1))
    levels = [finest_level(context, pool)]
    while len(levels) < 4 and (coarse := coarsen(context, levels[-1], levels[-1].together())):
        levels.append(coarse)
    assert len(levels) > 2
    price = 100.0 if measure == "pairs" else 0.3
    for depth, level in enumerate(levels):
        state = run_to_end(anneal_level(context, level, level.apart(), aim, price, Pace(0.7, 0.3, 20, 0.5)))
        label = state.label
        for above in levels[depth:0:-1]:
            label = label[above.cluster]
        removed = np.zeros_like(pool)
        removed[pool] = gates_between(levels[0].graph, label)
        exact = truth(problem, instance.to_nodes(removed))
        assert removed.any()
        charge = exact[measure] * (1 if measure == "pairs" else -1)
        assert levels[0].standing(label, aim) == pytest.approx((exact["cost"], charge))
        # A label may cover several components, so the running total can only err on the safe side.
        assert state.totals["cost"] == pytest.approx(exact["cost"])
        assert (
            state.totals["charge"]
            == partition_of(level.graph, state.label, aim.potential, 1.0, 1).totals["charge"]
        )
        assert state.totals["charge"] >= charge


@pytest.mark.parametrize("seed", range(5))
def test_an_assembly_is_no_worse_than_its_start(random_problem, truth, seed):
    problem = random_problem(seed, 200, costs=True, keep=True)
    instance, context = context_of(problem, seed)
    pool = ~context.net.protected & (context.rng.random(context.nodes) < 0.5)
    start = pool & (context.rng.random(context.nodes) < 0.3)
    before = truth(problem, instance.to_nodes(start))
    removed, standing = run_to_end(
        assemble(context, pool, [start], Aim(PAIRS, True, before["cost"] + 1e-9), 1e6)
    )
    after = truth(problem, instance.to_nodes(removed))
    assert standing == pytest.approx((after["cost"], after["pairs"]))
    assert after["cost"] <= before["cost"] + 1e-9
    assert after["pairs"] < before["pairs"]
    assert not (removed & ~pool).any()


@pytest.mark.parametrize("seed", range(5))
def test_districts_can_be_cut_anew_independently(random_problem, seed):
    _, context = context_of(river_town(seed)[0], seed)
    removed, aim = context.rng.random(context.nodes) < 0.45, Aim(PAIRS, True, 0.0)
    districts, expected = Districts(context, removed), tally(context.net, removed).pairs
    for _ in range(6):
        nodes = districts.take(3)
        local = Context(subnetwork(context.net, nodes))
        anew = context.rng.random(len(nodes)) < 0.05
        expected += Standing.of(local, anew, aim).charge - Standing.of(local, removed[nodes], aim).charge
        assert len(nodes)
        removed[nodes] = anew
    assert tally(context.net, removed).pairs == expected


def test_a_flow_moves_a_wide_wall_onto_the_bridges():
    problem, bridges = river_town(0, share_of_streets=1)
    instance, context = context_of(problem)
    shape = problem.graph.as_igraph
    banks = shape.induced_subgraph(np.setdiff1d(range(shape.vcount()), bridges)).connected_components()
    bank = np.setdiff1d(range(shape.vcount()), bridges)[max(banks, key=len)]
    steps_from_river = np.min(shape.distances(bridges.tolist()), axis=0)
    removed = instance.to_mask(bank[steps_from_river[bank] == 4])
    assert removed.sum() > 4 * BRIDGES
    land = terrain_of(context, removed, removed.copy())
    moved = run_to_end(move_walls(context, land, terms_at(PAIRS, 1e6, 1.0, 100.0), 1e9))
    assert instance.to_nodes(moved).tolist() == bridges.tolist()


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("variant", ["cnp1a", "cnp1b", "cnp2a", "cnp2b"])
def test_an_island_finds_the_planted_wall(truth, variant, seed):
    problem, bridges = river_town(seed, variant)
    if not problem.variant.budgeted:
        problem = replace(problem, limit=truth(problem, bridges)[problem.variant.measure.name])
    found, planted = truth(problem, search(problem, seed)[0].removed), truth(problem, bridges)
    assert found["cost"] == BRIDGES
    assert found[problem.variant.measure.name] <= planted[problem.variant.measure.name]


def test_a_wall_goes_around_dear_and_protected_nodes(truth):
    problem, bridges = river_town(2, limit=BRIDGES + 2)
    problem.costs[bridges[0]], problem.protected[bridges[1]] = 50, True
    removed = search(problem, 1)[0].removed
    assert set(removed) & set(bridges) == set(bridges[2:])
    assert truth(problem, removed)["largest"] <= SIDE * SIDE + 10


def test_walls_get_the_work_only_where_they_keep_up():
    igraph.set_random_number_generator(random.Random(1))
    tangle = Graph.from_edges(range(1500), igraph.Graph.K_Regular(1500, 4).get_edgelist())
    town = river_town(3)[0]
    expander = Problem(tangle, town.variant, 300, np.ones(1500), np.zeros(1500, bool))
    shares = [search(problem, 1, epochs=3)[1].snapshot()["contest"][2] for problem in (town, expander)]
    assert shares[0] > 0.8
    assert shares[1] < 0.1


@pytest.mark.parametrize(("variant", "limit"), [("cnp1a", 30), ("cnp1b", 2 * 10**6), ("cnp2a", 30)])
def test_a_restored_island_carries_on_with_the_same_walls(variant, limit):
    problem = river_town(4, variant, limit)[0]
    resumed = Island(Instance.from_problem(problem), 1, 0)
    saved = search(problem, 1, epochs=2)[1].snapshot()
    assert len(saved["archive"]) > 1
    assert len(saved["drafts"]) > 0
    resumed.restore(saved)
    resumed.step(Orders(600, epochs_left=1))
    unbroken = search(problem, 1, epochs=3)[1].snapshot()
    assert all(np.array_equal(array, unbroken[name]) for name, array in resumed.snapshot().items())


def test_a_migrant_far_above_the_cap_is_not_peeled_down_to_it():
    problem, bridges = river_town(5, "cnp2a")
    instance, context = context_of(problem)
    evolution = Evolution(context, instance.goal, Operators())
    run_to_end(evolution.adopt(instance.to_mask(bridges), 0.0))
    run_to_end(evolution.adopt(instance.to_mask(bridges[:1]), 0.0))
    assert len(evolution.population.members) == 1
    assert len(evolution.cutter.archive.members) == 2


def test_a_stage_of_a_partition_that_beats_its_child_still_leads_the_population():
    problem, bridges = river_town(5, "cnp2a")
    instance, context = context_of(problem)
    evolution = Evolution(context, instance.goal, Operators())
    run_to_end(evolution.adopt(nothing_deleted(context), 0.0))

    def breed(*_):
        yield
        evolution.incumbent.offer(instance.to_mask(bridges))
        return evolution.incumbent.offer(instance.to_mask(bridges[:1]))

    evolution.cutter.breed = breed
    run_to_end(evolution.generation(1, np.inf))
    assert evolution.incumbent.best.tally.largest < 0.7 * problem.graph.nodes
    assert evolution.population.best.goal == evolution.incumbent.aim


def test_two_members_do_not_take_turns_for_long_to_lower_the_cap_by_one():
    instance, context = context_of(river_town(5, "cnp2a")[0])
    incumbent, everything = Incumbent(context, instance.goal), ~nothing_deleted(context)
    incumbent.best = Candidate(everything, Tally(9, 1e6, 1000, 2), instance.goal)

    def fit(removed, price):
        yield
        context.spend(10**8)
        lower = incumbent.best.tally._replace(largest=max(1, incumbent.best.value - 1))
        incumbent.best = replace(incumbent.best, tally=lower)
        return replace(incumbent.best, goal=incumbent.aim)

    incumbent.fit = fit
    kept = run_to_end(incumbent.refit([incumbent.best, incumbent.best]))
    assert [one.goal for one in kept] == [incumbent.aim]
    assert incumbent.best.value > 990


def contest_and_answers():
    instance, context = context_of(river_town(5, "cnp2b")[0])

    def answer(cost, of_the_cap=1.0):
        size = of_the_cap * instance.goal.limit
        return Candidate(np.zeros(context.nodes, bool), Tally(cost, size**2, size, 2), instance.goal)

    return Contest(context, cutting=True), answer


@pytest.mark.parametrize(
    ("cost", "of_the_cap", "stays"),
    [(900, 1.5, True), (2900, 1.5, False), (10, 2.5, False), (4000, 1.1, False)],
)
def test_walls_that_miss_their_limit_keep_their_share_if_they_are_far_cheaper(cost, of_the_cap, stays):
    contest, answer = contest_and_answers()
    contest.note_partition(answer(cost, of_the_cap), answer(3000))
    assert (contest.cutting_share > 0.5) == stays


@pytest.mark.parametrize(
    ("cost", "behind_there", "stays"),
    [(990, None, True), (500, None, False), (500, 0.0, True), (900, 0.3, False), (995, 0.3, True)],
)
def test_a_migrant_takes_work_from_the_walls_by_the_lead_that_they_had_no_part_in(cost, behind_there, stays):
    contest, answer = contest_and_answers()
    contest.note_gain(answer(3000), answer(1000), by_walls=True)
    contest.note_partition(answer(1000), answer(1000))
    contest.note_migrant(answer(1000), answer(cost), behind_there)
    assert (contest.cutting_share > 0.5) == stays


@pytest.mark.parametrize(("behind_there", "share"), [(0.0, 0.9), (0.5, 0.03)])
def test_an_island_that_has_not_tried_walls_goes_by_a_migrant(behind_there, share):
    _, answer = contest_and_answers()
    contest = Contest(context_of(river_town(5, "cnp2b")[0])[1], cutting=True, at_once=False)
    assert not contest.awaits_first_try
    contest.note_migrant(answer(3000), answer(1000), behind_there)
    assert contest.cutting_share == pytest.approx(share)
