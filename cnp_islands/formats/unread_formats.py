"""Formats that are not read. Each is refused by name, or its lines would pass for edges."""

import re
from itertools import islice

from cnp_islands.formats.tables.cells import is_number
from cnp_islands.formats.text.document import Document

_COMMENTS = r"(?:\s++|/\*.*?\*/|(?://|#|%)[^\n]*+)*+"
_OPENINGS = {
    "Graphviz DOT": r'(?:strict\s++)?(?:di)?graph\b\s*+(?:"[^"]*+"|[\w.]++)?\s*+\{',
    "Mermaid": r"(?:graph|flowchart) +(?:TD|TB|LR|RL|BT);? *\n",
    "NetDraw VNA": r"\*(?:node|tie) +(?:data|properties)\b",
    "GUESS GDF": r"(?:node|edge)def>",
    "LEDA": r"LEDA\.GRAPH",
    "Tulip TLP": r"\(tlp\b",
    "graph6 or sparse6": r">>(?:di)?(?:graph|sparse)6<<",
    "SteinLib STP": r"33D32945\b|SECTION +(?:Graph|Comments?) *\n",
    "TSPLIB": r"NAME *:[^\n]*\n(?:COMMENT|TYPE) *:",
    "RDF Turtle or N-Triples": r"@(?:prefix|base)\s|PREFIX +\w*: *<|<\w+://[^>\s]+> +<[^>\s]+> [^\n]*\. *\n",
    "EPANET or another file of [sections]": r"\[(?:title|junctions|options|pipes|nodes|edges)\] *\n",
    "PSS/E RAW": r"(?:@![^\n]*\n\s*)?[01] *, *\d+\.\d+ *(?:, *[\d.]+ *){0,4}/|.*?\n *0 */ *END OF BUS DATA",
    "IEEE Common Data Format": r"(?:[^\n]*\n)?BUS DATA FOLLOWS",
    "Harwell-Boeing": r"[^\n]*\n[ \d]+\n[RCPI][SUHZR][AE] +\d[ \d]+\n *\(\d+I\d+\)",
    "OpenDSS": r"(?:![^\n]*\n\s*|clear\s+)*new +(?:object=)?(?:circuit|line)\.",
    "SQL or Cypher": r"(?:--[^\n]*\n\s*)*(?:CREATE +(?:TABLE +\S+ *)?\(|INSERT +INTO +\S+ *(?:\(|VALUES))",
    "YAML": r"--- *\n|!!python|(?:nodes|edges|links|graph): *\n *(?:- |\w+:)",
    "ARFF": r"@relation\s",
}
_PATTERNS = {
    name: re.compile(rf"{_COMMENTS}(?:{opening})", re.IGNORECASE | re.DOTALL)
    for name, opening in _OPENINGS.items()
}
_SUFFIXES = {"lgl": "LGL", "tgf": "TGF", "g6": "graph6", "s6": "sparse6"}
_LINES = 400


def refuse_unread_format(document: Document, suffix: str) -> None:
    top = document.text[: 1 << 16]
    name = next((name for name, pattern in _PATTERNS.items() if pattern.match(top)), None)
    name = name or _SUFFIXES.get(suffix) or ("LGL" if _is_lgl(top) else "TGF" if _is_tgf(document) else None)
    if name:
        raise document.error(f"this is {name}, which is not read; export GraphML or an edge list")


def _is_lgl(top: str) -> bool:
    """A line "# node", then a line for each of its neighbours, perhaps with a weight."""
    rows = [words for text in top.split("\n")[:_LINES] if (words := text.split())]
    heads = {words[-1] for words in rows if words[0] == "#"}
    rest = [words for words in rows if words[0] != "#"]
    if not rest or rows[0][0] != "#" or any(len(words) != 2 for words in rows if words[0] == "#"):
        return False
    if not all(len(words) == 1 or (len(words) == 2 and is_number(words[1])) for words in rest):
        return False
    is_interleaved = any(words[0] == "#" for words in rows[rows.index(rest[0]) :])
    return is_interleaved and any(words[0] in heads for words in rest)


def _is_tgf(document: Document) -> bool:
    """A line for each node, a lone #, and then edges among just those nodes."""
    text = document.text
    divider = re.compile(r"\n#[ \t]*\n").match(text, max(text.find("\n#"), 0)) if "#" in text else None
    if not divider:
        return False
    nodes = [line.split()[0] for line in text[: divider.start()].split("\n") if line.strip()]
    known = set(nodes)
    edges = [
        words
        for _, line in islice(document.lines(document.line_at(divider.end())), _LINES)
        if (words := line.split())
    ]
    return len(nodes) == len(known) and bool(edges) and all(known.issuperset(words[:2]) for words in edges)
