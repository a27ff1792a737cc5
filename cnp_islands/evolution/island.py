"""One island: an evolution that can be paused, fed with migrants, saved and restored."""

import math
import time
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.evolution import Evolution
from cnp_islands.evolution.instance import Instance
from cnp_islands.evolution.messages import Operators, Orders, Report, Solution
from cnp_islands.evolution.population import Population
from cnp_islands.evolution.workshop import Steps, Workshop
from cnp_islands.kernels.types import Mask

ALL_OPERATORS = Operators()


class Island:
    def __init__(
        self, instance: Instance, seed: int, index: int, operators: Operators = ALL_OPERATORS
    ) -> None:
        self._instance, self._seed, self._index = instance, seed, index
        self._shop = Workshop(instance.read_only_network())
        self._evolution = Evolution(self._shop, instance.goal, operators)
        self._generations = 0
        self._epoch_began = 0
        self._inbox: list[tuple[Mask, float]] = []
        self._in_flight: Steps[None] | None = None
        self._found_at = time.monotonic()

    def seed_with(self, removed: NDArray[np.int32]) -> None:
        self._inbox.append((self._instance.to_mask(removed), 0.0))

    def step(self, orders: Orders) -> Report:
        began, shop, evolution = time.monotonic(), self._shop, self._evolution
        counted = orders.epochs_left is not None
        shop.deadline = math.inf if counted or orders.seconds_left is None else began + orders.seconds_left
        self._inbox += [(self._instance.to_mask(m.removed), m.price) for m in orders.migrants]
        epoch_done = not counted
        while True:
            before = evolution.best
            self._in_flight = self._in_flight or self._generation()
            if next(self._in_flight, True):
                self._in_flight = None
                self._generations += 1
            best, now = evolution.best, time.monotonic()
            if best is not before:
                self._found_at = now
            if (
                counted
                and not self._in_flight
                and shop.work - self._epoch_began >= min(6e7, 2e4 * shop.sweep)
            ):
                self._epoch_began, epoch_done = shop.work, True
                break
            if now - began >= orders.seconds:
                break
            if not counted and best and orders.target is not None and best.reaches(orders.target):
                break
        solution = self._export(best) if best else None
        return Report(
            solution, now - self._found_at, epoch_done, self._generations, now - began, evolution.activity
        )

    def elite(self, count: int) -> tuple[Solution, ...]:
        return tuple(map(self._export, self._evolution.population.members[:count]))

    def snapshot(self) -> dict[str, NDArray[Any]]:
        best = self._evolution.best
        members = [best, *self._evolution.population.members] if best else []
        return {
            "removed": np.array([np.packbits(member.removed) for member in members], np.uint8),
            "prices": np.array([member.price for member in members]),
            "counters": np.array([self._generations, self._shop.work, self._epoch_began]),
        }

    def restore(self, snapshot: dict[str, NDArray[Any]]) -> None:
        shop = self._shop
        members = [
            Candidate.scored(
                shop, np.unpackbits(bits, count=shop.nodes).astype(bool), self._instance.goal, float(price)
            )
            for bits, price in zip(snapshot["removed"], snapshot["prices"], strict=True)
        ]
        if members:
            self._evolution.best, self._evolution.population = members[0], Population(members[1:])
        self._generations, shop.work, self._epoch_began = map(int, snapshot["counters"])

    def _generation(self) -> Steps[None]:
        self._shop.rng = np.random.default_rng([self._seed, self._index, self._generations])
        while self._inbox:
            yield from self._evolution.adopt(*self._inbox.pop())
        yield from self._evolution.generation(self._generations)

    def _export(self, candidate: Candidate) -> Solution:
        removed = self._instance.to_nodes(candidate.removed)
        return Solution(
            removed, candidate.objective, not candidate.violation, candidate.rank, candidate.price
        )
