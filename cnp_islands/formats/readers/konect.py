"""What the header of a KONECT file adds to an edge list: two sides, nodes without edges, and removals."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cnp_islands.formats.draft import Draft
from cnp_islands.formats.numbering import LabelCodes, counting_labels
from cnp_islands.formats.tables.cells import is_number, split_rows
from cnp_islands.formats.tables.layout import Layout
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.wording import Caution, counted

KONECT = re.compile(r"%\s*(sym|asym|bip)\b\s*(\w*)")
_COUNTS = re.compile(r"%\s*(\d{1,30})(?:\s+(\d{1,30})\s+(\d{1,30}))?\s*$")


@dataclass
class Konect:
    document: Document
    structure: str
    weights: str
    promise: tuple[int, int] | None = None  # the line that gives the number of edges, and that number
    sides: tuple[int, int] = (0, 0)  # the numbers of nodes

    @classmethod
    def of(cls, document: Document, comments: list[tuple[int, str]]) -> "Konect | None":
        if not comments or not (kind := KONECT.match(comments[0][1])):
            return None
        for line, text in comments:
            if counts := _COUNTS.match(text):
                edges, left, right = map(int, counts.groups("0"))
                document.check_size(line, nodes=left + right * (kind[1] == "bip"), edges=edges)
                return cls(document, kind[1], kind[2], (line, edges), (left, right))
        return cls(document, kind[1], kind[2])

    def draft(self, ends: NDArray[np.int64], codes: LabelCodes, layout: Layout) -> Draft:
        pairs, lone, notices = ends.reshape(-1, 2), list[str](), list[str]()
        is_bipartite = self.structure == "bip"
        for side, prefix in ((0, "L"), (1, "R")) if is_bipartite else ((0, ""),):
            ids = pairs[:, side] if is_bipartite else ends
            if (
                ids.min() >= 1
                and ids.max() <= self.sides[side]
                and not np.bincount(ids, minlength=self.sides[side] + 1)[1:].all()
            ):
                lone += counting_labels(self.sides[side], 1, prefix)
            if is_bipartite:  # both sides count from 1
                distinct, positions = np.unique_inverse(ids)
                pairs[:, side] = codes.encode(prefix + name for name in codes.decode(distinct))[positions]
        if is_bipartite:
            notices.append(
                "bipartite: nodes of the first column are named L1, L2, ..., the others R1, R2, ..."
            )
        if self.weights == "dynamic":
            lone += codes.decode(np.unique(pairs))
            pairs, removed = self._at_the_end(pairs, layout)
            notices.append(
                Caution(f"edges come and go; read the last state, without {counted(removed, 'removed edge')}")
            )
        draft = codes.draft(pairs.ravel(), lone)
        draft.notices = notices
        return draft

    def _at_the_end(self, pairs: NDArray[np.int64], layout: Layout) -> tuple[NDArray[np.int64], int]:
        """A weight of -1 removes an edge, at the time in the fourth column."""
        events = []
        for row in split_rows(self.document, self.document.lines(layout.first_line), layout.separator):
            if not row.marked:
                if len(row.cells) < 3 or not all(
                    is_number(cell) and "," not in cell for cell in row.cells[:4]
                ):
                    raise self.document.error("expected two nodes, +1 or -1, and perhaps a time", row.line)
                events.append((float(row.cells[3]) if len(row.cells) > 3 else 0.0, float(row.cells[2]) > 0))
        if len(events) != len(pairs):
            raise self.document.error("a row begins like a comment, but is shaped like an edge")
        edges = (np.sort(pairs) if self.structure == "sym" else pairs).tolist()
        order = sorted(range(len(events)), key=lambda event: events[event][0])
        exists = {tuple(edges[event]): events[event][1] for event in order}
        left = [edge for edge, stays in exists.items() if stays]
        return np.array(left, dtype=np.int64), len(exists) - len(left)
