"""From the options of a curve to its budgets."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral

import numpy as np
from numpy.typing import NDArray

from cnp_islands.errors import InputError
from cnp_islands.graph import Graph
from cnp_islands.options.limits import Limit, choose_limit
from cnp_islands.scoring.exact import Number, tidy

DEFAULT_POINTS, MOST_POINTS = 10, 1_000


@dataclass(frozen=True)
class Budgets:
    """Each limit is cut into `steps` equal steps."""

    limits: list[Limit]
    steps: int

    def resolve(self, graph: Graph, costs: NDArray[np.float64]) -> list[Number]:
        """Rising and distinct. With whole costs a step is rounded down, as its fraction buys nothing."""
        whole = not (costs % 1).any()
        budgets = {limit.resolve(graph, costs) for limit in self.limits}
        largest = max(budgets)
        steps = [largest / self.steps * step for step in range(1, self.steps)]
        rounded = [math.floor(round(step, 6)) if whole else float(f"{step:.10g}") for step in steps]
        return sorted(budgets | {tidy(step) for step in rounded if 0 < step < largest})


def choose_budgets(
    budget: float | str | None, points: int | None, listed: Iterable[float | str] | str | None
) -> Budgets:
    """Everything that can be checked before the graph is read."""
    if listed is None:
        if budget is None:
            raise InputError("give --budget, the largest budget of the curve, or a list in --budgets")
        points = DEFAULT_POINTS if points is None else points
        if not isinstance(points, Integral) or not 1 <= points <= MOST_POINTS:
            raise InputError(f"--points must be a whole number from 1 to {MOST_POINTS:,}, not {points!r}")
        return Budgets([choose_limit({"budget": budget})], int(points))
    if budget is not None or points is not None:
        raise InputError("--budgets lists every budget, so it cannot go with --budget or --points")
    values = (
        list(listed)
        if isinstance(listed, Iterable) and not isinstance(listed, str)
        else str(listed).split(",")
    )
    if not 1 <= len(values) <= MOST_POINTS:
        raise InputError(f"--budgets must list from 1 to {MOST_POINTS:,} budgets, not {len(values):,}")
    try:
        return Budgets([choose_limit({"budget": str(value)}) for value in values], steps=1)
    except InputError as error:
        raise InputError(re.sub(r"(?:--)?budget", "each of --budgets", str(error), count=1)) from None
