"""Grafting: one answer takes over those differences of another that pay.

Components of the donor are matched to the stock's. Nodes that then differ form clusters, any of which can be
taken without the others. They affect each other only through the sizes, so the choice is a small problem.
"""

from typing import NamedTuple

import numpy as np

from cnp_islands.kernels.chance import EXPONENTIAL, random_bits
from cnp_islands.kernels.components import charge, neighbours, remains
from cnp_islands.kernels.jit import inlined, kernel
from cnp_islands.kernels.types import Floats, Integers, Mask, Network, Potential, Record

PASSES, COLD_PASSES = 40, 6
CHOICE = np.dtype([("over", "f8"), ("random", "u8")])  # the first: how far the stock is above its limit


class Clusters(NamedTuple):
    of_node: Integers  # -1 where the two agree
    cost: Floats  # the change that each brings
    remains: Floats  # in the charge on deleted nodes
    first: Integers  # its entries in the next two
    label: Integers
    growth: Floats


class Terms(NamedTuple):
    """Energy is cost plus potential, plus `kink` times the distance from the limit."""

    potential: Potential  # in units of cost
    budgeted: bool  # whether the limit is on cost or on potential
    kink: float
    temperature: float


@kernel
def match_components(net: Network, stock: Integers, donor: Integers) -> Integers:
    """The donor's components under the names of the stock's that they overlap most, or under new ones."""
    n = len(stock)
    # A weighted majority vote: one pass, and right wherever a component has a clear counterpart.
    choice, lead, overlap = np.full(n, -1, np.int64), np.zeros(n), np.zeros(n)
    for node in range(n):
        own, other = donor[node], stock[node]
        if own >= 0 and other >= 0:
            lead[own] += net.weight[node] if choice[own] == other else -net.weight[node]
            if lead[own] < 0 or choice[own] < 0:
                choice[own], lead[own] = other, -lead[own]
    for node in range(n):
        if donor[node] >= 0 and stock[node] == choice[donor[node]]:
            overlap[donor[node]] += net.weight[node]
    heir = np.full(n, -1, np.int64)
    for own in range(n):
        if choice[own] >= 0 and (heir[choice[own]] < 0 or overlap[own] > overlap[heir[choice[own]]]):
            heir[choice[own]] = own
    matched = np.full(n, -1, np.int64)
    for node in range(n):
        own = donor[node]
        if own >= 0:
            matched[node] = choice[own] if choice[own] >= 0 and heir[choice[own]] == own else n + own
    return matched


@inlined
def _clash(one: int, other: int) -> bool:
    return one >= 0 and other >= 0 and one != other


@kernel
def find_clusters(net: Network, stock: Integers, donor: Integers, potential: Potential) -> Clusters:
    """Two neighbours belong together if one from each answer would join two components."""
    n = len(stock)
    of_node, queue, growth_of = np.full(n, -1, np.int64), np.empty(n, np.int64), np.zeros(2 * n)
    cost, charged, first = np.zeros(n), np.zeros(n), np.zeros(n + 1, np.int64)
    label, growth = np.empty(2 * n, np.int64), np.empty(2 * n)
    count = entries = 0
    for root in range(n):
        if stock[root] == donor[root] or of_node[root] >= 0:
            continue
        of_node[root], queue[0] = count, root
        head, tail = 0, 1
        while head < tail:
            node = queue[head]
            head += 1
            for name, sign in ((stock[node], -1), (donor[node], 1)):
                if name >= 0:
                    growth_of[name] += sign * net.weight[node]
                else:
                    cost[count] += sign * net.cost[node]
                    charged[count] += sign * remains(net, potential, node)
            for other in neighbours(net, node):
                if of_node[other] < 0 and (
                    _clash(donor[node], stock[other]) or _clash(stock[node], donor[other])
                ):
                    of_node[other], queue[tail] = count, other
                    tail += 1
        for node in queue[:tail]:
            for name in (stock[node], donor[node]):
                if name >= 0 and growth_of[name] != 0:
                    label[entries], growth[entries], growth_of[name] = name, growth_of[name], 0.0
                    entries += 1
        count += 1
        first[count] = entries
    return Clusters(of_node, cost[:count], charged[:count], first, label, growth)


@kernel
def choose_clusters(clusters: Clusters, size: Floats, terms: Terms, choice: Record) -> Mask:
    """A short anneal. `size` is that of the stock under each name, and is used up."""
    count = len(clusters.cost)
    taken, best = np.zeros(count, np.bool_), np.zeros(count, np.bool_)
    energy, least, over = 0.0, -1e-9 * terms.temperature, choice.over
    for turn in range(PASSES):
        temperature = terms.temperature * max(0.0, 1 - turn / (PASSES - COLD_PASSES)) ** 2
        for cluster in range(count):
            sign = -1.0 if taken[cluster] else 1.0
            cost, charged = sign * clusters.cost[cluster], sign * clusters.remains[cluster]
            for entry in range(clusters.first[cluster], clusters.first[cluster + 1]):
                old = size[clusters.label[entry]]
                charged += charge(terms.potential, old + sign * clusters.growth[entry])
                charged -= charge(terms.potential, old)
            then = over + (cost if terms.budgeted else charged)
            rise = cost + charged + terms.kink * (abs(then) - abs(over))
            if rise < temperature * EXPONENTIAL[random_bits(choice) >> 16 & 1023]:
                taken[cluster], over, energy = not taken[cluster], then, energy + rise
                for entry in range(clusters.first[cluster], clusters.first[cluster + 1]):
                    size[clusters.label[entry]] += sign * clusters.growth[entry]
        if energy < least:
            least, choice.over = energy, over
            for cluster in range(count):
                best[cluster] = taken[cluster]
    return best
