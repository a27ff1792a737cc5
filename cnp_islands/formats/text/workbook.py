"""The sheets of a workbook as text, a line for each row, so that they are read like any other table."""

import csv
import datetime
import io
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from cnp_islands.errors import InputError
from cnp_islands.formats.text import limits
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.wording import printable, quoted

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,9})"[^>/]*+>')


def sheets_of(data: bytes, name: str) -> dict[str, Callable[[], Document]]:
    """Formulas give the values that were last saved, and macros are never run."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _reading(name):
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    sheets.sort(key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)
    return {
        sheet.name: partial(_document, book, sheet.name, f"{name}, sheet {quoted(sheet.name)}")
        for sheet in sheets
    }


def check_extent(sheet_xml: bytes, name: str) -> None:
    """The library keeps the whole rectangle in memory, so one stray cell far away could exhaust that."""
    columns, height = {b"A"}, 0
    for cell in _FILLED_CELL.finditer(sheet_xml):
        columns.add(cell[1])
        height = max(height, int(cell[2]))
    last = max(columns, key=lambda letters: (len(letters), letters))
    width = sum((letter - ord("@")) * 26**place for place, letter in enumerate(reversed(last)))
    if width * height > limits.MAX_CELLS:
        raise InputError(
            f"{name}: a sheet reaches to {last.decode()}{height}, which is past the limit of "
            f"{limits.MAX_CELLS:,} cells; delete what lies outside the table"
        )


def table_document(name: str, rows: Iterable[Iterable[object]], first_line: int = 1) -> Document:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(map(_text, row) for row in rows)
    return Document(name, "\n" * (first_line - 1) + text.getvalue(), separator="\t").normalised()


def _document(book: Any, sheet_name: str, name: str) -> Document:
    with _reading(name):
        sheet = book.get_sheet_by_name(sheet_name)
        rows = sheet.to_python()
    return table_document(name, rows, first_line=sheet.start[0] + 1 if sheet.start else 1)


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e21:
        return str(int(value))  # a workbook keeps every number as a float
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds")
    return "" if value is None else " ".join(str(value).splitlines())


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # a panic in the library is no Exception
        cause = (
            "is protected by a password"
            if "password" in str(error).lower()
            else f"cannot be read ({printable(str(error))})"
        )
        raise InputError(f"{name}: the workbook {cause}; save it again, or save the sheet as CSV") from None
