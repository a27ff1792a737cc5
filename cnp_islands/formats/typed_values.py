"""From the text of node attributes to numbers and truth values."""

import re
from collections.abc import Mapping, Sequence

from cnp_islands.formats.tables.cells import is_number
from cnp_islands.formats.tables.columns import MISSING, TRUTH

_is_integer = re.compile(r"[-+]?\d{1,30}").fullmatch
_is_padded = re.compile(r"0\d+|\d{19,}").fullmatch  # a postcode or a serial number
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+(?:[eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_NUMBER_WITH = {
    point: re.compile(
        rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[{group} '\u202f]\d{{3}})+|\d+)(?:[{point}]\d*)?"
        rf"|[{point}]\d+)(?:[eE][-+]?\d+)?"
    )
    for point, group in {".": ",", ",": "."}.items()
}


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


def typed_columns(columns: Mapping[str, Sequence[str]]) -> dict[str, list[object]]:
    """Each as whole numbers, decimals or truth values if all its cells are, and otherwise as text.

    Whether 1.200 is over a thousand is settled by the rest of its column, or else by the other columns.
    """
    marks = {name: _decimal_marks(cells) for name, cells in columns.items()}
    proved = {found for found in marks.values() if len(found) == 1}
    usual = proved.pop() if len(proved) == 1 else None
    return {name: _typed_column(cells, marks[name], usual) for name, cells in columns.items()}


def _decimal_marks(cells: Sequence[str]) -> str:
    """Those that would make numbers of all the cells."""
    given = [cell for cell in cells if cell not in MISSING]
    if not given or any(map(_is_padded, given)):
        return ""
    return "".join(mark for mark, number in _NUMBER_WITH.items() if all(map(number.fullmatch, given)))


def _typed_column(cells: Sequence[str], marks: str, usual: str | None) -> list[object]:
    if len(marks) > 1:
        marks = usual or ("" if any("," in cell for cell in cells) else ".")
    if marks:
        plain = str.maketrans(dict.fromkeys(",. '\u202f") | {marks: "."})
        numbers = [None if cell in MISSING else cell.translate(plain) for cell in cells]
        kind = int if all(map(_is_integer, filter(None, numbers))) else float
        return [None if number is None else kind(number) for number in numbers]
    given = [cell.lower() for cell in cells if cell not in MISSING]
    if given and all(cell in TRUTH for cell in given):
        return [TRUTH.get(cell.lower()) for cell in cells]
    return [cell or None for cell in cells]
