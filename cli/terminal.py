"""Writing to the terminal, where labels and paths must stay plain text."""

from __future__ import annotations

import json
import logging
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

_CONTROL_CATEGORIES = {"Cc", "Cs", "Zl", "Zp"}
_DIRECTION_OVERRIDES = set("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def safe(value: object) -> str:
    """`value` on one line, with every control code spelled out, as in `\\x1b`."""
    return "".join(
        ascii(character)[1:-1]
        if unicodedata.category(character) in _CONTROL_CATEGORIES or character in _DIRECTION_OVERRIDES
        else character
        for character in str(value)
    )


def console(*, stderr: bool = False) -> Console:
    """A console that reads no markup in strings: pass users' text through `safe`, and style with `Text`."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def notify(message: object) -> None:
    """One line on stderr, which leaves stdout to the answer."""
    print(safe(message), file=sys.stderr, flush=True)


class _NoticeHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        notify(f"{'warning' if record.levelno >= logging.WARNING else 'note'}: {record.getMessage()}")


@contextmanager
def showing_log() -> Iterator[None]:
    """Show the notices of calls that take no listener, such as `verify`."""
    logger, handler = logging.getLogger("cnp_islands"), _NoticeHandler()
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


def print_json(document: object) -> None:
    print(json.dumps(document), flush=True)


def is_live(screen: Console) -> bool:
    """Whether lines can be redrawn there."""
    return screen.is_terminal and screen.file.isatty() and not screen.is_dumb_terminal
