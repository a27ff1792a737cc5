"""The network that an anneal works on: smaller than the true one, and arranged for its moves.

Twins, which are adjacent and have the same other neighbours, stand as one node, since a wall is of no use
with only some of them. With a pool, only its nodes may be deleted, and each component of the rest becomes one
heavy protected node. The network is then several times smaller.
"""

from dataclasses import dataclass

import numpy as np

from cnp_islands.evolution.context import Context, Steps
from cnp_islands.kernels.components import find_components
from cnp_islands.kernels.quotient import arcs_between, arrange_arcs
from cnp_islands.kernels.types import Integers, Mask, Network, Nodes


@dataclass(frozen=True)
class Contracted:
    net: Network
    group: Integers  # for each true node; one past the last group if it is left out

    @property
    def left_out(self) -> Mask:
        return self.group == len(self.net.cost)  # type: ignore[no-any-return]

    def down(self, removed: Mask) -> Mask:
        small = np.zeros(len(self.net.cost) + 1, np.bool_)
        small[self.group[removed]] = True
        return small[:-1] & ~self.net.protected

    def up(self, small: Mask, start: Mask) -> Mask:
        return np.where(self.left_out, start, np.append(small, False)[self.group])


@dataclass(frozen=True)
class Narrowed(Contracted):
    # A follower has no neighbour but the node and its neighbours. They come last among its arcs.
    followers_from: Nodes


def in_dispute(context: Context, answers: list[Mask]) -> Contracted:
    """Only the nodes that some of the answers delete and others keep, and the components beside them."""
    net, group = _contracted(context.net, np.any(answers, axis=0), np.all(answers, axis=0))
    context.spend(3 * context.sweep)
    return Contracted(net, group)


def contract(net: Network, pool: Mask) -> Network:
    """The pool's nodes come first, in their order."""
    return _contracted(net, pool, np.zeros_like(pool))[0]


def narrow(
    context: Context, heaviest: float, pool: Mask | None = None, settled: Mask | None = None
) -> Steps[Narrowed]:
    """Twins are joined up to a weight of `heaviest`. The `settled` nodes of the pool stay deleted."""
    net, group = context.net, np.arange(context.nodes)
    if pool is not None:
        net, group = _contracted(net, pool, np.zeros_like(pool) if settled is None else settled)
        context.spend(3 * context.sweep)
        yield
    twin, count = _twins(net, heaviest)
    if count < len(twin):
        net, group = _joined(net, twin, count, net.protected), np.append(twin, count)[group]
    indices, followers_from = arrange_arcs(net)
    context.spend(6 * net.sweep)
    yield
    return Narrowed(net._replace(indices=indices).read_only(), group, followers_from)


def _contracted(net: Network, pool: Mask, settled: Mask) -> tuple[Network, Integers]:
    component = find_components(net, pool)[0]
    members, roots = np.flatnonzero(pool & ~settled), np.flatnonzero(component == np.arange(len(pool)))
    count = len(members) + len(roots)
    group = np.full(len(pool), count)
    group[np.concatenate([members, roots])] = np.arange(count)
    group[~pool] = group[component[~pool]]
    return _joined(net, group, count, ~pool), group


def _twins(net: Network, heaviest: float) -> tuple[Integers, int]:
    """Each node's group, and their number. A clash of fingerprints would only cost the anneal a choice."""
    n = len(net.cost)
    marks = np.random.default_rng(0).integers(0, 2**63, n, np.uint64)
    sums = np.concatenate([np.zeros(1, np.uint64), np.cumsum(marks[net.indices])])
    prints = np.diff(sums[net.indptr]) + marks + net.protected
    _, firsts, kind = np.unique(prints, return_index=True, return_inverse=True)
    first = np.where(np.bincount(kind, net.weight)[kind] <= heaviest, firsts[kind], np.arange(n))
    idle = net.protected & (np.diff(net.indptr) == 0)
    leads = (first == np.arange(n)) & ~idle
    return np.where(idle, leads.sum(), (np.cumsum(leads) - 1)[first]), int(leads.sum())


def _joined(net: Network, group: Integers, count: int, protected: Mask) -> Network:
    def totals(values: np.ndarray) -> np.ndarray:
        return np.bincount(group, values, count + 1).astype(np.float64)

    weight = totals(net.weight)
    indptr, indices = arcs_between(net, group, count)
    return net._replace(
        indptr=indptr,
        indices=indices,
        weight=weight[:count],
        pairs=totals(net.pairs + net.weight * (weight[group] - net.weight) / 2)[:count],
        cost=totals(net.cost)[:count],
        protected=totals(protected)[:count] > 0,
    ).read_only()
