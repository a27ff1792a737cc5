"""Cut a rectangle into near-square tiles of given areas."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def tiles(sizes: ArrayLike, width: float, height: float) -> NDArray[np.float64]:
    """A row of (x, y, width, height) for each positive size; the largest should come first."""
    areas = np.asarray(sizes, dtype=np.float64)
    boxes = np.empty((len(areas), 4))
    corner, free = np.zeros(2), np.array([width, height], dtype=np.float64)
    done = 0
    while done < len(areas):
        rest = areas[done:] * free.prod() / areas[done:].sum()
        along = int(free[1] <= free[0])  # a strip runs along the shorter side of what is free
        across = 1 - along
        strip = _squarest_strip(rest, free[along])
        thickness = strip.sum() / free[along]
        lengths = strip / thickness
        placed = boxes[done : done + len(strip)]
        placed[:, across], placed[:, 2 + across] = corner[across], thickness
        placed[:, along], placed[:, 2 + along] = corner[along] + np.cumsum(lengths) - lengths, lengths
        corner[across] += thickness
        free[across] -= thickness
        done += len(strip)
    return boxes


def _squarest_strip(areas: NDArray[np.float64], length: float) -> NDArray[np.float64]:
    """The first few areas, as many as make the most stretched tile least stretched."""
    thickness_squared = (np.cumsum(areas) / length) ** 2
    stretch = np.maximum(
        np.maximum.accumulate(areas) / thickness_squared, thickness_squared / np.minimum.accumulate(areas)
    )
    return areas[: int(stretch.argmin()) + 1]
