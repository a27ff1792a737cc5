"""From node numbers to scored solutions and to the Result, always by way of igraph."""

import math
from dataclasses import asdict, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from cnp_islands.checkpoints.state import RunState
from cnp_islands.evolution.messages import Solution
from cnp_islands.problem import Problem
from cnp_islands.records import GraphRecord, StopReason
from cnp_islands.result import Result
from cnp_islands.scoring.bounds import deletable
from cnp_islands.scoring.budget import total_cost
from cnp_islands.scoring.exact import Measures, measure, meets_limit, objective_of, tidy
from cnp_islands.scoring.free_nodes import without_needless
from cnp_islands.settings import Settings

CLAIM_DRIFT = 1e-9  # relative; the search claims a running sum of costs, which is never reported


class Scorer:
    def __init__(self, problem: Problem, graph: GraphRecord) -> None:
        self.problem, self.graph = problem, graph

    @cached_property
    def before(self) -> Measures:
        return measure(self.problem.graph)

    def score(self, nodes: ArrayLike) -> Solution:
        return self._score(nodes)[0]

    def fallback(self) -> Solution:
        """The answer to give if the search finds none: delete nothing or, where that must do, everything."""
        problem, nothing = self.problem, self.score([])
        if problem.variant.budgeted:
            empties = problem.variant.measure == "largest" and not problem.protected.any()
            everything = self.score(deletable(problem)) if empties else nothing
            return everything if everything.feasible and everything.objective == 0 else nothing
        if nothing.feasible or problem.variant.measure == "components":
            return nothing
        return self.score(deletable(problem))

    def result(
        self, state: RunState, settings: Settings, stopped_by: StopReason, error: str | None, startup: float
    ) -> Result:
        problem, claim = self.problem, state.best
        best, after = self._score(claim.removed)
        agreed = math.isclose(
            best.objective, claim.objective, rel_tol=0 if problem.variant.budgeted else CLAIM_DRIFT
        )
        if claim.feasible and not (best.feasible and agreed):
            truth = tidy(best.objective) if best.feasible else "it infeasible"
            stopped_by, error = (
                "error",
                f"the search claimed {tidy(claim.objective)}, but igraph finds {truth}",
            )
            if not best.feasible:
                best, after = self._score(self.fallback().removed)
        if best.feasible and len(needed := without_needless(problem, best.removed)) < len(best.removed):
            best, after = self._score(needed)
        labels, costs = problem.graph.labels, problem.costs[best.removed]
        assert settings.seed is not None
        return Result(
            variant=problem.variant.name,
            limit=tidy(problem.limit),
            objective=tidy(best.objective),
            feasible=best.feasible,
            cost=tidy(total_cost(costs)),
            pairs=after.pairs,
            largest=after.largest,
            components=after.components,
            before=self.before,
            seed=settings.seed,
            seconds=round(state.seconds, 3),
            stopped_by=stopped_by,
            error=error,
            epochs=state.epoch,
            time_to_best=state.history[-1].seconds if state.history else 0.0,
            startup_seconds=round(startup, 3),
            search_share=round(state.busy_seconds / state.worker_seconds, 4)
            if state.worker_seconds
            else None,
            graph=self.graph,
            removed=[labels[node] for node in best.removed.tolist()],
            removed_costs=None if (problem.costs == 1).all() else list(map(tidy, costs.tolist())),
            keep=[labels[node] for node in np.flatnonzero(problem.protected).tolist()],
            settings=asdict(settings) | {"islands": len(state.islands) or settings.islands},
            history=list(state.history),
            islands=[replace(island.record, history=list(island.record.history)) for island in state.islands],
            faults=list(state.faults),
        )

    def _score(self, nodes: ArrayLike) -> tuple[Solution, Measures]:
        problem, removed = self.problem, np.unique(np.asarray(nodes, dtype=np.int32))
        after = measure(problem.graph, removed) if len(removed) else self.before
        cost = total_cost(problem.costs[removed])
        feasible = (
            meets_limit(problem.variant, problem.limit, after, cost) and not problem.protected[removed].any()
        )
        return Solution(removed, objective_of(problem.variant, after, cost), feasible, rank=()), after
