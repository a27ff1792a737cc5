"""Upper bounds on the size of an independent set."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    import igraph

EXACT_NODES = 32  # igraph enumerates the maximal sets, of which there can be 3^(n/3)
MOST_EDGES = 200_000  # beyond this, trying for a proof would delay every search by seconds


def independence_below(graph: igraph.Graph, wanted: int) -> int | None:
    """A proved bound, if one below `wanted` can be found."""
    surely_reached = (1 / (np.array(graph.degree()) + 1.0)).sum()  # Caro and Wei
    if wanted <= surely_reached:
        return None
    bound: int = graph.vcount()
    if graph.ecount() <= MOST_EDGES:
        bound, core = _take_leaves(graph)
        bound += sum(map(_piece_bound, core.connected_components().subgraphs()))
    return bound if bound < wanted else None


def _take_leaves(graph: igraph.Graph) -> tuple[int, igraph.Graph]:
    """Some largest independent set holds any given node of degree 0 or 1. Returns how many, and the rest."""
    neighbours, degree = graph.get_adjlist(), graph.degree()
    alive, taken = [True] * len(degree), 0
    leaves = [node for node, count in enumerate(degree) if count <= 1]
    while leaves:
        leaf = leaves.pop()
        if not alive[leaf]:
            continue
        taken += 1
        for gone in [leaf, *(node for node in neighbours[leaf] if alive[node])]:
            alive[gone] = False
            for node in neighbours[gone]:
                degree[node] -= 1
                if degree[node] <= 1:
                    leaves.append(node)
    return taken, graph.induced_subgraph(np.flatnonzero(alive).tolist())


def _piece_bound(piece: igraph.Graph) -> int:
    if piece.vcount() <= EXACT_NODES:
        return int(piece.independence_number())
    return min(_clique_cover(piece), _relaxation(piece))


def _clique_cover(graph: igraph.Graph) -> int:
    """An independent set has at most one node in each clique."""
    neighbours = [set(row) for row in graph.get_adjlist()]
    uncovered, cliques = set(range(len(neighbours))), 0
    for first in np.argsort(graph.degree(), kind="stable").tolist():
        if first in uncovered:
            cliques += 1
            uncovered.remove(first)
            candidates = neighbours[first] & uncovered
            while candidates:
                member = min(candidates, key=lambda node: len(neighbours[node]))
                uncovered.remove(member)
                candidates &= neighbours[member]
    return cliques


def _relaxation(graph: igraph.Graph) -> int:
    """The linear programme's bound, from a matching in the bipartite double. Exact on bipartite graphs."""
    import igraph  # late, as workers load this module and may lack igraph

    n, edges = int(graph.vcount()), np.array(graph.get_edgelist())
    double = igraph.Graph(n=2 * n, edges=np.vstack([edges, edges[:, ::-1]]) + np.array([0, n]))
    matched = len(double.maximum_bipartite_matching([False] * n + [True] * n))
    return n - (matched + 1) // 2
