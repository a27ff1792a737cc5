"""Which format a file is in. Content decides; the name settles only what content cannot."""

import re
from itertools import islice

from cnp_islands.errors import InputError
from cnp_islands.formats.readers import metis
from cnp_islands.formats.readers.edge_table import KONECT
from cnp_islands.formats.readers.matrix import looks_like_matrix
from cnp_islands.formats.tables.cells import find_separator, is_number, sample_rows
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.wording import quoted

_XML = re.compile(r"\s*+<(?:\?xml|!--|!DOCTYPE|html|(?:\w+:)?(?:graphml|gexf)\b)", re.IGNORECASE)
_XML_ROOT = re.compile(r"<!--.*?(?:-->|\Z)|<(?:\w++:)?(\w++)", re.DOTALL)
_JSON = re.compile(r'\s*+(?:\{\s*+"|\[\s*+[\[{])')
_GML = re.compile(r"^[ \t]*+graph\s*+\[(?:\s|node|directed|\])", re.IGNORECASE | re.MULTILINE)
_OTHER_LANGUAGE = re.compile(r"(?:strict )?(?:di)?graph (?:\S+ )?\{|nodedef>|dl n ?=", re.IGNORECASE)
_SUFFIXES = {"sif": "sif", "adjlist": "adjlist", "gml": "gml", "graphml": "graphml", "gexf": "gexf"}


def detect_format(document: Document, *, table_expected: bool = False) -> str:
    text = document.text
    suffix = re.sub(r"\.(gz|bz2|xz)$", "", document.name.lower()).rpartition(".")[2]
    if _XML.match(text):
        root = next((match[1] for match in _XML_ROOT.finditer(text) if match[1]), suffix).lower()
        if root not in ("graphml", "gexf"):
            raise document.error(f"this is XML or HTML ({quoted(root)}), but neither GraphML nor GEXF")
        return root
    if re.match(r"\s*+%+\s*MatrixMarket", text, re.IGNORECASE):
        return "mtx"
    head = list(islice(document.words(), 50))
    if not head or KONECT.match(text):
        return "edgelist"
    line, first = head[0]
    if _JSON.match(text) or _OTHER_LANGUAGE.match(" ".join(first)):
        raise document.error("JSON, DOT, GDF and DL are not read; export GraphML or an edge list", line)
    if first[0].lower() in ("*vertices", "*network"):
        return "pajek"
    if _GML.search(text, 0, 1 << 16):
        return "gml"
    problem = next(document.words(comments="cC#%"), (0, [""]))[1]
    if re.fullmatch(r"p [a-z]+ -?\d+ \S+", " ".join(problem), re.IGNORECASE):
        return "dimacs"
    if (
        len(first) == 1
        and first[0].isdecimal()
        and all(re.match(r"\d+ ?:", " ".join(w)) for _, w in head[1:2])
    ):
        return "classic"
    return "edgelist" if table_expected else _detect_unmarked(document, head, suffix)


def _detect_unmarked(document: Document, head: list[tuple[int, list[str]]], suffix: str) -> str:
    """Tell apart the formats that are just rows of words or numbers."""
    first = head[0][1]
    if suffix in _SUFFIXES:
        return _SUFFIXES[suffix]
    if all(words[0].endswith(":") for _, words in head):
        return "adjlist"
    if sum(words[0] == "e" and len(words) == 3 and words[1].isdecimal() for _, words in head) > len(head) / 2:
        return "dimacs"  # its header is lost, which that reader will say
    if metis.HEADER.fullmatch(" ".join(first)) and (
        suffix in ("graph", "metis") or _is_metis(document, first)
    ):
        return "metis"
    if _is_bare_matrix_market(document, head, suffix):
        return "mtx"
    sample = sample_rows(document, find_separator(document))
    if looks_like_matrix(document, sample):
        return "matrix"
    return "sif" if _is_sif([row.cells for row in sample if not row.marked]) else "edgelist"


def _is_metis(document: Document, header: list[str]) -> bool:
    lines = document.last_line
    if len(header[0]) > 9 or not lines / 2 - 50 <= int(header[0]) <= 2 * lines:
        return False
    try:
        return bool(metis.read_metis(document).labels) and int(header[1]) > 0
    except InputError:
        return False


def _is_bare_matrix_market(document: Document, head: list[tuple[int, list[str]]], suffix: str) -> bool:
    """Whether "n n entries" comes first, with no banner."""
    line, first = head[0]
    if len(first) != 3 or not all(word.isdecimal() and len(word) < 19 for word in first):
        return False
    if suffix == "mtx":
        return True
    rest = [words for _, words in head[1:]]
    counts_fit = len(rest) > 3 and int(first[2]) == document.last_line - line
    return first[0] == first[1] and bool(rest) and (counts_fit or all(len(words) == 2 for words in rest))


def _is_sif(rows: list[list[str]]) -> bool:
    """Whether the second column holds a few kinds of link, between columns that share their nodes."""
    links = [cells for cells in rows if len(cells) > 1]
    if len(links) < 3 or any(len(cells) == 2 for cells in links):
        return False
    kinds = {cells[1] for cells in links}
    sources, targets = {cells[0] for cells in links}, {cell for cells in links for cell in cells[2:]}
    # A header would add a kind that occurs once, on the first line.
    recurs = sum(cells[1] == links[0][1] for cells in links) > 1
    return (
        recurs
        and not any(map(is_number, kinds))
        and not kinds & (sources | targets)
        and (len(sources & targets) > 1 and len(kinds) < len(sources))
    )
