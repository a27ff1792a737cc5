"""What every evolution shares: a population that has stopped improving gives way to a new one."""

from abc import ABC, abstractmethod
from typing import NamedTuple, Protocol

import numpy as np

from cnp_islands.evolution.candidate import Candidate
from cnp_islands.evolution.context import Context, Steps
from cnp_islands.evolution.goal import Goal
from cnp_islands.evolution.incumbent import Incumbent
from cnp_islands.evolution.messages import Operators
from cnp_islands.evolution.population import Population, distance
from cnp_islands.evolution.roles import ALONE, Role
from cnp_islands.kernels.types import Floats, Mask

MATES = 3  # the leaders that each child is crossed with
ADOPTED = 2  # only the best few migrants are worth the time that crossing takes
ERAS_PER_REUNION = 4
FOLLOWING = 0.8  # the least maturity of an island that follows the team's best
WELCOME = 0.25  # the maturity from which migrants are taken in


class Migrant(NamedTuple):
    """A `Solution` in the network's own numbers."""

    removed: Mask
    price: float = 0.0
    walls_behind: float | None = None


class Schedule(Protocol):
    """What an era asks of its planner."""

    owed: Floats
    credit: Floats

    def longest(self, age: float, ahead: float) -> float: ...

    def maturity(self, age: int, ahead: float) -> float: ...


class Eras(ABC):
    """A subclass knows how answers are scored, repaired and bred."""

    planner: Schedule

    def __init__(self, context: Context, goal: Goal, operators: Operators, role: Role = ALONE) -> None:
        self._context, self._operators, self._first_role = context, operators, role
        self.incumbent = Incumbent(context, goal)
        self.population = Population()
        self.veterans = Population()  # the winners of past eras
        self.visitors: list[Mask] = []  # other islands' latest answers, which lend their nodes to pools
        self.era = self.era_began = self.last_gain = 0  # the last two are readings of the work counter
        self.activity = "starting"

    @abstractmethod
    def generation(self, number: int, ahead: float) -> Steps[None]:
        """`ahead` is the work that the time left allows; infinite in a run that is counted in epochs."""

    @abstractmethod
    def adopt(self, removed: Mask, price: float) -> Steps[None]:
        """Take in a migrant or a warm start, which need not fit the limit."""

    @property
    def walls_behind(self) -> float | None:
        """How far the best answer is ahead of all that walls have reached, if they have reached anything."""
        return None

    def take_in(self, migrants: list[Migrant]) -> Steps[None]:
        """They come best first."""
        for migrant in migrants[:ADOPTED]:
            best = self.incumbent.best
            if best is None or not np.array_equal(migrant.removed, best.removed):
                yield from self.adopt(migrant.removed, migrant.price)

    @abstractmethod
    def plan_era(self) -> None:
        """Set a new planner, for the era that has begun."""

    @abstractmethod
    def _crossed(self, better: Candidate, one: Candidate, other: Candidate) -> Steps[Candidate | None]:
        """A cross of `one` and `other` that fits the limit, if they have anything to give each other."""

    @property
    def _role(self) -> Role:
        """A team keeps together until its first answer is stale."""
        return self._first_role if self.era == 0 else Role(depth=self._first_role.depth)

    @property
    def _age(self) -> int:
        return self._context.work - self.era_began

    def welcomes_migrants(self, ahead: float) -> bool:
        """A young population is left to find a basin of its own."""
        return self._maturity(ahead) >= WELCOME

    def _maturity(self, ahead: float) -> float:
        """A team ages by the work of all its islands."""
        role = self._role
        maturity = self.planner.maturity(role.team * self._age, role.team * ahead)
        return max(maturity, FOLLOWING) if role.follows else maturity

    def _welcome(self, migrant: Candidate) -> Steps[None]:
        yield from self._admit(migrant)
        yield from self._cross(migrant, self.population.members[:MATES])

    def _cross(self, child: Candidate, mates: list[Candidate]) -> Steps[None]:
        """A cross that beats both parents replaces the nearer one, or near copies would fill the island."""
        for mate in dict.fromkeys(mates) if self._operators.crossover else ():
            if not child.goal == mate.goal == self.incumbent.aim:
                return
            better = min(child, mate, key=lambda one: one.rank)
            crossed = yield from self._crossed(better, child, mate)
            if crossed and (crossed.goal != better.goal or crossed.rank < better.rank):
                nearer = min(child, mate, key=lambda one: distance(one, crossed))
                yield from self._admit(crossed, instead_of=nearer)
                child = crossed

    def _admit(self, child: Candidate, instead_of: Candidate | None = None) -> Steps[None]:
        before = self.population.members[:1]
        others = [member for member in self.population.members if member is not instead_of]
        child, *members = yield from self.incumbent.refit([child, *others])
        self.population = Population(members)
        self.population.add(child)
        if not before or before[0].goal != child.goal or self.population.best.rank[:2] < before[0].rank[:2]:
            self.last_gain = self._context.work

    def _is_stale(self, ahead: float) -> bool:
        """Later eras get more patience. None ends unless the time left could bring another as far."""
        idle, fruitful = self._context.work - self.last_gain, self.last_gain - self.era_began
        patience = 3 * (1 + self.era) ** 0.25 * self.planner.longest(self._age, ahead)
        return idle > max(fruitful, patience) and ahead > fruitful

    def _begin_era(self) -> Steps[None]:
        self.activity = "restarting"
        winner, *veterans = yield from self.incumbent.refit([self.population.best, *self.veterans.members])
        self.population = Population(veterans)
        self.population.add(winner)
        yield from self._cross(winner, self.population.members[:MATES])
        self.veterans = Population(self.population.members)
        self.era += 1
        if self.era % ERAS_PER_REUNION:  # otherwise the veterans carry on, as the population
            self.population, self.era_began = Population(), self._context.work
        self.plan_era()
        self.last_gain = self._context.work
