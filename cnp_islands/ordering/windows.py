"""The tactic that anneals a few consecutive steps against the exact area, with the survivors around them."""

import numpy as np

from cnp_islands.evolution.operators.narrowing import contract
from cnp_islands.kernels.components import find_components
from cnp_islands.kernels.order.window import TOTALS, Window, anneal_window
from cnp_islands.kernels.types import Integers, Network
from cnp_islands.ordering.effort import Effort, arcs_and_nodes
from cnp_islands.ordering.plans import Plan, better, induced, mask_of

STEPS, SPARE_NODES = (16, 96), (16, 64)
MOVES_A_NODE, MOST_WORK = (10, 60), 20_000_000
HOT, COOLING = (0.005, 0.3), 30  # of what the first step adds to the area


def improve_window(plan: Plan, effort: Effort) -> Plan:
    branch = plan.branch(effort.pick(plan.shed / plan.sizes + 1 / len(plan.order)))
    effort.spend_passes(plan.net, 6)
    return better(plan, branch.grafted(polish(branch.plan, effort)))


def polish(plan: Plan, effort: Effort) -> Plan:
    """The first steps of a plan."""
    steps = plan.order[: int(effort.draw(*STEPS))]
    free = np.concatenate([_survivors_near(plan, steps, effort), steps[::-1]])
    members = np.sort(free)
    net = _around(plan.net, members)
    window = new_window(net, np.searchsorted(members, free), plan.cap, effort.seed())
    work = arcs_and_nodes(net)
    moves = 1 + int(min(effort.draw(*MOVES_A_NODE) * len(free), MOST_WORK / work))
    hot = effort.draw(*HOT) * plan.sizes[0] * (plan.typical_cost or 1.0)
    anneal_window(net, window, hot, hot / COOLING, moves)
    effort.spend(moves * work)
    effort.spend_passes(plan.net, 10)
    found = members[window.best[::-1]]
    return better(plan, Plan.of(plan.net, plan.cap, np.concatenate([found, plan.order[len(steps) :]])))


def new_window(net: Network, returning: Integers, cap: float, seed: int) -> Window:
    n, totals = len(net.weight), np.array([(np.inf, np.inf, cap, seed)], TOTALS)
    scratch = np.empty(n, np.int64), np.empty(n), np.empty(n, np.bool_), np.empty(n)
    return Window(returning, returning.copy(), *scratch, totals)


def _survivors_near(plan: Plan, steps: Integers, effort: Effort) -> Integers:
    """Nearest first, of those whose pieces these steps set free."""
    net, near = plan.net, mask_of(plan.net, steps)
    component, size = find_components(net, near)
    eligible = ~near & ~net.protected & (size[component] <= plan.cap)
    degrees, wanted, found = np.diff(net.indptr), int(effort.draw(*SPARE_NODES)), [steps[:0]]
    while wanted and len(ring := np.flatnonzero(eligible & mask_of(net, net.indices[near.repeat(degrees)]))):
        found.append(effort.rng.permutation(ring)[:wanted])
        near, eligible[ring], wanted = mask_of(net, ring), False, wanted - len(found[-1])
    return np.concatenate(found)


def _around(net: Network, members: Integers) -> Network:
    """The rest as pieces. One that hangs on a single member adds to that member's weight."""
    small = contract(net, mask_of(net, members))
    hanging = small.protected & (np.diff(small.indptr) == 1)
    hosts = small.indices[small.indptr[:-1][hanging]]
    weight = small.weight + np.bincount(hosts, small.weight[hanging], len(hanging))
    return induced(small._replace(weight=weight).read_only(), ~hanging)
