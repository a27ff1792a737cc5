"""A graph with a variant, a limit, deletion costs and protected nodes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cnp_islands.graph import Graph
from cnp_islands.variants import Variant


@dataclass(frozen=True, eq=False)
class Problem:
    graph: Graph
    variant: Variant
    limit: float
    costs: NDArray[np.float64]  # finite and not negative, one per node
    protected: NDArray[np.bool_]
