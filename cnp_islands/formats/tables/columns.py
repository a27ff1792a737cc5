"""What kind of values a column holds."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import islice, pairwise

from cnp_islands.formats.tables.cells import is_number

# A mark stands for a missing value wherever it is. A word may also be a name: NA is Namibia, and a gene.
MISSING_MARKS = frozenset(
    ("", "-", "--", "---", "\u2013", "\u2014", "?", "N/A", "n/a", "#N/A", "<NA>", "\\N")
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
    def of(cls, position: int, name: str | None, cells: Iterable[str]) -> "Column":
        known = ("" if cell in MISSING else without_point(cell) if "." in cell else cell for cell in cells)
        return cls(position, name, list(known))

    @cached_property
    def values(self) -> dict[str, None]:
        return dict.fromkeys(filter(None, self.cells))

    @cached_property
    def kind(self) -> Kind:
        values = list(islice(self.values, 300))
        if all(map(_is_whole, values)):
            return Kind.WHOLE
        if _nearly_all([bool(is_time(value)) for value in values]):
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

    def numbers_rows(self, other: "Column") -> bool:
        """Whether this, more than the other, has a whole number of its own for each row."""
        ones, rows = self._steps.count(1), len(self.cells)
        if ones > other._steps.count(1) and ones >= len(self._steps) * (1 if rows < 200 else 0.85):
            return True  # the sample of a long table has jumps
        return bool(self._steps) and len(self.values) == rows > 11 and len(other.values) < 0.9 * rows

    @property
    def rises(self) -> bool:
        return min(self._steps, default=-1) >= 0

    @cached_property
    def _steps(self) -> list[int]:
        """From each of the first whole numbers to the next."""
        top = self.cells[:4000] if self.kind is Kind.WHOLE else []
        if not all(cell.isdecimal() and len(cell) < 19 for cell in top):
            return []
        return [after - before for before, after in pairwise(map(int, top))]


def _nearly_all(tests: Sequence[bool]) -> bool:
    return sum(tests) >= 0.8 * len(tests)
