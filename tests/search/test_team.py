"""How the islands of a team divide their work."""

import math

import numpy as np

from cnp_islands.evolution.context import Context, run_to_end
from cnp_islands.evolution.evolution import Evolution
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.messages import Operators
from cnp_islands.evolution.roles import Role


def test_a_follower_explores_more_once_its_team_has_stopped_gaining(random_problem):
    instance = Instance.from_problem(random_problem(1, 300, limit=30))

    def share_of_exploring(idle_share):
        context = Context(instance.network.read_only())
        evolution, exploring = Evolution(context, instance.goal, Operators(), Role.of(0, 4)), 0
        for number in range(150):
            context.rng, began = np.random.default_rng(number), context.work
            evolution.last_gain = int(began * (1 - idle_share))
            run_to_end(evolution.generation(number, math.inf))
            exploring += (context.work - began) * (evolution.activity == "exploring")
        assert evolution.era == 0
        return exploring / context.work

    assert share_of_exploring(0.45) > 1.5 * share_of_exploring(0)
