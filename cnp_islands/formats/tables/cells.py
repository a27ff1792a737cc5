"""Lines of a table, split into cells. A separator of None means any run of white space."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain, islice
from typing import NamedTuple

from cnp_islands.formats.text.document import Document

SEPARATORS = "\t;,|"
COMMENT_MARKS = ("#", "%", "//")
SHEET_ERRORS = ("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!")  # cells, and no comments
SAMPLE_ROWS = 200

_NUMBER = r"[-+]?+(?:\d++(?:\.\d*+|,\d++)?+|\.\d++)(?:[eE][-+]?+\d++)?+"
# NetworkX writes tuple nodes and an edge's attributes without quotes, spaces and all.
_WORD = re.compile(r'"(?:[^"\\]|\\.|"")*+"(?!\S)|\([^()]*+\)(?!\S)|\S+')
_EDGE_NOTE = re.compile(r"\s(?:\{(?:['\"]|\}$)|[#%](?:\s|$))")
_GROUPED = re.compile(r'"[^"]*+"|\([^()]*+\)')
_QUOTED_CELL = re.compile(r'(?<![^,;\t|\n])"[^"]*+"(?![^,;\t|\n])')
_ODD_SEPARATORS = ("#", "~", "^", "::")
_SPACED = re.compile(rf"\s*+{_NUMBER}(?:\s++{_NUMBER})*+\s*+|[^\s,;]++ [^\s,;]++ \d++,\d++\s*+")
_SEPARATOR_LINE = re.compile(r'\s*+"?sep=(.)"?[,;\t]*+$', re.IGNORECASE | re.MULTILINE)

_may_hold_groups = re.compile(r"[\"'({]").search

is_number = re.compile(_NUMBER).fullmatch


class Row(NamedTuple):
    line: int
    cells: list[str]
    marked: bool  # begins like a comment, though "#python" may be a label
    text: str = ""  # as written

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def find_separator(document: Document, choices: str = SEPARATORS) -> str | None:
    if document.separator:
        return None if document.separator == " " else document.separator
    if declared := _SEPARATOR_LINE.match(document.text):
        return declared[1]
    filled = (text for _, text in document.lines() if text.strip(SEPARATORS + " "))
    sample = list(islice(filled, 5 * SAMPLE_ROWS))
    sample = [text for text in sample if not text.lstrip().startswith(COMMENT_MARKS)] or sample
    joined = "\n".join(text[:10_000] for text in sample[:SAMPLE_ROWS])  # a quoted cell may span lines
    sample = [_GROUPED.sub("x", _without_note(text)) for text in _QUOTED_CELL.sub("x", joined).split("\n")]
    if len(sample) > 1 and not re.search(r"[\s;,|]", sample[0].strip()):
        for mark in _ODD_SEPARATORS:
            if mark in sample[0] and len({text.count(mark) for text in sample}) == 1:
                return mark[0]
    if all(_SPACED.fullmatch(text) and len(text.split()) > 1 for text in sample):
        return None

    def fitness(separator: str) -> tuple[int, bool]:
        counts = Counter(text.count(separator) for text in sample if separator in text)
        # In "a,b,x;y" the comma separates; in "a;b;1,5" and "Doe, J;Roe, K" it does not.
        leads = separator == "," and all(re.match(r"[^;\t]*?,\S", text) for text in sample)
        return max(counts.values()), leads

    # The last lines count by themselves too, as a title may be longer than a small table.
    usable = [
        separator
        for separator in choices
        if any(2 * sum(separator in text for text in part) > len(part) for part in (sample, sample[-3:]))
    ]
    return max(usable, key=fitness, default=None)


def split_rows(document: Document, lines: Iterable[tuple[int, str]], separator: str | None) -> Iterator[Row]:
    """The rows that hold anything, with their cells trimmed and unquoted."""
    lines = iter(lines)
    marks = tuple(mark for mark in COMMENT_MARKS if mark[0] != separator)
    for line, text in lines:
        marked = text.lstrip().startswith(marks) and not text.lstrip().startswith(SHEET_ERRORS)
        if separator is None:
            cells = split_words(text if marked else _without_note(text))
            if '"' in text and not marked and text.count('"') % 2 and re.search(r'(?<!\S)"[^"]*+$', text):
                raise document.error("a quote is not closed", line)
        elif not _may_hold_groups(text) or (marked and text.count('"') % 2):
            cells = text.split(separator)
        elif text.count('"') % 2 == 0:
            cells = [_unescaped(*groups) for groups in _cell_pattern(separator).findall(text + separator)]
        else:
            record = chain([text], (more for _, more in lines))  # a quoted cell may run over several lines
            try:
                cells = _split_quoted(record, separator)
            except csv.Error as error:
                cause = "is too long, or never closed" if "limit" in str(error) else "is not closed properly"
                raise document.error(f"a quoted cell {cause}", line) from None
        cells = list(map(str.strip, cells))
        if any(cells) and not (line == 1 and _SEPARATOR_LINE.match(text)):
            yield Row(line, cells, marked, text)


def sample_rows(document: Document, separator: str | None) -> list[Row]:
    """The first rows, comments included."""
    rows, unmarked = [], 0
    for row in islice(split_rows(document, document.lines(), separator), 50 * SAMPLE_ROWS):
        rows.append(row)
        unmarked += not row.marked
        if unmarked == SAMPLE_ROWS or unmarked * len(row.cells) > 100_000:
            break
    return rows


def split_words(text: str) -> list[str]:
    if '"' not in text and "(" not in text:
        return text.split()
    return [unquoted(word) for word in _WORD.findall(text)]


def unquoted(text: str) -> str:
    if len(text) > 1 and text[0] == text[-1] == '"':
        return text[1:-1].replace('""', '"').replace('\\"', '"')
    return text


@cache
def _cell_pattern(separator: str) -> re.Pattern[str]:
    """Quotes hold a cell together. So do the brackets of a shape or a dict, which tools write unquoted."""
    gap = re.escape(separator)
    bare = rf"[^{gap}]*+"
    if separator in ",;":
        bare = rf"'[^']*+'(?={gap})|(?:[^{gap}({{]++|\([^()\"]*+\)|\{{[^{{}}]*+\}}|[({{])*+"
    return re.compile(rf'(?: *+"((?:[^"]++|"")*+)" *+| *+"((?:[^"\\]++|\\.)*+)" *+|({bare})){gap}')


def _unescaped(doubled: str, backslashed: str, bare: str) -> str:
    return bare or doubled.replace('""', '"') or backslashed.replace('\\"', '"')


def _split_quoted(lines: Iterable[str], separator: str) -> list[str]:
    # Only the strict reader reports a lost quote, and it allows no space after a closing one.
    trimmed = (text.rstrip(" ").replace(f'" {separator}', f'"{separator}') + "\n" for text in lines)
    return next(csv.reader(trimmed, delimiter=separator, skipinitialspace=True, strict=True))


def _without_note(text: str) -> str:
    note = _EDGE_NOTE.search(text.rstrip())
    return text[: note.start()] if note else text
