"""Pajek: `*Vertices n`, optional labels, then any number of edge, arc, list and matrix sections."""

from cnp_islands.formats.draft import Draft
from cnp_islands.formats.numbering import counting_labels
from cnp_islands.formats.readers.declared import use_display_labels
from cnp_islands.formats.readers.numbered import NumberedEdges
from cnp_islands.formats.tables.cells import is_number, split_words
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.wording import quoted

_EDGE_SECTIONS = ("*edges", "*arcs", "*links")
_LIST_SECTIONS = ("*edgeslist", "*arcslist")
# In a project file, each of these has a *Vertices line of its own and says nothing about edges.
_OTHER_SECTIONS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read_pajek(document: Document) -> Draft:
    reader: _Network | None = None
    section = "*network"
    for line, text in document.lines():
        words = text.split()
        if not words or words[0][0] in "%#":
            continue
        keyword = words[0].lower()
        if keyword == "*network" or keyword in _OTHER_SECTIONS:
            section = keyword
        elif section in _OTHER_SECTIONS:
            continue
        elif keyword == "*vertices":
            if reader:
                raise document.error("a second network begins here; save each in a file of its own", line)
            reader, section = _Network(document, words[1:], line), keyword
        elif reader is None:
            raise document.error("expected '*Vertices' and the number of nodes", line)
        elif keyword[0] == "*":
            reader.begin(section := keyword, words[1:], line)
        elif section == "*vertices":
            reader.read_vertex(text, line)
        else:
            reader.read_edges(section, words, line)
    if reader is None:
        raise document.error("has no '*Vertices' line")
    return reader.draft()


class _Network:
    def __init__(self, document: Document, counts: list[str], line: int) -> None:
        if not counts:
            raise document.error("'*Vertices' lacks the number of nodes", line)
        self.document, self.header_line = document, line
        self.nodes, *first_mode = document.integers(counts[:2], line)
        self.edges = NumberedEdges(document, self.nodes, line, first=1)
        self.labels: dict[int, str] = {}
        self.directed = self.weighted = False
        self.sections = 0
        # The matrix of a two-mode network has a row for each node of the first mode only.
        self.first_column = sum(first_mode)
        self.columns = self.nodes - self.first_column
        self.matrix_size = (self.first_column or self.nodes) * self.columns
        self.found, self.promise = 0, (0, "edge", line)

    def begin(self, section: str, rest: list[str], line: int) -> None:
        if section not in (*_EDGE_SECTIONS, *_LIST_SECTIONS, "*matrix"):
            raise self.document.error(f"unknown section {quoted(section)}", line)
        self.document.check_complete(self.found, *self.promise)
        self.found, self.promise = 0, (0, "edge", line)
        if section == "*matrix":
            self.promise = self.matrix_size, "matrix value", line
        elif section in _EDGE_SECTIONS and len(rest) == 1 and rest[0].isdecimal():
            self.promise = self.document.integers(rest, line)[0], "edge", line
        self.sections += 1

    def read_vertex(self, text: str, line: int) -> None:
        words = split_words(text)
        (node,) = self.document.integers(words[:1], line)
        self.edges.check(node, line)
        if text.count('"') == 1:
            raise self.document.error("a quote is not closed", line)
        if node in self.labels:
            raise self.document.error(f"node {node} is declared twice; is '*Edges' missing above?", line)
        self.labels[node] = "".join(words[1:2])

    def read_edges(self, section: str, words: list[str], line: int) -> None:
        self.directed |= section.startswith("*arcs")
        if section in _LIST_SECTIONS:
            node, *neighbours = self.document.integers(words, line)
            self.edges.add_neighbours(node, neighbours, line)
        elif section in _EDGE_SECTIONS:
            self.edges.add(words[1:] if words[0].endswith(":") else words, line)  # "2: 1 5" is in relation 2
            self.weighted |= len(words) > 2 + words[0].endswith(":")
            self.found += 1
        elif section == "*matrix":
            for word in words:
                if not is_number(word) or self.found >= self.matrix_size:
                    raise self.document.error(f"{quoted(word)} does not belong in the matrix", line)
                if float(word.replace(",", ".")):
                    row, column = divmod(self.found, self.columns)
                    self.edges.add_neighbours(row + 1, [self.first_column + column + 1], line)
                self.found += 1
        else:
            raise self.document.error("expected a section such as '*Edges'", line)

    def draft(self) -> Draft:
        self.document.check_complete(self.found, *self.promise)
        if self.labels and not self.sections:
            self.document.check_complete(len(self.labels), self.nodes, "node", self.header_line)
        draft = Draft(counting_labels(self.nodes, 1), self.edges.ends(), self.directed, self.weighted)
        if not self.labels:
            return draft
        return use_display_labels(draft, [self.labels.get(node + 1) for node in range(self.nodes)])
