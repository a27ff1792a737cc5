"""From the names that people give to node numbers."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cnp_islands.errors import InputError
from cnp_islands.formats.text.document import normalised
from cnp_islands.formats.text.wording import quoted
from cnp_islands.graph import Graph


class NodeIndex:
    """Finds a node by the caller's own object or, failing that, by its text."""

    def __init__(self, labels: Sequence[Hashable]) -> None:
        self._labels = labels
        self._by_object = {label: node for node, label in enumerate(labels)}

    @cached_property
    def _by_text(self) -> dict[str, int]:
        return {normalised(str(label)): node for node, label in enumerate(self._labels)}

    def find(self, label: object) -> int | None:
        try:
            return self._by_object[label]
        except (KeyError, TypeError):
            return self._by_text.get(normalised(str(label)))

    def __contains__(self, label: object) -> bool:
        return self.find(label) is not None

    def examples(self) -> Sequence[Hashable]:
        return self._labels[:3]

    def why_unknown(self, label: object) -> str:
        text = str(label).strip().casefold()
        close = (name for name in self._by_text if name.casefold() in (text, text.removesuffix(".0")))
        hint = next((f"; did you mean {quoted(name)}?" for name in close), "")
        return f"node {quoted(label)} is not in the graph{hint}"


def node_numbers(graph: Graph, labels: Iterable[Hashable]) -> NDArray[np.int32]:
    """The numbers of these nodes, each given as the caller's object or as its `str()`."""
    index = NodeIndex(graph.labels)
    numbers = []
    for label in labels:
        if (node := index.find(label)) is None:
            raise InputError(index.why_unknown(label))
        numbers.append(node)
    return np.array(numbers, dtype=np.int32)
