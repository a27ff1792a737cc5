"""One way to read a table: two of its columns as the ends of an edge, and how much speaks for that."""

import re
from dataclasses import dataclass
from functools import cached_property

from cnp_islands.formats.tables.cells import is_number
from cnp_islands.formats.tables.column_names import (
    Pairing,
    names_a_description,
    names_a_measure,
    names_the_row,
    simplified,
)
from cnp_islands.formats.tables.columns import Column, Kind

# What a reading's score is multiplied by. From NAMED up, the header has called the two columns a pair.
EXACT, NAMED_IDS, NAMED, FIRST_TWO, UNLIKELY = 8.0, 7.0, 6.0, 3.0, 1 / 8
TEXT_WEIGHT = 4  # numbers coincide by chance, and names seldom do
_INTERVAL = re.compile(r"start|begin")


@dataclass(frozen=True, eq=False)
class Reading:
    first: Column
    second: Column
    pairing: Pairing | None
    leads: bool  # the first two columns of a table whose header, if any, only numbers them

    @property
    def ends(self) -> tuple[int, int]:
        return self.first.position, self.second.position

    @property
    def columns(self) -> tuple[Column, Column]:
        return self.first, self.second

    @cached_property
    def edges(self) -> list[tuple[str, str]]:
        return [(a, b) for a, b in zip(self.first.cells, self.second.cells, strict=True) if a and b]

    @cached_property
    def loops(self) -> int:
        return sum(a == b for a, b in self.edges)

    @cached_property
    def nodes(self) -> int:
        return len(self.first.values | self.second.values)

    @property
    def is_matching(self) -> bool:
        """Whether no value recurs, as with a node and its name."""
        return self.nodes == 2 * len(self.edges) > 4

    @property
    def size(self) -> int:
        return 0 if self.is_matching else min(len(self.first.values), len(self.second.values))

    @cached_property
    def shared(self) -> set[str]:
        """The values that are at the start of one edge and the end of another."""
        both = self.first.values.keys() & self.second.values.keys()
        if both and self.loops:
            return {a for a, b in self.edges if a != b} & {b for a, b in self.edges if a != b}
        return both

    @cached_property
    def sharing(self) -> int:
        """Shared values beyond chance. Columns that only happen to overlap also happen to make loops."""
        small, large = sorted(column.scale for column in self.columns)
        if self.first.kind is self.second.kind is Kind.WHOLE and large > 10 * small:
            return 0
        beyond_chance = max(0, len(self.shared) - (1 if self.shares_text else 2))
        return beyond_chance * (2 if beyond_chance and not self.loops else 1)

    @cached_property
    def shares_text(self) -> bool:
        kinds = self.first.kind, self.second.kind
        return Kind.TEXT in kinds and 2 * sum(not is_number(v) for v in self.shared) > len(self.shared)

    @cached_property
    def can_be_nodes(self) -> bool:
        kinds = {self.first.kind, self.second.kind}
        if kinds == {Kind.MEASUREMENT} and self.pairing is Pairing.EXACT:
            return bool(self.shared) and not self._is_interval  # labels like 1.2
        if self.pairing is not Pairing.EXACT and any(map(is_measure, self.columns)):
            return False
        is_flags = self.nodes <= 2 < len(self.edges) and self.first.kind is Kind.WHOLE
        return kinds <= {Kind.WHOLE, Kind.TEXT} and not (is_flags and self.loops)

    @cached_property
    def support(self) -> float:
        """How likely the two are the ends before their values are compared."""
        if self.pairing is Pairing.EXACT:
            return NAMED if self._is_interval else EXACT
        if any(column.name and names_a_description(column.name) for column in self.columns):
            return UNLIKELY
        if self.shared and self.loops > max(1, len(self.edges) / 5) and not self.leads:
            return 2 * UNLIKELY  # two properties of the ends, which are often alike
        if self.pairing:
            if self._is_interval and _INTERVAL.fullmatch(simplified(self.first.name or "")):
                return 4 * UNLIKELY
            by_id = self.pairing is Pairing.DIRECTED and simplified(self.first.name or "").endswith("id")
            return NAMED_IDS if by_id else NAMED
        if any(column.name is not None and names_the_row(column.name) for column in self.columns):
            return UNLIKELY
        # Both ends of a path count up, and any end of a few edges may.
        one_counts = self.first.counts_rows != self.second.counts_rows
        is_row_number = one_counts and (len(self.edges) > 4 or not self.shared)
        return (FIRST_TWO if self.leads else 1) * (UNLIKELY if is_row_number else 1)

    @property
    def score(self) -> float:
        return self.support * (1 + self.sharing * (TEXT_WEIGHT if self.shares_text else 1))

    def determines(self, other: "Reading") -> bool:
        """Whether the other columns only say something about these nodes, such as their names or zones."""
        own, others = self.first.cells + self.second.cells, other.first.cells + other.second.cells
        distinct = len(set(own))
        return len(set(zip(own, others, strict=True))) - distinct <= (len(own) - distinct) // 20

    @cached_property
    def _is_interval(self) -> bool:
        """From and to may be years or distances along a road, and then every row runs upwards."""
        if not re.fullmatch(r"from|start|begin", simplified(self.first.name or "")):
            return False
        numbers = [[float(cell.replace(",", ".")) for cell in edge if is_number(cell)] for edge in self.edges]
        return all(len(pair) == 2 and pair[0] <= pair[1] for pair in numbers)


def is_measure(column: Column) -> bool:
    """Numbers under a name like length. A table that opens with x and y may mean any two things."""
    name = column.name or ""
    is_variable = simplified(name) == "xy"[column.position : column.position + 1]
    return column.kind is Kind.WHOLE and names_a_measure(name) and not is_variable
