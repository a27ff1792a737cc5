"""Where the edges are in a table, judged from its first rows."""

from collections import Counter
from dataclasses import dataclass

from cnp_islands.formats.tables.cells import Row, is_number, sample_rows
from cnp_islands.formats.tables.column_names import may_be_endpoint
from cnp_islands.formats.tables.header import named_header, unnamed_header
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.wording import listed


@dataclass(frozen=True)
class Layout:
    separator: str | None
    first_line: int
    width: int
    ends: tuple[int, int]
    header: list[str] | None
    chosen: bool  # by the user, who thereby settles every doubt about the columns
    other_columns: int
    title_lines: int
    surely_headless: bool  # the first row has a weight or a value that recurs, as no header has

    @property
    def names(self) -> tuple[str, str]:
        """The endpoint columns as --columns would take them: by name where that is unambiguous."""
        header = self.header or []
        first, second = ("".join(header[end : end + 1]) for end in self.ends)
        if all(name and not name.isdecimal() and header.count(name) == 1 for name in (first, second)):
            return first, second
        return str(self.ends[0] + 1), str(self.ends[1] + 1)


def find_layout(document: Document, separator: str | None, columns: tuple[str, str] | None) -> Layout:
    sample = sample_rows(document, separator)
    if any(cell[:1] == "#" and cell[1:2].isalpha() for row in sample for cell in row.cells[1:2]):
        sample = [row._replace(marked=row.marked and not row.cells[0][1:2].isalpha()) for row in sample]
    rows = [row for row in sample if not row.marked]
    if not rows:
        raise document.error("holds no edges")
    width = Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
    by_number = columns is not None and all(name.isdecimal() and len(name) < 9 for name in columns)

    header: Row | None
    ends: tuple[int, int] | None = None
    if named := named_header(sample, width, separator is None, None if by_number else columns):
        header, ends = named
        data = [row for row in rows if row.line > header.line]
    else:
        header, data = unnamed_header(rows, width, separator is None)
        if columns and not by_number:
            names = listed((header or rows[0]).cells)
            raise document.error(
                f"--columns {listed(columns)} not found among {names}", (header or rows[0]).line
            )
    names_row = header.cells if header else None
    if header and len(header.cells) == width - 1 and _has_row_names(data):
        names_row, ends = ["", *header.cells], ends and (ends[0] + 1, ends[1] + 1)
    width = max(width, len(names_row or ())) if data else len(names_row or ())

    if columns and by_number:
        ends = int(columns[0]) - 1, int(columns[1]) - 1
        if min(ends) < 0 or ends[0] == ends[1] or max(ends) >= max(len(row.cells) for row in rows):
            raise document.error(f"--columns counts from 1, and the table has {width}", rows[0].line)
    filled = [column for column in range(width) if any(_column(data, column))]
    ends = ends or _guess_ends(document, names_row, data, filled, (header or data[0]).line)
    top = (header or data[0]).line
    if not header:
        # "#python,ann" may be an edge if ann is a node; the reader of the rows judges that.
        cells = {cell for row in data for cell in row.cells[:2] if not is_number(cell)}
        top = min([top, *(row.line for row in sample if row.marked and cells.intersection(row.cells[1:2]))])
    return Layout(
        separator,
        first_line=top + 1 if header else top,
        width=width,
        ends=ends,
        header=names_row,
        chosen=columns is not None,
        other_columns=len(set(filled) - set(ends)),
        title_lines=sum(row.line < top for row in rows),
        surely_headless=any(
            is_number(cell) or (cell and cell in _column(data[1:], column))
            for row in data[:1]
            for column, cell in enumerate(row.cells[:50])
        ),
    )


def _guess_ends(
    document: Document, names: list[str] | None, data: list[Row], filled: list[int], line: int
) -> tuple[int, int]:
    if len(filled) < 2:
        raise document.error(
            "expected two nodes on a line; if this is not an edge list, name its format with --format", line
        )
    if len(filled) == 2 and (names is None or len(names) == 2):
        return filled[0], filled[1]
    values = {column: set(_column(data, column)) for column in filled[:50]}
    wordy = [column for column in values if not all(map(is_number, values[column] - {""}))]
    if names is None:
        first, second, third = filled[:3]
        # In "0,a,b" and "a,likes,b" the nodes are not in the first two columns.
        elsewhere = third in wordy and values[third] & (values[first] | values[second])
        if not elsewhere or values[first] & values[second]:
            return first, second
    else:
        likely = [column for column in values if column < len(names) and may_be_endpoint(names[column])]
        if len(likely) > 2 and len(wordy) == 2 and values[wordy[0]] & values[wordy[1]]:
            likely = wordy
        if len(likely) == 2:
            return likely[0], likely[1]
    raise document.error(
        f"cannot tell which of {listed(names or data[0].cells)} are the two ends of an edge; "
        "choose them with --columns, by name or like 1,2",
        line,
    )


def _has_row_names(data: list[Row]) -> bool:
    """R's write.table starts each row with its number, and gives that column no name."""
    numbers = [int(cell) for cell in _column(data, 0) if cell.isdecimal() and len(cell) < 19]
    if len(numbers) < len(data) or len(set(numbers)) < len(numbers):
        return False
    return numbers == list(range(1, len(data) + 1)) or not all(map(is_number, _column(data, 1)))


def _column(rows: list[Row], column: int) -> list[str]:
    return [row.cells[column] if column < len(row.cells) else "" for row in rows]
