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
FEW_VALUES, FEW_ROWS = 12, 500


@dataclass(frozen=True, eq=False)
class Reading:
    first: Column
    second: Column
    pairing: Pairing | None
    leads: bool  # the first two columns, where custom puts the ends

    @property
    def is_labelled(self) -> bool:
        return any(column.name for column in self.columns)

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
        if not (self.shares_text or self.pairing or self.leads) and self._overlaps_by_chance:
            return 0
        beyond_chance = max(0, len(self.shared) - (1 if self.shares_text else 2))
        return beyond_chance * (2 if beyond_chance and not self.loops else 1)

    @property
    def _overlaps_by_chance(self) -> bool:
        """As ids do with small weights."""
        if self.loops:
            return len(self.shared) <= FEW_VALUES
        return len(self.edges) < FEW_ROWS and 5 * len(self.shared) < self.nodes

    @cached_property
    def shares_text(self) -> bool:
        kinds = self.first.kind, self.second.kind
        return Kind.TEXT in kinds and 2 * sum(not is_number(v) for v in self.shared) > len(self.shared)

    @property
    def is_decimal(self) -> bool:
        return self.first.kind is self.second.kind is Kind.MEASUREMENT

    @property
    def measures(self) -> int:
        """How many are numbers under a name like length. Leading x and y may be any two things."""
        if self.leads and [simplified(column.name or "") for column in self.columns] == ["x", "y"]:
            return 0
        return sum(
            column.kind is Kind.WHOLE and names_a_measure(column.name or "") for column in self.columns
        )

    @cached_property
    def can_be_nodes(self) -> bool:
        kinds = {self.first.kind, self.second.kind}
        if self.is_decimal:  # labels like 1.2, if all else speaks for that
            is_placed = (self.pairing or self.leads) and not names_a_measure(self.first.name or "")
            return bool(is_placed and self.shared and not self.may_be_interval)
        if self.pairing is not Pairing.EXACT and self.measures:
            return False
        if not self.pairing and self._names_the_row and self._has_row_numbers:
            return False
        is_flags = self.nodes <= 2 < len(self.edges) and self.first.kind is Kind.WHOLE
        return kinds <= {Kind.WHOLE, Kind.TEXT} and not (is_flags and self.loops)

    @cached_property
    def support(self) -> float:
        """How likely the two are the ends before their values are compared."""
        if self.pairing is Pairing.EXACT:
            return NAMED if self.may_be_interval else EXACT
        if any(column.name and names_a_description(column.name) for column in self.columns):
            return UNLIKELY
        if self.shared and self.loops > max(1, len(self.edges) / 5) and self.is_labelled:
            return 2 * UNLIKELY  # two properties of the ends, which are often alike
        if self.is_decimal:
            return 1
        if self.pairing:
            by_id = self.pairing is Pairing.DIRECTED and simplified(self.first.name or "").endswith("id")
            return NAMED_IDS if by_id else NAMED
        if self._names_the_row:
            return UNLIKELY
        by_position = FIRST_TWO if self.leads and not self.is_labelled else 1
        return by_position * (UNLIKELY if self._has_row_numbers else 1)

    @property
    def _names_the_row(self) -> bool:
        return any(column.name is not None and names_the_row(column.name) for column in self.columns)

    @cached_property
    def _has_row_numbers(self) -> bool:
        """Or times in order. But the leaves of a star count up too, as do a path and a tree's children."""
        first, second = self.columns
        is_first, is_second = first.numbers_rows(second), second.numbers_rows(first)
        if not self.leads:
            return is_first or is_second
        if not is_first and not is_second:
            are_numbers = first.kind is second.kind is Kind.WHOLE
            return are_numbers and first.rises and len(first.values) > 1 and first.scale > 10 * second.scale
        children, parents = (first, second) if is_first else (second, first)
        if parents.kind is not Kind.WHOLE or (children is first and not self.shared):
            return children is first
        rows = zip(children.cells, parents.cells, strict=True)
        is_tree = all((len(child), child) > (len(parent), parent) for child, parent in rows)
        # Edges in order of their source, after their own number, look like such a tree too.
        return len(self.edges) > 4 and (not is_tree or (children is first and parents.rises))

    @property
    def score(self) -> float:
        return self.support * (1 + self.sharing * (TEXT_WEIGHT if self.shares_text else 1))

    def determines(self, other: "Reading") -> bool:
        """Whether the other columns only say something about these nodes, such as their names or zones."""
        own, others = self.first.cells + self.second.cells, other.first.cells + other.second.cells
        distinct = len(set(own))
        return len(set(zip(own, others, strict=True))) - distinct <= (len(own) - distinct) // 20

    @cached_property
    def may_be_interval(self) -> bool:
        """From and to may be years or distances along a road, and then every row runs upwards."""
        if not self.pairing or not re.fullmatch(r"from|start|begin", simplified(self.first.name or "")):
            return False
        numbers = [[float(cell.replace(",", ".")) for cell in edge if is_number(cell)] for edge in self.edges]
        return all(len(pair) == 2 and pair[0] <= pair[1] for pair in numbers)
