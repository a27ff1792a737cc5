"""An island's state between two generations, as plain arrays.

Checkpoints hold these, so the names and meanings here are a stored format. The deletions are kept in the
graph's own numbers, which do not depend on how the network was folded.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context
from cnp_islands.evolution.evolution import Evolution
from cnp_islands.evolution.goal import Goal
from cnp_islands.evolution.hops.evolution import HopEvolution
from cnp_islands.evolution.hops.walker import counted
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.population import Population
from cnp_islands.kernels.types import Mask

Snapshot = dict[str, NDArray[Any]]


def save(evolution: Evolution | HopEvolution, instance: Instance) -> Snapshot:
    best, planner = evolution.incumbent.best, evolution.planner
    groups = [[best] if best else [], evolution.population.members, evolution.veterans.members]
    everyone = [candidate for group in groups for candidate in group]
    shared: Snapshot = {
        "removed": _packed([candidate.removed for candidate in everyone], instance),
        "prices": np.array([candidate.price for candidate in everyone]),
        "limits": np.array([candidate.goal.limit for candidate in everyone]),
        "groups": np.array([len(group) for group in groups]),
        "era": np.array([evolution.era, evolution.era_began, evolution.last_gain]),
        "ledger": np.array([planner.owed, planner.credit]),
        "boldness": np.array([evolution.incumbent.step_size]),
    }
    if isinstance(evolution, HopEvolution):  # counting the pairs again could take minutes
        pairs = np.array([candidate.tally.pairs for candidate in everyone])
        return shared | {"pairs": pairs, "one_pass": np.array([evolution.planner.one_pass], np.float64)}
    return shared | _save_walls(evolution, instance)


def _save_walls(evolution: Evolution, instance: Instance) -> Snapshot:
    archive, contest, planner = evolution.cutter.archive.members, evolution.contest, evolution.planner
    return {
        "archive": _packed([candidate.removed for candidate in archive], instance),
        "drafts": _packed(list(evolution.cutter.drafts), instance),
        "archive_prices": np.array([candidate.price for candidate in archive]),
        "contest": np.array([contest.behind, contest.gained, contest.cutting_share, planner.owed_to_cutting]),
    }


def _packed(masks: list[Mask], instance: Instance) -> NDArray[np.uint8]:
    removed = np.zeros((len(masks), instance.original.max(initial=0) + 1), np.bool_)
    for row, mask in zip(removed, masks, strict=True):
        row[instance.original] = mask
    return np.packbits(removed, axis=1)


def _unpacked(row: NDArray[np.uint8], instance: Instance) -> Mask:
    return instance.to_mask(np.flatnonzero(np.unpackbits(row)).astype(np.int32))


def load(
    evolution: Evolution | HopEvolution, instance: Instance, context: Context, snapshot: Snapshot
) -> None:
    incumbent = evolution.incumbent

    def candidate(row: int, goal: Goal) -> Candidate:
        goal = goal._replace(limit=float(snapshot["limits"][row]))
        removed, price = _unpacked(snapshot["removed"][row], instance), float(snapshot["prices"][row])
        if isinstance(evolution, HopEvolution):
            return counted(context, removed, snapshot["pairs"][row], goal, price)
        return Candidate.scored(context, removed, goal, price)

    best_end, members_end, end = np.cumsum(snapshot["groups"])
    incumbent.best = candidate(0, incumbent.goal) if best_end else None
    incumbent.step_size = float(snapshot["boldness"][0])
    evolution.population = Population(candidate(row, incumbent.aim) for row in range(best_end, members_end))
    evolution.veterans = Population(candidate(row, incumbent.aim) for row in range(members_end, end))
    evolution.era, evolution.era_began, evolution.last_gain = map(int, snapshot["era"])
    evolution.plan_era()
    planner = evolution.planner
    if snapshot["ledger"].shape[1] == len(planner.owed):  # with other tactics, the record starts anew
        planner.owed, planner.credit = snapshot["ledger"].copy()
    if isinstance(evolution, HopEvolution):
        evolution.planner.one_pass = float(snapshot["one_pass"][0])
    elif "contest" in snapshot:  # without it, the walls have yet to be tried
        _load_walls(evolution, instance, context, snapshot)


def _load_walls(evolution: Evolution, instance: Instance, context: Context, snapshot: Snapshot) -> None:
    contest, planner, record = evolution.contest, evolution.planner, snapshot["contest"].tolist()
    contest.behind, contest.gained, contest.cutting_share, planner.owed_to_cutting = record
    evolution.cutter.archive = Population(
        Candidate.scored(context, _unpacked(row, instance), instance.goal, float(price))
        for row, price in zip(snapshot["archive"], snapshot["archive_prices"], strict=True)
    )
    evolution.cutter.drafts += (_unpacked(row, instance) for row in snapshot.get("drafts", ()))
