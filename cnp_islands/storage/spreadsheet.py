"""CSV files whose text a spreadsheet shows as text and never runs as a formula."""

import csv
import os
import re
from collections.abc import Iterable

from cnp_islands.errors import InputError

_FORMULA_START = re.compile(r"[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")


def guard_cell(value: object) -> object:
    """Put an apostrophe before text that starts like a formula. Numbers pass unchanged."""
    if isinstance(value, str) and _FORMULA_START.match(value) and not _NEGATIVE_NUMBER.fullmatch(value):
        return f"'{value}"
    return value


def write_csv(path: str | os.PathLike[str], header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """None becomes an empty cell. The byte-order mark is what makes Excel read the file as UTF-8."""
    try:
        with open(path, "w", encoding="utf-8-sig", errors="backslashreplace", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(map(guard_cell, header))
            writer.writerows(map(guard_cell, row) for row in rows)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
