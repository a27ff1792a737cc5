"""What people call the columns of an edge table."""

import re
from collections.abc import Sequence

from cnp_islands.errors import InputError
from cnp_islands.formats.text.wording import quoted

_DIRECTED_PAIRS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("source", "destination"),
    ("source", "dest"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("parent", "child"),
    ("tail", "head"),
    ("ego", "alter"),
    ("startnode", "endnode"),
    ("startid", "endid"),
)
_DOUBTFUL_PAIRS = (("start", "end"), ("u", "v"), ("i", "j"))  # these may as well be nodes, or times
_FIRST_TWIN = re.compile(r".*[^\W\d].*[1a]")
# BRCA1 and BRCA2 are twins too, so only these are taken for column names on sight.
_GENERIC = re.compile(
    r"(node|vertex|protein|gene|symbol|interactor|user|person|actor|author|item|entity|name|end|col|column"
    r"|var|v|x|n)?(id)?[12ab]|start|end|[uvij]"
)
_NOT_AN_END = re.compile(
    r"|id|edgeid|index|unnamed0|key|type|label|kind|relation|interaction|sign|rating|count|value|w"
    r"|time|timestamp|date|year|cost|capacity|length|distance|km|notes?|comments?|.*weight|.*score"
)


def simplified(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()


def parse_columns(columns: str | Sequence[object] | None) -> tuple[str, str] | None:
    if columns is None:
        return None
    parts = columns.split(",") if isinstance(columns, str) else columns
    names = [str(part).strip() for part in parts] if isinstance(parts, Sequence) else []
    if len(names) != 2 or not all(names) or names[0] == names[1]:
        raise InputError(
            f"--columns takes two different names or numbers, like from,to or 1,2, not {quoted(columns)}"
        )
    return names[0], names[1]


def find_chosen(names: Sequence[str], chosen: tuple[str, str]) -> tuple[int, int] | None:
    for spelling in str, simplified:
        known = [spelling(name) for name in names]
        first, second = map(spelling, chosen)
        if first != second and known.count(first) == known.count(second) == 1:
            return known.index(first), known.index(second)
    return None


def find_usual(names: Sequence[str]) -> tuple[int, int] | None:
    """Columns like source and target, or FromNodeId and ToNodeId, where just one pair fits."""
    known = [simplified(name) for name in names]
    for first, second in _DIRECTED_PAIRS:
        if first in known and second in known:
            return find_chosen(known, (first, second))
    pairs = [
        (name, other)
        for name in known
        for first, second in _DIRECTED_PAIRS
        if name.startswith(first) and (other := second + name.removeprefix(first)) in known
    ]
    pairs = [pair for pair in pairs if pair[0].endswith(("id", "node"))] or pairs
    return find_chosen(known, pairs[0]) if len(pairs) == 1 else None


def find_twins(names: Sequence[str]) -> tuple[int, int] | None:
    """Columns like protein1 and protein2, GeneA and GeneB, or u and v."""
    known = [simplified(name) for name in names]
    twins = [(name, name[:-1] + chr(ord(name[-1]) + 1)) for name in known if _FIRST_TWIN.fullmatch(name[:99])]
    found = (find_chosen(known, pair) for pair in (*twins[:9], *_DOUBTFUL_PAIRS))
    return next(filter(None, found), None)


def is_generic(name: str) -> bool:
    return bool(_GENERIC.fullmatch(simplified(name)))


def may_be_endpoint(name: str) -> bool:
    return not _NOT_AN_END.fullmatch(simplified(name))
