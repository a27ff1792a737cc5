"""Which two columns are the ends of an edge. The values decide; names and position only support them."""

import re
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from cnp_islands.formats.tables.column_names import Pairing, names_a_description, names_the_row, paired_names
from cnp_islands.formats.tables.columns import Column, Kind
from cnp_islands.formats.tables.readings import FIRST_TWO, NAMED, Reading, is_measure

MARGIN = 2  # how many times better than any other a reading must score
MOST_COLUMNS, MOST_CANDIDATES = 60, 12
_NUMBERING = re.compile(r"(?:v|x|var|col|column|field|_c)?[ _.]?\d+", re.IGNORECASE)


class Choice(NamedTuple):
    """One candidate is the answer, unless `doubtful`; with none, the table holds no edges."""

    candidates: list[tuple[int, int]]
    doubtful: bool = False
    expected: bool = False  # it is what the names or the position suggested

    @property
    def ends(self) -> tuple[int, int] | None:
        return self.candidates[0] if len(self.candidates) == 1 and not self.doubtful else None


def choose_ends(names: Sequence[str] | None, rows: Sequence[Sequence[str]], filled: Sequence[int]) -> Choice:
    """Judge the columns that are `filled` from a sample of the rows."""
    columns = [
        Column.of(
            position,
            None if names is None or position >= len(names) else names[position],
            (cells[position] if position < len(cells) else "" for cells in rows),
        )
        for position in filled[:MOST_COLUMNS]
    ]
    readings = _readings(columns, names or ())
    if len(readings) == 1:
        return Choice([readings[0].ends] if _may_stand_alone(readings[0]) else [], expected=True)
    possible = [reading for reading in readings if reading.can_be_nodes and reading.edges]
    if not possible:  # labels like 1.2 beside weights
        alike = [r.ends for r in readings if r.leads and r.shared and r.first.kind is Kind.MEASUREMENT]
        return Choice(alike, expected=True)

    favourite = max(possible, key=lambda reading: (reading.support, reading.score))
    if favourite.support >= FIRST_TWO or favourite.sharing:
        # A few values, such as lanes or ratings, are no rival to many nodes.
        possible = [r for r in possible if 3 * r.size >= favourite.size or r.support >= favourite.support]
    if any(r.support >= 1 and r.sharing and not r.loops for r in possible):
        possible = [r for r in possible if r.support >= 1 or r.leads]
    possible = sorted(possible, key=lambda reading: -reading.score)
    possible = possible[:MOST_CANDIDATES] + [r for r in possible[MOST_CANDIDATES:] if r.support >= NAMED]
    best, *others = [r for r in possible if not any(_supersedes(o, r) for o in possible)] or possible
    rivals = [other for other in others if _rivals(other, best)]
    if best.support < 1 and not best.shared:
        return Choice([])
    if not best.shared and best.support < FIRST_TWO and best.is_matching:
        return Choice([])
    doubtful = best.support < NAMED and any(_holds_nodes(column, best) for column in columns)
    candidates = [reading.ends for reading in (best, *rivals)]
    return Choice(candidates, doubtful, expected=best.support >= FIRST_TWO)


def _readings(columns: list[Column], names: Sequence[str]) -> list[Reading]:
    named = [column for column in columns if column.name != ""]  # pandas and R put row numbers first
    if len(named) > 1 and all(_NUMBERING.fullmatch(column.name or "0") for column in named):
        names, leading = (), named[:2]
    else:
        leading = []
    pairings = paired_names(names)
    readings = []
    for first, second in combinations(columns, 2):
        if (second.position, first.position) in pairings:
            first, second = second, first
        pairing = pairings.get((first.position, second.position))
        readings.append(Reading(first, second, pairing, leads=[first, second] == leading))
    return readings


def _may_stand_alone(reading: Reading) -> bool:
    """The only two columns are the ends, unless they are plainly a node and something about it."""
    if reading.shared or reading.loops or len(reading.edges) < 2:
        return reading.sharing > 0 or sum(map(is_measure, reading.columns)) != 1 or not reading.edges
    if not reading.can_be_nodes:
        return reading.pairing is not None and reading.first.kind is reading.second.kind is not Kind.TIME
    name = reading.second.name
    describes = bool(name and (names_the_row(name) or names_a_description(name)))
    return reading.pairing is not None or not (describes and len(reading.first.values) == len(reading.edges))


def _supersedes(reading: Reading, other: Reading) -> bool:
    """Whether the other is the same graph under other labels, or with a few nodes lost or merged."""
    if reading is other or not reading.determines(other):
        return False
    if other.determines(reading):
        # Where no node recurs, or a path is shifted by a column, any two readings look alike.
        is_shifted = reading.first is other.second or reading.second is other.first
        is_telling = not is_shifted and reading.nodes < 2 * len(reading.edges)
        return (is_telling or reading.support >= NAMED) and _preference(reading) > _preference(other)
    as_likely = reading.support >= min(other.support, NAMED) and other.support <= NAMED + 1
    return as_likely and reading.sharing > 0 and reading.nodes <= 1.5 * other.nodes


def _preference(reading: Reading) -> tuple[bool, int, float, int]:
    return reading.support >= FIRST_TWO, len(reading.edges), reading.support, -sum(reading.ends)


def _rivals(other: Reading, best: Reading) -> bool:
    if best.sharing and best.support >= max(other.support, NAMED) and best.determines(other):
        return False
    if other.support >= NAMED:
        return other.support > best.support or 3 * other.sharing >= best.sharing
    if other.leads and not (best.shares_text and best.sharing):
        return True  # numbers alone do not overturn the custom that the ends come first
    # Many values that link up are not outweighed by a few under likelier names.
    is_larger = other.nodes > 2 * best.nodes and not other.loops and best.pairing is Pairing.TWINS
    if other.support >= 1 and other.sharing and (is_larger or best.support < 1):
        return True
    return MARGIN * other.score > best.score


def _holds_nodes(column: Column, reading: Reading) -> bool:
    """Whether a further column lists the same nodes, as the rows of an adjacency list do."""
    if column in reading.columns or column.kind is not Kind.TEXT:
        return False
    if any(column.cells == end.cells for end in reading.columns):
        return False
    known = sum(value in reading.first.values or value in reading.second.values for value in column.values)
    return known > 1 and 3 * known >= len(column.values)
