"""Pictures of the network: node by node while that can be read, else a tile for each component."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from numpy.typing import NDArray

from cnp_islands.analysis.fragments import DELETED, Fragments
from cnp_islands.graph import Graph
from cnp_islands.report.canvas import FAINT, RED, component_colours, data_url, new_axes
from cnp_islands.report.labels import label_nodes
from cnp_islands.report.layout import Points, positions, tightened
from cnp_islands.report.treemap import tiles

DRAWN_NODES, DRAWN_EDGES = 6_000, 100_000
CROWDED_NODES = 500
LABELLED_NODES = 80
VECTOR_MARKS = 1_500  # a picture with more is smaller as a bitmap
MOST_TILES = 4_000

NODE_KEY = "Colours tell components apart; a node on its own is grey, and a deleted one red."
TIGHTENED_KEY = " Small components are drawn tighter."
TILE_KEY = "Each tile is a component, with an area in proportion to its nodes."


def network_views(graph: Graph, states: list[tuple[Fragments, NDArray[np.int32]]]) -> dict[str, list[str]]:
    """Rows of pictures, each under the words that explain it, with a picture for each state.

    A state is the components to show, before the deletions or after them, and the nodes to mark.
    """
    views = {}
    crowded = graph.nodes > CROWDED_NODES or graph.edges > DRAWN_EDGES
    if 0 < graph.nodes <= DRAWN_NODES and graph.edges <= DRAWN_EDGES:
        points = positions(graph)
        views[NODE_KEY + TIGHTENED_KEY * crowded] = [
            _node_picture(graph, tightened(points, shown) if crowded else points, shown, marked)
            for shown, marked in states
        ]
    if crowded:
        views[TILE_KEY] = [_tile_picture(shown) for shown, _ in states]
    return views


def _node_picture(graph: Graph, points: Points, shown: Fragments, removed: NDArray[np.int32]) -> str:
    axes = _bare_axes(margin=0.02)
    gone = shown.component == DELETED
    marked = np.zeros(graph.nodes, dtype=np.bool_)
    marked[removed] = True
    colours = np.vstack([component_colours(shown.sizes), to_rgba(RED)])[shown.component]
    area = float(np.clip(9_000 / graph.nodes, 4, 240))

    edges = graph.edge_array()
    edges = edges[~gone[edges].any(axis=1)]
    opacity = float(np.clip(60 / np.sqrt(len(edges) + 1), 0.1, 0.45))
    width = float(np.clip(np.sqrt(area) / 9, 0.45, 1))
    axes.add_collection(
        LineCollection(list(points[edges]), colors=colours[edges[:, 0]], alpha=opacity, linewidths=width)
    )
    x, y = points.T
    axes.scatter(x[~marked], y[~marked], s=area, c=colours[~marked], linewidths=0, zorder=2)
    fill, rim = ("white", RED) if gone.any() else (RED, "white")
    # Hundreds of rings would hide the components, which are what the picture is about.
    mark = area * 0.6 if gone.any() and graph.nodes > CROWDED_NODES else area * 1.1 + 4
    axes.scatter(x[marked], y[marked], s=mark, c=fill, edgecolors=rim, linewidths=width * 1.2, zorder=3)
    if graph.nodes <= LABELLED_NODES:
        label_nodes(axes, graph, points, marked, np.where(gone, RED, "white"), radius=np.sqrt(area) / 2)
    return data_url(axes, "svg" if graph.nodes + graph.edges <= VECTOR_MARKS else "png")


def _tile_picture(shown: Fragments) -> str:
    """Area is the number of nodes. The countless smallest share one tile, and the deleted nodes a band."""
    sizes = shown.sizes[:MOST_TILES]
    blocks = [
        (int(size), f"{size:,}" + "\nnodes" * int(size > len(shown.component) / 20), colour)
        for size, colour in zip(sizes, component_colours(sizes), strict=True)
    ]
    if rest := int(shown.sizes[MOST_TILES:].sum()):
        blocks.append(
            (rest, f"{len(shown.sizes) - MOST_TILES:,} smaller\ncomponents", np.array(to_rgba(FAINT)))
        )
    deleted = int((shown.component == DELETED).sum())
    band = deleted / len(shown.component)
    boxes = tiles([size for size, _, _ in blocks], 1, 1 - band)
    if deleted:
        blocks.append((deleted, f"{deleted:,} deleted", np.array(to_rgba(RED))))
        boxes = np.vstack([boxes, (0, 1 - band, 1, band)])
    axes = _bare_axes(margin=0)
    axes.invert_yaxis()
    axes.add_collection(
        PolyCollection(
            [[(x, y), (x + w, y), (x + w, y + h), (x, y + h)] for x, y, w, h in boxes],
            facecolors=[colour for _, _, colour in blocks],
            edgecolors="white",
            linewidths=np.clip(boxes[:, 2:].min(axis=1) * 40, 0.2, 1),
        )
    )
    for (x, y, width, height), (_, text, _) in zip(boxes, blocks, strict=True):
        lines = text.split("\n")
        font = min(18, 420 * width / max(map(len, lines)), 190 * height / len(lines))
        if font >= 6.5:
            axes.text(x + width / 2, y + height / 2, text, color="white", size=font, ha="center", va="center")
    return data_url(axes, "png")


def _bare_axes(margin: float) -> Axes:
    axes = new_axes(5.2, 5.2)
    axes.set(xlim=(-margin, 1 + margin), ylim=(-margin, 1 + margin))
    axes.set_axis_off()
    return axes
