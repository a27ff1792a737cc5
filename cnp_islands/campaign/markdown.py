"""Markdown in which names stay text."""

import re

from cnp_islands.campaign.tables import Table

# An underscore inside a word is no emphasis, and graph names are full of them.
_MARKUP = re.compile(r"[\\`*\[\]<>|&#~$]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])")
_CONTROL_CODES = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")


def escape(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", _CONTROL_CODES.sub(" ", text))


def render(table: Table) -> str:
    rule = ["---", *["---:"] * (len(table.header) - 1)]
    header, *rows = ([escape(cell) for cell in row] for row in (table.header, *table.rows))
    lines = (f"| {' | '.join(cells)} |" for cells in (header, rule, *rows))
    return f"## {escape(table.title)}\n\n" + "\n".join(lines)


def document(title: str, remarks: list[str], tables: list[Table]) -> str:
    return "\n\n".join([f"# {escape(title)}", *map(escape, remarks), *map(render, tables)]) + "\n"
