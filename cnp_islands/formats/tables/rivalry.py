"""Which readings of a table stay plausible beside the best one."""

from cnp_islands.formats.tables.column_names import Pairing, names_the_row
from cnp_islands.formats.tables.readings import EXACT, FEW_ROWS, FEW_VALUES, FIRST_TWO, NAMED, Reading

MARGIN = 2  # how many times better than any other a reading must score
_MOST_COMPARED = 12


def contenders_among(readings: list[Reading]) -> list[Reading]:
    """The best reading, and then its rivals."""
    if not readings:
        return []
    favourite = max(readings, key=lambda reading: (reading.support, reading.score))
    if favourite.support >= FIRST_TWO or favourite.sharing:
        readings = [r for r in readings if r.support >= favourite.support or not _is_minor(r, favourite)]
    if any(_links_up(r) and not r.may_be_interval and (r.shares_text or r.pairing) for r in readings):
        readings = [r for r in readings if not (r.may_be_interval and r.pairing is Pairing.TWINS)]
    readings = sorted(readings, key=lambda reading: -reading.score)
    further = [r for r in readings[_MOST_COMPARED:] if r.support >= NAMED or r.leads or _links_up(r)]
    readings = readings[:_MOST_COMPARED] + further[:_MOST_COMPARED]
    best, *others = [r for r in readings if not any(_supersedes(o, r) for o in readings)] or readings
    return [best, *(other for other in others if _rivals(other, best))]


def _is_minor(reading: Reading, favourite: Reading) -> bool:
    """A few values, such as lanes or ratings, are no rival to many nodes, unless they keep clear of loops."""
    if _links_up(reading) and (favourite.may_be_interval or len(reading.edges) > 4 * reading.nodes):
        return False
    borrows_an_end = favourite.pairing and not set(reading.ends).isdisjoint(favourite.ends)
    if borrows_an_end and not reading.shares_text and len(reading.shared) <= FEW_VALUES:
        return True
    return 3 * reading.size < favourite.size


def _links_up(reading: Reading) -> bool:
    """Whether the values alone make a good case. A sample of a long table shares fewer than the whole."""
    is_ample = (
        reading.shares_text or 3 * len(reading.shared) >= reading.nodes or len(reading.edges) > FEW_ROWS
    )
    return (
        reading.support >= 1
        and reading.sharing > 0
        and not reading.loops
        and bool(is_ample or reading.pairing)
    )


def _supersedes(reading: Reading, other: Reading) -> bool:
    """Whether the other is the same graph under other labels, or with a few nodes lost or merged."""
    if reading is other or not reading.determines(other):
        return False
    if other.determines(reading):
        # Where no node recurs, or a path is shifted by a column, any two readings look alike.
        is_shifted = reading.first is other.second or reading.second is other.first
        is_telling = not is_shifted and reading.nodes < 2 * len(reading.edges)
        return (is_telling or reading.support >= NAMED) and _preference(reading) > _preference(other)
    as_likely = reading.support >= min(other.support, NAMED) and other.support < EXACT
    return as_likely and reading.sharing > 0 and reading.nodes <= 1.5 * other.nodes


def _preference(reading: Reading) -> tuple[bool, bool, int, float, int]:
    is_expected = reading.support >= FIRST_TWO
    return is_expected, not reading.is_decimal, len(reading.edges), reading.support, -sum(reading.ends)


def _rivals(other: Reading, best: Reading) -> bool:
    if best.sharing and best.support >= max(other.support, NAMED) and best.determines(other):
        return False
    is_apart = set(other.ends).isdisjoint(best.ends)
    is_larger = other.nodes > 2 * best.nodes and best.pairing is not Pairing.EXACT
    if is_apart and _links_up(other) and (is_larger or best.may_be_interval):
        return True
    if other.support >= NAMED:
        return other.support > best.support or 3 * other.sharing >= best.sharing
    if other.leads and best.support < NAMED and not (best.shares_text and best.sharing):
        # Numbers alone do not overturn the custom that the ends come first.
        return not other.is_labelled or not names_the_row(other.first.name or "")
    return MARGIN * other.score > best.score
