"""One way to read a table: two of its columns as the ends of an edge, and the points that this earns."""

from dataclasses import dataclass
from functools import cached_property

from cnp_islands.formats.tables.column_names import names_a_description, names_ends, opens_a_span
from cnp_islands.formats.tables.columns import Column, Kind

# docs/tables.md has these in a table.
SHARED_NUMBERS, SHARED_NAMES, ANY_SHARED_NAME, LOOPS, DECIMALS = 6, 9, 3, -10, -4
NAMED_ENDS, NAMED_PAIR, SPAN, DESCRIPTION = 8, 4, -6, -3
FIRST_TWO, FIRST_TWO_UNLIKE, FIRST_TWO_IN_DOUBT, ROW_NUMBERS = 5, 4, 2, -3


@dataclass(frozen=True, eq=False)
class Reading:
    first: Column
    second: Column
    is_paired: bool  # by names like from and to
    leads: bool  # the first two columns, where custom puts the ends

    @cached_property
    def points(self) -> float:
        return self.for_values + self.for_names + self.for_place

    @cached_property
    def for_values(self) -> float:
        """The ends of edges share many values, yet seldom have the same one in a row."""
        loops = sum(a == b != "" for a, b in zip(self.first.cells, self.second.cells, strict=True))
        share = min(1, 2 * self.overlap)
        if self.for_place < 0 and (self.first.counts or self.second.counts):
            sharing = 0.0  # a counter meets every small number
        elif self.shares_names:
            sharing = (SHARED_NAMES * share + ANY_SHARED_NAME) / (2 if loops > self.leads else 1)
        else:  # numbers that overlap by chance also make loops by chance
            sharing = SHARED_NUMBERS * share * (self._is_alike and (self.leads or not loops))
        loop_rate = max(0, loops - self.leads) / max(self.nodes, len(self.first.cells) / 5)
        return sharing + LOOPS * min(1, loop_rate) + DECIMALS * self.is_decimal

    @cached_property
    def for_names(self) -> int:
        first, second = self.first.name or "", self.second.name or ""
        if not self.is_paired or names_a_description(first):
            return DESCRIPTION * (self.first.is_description + self.second.is_description)
        is_span = opens_a_span(first) and self._runs_one_way
        return (NAMED_ENDS if names_ends(first, second) else NAMED_PAIR) + SPAN * is_span

    @property
    def is_sure(self) -> bool:
        """Whether the names mean nodes."""
        return self.for_names == NAMED_ENDS

    @cached_property
    def for_place(self) -> int:
        first, second = self.first, self.second
        if not self.is_paired and self._has_row_numbers:
            return ROW_NUMBERS
        is_clock = first.rises and first.scale > 10 * second.scale > 10
        if first.name or second.name or is_clock:
            return FIRST_TWO_IN_DOUBT * self.leads
        return (FIRST_TWO if self._is_alike else FIRST_TWO_UNLIKE) * self.leads

    def explains(self, other: "Reading") -> bool:
        """Whether the other two columns only say something about these nodes, such as names or zones."""
        # Where values seldom recur, they would fit anything.
        is_telling = 4 * len(self.edges) >= 3 * self.nodes or other.nodes >= 0.9 * self.nodes
        is_telling &= 2 * self.shared >= other.shared and (self.shared > 0 or self.is_paired or not self.keys)
        if not is_telling or self.for_names < 0 or {*self.ends} & {*other.ends}:
            return False
        own, one, two = self.first.cells + self.second.cells, other.first.cells, other.second.cells
        distinct = len(set(own))
        fewest = min(len(set(zip(own, cells, strict=True))) for cells in (one + two, two + one))
        return fewest - distinct <= (len(own) - distinct) // 20

    @property
    def ends(self) -> tuple[int, int]:
        return self.first.position, self.second.position

    @cached_property
    def edges(self) -> list[tuple[str, str]]:
        pairs = zip(self.first.cells, self.second.cells, strict=True)
        return [(a, b) for a, b in pairs if a and b and a != b]

    @cached_property
    def nodes(self) -> int:
        return max(1, len(self.first.values | self.second.values))

    @cached_property
    def shared(self) -> int:
        """How many values are at the start of one edge and the end of another."""
        return len({a for a, _ in self.edges} & {b for _, b in self.edges})

    @cached_property
    def overlap(self) -> float:
        """The share of the values that are shared. The 6 keeps a handful from earning much."""
        return self.shared / (self.nodes + 6) / (6 if self.in_lockstep else 1)

    @cached_property
    def flaws(self) -> int:
        """The rows that are loops, or repeat another. Columns that overlap by chance have both."""
        rows = sum(bool(a and b) for a, b in zip(self.first.cells, self.second.cells, strict=True))
        return rows - len(set(self.edges))

    @property
    def keys(self) -> set[int]:
        return {column.position for column in (self.first, self.second) if column.is_key}

    @property
    def shares_names(self) -> bool:
        return self.first.kind is self.second.kind is Kind.TEXT and self.shared > 0

    @property
    def are_numbers(self) -> bool:
        return self.first.kind is self.second.kind is Kind.WHOLE

    @property
    def is_decimal(self) -> bool:
        return self.first.kind is Kind.MEASUREMENT

    @property
    def _is_alike(self) -> bool:
        """Whether both hold the same kind of value, and numbers of about the same size."""
        small, large = sorted((self.first.scale, self.second.scale))
        return large <= 10 * small if self.first.kind is self.second.kind else self.shared > 0

    @property
    def _has_row_numbers(self) -> bool:
        """A value for each row, unless the two columns make a path or a tree of them."""
        key, other = (self.first, self.second) if self.first.is_key else (self.second, self.first)
        if not key.is_key or (self.leads and self.shared >= len(key.cells) - 1):
            return False
        descends = len(self.edges) >= len(key.cells) - self.leads and (
            self._runs_one_way or not self.are_numbers
        )
        if self.leads and key is self.second:
            return self.are_numbers and not descends
        # Numbered edges in order of their source look like a tree too.
        is_numbered = other.rises and key.rises
        return not descends or self.shared < max(not self.leads, len(other.values) - 1) or is_numbered

    @property
    def in_lockstep(self) -> bool:
        """Two counters, or the bounds of equal spans, share their values as a matter of course."""
        return self.are_numbers and len({float(a) - float(b) for a, b in self.edges}) == 1

    @cached_property
    def _runs_one_way(self) -> bool:
        return self.are_numbers and len({float(a) < float(b) for a, b in self.edges}) == 1
