"""A streaming walk over XML that never fetches or expands an entity."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from xml.parsers import expat

from cnp_islands.formats.text import limits
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.wording import quoted

_UNDEFINED_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)\w{1,99};")
_CHUNK = 1 << 24


@dataclass(slots=True)
class Element:
    tag: str  # without its namespace prefix
    attributes: dict[str, str]
    line: int
    parent: "Element | None"
    depth: int
    text: list[str]
    values: dict[str, str]  # for the reader, to gather what the children say

    def inside(self, *tags: str) -> "Element | None":
        """The nearest enclosing element with one of these tags."""
        element = self.parent
        while element and element.tag not in tags:
            element = element.parent
        return element


def walk_xml(document: Document, root: str, on_close: Callable[[Element], None]) -> None:
    parser = expat.ParserCreate()
    text = document.text.lstrip()
    skipped_lines = document.text.count("\n", 0, len(document.text) - len(text))
    current = Element("", {}, 0, None, 0, [], {})

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal current
        tag, line = name.rpartition(":")[2], parser.CurrentLineNumber + skipped_lines
        if current.depth == 0 and tag != root:
            raise document.error(f"expected <{root}>, found {quoted(name)}", line)
        if current.depth == limits.MAX_NESTING:
            raise document.error(f"elements are nested past the limit of {limits.MAX_NESTING}", line)
        current = Element(tag, attributes, line, current, current.depth + 1, [], {})

    def end(_name: str) -> None:
        nonlocal current
        on_close(current)
        current = current.parent or current

    def characters(data: str) -> None:
        if current.text or not data.isspace():
            current.text.append(data)

    def doctype(_name: str, _system: str | None, _public: str | None, has_definitions: int) -> None:
        # With an outside DTD, expat drops an unknown entity from an attribute without a word.
        if has_definitions or _UNDEFINED_ENTITY.search(text):
            line = parser.CurrentLineNumber + skipped_lines
            raise document.error("entities from a DOCTYPE are not expanded; save the file without one", line)

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = characters, doctype
    all_given = False
    try:
        for offset in range(0, len(text), _CHUNK):
            parser.Parse(text[offset : offset + _CHUNK], False)
        all_given = True
        parser.Parse("", True)
    except expat.ExpatError as error:
        cause = f"{'cut short or broken' if all_given else 'broken'} XML: {expat.ErrorString(error.code)}"
        raise document.error(cause, error.lineno + skipped_lines) from None
