"""Which sheet of a workbook, or which file of a zip archive, holds what is wanted."""

import re
from collections.abc import Callable
from typing import TypeVar

from cnp_islands.errors import InputError
from cnp_islands.formats.picking import offers
from cnp_islands.formats.text.bundles import Bundle
from cnp_islands.formats.text.document import Document, NoGraphError
from cnp_islands.formats.text.wording import listed

Found = TypeVar("Found")

EDGE_PART = re.compile(
    r"(?<![a-z])(?:edge|link|line|branch|tie|arc|net|connection)(?:e?s|list|work)?(?![a-z])", re.I
)
NODE_PART = re.compile(r"(?<![a-z])(?:nodes?|vertices|bus|buses|attributes)(?![a-z])", re.IGNORECASE)
_PROSE = re.compile(
    r"(?:.*/)?(?:read.?me|licen[cs]e|copying|citation|about|notes?|meta(?:data)?)\b[^/]*"
    r"|.*\.(?:md|html?|pdf|png|jpe?g|docx?|bib)",
    re.IGNORECASE,
)
_MOST_TRIED = 30


def only_part(
    bundle: Bundle,
    read: Callable[[Document | Bundle], Found],
    likely: re.Pattern[str],
    option: str,
) -> tuple[str, Found]:
    """The one part that `read` accepts. A broken or ambiguous part may be the one, so it counts too."""
    names = [name for name in bundle.parts if not _PROSE.fullmatch(name)] or list(bundle.parts)
    outcomes: dict[str, Found | InputError] = {}
    for name in names if len(names) <= _MOST_TRIED else ():
        try:
            outcomes[name] = read(bundle.parts[name]())
        except InputError as error:
            if len(names) == 1 or not isinstance(error, NoGraphError):
                outcomes[name] = error
    fitting = list(outcomes) if len(names) <= _MOST_TRIED else names
    if len(named := [name for name in outcomes if likely.search(name.rpartition("/")[2])]) == 1:
        unlikely = NODE_PART if likely is EDGE_PART else EDGE_PART
        fitting = [name for name in fitting if name in named or not unlikely.search(name)]
    remedy = offers(option, list(bundle.parts), among=fitting or names)
    noun = "sheet" if bundle.is_workbook else "file"
    if not fitting:
        cause = (
            f"none of its {noun}s ({listed(names)}) fits; to see why, give {remedy}" if names else "is empty"
        )
        raise NoGraphError(f"{bundle.name}: {cause}")
    if len(fitting) > 1:
        raise InputError(f"{bundle.name}: more than one {noun} could be meant; give {remedy}")
    if isinstance(outcome := outcomes[fitting[0]], InputError):
        raise outcome
    return fitting[0], outcome
