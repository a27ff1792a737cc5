"""Which two columns are the ends of an edge. The values decide; names and position only support them."""

import re
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from cnp_islands.formats.tables.column_names import (
    Pairing,
    names_a_description,
    names_nodes,
    names_the_row,
    paired_names,
    simplified,
)
from cnp_islands.formats.tables.columns import Column, Kind
from cnp_islands.formats.tables.readings import FIRST_TWO, NAMED, Reading
from cnp_islands.formats.tables.rivalry import contenders_among

_MOST_COLUMNS = 60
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
    if names and all(_NUMBERING.fullmatch(name) for name in names if name):
        titles: list[str | None] = [None if name else "" for name in names]  # V1 and V2 say nothing
    else:
        titles = list(names or ())
    columns = [
        Column.of(
            position,
            titles[position] if position < len(titles) else None,
            (cells[position] if position < len(cells) else "" for cells in rows),
        )
        for position in filled[:_MOST_COLUMNS]
    ]
    readings = _readings(columns, paired_names([title or "" for title in titles]))
    if len(readings) == 1:
        candidates = [readings[0].ends] if _may_stand_alone(readings[0]) else []
        return Choice(candidates, doubtful=_lacks_its_partner(readings[0]), expected=True)
    contenders = contenders_among([r for r in readings if r.can_be_nodes and r.edges])
    if not contenders or _has_no_case(best := contenders[0]):
        return Choice([])
    doubtful = _lacks_its_partner(best) or (
        best.support < NAMED and any(_holds_nodes(c, best) for c in columns)
    )
    return Choice([reading.ends for reading in contenders], doubtful, expected=best.support >= FIRST_TWO)


def _readings(columns: list[Column], pairings: Mapping[tuple[int, int], Pairing]) -> list[Reading]:
    leading = [column for column in columns if column.name != ""][:2]  # pandas and R put row numbers first
    readings = []
    for first, second in combinations(columns, 2):
        if (second.position, first.position) in pairings:
            first, second = second, first
        pairing = pairings.get((first.position, second.position))
        readings.append(Reading(first, second, pairing, [first, second] == leading))
    return readings


def _may_stand_alone(reading: Reading) -> bool:
    """The only two columns are the ends, unless they are plainly a node and something about it."""
    if reading.edges and reading.measures == 1:
        return False
    if reading.shared or reading.loops or len(reading.edges) < 2:
        return True
    if not reading.can_be_nodes:
        return reading.pairing is not None and reading.first.kind is reading.second.kind is not Kind.TIME
    first, second = (column.name or "" for column in reading.columns)
    describes = names_nodes(first) or (second and (names_the_row(second) or names_a_description(second)))
    return reading.pairing is not None or not (describes and len(reading.first.values) == len(reading.edges))


def _lacks_its_partner(reading: Reading) -> bool:
    """Whether the header has a source but no target, and nothing shows that the other column is one."""
    opens = any(simplified(column.name or "") in ("source", "from", "src") for column in reading.columns)
    return opens and not reading.pairing and not reading.shared and len(reading.edges) > 2


def _has_no_case(reading: Reading) -> bool:
    """Whether the best reading is merely the least bad, as in a table of nodes."""
    if reading.shared or (reading.leads and not reading.is_labelled):
        return False
    return reading.support < 1 or (reading.support < NAMED and reading.is_matching)


def _holds_nodes(column: Column, reading: Reading) -> bool:
    """Whether a further column lists the same nodes, as the rows of an adjacency list do."""
    if column in reading.columns or column.kind is not Kind.TEXT:
        return False
    if any(column.cells == end.cells for end in reading.columns):
        return False
    known = sum(value in reading.first.values or value in reading.second.values for value in column.values)
    return known > 1 and 3 * known >= len(column.values)
