"""What holds during a slice of annealing, and the controller that keeps it near its budget."""

from typing import NamedTuple

import numpy as np

from cnp_islands.kernels.jit import inlined
from cnp_islands.kernels.labels import Labelling
from cnp_islands.kernels.types import Potential, Record

CHAIN_STATE = np.dtype(
    [
        ("price", "f8"),  # how much potential is worth one unit of cost
        ("best_value", "f8"),
        ("best_count", "i8"),
        ("next_record", "i8"),  # these two are readings of the work counter
        ("next_survey", "i8"),
    ]
)


class Schedule(NamedTuple):
    temperature: float  # in units of cost
    potential: Potential
    budget: float  # the price is steered so that the cost hovers here; negative for no budget
    stiffness: float  # how hard the price reacts, at once, to one unit of cost off the budget
    drift: float  # how much of that reaction stays, each round
    floor: float
    ceiling: float
    merge_share: float
    delete_share: float
    survey_every: int  # the work of the moves between two surveys


@inlined
def steer(state: Labelling, schedule: Schedule, chain: Record, drift: float) -> Potential:
    """The potential in units of cost, at a price that leans against any distance from the budget."""
    lean = 0.0
    if schedule.budget >= 0:
        lean = max(-1.0, min(1.0, schedule.stiffness * (state.totals.cost - schedule.budget)))
        chain.price = max(schedule.floor, min(schedule.ceiling, chain.price * (1 + drift * lean)))
    scale = (1 - 0.5 * lean) / chain.price
    per_pair, per_excess, per_component, cap = schedule.potential
    return Potential(scale * per_pair, scale * per_excess, scale * per_component, cap)
