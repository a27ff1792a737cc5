"""A core as the separating loops read it: with the kind of each arc, and cliques that cover the edges."""

from itertools import islice

import numpy as np

from cnp_islands.kernels.proving.types import FREE, PLAIN, STEP, Shape
from cnp_islands.proving.core import Core

MEMBERS_A_NODE = 10  # of all the cliques together
FEW = 12  # nodes compared for each place in a clique


def shape_of(core: Core) -> Shape:
    graph, n = core.graph, core.nodes
    heads = graph.indices.astype(np.int64)
    arcs = np.repeat(np.arange(n), np.diff(graph.indptr)) * n + heads
    minors, majors = core.dominance.T
    kinds = np.full(len(arcs), PLAIN, np.int8)
    kinds[np.searchsorted(arcs, minors * n + majors)] = STEP
    kinds[np.searchsorted(arcs, majors * n + minors)] = FREE
    kinds[core.kept[heads]] = FREE
    cliques = [*([node] for node in range(n)), *_covering_cliques(core)]
    starts = np.cumsum([0, *map(len, cliques)], dtype=np.int64)
    members = np.array([node for clique in cliques for node in clique], np.int64)
    return Shape(graph.indptr.copy(), heads, kinds, core.weight.copy(), starts, members)


def _covering_cliques(core: Core) -> list[list[int]]:
    """Greedily, as a dense graph has too many maximal cliques to list."""
    around = [set(row) for row in core.graph.as_igraph.get_adjlist()]
    uncovered, cliques = [set(row) for row in around], list[list[int]]()
    room = MEMBERS_A_NODE * core.nodes
    for first in np.argsort(np.diff(core.graph.indptr), kind="stable").tolist():
        while uncovered[first] and room > 0:
            clique = [first, min(uncovered[first])]
            common = around[first] & around[clique[1]]
            while common:
                clique.append(max(islice(common, FEW), key=lambda node: len(around[node] & common)))
                common &= around[clique[-1]]
            for member in clique:
                uncovered[member].difference_update(clique)
            cliques.append(clique)
            room -= len(clique)
    return cliques
