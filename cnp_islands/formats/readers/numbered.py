"""What the formats share whose header gives n and whose nodes are the numbers up to it."""

from array import array

import numpy as np
from numpy.typing import NDArray

from cnp_islands.formats.text.document import Document


class NumberedEdges:
    """Collects edges, each checked against the header. With `first=None` ids may count from 0 or 1."""

    def __init__(self, document: Document, nodes: int, header_line: int, first: int | None) -> None:
        document.check_size(header_line, nodes=nodes)
        self.document, self.nodes = document, nodes
        self._first = first
        # The ids that need no second look: while the base is open, 0 and n would each settle it.
        self._low, self._high = (1, nodes - 1) if first is None else (first, nodes - 1 + first)
        self._ends = array("q")

    @property
    def first(self) -> int:
        return 1 if self._first is None else self._first

    @property
    def base_is_guessed(self) -> bool:
        return self._first is None

    def __len__(self) -> int:
        return len(self._ends) // 2

    def check(self, node: int, line: int) -> None:
        if self._low <= node <= self._high:
            return
        if self._first is None and self.nodes and node in (0, self.nodes):
            self._first = int(node > 0)
            self._low, self._high = self._first, self.nodes - 1 + self._first
            return
        span = f"{self.first} to {self.nodes - 1 + self.first}"
        raise self.document.error(f"node {node} is outside the header's {self.nodes} nodes, {span}", line)

    def add(self, words: list[str], line: int) -> None:
        """Add the edge that the first two words give."""
        try:
            tail, head = int(words[0]), int(words[1])
        except (IndexError, ValueError):
            self.document.integers(words[:2], line)
            raise self.document.error("an edge needs two nodes", line) from None
        if not (self._low <= tail <= self._high and self._low <= head <= self._high):
            self.check(tail, line)
            self.check(head, line)
        self._ends.append(tail)
        self._ends.append(head)

    def add_neighbours(self, node: int, neighbours: list[int], line: int) -> None:
        for extreme in node, min(neighbours, default=node), max(neighbours, default=node):
            self.check(extreme, line)
        ends = [node] * (2 * len(neighbours))
        ends[1::2] = neighbours
        self._ends.fromlist(ends)

    def ends(self) -> NDArray[np.int64]:
        return np.asarray(self._ends, dtype=np.int64) - self.first
