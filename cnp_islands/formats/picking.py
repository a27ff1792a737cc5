"""One of the sheets, files or networks that a file holds, by name or by number."""

import shlex
from collections.abc import Sequence

from cnp_islands.errors import InputError
from cnp_islands.formats.text.document import normalised
from cnp_islands.formats.text.wording import quoted


def find_part(names: Sequence[str], wanted: str) -> int | None:
    """A name is tried as written, in any letter case, and without its folder; then as a number from 1."""

    def loosely(name: str) -> str:
        return normalised(name).strip().casefold()

    for spelling in str, loosely, lambda name: loosely(name).rpartition("/")[2]:
        found = [index for index, name in enumerate(names) if spelling(name) == spelling(wanted)]
        if len(found) == 1:
            return found[0]
    is_number = wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= len(names)
    return int(wanted) - 1 if is_number else None


def pick(owner: str, noun: str, names: Sequence[str], wanted: str | None, option: str | None = None) -> int:
    """`option` is what a user writes before the name, if that is not --NOUN."""
    found = (0 if len(names) == 1 else None) if wanted is None else find_part(names, wanted)
    if found is None:
        cause = f"holds {len(names):,} {noun}s" if wanted is None else f"has no {noun} {quoted(wanted)}"
        raise InputError(f"{owner}: {cause}; give {offers(option or f'--{noun} ', names)}")
    return found


def offers(option: str, names: Sequence[str], among: Sequence[str] | None = None) -> str:
    """The option for each of them, ready for a shell."""
    values = [
        name if _can_be_typed(name) and names.count(name) == 1 else str(number)
        for number, name in enumerate(names[:1000], 1)
        if among is None or name in among
    ]
    return " or ".join(option + shlex.quote(value) for value in values[:12]) + " ..." * (len(values) > 12)


def _can_be_typed(name: str) -> bool:
    return name.isprintable() and name[:1] not in ("", "-") and "'" not in name
