"""What kind of values a column holds."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import islice, pairwise

from cnp_islands.formats.tables.cells import SHEET_ERRORS, is_number
from cnp_islands.formats.tables.column_names import (
    names_a_description,
    names_a_measure,
    names_nodes,
    names_the_row,
)

# A mark stands for a missing value wherever it is. A word may also be a name: NA is Namibia, and a gene.
MISSING_MARKS = frozenset(
    ("", "-", "--", "---", "\u2013", "\u2014", "?", "N/A", "n/a", "<NA>", "\\N", *SHEET_ERRORS)
)
MISSING_WORDS = frozenset(
    ("NA", "NaN", "nan", "NULL", "null", "None", "none", "unknown", "Unknown", "UNKNOWN", "missing", ".")
)
MISSING = MISSING_MARKS | MISSING_WORDS
TRUTH = {"true": True, "false": False, "yes": True, "no": False}

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = (
    r"\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:19|20)\d\d|\d\d?/\d\d?/\d\d|(?:19|20)\d\d-[01]\d"
    rf"|\d\d?[- .]*{_MONTH}[- ,]*\d{{2,4}}|{_MONTH} \d\d?,? \d{{4}}"
)
_CLOCK = r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m|z|utc|[-+]\d\d:?\d\d)?"
is_time = re.compile(rf"(?:{_DATE})(?:[T ,]+{_CLOCK})?|{_CLOCK}", re.IGNORECASE).fullmatch
is_footer = re.compile(r"(?:grand )?totals?:?|sum|(?:source|note)s?: .*", re.IGNORECASE).fullmatch
_is_whole = re.compile(r"[-+]?\d+").fullmatch
_FLOAT_ID = re.compile(r"\d{1,15}\.0+|\d\.\d+e\+(?:0\d|1[0-4])")
_is_quantity = re.compile(
    r"[$€£]?[-+]?\d[\d.,' ]*(?:%| ?[$€£]| (?:k?m|mi|k?V|M?W|MVA|min|[hs]))|[$€£] ?\d[\d.,]*"
    r"|\d{1,3}(?:,\d{3})+\.\d+|\d{1,3}(?:[. ]\d{3})+,\d+|-?inf|\{.*\}|'?(?:SRID=\d+;)?[A-Z]{5,} ?\([-\d(].*"
).fullmatch


class Kind(Enum):
    WHOLE = auto()
    TEXT = auto()
    MEASUREMENT = auto()  # decimals, amounts with a unit, shapes and flags
    TIME = auto()


def without_point(cell: str) -> str:
    """pandas and NumPy write whole numbers as floats: 12.0, or 1.2e+01."""
    return str(int(float(cell))) if _FLOAT_ID.fullmatch(cell) and float(cell).is_integer() else cell


@dataclass(frozen=True, eq=False)
class Column:
    position: int
    name: str | None
    cells: list[str]  # empty where a value is missing

    @classmethod
    def of(cls, position: int, name: str | None, rows: Iterable[Sequence[str]]) -> "Column":
        cells = (row[position] if position < len(row) else "" for row in rows)
        known = ("" if cell in MISSING else without_point(cell) if "." in cell else cell for cell in cells)
        return cls(position, name, list(known))

    @cached_property
    def values(self) -> dict[str, None]:
        return dict.fromkeys(filter(None, self.cells))

    @cached_property
    def kind(self) -> Kind:
        if all(map(_is_whole, self.values)):
            return Kind.WHOLE
        values = list(islice(self.values, 300))
        if sum(bool(is_time(value)) for value in values) >= 0.8 * len(values):
            return Kind.TIME
        if all(value.lower() in TRUTH for value in values):
            return Kind.MEASUREMENT
        amounts = [value for value in values if is_number(value) or _is_quantity(value)]
        # Labels like 1e3 and 7.0 among whole numbers make no column of measurements.
        is_measured = len(amounts) >= 0.8 * len(values) and not all(map(_is_whole, amounts))
        return Kind.MEASUREMENT if is_measured else Kind.TEXT

    @cached_property
    def scale(self) -> float:
        """The size of the larger whole numbers, outliers aside."""
        sizes = sorted(abs(float(value)) for value in self.values) if self.kind is Kind.WHOLE else []
        return 1 + sizes[len(sizes) * 9 // 10] if sizes else 1

    @cached_property
    def is_named_measure(self) -> bool:
        return self.kind is not Kind.TEXT and names_a_measure(self.name or "")

    @cached_property
    def is_key(self) -> bool:
        """Whether each row has a value of its own, and not just by chance."""
        if not len(self.values) == len(self.cells) > 2:
            return False
        return self._is_named_id or len(self.cells) > 11 or self.counts

    @cached_property
    def counts(self) -> bool:
        return set(self._steps) == {1}

    @cached_property
    def is_description(self) -> bool:
        return names_a_description(self.name or "") or (self._is_named_id and self.is_key)

    @property
    def _is_named_id(self) -> bool:
        return self.name is not None and (names_nodes(self.name) or names_the_row(self.name))

    @property
    def rises(self) -> bool:
        return len(self.values) > 1 and min(self._steps, default=-1) >= 0

    @cached_property
    def _steps(self) -> list[float]:
        numbers = map(float, filter(None, self.cells)) if self.kind is Kind.WHOLE else ()
        return [after - before for before, after in pairwise(numbers)]
