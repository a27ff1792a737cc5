"""Which two columns are the ends of an edge: the pair with the most points, if it is clearly ahead."""

import re
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from cnp_islands.formats.tables.column_names import paired_names, simplified
from cnp_islands.formats.tables.columns import Column, Kind
from cnp_islands.formats.tables.readings import Reading

MARGIN = 2  # by which the best pair must beat every other
HANDFUL, CLEARLY_MORE = 3, 0.25  # shared values; and their share of all
CATEGORIES = 5  # so few values, such as phases or voltages, overlap as a matter of course
LEAST_IF_ALONE = -4  # among several, the best needs more than 0
_MOST_COLUMNS, _MOST_COMPARED = 60, 30
_NUMBERING = re.compile(r"(?:v|x|var|col|column|field|_c)?[ _.]?\d+", re.IGNORECASE)


class Choice(NamedTuple):
    ends: tuple[int, int] | None
    candidates: list[tuple[int, int]]  # the best first
    has_edges: bool = True
    expected: bool = False  # the ends are those that the names or the position suggested
    lists_neighbours: bool = False


def choose_ends(names: Sequence[str] | None, rows: Sequence[Sequence[str]], filled: Sequence[int]) -> Choice:
    """Judge the columns that are `filled` from a sample of the rows."""
    titles = _titles(names or [])
    columns = [Column.of(position, titles.get(position), rows) for position in filled[:_MOST_COLUMNS]]
    paired = paired_names([titles.get(position, "") for position in range(len(names or []))])
    leading = [column for column in columns if column.name != ""][:2]  # pandas and R put row numbers first
    readings = []
    for pair in combinations(columns, 2):
        first, second = pair[::-1] if (pair[1].position, pair[0].position) in paired else pair
        is_paired = (first.position, second.position) in paired
        readings.append(Reading(first, second, is_paired, leads=[first, second] == leading))
    if not (readings := [reading for reading in readings if _may_be_nodes(reading, len(columns))]):
        return Choice(None, [], has_edges=False)
    best, *others = _ranking(readings)
    rivals = [other.ends for other in others if _rivals(other, best)]
    is_numbered_list = len(columns) > 2 and best.for_place < 0 and not best.shared
    has_edges = best.points > (0 if others else LEAST_IF_ALONE) and not is_numbered_list
    is_list = _lists_neighbours(best, columns)
    is_clear = has_edges and not (rivals or is_list or _lacks_its_target(best))
    is_outdone = not best.shared and any(other.for_values > 0 for other in others)
    is_expected = (best.is_sure or best.leads) and not is_outdone
    candidates = [best.ends, *rivals] if best.points > LEAST_IF_ALONE else []
    return Choice(best.ends if is_clear else None, candidates, has_edges, is_expected, is_list)


def _titles(names: Sequence[str]) -> dict[int, str]:
    """The names that say something, as V1 and V2 do not. Nor do a leading x and y."""
    given = [name for name in names if name]
    if all(map(_NUMBERING.fullmatch, given)):
        return {position: name for position, name in enumerate(names) if not name}
    unknowns = given[:2] if list(map(simplified, given[:2])) == ["x", "y"] else []
    return {position: "?" if name in unknowns else name for position, name in enumerate(names)}


def _may_be_nodes(reading: Reading, width: int) -> bool:
    """Labels may look like decimals, or in a table of two columns like anything, but then they are shared."""
    kinds = {reading.first.kind, reading.second.kind}
    if reading.first.is_named_measure or reading.second.is_named_measure:
        return False
    if kinds <= {Kind.WHOLE, Kind.TEXT} or (width == 2 and (reading.shared or len(reading.edges) < 2)):
        return True
    is_expected = reading.is_paired if width == 2 else reading.shared and (reading.is_paired or reading.leads)
    return kinds == {Kind.MEASUREMENT} and bool(is_expected)


def _ranking(readings: list[Reading]) -> list[Reading]:
    """The best first, without those that part a named pair or that another explains."""
    taken = {end for r in readings if r.is_paired and (r.shared or r.are_numbers) for end in r.ends}
    readings = [reading for reading in readings if reading.is_paired or taken.isdisjoint(reading.ends)]
    readings = sorted(readings, key=lambda reading: -reading.points)[:_MOST_COMPARED]
    return [r for r in readings if not any(_outranks(other, r) and other.explains(r) for other in readings)]


def _outranks(one: Reading, other: Reading) -> bool:
    """Where both are named as pairs, such as two kinds of id, the first will do."""
    if _rank(one) != _rank(other):
        return _rank(one) > _rank(other)
    return one.is_paired and other.is_paired and min(one.ends) < min(other.ends)


def _rank(reading: Reading) -> tuple[int, ...]:
    """Of two pairs that make the same graph, the labels are those of sure names, or else of custom."""
    is_sure = reading.is_sure
    by_custom = reading.leads and (is_sure or reading.first.name is None)
    return not reading.is_decimal, reading.nodes, is_sure, is_sure and reading.are_numbers, by_custom


def _rivals(other: Reading, best: Reading) -> bool:
    """Within the margin; or, unless both names and values vouch for the best, ahead of it in some way."""
    if other.points + MARGIN >= best.points:
        return True
    if best.is_sure and best.shared:
        return False
    is_custom = other.leads and other.first.name is None and other.shared > 0 and not best.shares_names
    return is_custom or other.explains(best) or _shares_more(other, best) or _is_cleaner(other, best)


def _is_cleaner(other: Reading, best: Reading) -> bool:
    """A column with a value for each row cannot repeat itself, so beside one a single flaw says nothing."""
    is_near = other.for_values > max(1, best.for_values - MARGIN) and other.shared >= HANDFUL
    is_near |= best.nodes <= CATEGORIES < other.nodes and other.for_values > 0
    return is_near and other.for_place >= 0 and other.flaws == 0 and best.flaws > bool(other.keys)


def _shares_more(other: Reading, best: Reading) -> bool:
    """Clearly more. Row numbers share with any small number, so they count only if the best has them too."""
    if best.in_lockstep and not other.in_lockstep and other.for_place >= 0 and other.for_values > 0.5:
        return True
    if other.for_values < 0 or other.shared <= best.shared + HANDFUL:
        return False
    if other.for_place < 0:
        return not best.shared and other.keys <= best.keys
    is_ahead = other.for_values > best.for_values + MARGIN or other.overlap > best.overlap + CLEARLY_MORE
    return other.for_values > 1 and (is_ahead or not best.shared)


def _lists_neighbours(reading: Reading, columns: list[Column]) -> bool:
    """Whether a further column holds the same names, as the rows of an adjacency list do."""
    nodes = reading.first.values | reading.second.values
    return not reading.is_paired and any(
        column.kind is Kind.TEXT
        and column.cells not in (reading.first.cells, reading.second.cells)
        and len(column.values.keys() & nodes) >= max(2, len(column.values) / 3)
        for column in columns
    )


def _lacks_its_target(reading: Reading) -> bool:
    """Whether the header has a source but no target, and nothing shows that the other column is one."""
    names = {simplified(reading.first.name or ""), simplified(reading.second.name or "")}
    is_unproved = not reading.is_paired and not reading.shared and len(reading.edges) > 2
    return is_unproved and not names.isdisjoint(("source", "from", "src"))
