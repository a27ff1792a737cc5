"""Raising a relaxation's bound by solving districts of the graph in whole numbers, each by itself.

The rows that join districts are charged for at their duals, so the districts' bounds add up, and to no less
than the relaxation's.
"""

from dataclasses import dataclass

import numpy as np

from cnp_islands.kernels.types import Integers
from cnp_islands.proving.clusters import clusters
from cnp_islands.proving.job_pool import JobPool
from cnp_islands.proving.programmes.batch import Batch
from cnp_islands.proving.programmes.branching import Tree
from cnp_islands.proving.programmes.programme import Linear
from cnp_islands.proving.programmes.relaxation import NEARLY_TIGHT, Relaxation
from cnp_islands.proving.question import Outcome, Watch
from cnp_islands.proving.standing import Standing


@dataclass(frozen=True, eq=False)
class District:
    tree: Tree
    relaxed: float
    cutoff: float

    def __call__(self, watch: Watch) -> Outcome:
        standing = Standing(watch, self.cutoff, self.relaxed)
        self.tree.search(standing)
        return standing.outcome


def solve_districts(relaxation: Relaxation, size: int, watch: Watch, pool: JobPool) -> float:
    """One round, of districts with up to `size` nodes. Returns the share of them that were solved in time."""
    programme, standing, point = relaxation.programme, relaxation.standing, relaxation.point
    rows, upper, ends = programme.limit_row() + relaxation.rows, programme.upper, programme.ends
    piece = _pieces(relaxation, size)
    of_column = np.where(piece[ends[:, 0]] == piece[ends[:, 1]], piece[ends[:, 0]], -1)
    of_row = _common(rows, of_column)
    costs = programme.objective.values - rows.combined(relaxation.duals * (of_row < 0), len(upper))
    reduced = programme.objective.values - rows.combined(relaxation.duals, len(upper))
    at_best = np.minimum(reduced, 0) * upper
    tight, first = rows.slack(point) < NEARLY_TIGHT, programme.first_rows()
    first_of_row, split = _common(first, of_column), np.minimum(point, 1 - point)[: len(piece)] > 1e-4

    districts = []
    for one in np.unique(piece[split]):
        active, own = np.flatnonzero(of_column == one), of_row == one
        relaxed = float(relaxation.duals[own] @ rows.sides[own] + at_best[active].sum())
        held = first.take(np.flatnonzero(first_of_row == one)), rows.take(np.flatnonzero(own & tight))
        tree = Tree(programme.source.among(piece == one), active, Linear(costs), upper, *held)
        districts.append(District(tree, relaxed, relaxed + standing.value - relaxation.bound))
    districts.sort(key=lambda district: -len(district.tree.active))

    gained, solved, began_at = 0.0, 0, relaxation.bound
    shares = [float(len(district.tree.active)) for district in districts]
    for at, outcome in pool.share_out(districts, shares, watch):
        district = districts[at]
        solved += outcome.finished
        if (gain := outcome.bound - district.relaxed) > 0:
            # The sum is of other terms than the relaxation's was, and may round otherwise.
            gained += gain - 1e-9 * (abs(outcome.bound) + abs(district.relaxed))
            standing.raise_to(began_at + gained)
        if standing.settled:
            break
    return solved / len(districts) if districts else 1.0


def _pieces(relaxation: Relaxation, size: int) -> Integers:
    """A wall costs least where the rows across it have small duals."""
    core, rows, duals = relaxation.programme.question.core, relaxation.rows, relaxation.duals[1:]
    ends, load = relaxation.programme.ends[rows.columns], duals[rows.row_of_entry]
    nodes = core.nodes
    # The nodes of each row that has a dual, as row * nodes + node; then the edges within those.
    members = np.unique((rows.row_of_entry[:, None] * nodes + ends)[load > 0])
    row, tail = np.divmod(members, nodes)
    degrees = np.diff(core.graph.indptr)[tail]
    firsts = core.graph.indptr[tail] - np.cumsum(degrees) + degrees
    arcs = firsts.repeat(degrees) + np.arange(degrees.sum())
    row, tail, head = row.repeat(degrees), tail.repeat(degrees), core.graph.indices[arcs]
    within = np.isin(row * nodes + head, members) | core.kept[head]
    alive = 1 - relaxation.point[:nodes]
    faint = (load.sum() + 1e-9) / (1 + 10 * len(load))  # for an edge in no such row, if its ends survive
    ties = np.concatenate([duals[row[within]], (alive[core.edges].prod(axis=1) + 0.01) * faint])
    edges = np.vstack([np.column_stack([tail, head])[within], core.edges])
    return clusters(nodes, edges, ties, size, np.random.default_rng(size))


def _common(rows: Batch, of_column: Integers) -> Integers:
    """For each row, the piece that holds all of its columns, or -1."""
    low, high = np.full(len(rows), len(of_column)), np.full(len(rows), -1)
    np.minimum.at(low, rows.row_of_entry, of_column[rows.columns])
    np.maximum.at(high, rows.row_of_entry, of_column[rows.columns])
    return np.where(low == high, low, -1)
