"""Messages are written with the command line's flags. A caller from Python is shown keywords instead."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

_PROSE = "is|must|takes|applies|names|to|if|or|and|for|cannot"
_TAKES_A_WORD = "|".join(f"(?<=--{name} )" for name in ("format", "sheet", "network", "nodes", "backend"))
_VALUE = (
    r"'[^']*'|(?<=--columns )[^\s,]+,[^\s,;]+|\d[\d,.]*%?(?<![,.])(?![^\s,;:)])"
    rf"|(?:{_TAKES_A_WORD})(?!(?:{_PROSE})\b)[^\s,;]+"
)
# A flag in quotes is the user's own text, and stays.
_OPTION = re.compile(
    rf"(?P<verb>\b(?:with|give) )?(?<![^\s(])--(?P<name>[a-z]+(?:-[a-z]+)*)(?![\w/-]|\.\w)"
    rf"(?: (?P<value>{_VALUE}))?"
)
_on_command_line = False  # for the whole process, as a campaign reports from several threads


@contextmanager
def command_line() -> Iterator[None]:
    global _on_command_line
    before, _on_command_line = _on_command_line, True
    try:
        yield
    finally:
        _on_command_line = before


def for_caller(message: str) -> str:
    return message if _on_command_line else _OPTION.sub(_as_keyword, message)


def _as_keyword(option: re.Match[str]) -> str:
    verb, keyword, value = option["verb"] or "", option["name"].replace("-", "_"), option["value"]
    if value is None:
        return f"{verb}{keyword}=" if verb else keyword
    is_literal = value[0] == "'" or (keyword != "columns" and re.fullmatch(r"[\d,.]+", value))
    return f"{verb}{keyword}={value if is_literal else repr(value)}"
