"""The two greedy constructions."""

import numpy as np
from numpy.typing import NDArray

from cnp_islands.evolution.context import Context, Steps, run_to_end
from cnp_islands.evolution.goal import Goal
from cnp_islands.evolution.hops.repair import repair as repair_within_hops
from cnp_islands.evolution.hops.walker import Walker, counted
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.operators.greedy import (
    all_deleted,
    apply_rule,
    nothing_deleted,
    random_bias,
    repair,
)
from cnp_islands.kernels.restore import restore_greedily
from cnp_islands.kernels.types import Mask
from cnp_islands.problem import Problem

BASELINE_WORK = 200_000_000  # within hops; beyond this the rules weigh only a few nodes for each choice


def by_restoring(context: Context, goal: Goal) -> Steps[Mask]:
    """Restore from everything deleted. Harmless nodes come back first, which leaves a vertex cover."""
    removed = all_deleted(context)
    yield from apply_rule(context, restore_greedily, removed, goal, random_bias(context))
    return (yield from repair(context, removed, goal))


def by_deleting(context: Context, goal: Goal) -> Steps[Mask]:
    """Delete from the whole graph."""
    return repair(context, nothing_deleted(context), goal)


def greedy_answers(problem: Problem) -> dict[str, NDArray[np.int32]]:
    """The nodes that each construction deletes, as a baseline. For cnp3b they may miss the threshold."""
    instance = Instance.from_problem(problem)
    context = Context(instance.network.read_only())
    if instance.hops:
        return _greedy_within_hops(instance, instance.hops, context)
    return {
        name: instance.to_nodes(run_to_end(construct(context, instance.goal)))
        for name, construct in (("restore", by_restoring), ("delete", by_deleting))
    }


def _greedy_within_hops(instance: Instance, hops: int, context: Context) -> dict[str, NDArray[np.int32]]:
    whole, answers = counted(context, nothing_deleted(context), instance.pairs_within_hops, instance.goal), {}
    for name, start in (("restore", all_deleted(context)), ("delete", whole.removed)):
        walker = Walker(context, hops, whole)
        run_to_end(walker.move_to(start))
        run_to_end(repair_within_hops(walker, BASELINE_WORK))
        answers[name] = instance.to_nodes(walker.removed)
    return answers
