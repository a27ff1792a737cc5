"""Names on the nodes of a small network."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox
from numpy.typing import NDArray

from cnp_islands.graph import Graph
from cnp_islands.report.canvas import INK
from cnp_islands.report.layout import Points
from cnp_islands.report.text import shortened

FITS_INSIDE, LONGEST = 2, 14  # characters


def label_nodes(
    axes: Axes, graph: Graph, points: Points, marked: NDArray[np.bool_], inks: NDArray[np.str_], radius: float
) -> None:
    """Short labels go inside their nodes; of longer ones there is room only for the marked."""
    labels = [shortened(label, LONGEST) for label in graph.labels]
    if max(map(len, labels)) <= FITS_INSIDE:
        for label, (x, y), ink in zip(labels, points, inks, strict=True):
            axes.text(x, y, label, color=str(ink), size=radius, ha="center", va="center_baseline")
        return
    taken: list[Bbox] = []
    for node in np.flatnonzero(marked).tolist():
        text = axes.annotate(
            labels[node],
            tuple(points[node]),
            xytext=(0, 0),
            textcoords="offset points",
            color=INK,
            size=8,
            ha="center",
            va="center",
            bbox={"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1},
            in_layout=False,
        )
        for height in (radius + 7, -radius - 7):  # above the node, or else below it
            text.set_position((0, height))
            if not (box := text.get_window_extent()).count_overlaps(taken):
                break
        taken.append(box)
