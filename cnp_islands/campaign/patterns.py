"""Choosing names with `--only`."""

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase

from cnp_islands.errors import InputError


def select(names: Sequence[str], patterns: Iterable[str]) -> set[str]:
    """The names that match a shell pattern, in any letter case; all of them if there is no pattern."""
    chosen: set[str] = set()
    for pattern in (part.strip() for listed in patterns for part in listed.split(",")):
        matches = {name for name in names if fnmatchcase(name.casefold(), pattern.casefold())}
        if not matches:
            examples = ", ".join(list(dict.fromkeys(names))[:3])
            raise InputError(f"--only {pattern!r} matches no name; names look like {examples}")
        chosen |= matches
    return chosen or set(names)
