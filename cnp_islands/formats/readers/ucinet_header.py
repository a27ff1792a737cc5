"""The phrases of a UCINET DL file that come before its data."""

import re
from dataclasses import dataclass, field

from cnp_islands.formats.tables.cells import unquoted
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.wording import quoted

DL = re.compile(r"\s*+dl(?:[ \t,]*+\n|[\s,]++(?:n[rcm]?|format)\b)", re.IGNORECASE)
DATA = re.compile(r"\bdata[ \t]*:|^[ \t]*data[ \t]*$", re.IGNORECASE | re.MULTILINE)
words_of = re.compile(r'"[^"\n]*"|[^\s,]+').findall

_PHRASE = re.compile(
    r"[\s,]*+(?:(?P<count>n[rcm]?)[\s=]++(?P<number>\d{1,30})|format[\s=]++(?P<format>\w+)"
    r"|diagonal[\s=]++(?P<diagonal>\w+)|(?:(?P<side>row|col|matrix|level)\w*\s+)?labels"
    r"(?:(?P<embedded>[\s=:]++embedded:?)|\s*:)|(?P<alone>embedded:?))",
    re.IGNORECASE,
)
_LABELS = re.compile(
    r"(?:(?:row|col|matrix|level)\w*\s+)?labels\s*(?::|embedded)|\bformat\s*=", re.IGNORECASE
)
_ABBREVIATIONS = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el": "edgelist",
    "nl": "nodelist",
}


@dataclass
class Header:
    counts: dict[str, int] = field(default_factory=dict)
    format: str = "fullmatrix"
    has_diagonal: bool = True
    labels: dict[str, list[str]] = field(default_factory=dict)  # by "row", "col" and "matrix"
    embedded: set[str] = field(default_factory=set)


def read_header(document: Document, end: int) -> Header:
    text, header = document.text[:end], Header()
    opening = re.match(r"\s*dl\b", text, re.IGNORECASE)
    position = opening.end() if opening else 0
    while phrase := _PHRASE.match(text, position):
        position = phrase.end()
        side = (phrase["side"] or "").lower().replace("level", "matrix")
        sides = [side] if side else ["row", "col"]
        if phrase["count"]:
            header.counts[phrase["count"].lower()] = int(phrase["number"])
        elif name := (phrase["format"] or "").lower():
            header.format = _ABBREVIATIONS.get(name[:2], name[:2]) + name[2:]
        elif phrase["diagonal"]:
            header.has_diagonal = not phrase["diagonal"].lower().startswith(("a", "n"))
        elif phrase["embedded"] or phrase["alone"]:
            header.embedded.update(sides)
        else:
            following = _LABELS.search(text, position)
            listed, position = (
                text[position : following.start() if following else end],
                following.start() if following else end,
            )
            header.labels |= dict.fromkeys(sides, _labels(listed, header, sides[0]))
    if rest := text[position:].replace(",", " ").split():
        line = document.line_at(text.index(rest[0], position))
        raise document.error(f"{quoted(rest[0])} is not a phrase of UCINET's DL language", line)
    return header


def _labels(text: str, header: Header, side: str) -> list[str]:
    """Spaces and commas separate labels, unless only whole lines or commas give the right number."""
    wanted = header.counts.get({"row": "nr", "col": "nc", "matrix": "nm"}[side], header.counts.get("n"))
    ways = words_of(text), text.split("\n"), re.split(r"[,\n]", text)
    found = [[unquoted(label.strip()) for label in way if label.strip()] for way in ways]
    return next((labels for labels in found if len(labels) == wanted), found[0])
