"""From the text of node attributes to numbers and truth values."""

import re
from collections.abc import Sequence

from cnp_islands.formats.tables.cells import is_number
from cnp_islands.formats.tables.columns import MISSING, TRUTH

_is_integer = re.compile(r"[-+]?\d{1,30}").fullmatch
_is_padded = re.compile(r"0\d+|\d{19,}").fullmatch  # a postcode or a serial number
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+(?:[eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_WITH_POINT, _WITH_COMMA = (
    re.compile(
        rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[{group} '\u202f]\d{{3}})+|\d+)(?:[{point}]\d*)?"
        rf"|[{point}]\d+)(?:[eE][-+]?\d+)?"
    )
    for point, group in (".,", ",.")
)


def typed_number(text: str) -> object:
    """The number that this spells, or else the text."""
    if _is_integer(text):
        return int(text)
    return float(text) if is_number(text) and "," not in text else text


def declared_value(text: str, type_name: str) -> object:
    """A value of one of the types of GraphML and GEXF. One that does not fit its type stays text."""
    if type_name in ("int", "integer", "long", "short", "byte"):
        return typed_number(text)
    if type_name in ("float", "double"):
        if text.lower() == "nan":  # how igraph writes a missing number
            return None
        return float(text) if is_number(text) and "," not in text else text
    return {**TRUTH, "1": True, "0": False}.get(text.lower(), text) if type_name == "boolean" else text


def comma_is_decimal(cells: Sequence[str]) -> bool:
    """1,234 is read as a decimal only if another cell proves the comma to be one."""
    return not any("." in cell for cell in cells) and any(
        _DECIMAL_COMMA.fullmatch(cell) and not _THOUSANDS.fullmatch(cell) for cell in cells
    )


def typed_column(cells: Sequence[str]) -> list[object]:
    """Whole numbers, decimals or truth values if all the cells are, and otherwise text."""
    given = [cell for cell in cells if cell not in MISSING]
    if given and all(cell.lower() in TRUTH for cell in given):
        return [TRUTH.get(cell.lower()) for cell in cells]
    if given and not any(map(_is_padded, given)):
        if all(map(_is_integer, given)):
            return [None if cell in MISSING else int(cell) for cell in cells]
        if point := _decimal_mark(given):
            plain = str.maketrans(dict.fromkeys(",. '\u202f") | {point: "."})
            return [None if cell in MISSING else float(cell.translate(plain)) for cell in cells]
    return [cell or None for cell in cells]


def _decimal_mark(cells: Sequence[str]) -> str | None:
    """The one that makes numbers of all the cells. A point is one unless a comma is proved to be."""
    doubtful = [cell for cell in cells if "," in cell]
    if all(map(_WITH_POINT.fullmatch, cells)):
        is_proved = any("." in cell for cell in cells) or not all(map(_THOUSANDS.fullmatch, doubtful))
        return "." if is_proved or not doubtful else None
    return "," if all(map(_WITH_COMMA.fullmatch, cells)) else None
