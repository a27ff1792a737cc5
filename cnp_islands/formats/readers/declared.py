"""What the formats share that declare each node with an id, and perhaps a label and attributes."""

from array import array
from collections import defaultdict
from collections.abc import Mapping, Sequence

from cnp_islands.formats.draft import Draft
from cnp_islands.formats.numbering import in_label_order
from cnp_islands.formats.text.document import Document, normalised
from cnp_islands.formats.text.wording import quoted
from cnp_islands.formats.typed_values import declared_value


def use_display_labels(draft: Draft, shown: Sequence[object]) -> Draft:
    """Name the nodes as they are shown, in place of their ids, unless two would then share a name."""
    labels = [
        normalised(str("" if name is None else name).strip()) or own
        for own, name in zip(draft.labels, shown, strict=True)
    ]
    if len(set(labels)) == len(labels):
        draft.labels = labels
    else:
        draft.notices.append("some nodes share a label, so all are named by their ids")
    return in_label_order(draft)


class DeclaredGraph:
    """An edge may come before its nodes, so ids are checked only at the end."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.directed = self.weighted = False
        self.types: dict[str, str] = {}  # as declared, for the attributes that are given as text
        self.defaults: dict[str, object] = {}
        self._numbers: dict[str, int] = {}
        self._undeclared: dict[str, int | None] = {}  # the line that first names each
        self._values: defaultdict[str, dict[int, object]] = defaultdict(dict)
        self._ends = array("q")

    def add_node(self, node_id: str | None, attributes: Mapping[str, object], line: int | None) -> None:
        if not node_id:
            raise self.document.error("a node has no id", line)
        if node_id in self._numbers and node_id not in self._undeclared:
            raise self.document.error(f"node {quoted(node_id)} is declared twice", line)
        self._undeclared.pop(node_id, None)
        node = self._numbers.setdefault(node_id, len(self._numbers))
        for name, value in attributes.items():
            self._values[name][node] = value

    def add_edge(self, source: str | None, target: str | None, line: int | None) -> None:
        for node_id in source, target:
            if not node_id:
                raise self.document.error("an edge lacks its source or its target", line)
            if node_id not in self._numbers:
                self._numbers[node_id] = len(self._numbers)
                self._undeclared[node_id] = line
            self._ends.append(self._numbers[node_id])

    def draft(self) -> Draft:
        for node_id, line in self._undeclared.items():
            raise self.document.error(
                f"an edge ends at {quoted(node_id)}, which is not declared as a node", line
            )
        nodes = range(len(self._numbers))
        attributes = {
            name: [self._values[name].get(node, self.defaults.get(name)) for node in nodes]
            for name in {**self._values, **self.defaults}
        }
        draft = Draft(list(self._numbers), self._ends, self.directed, self.weighted, attributes=attributes)
        shown = (
            values
            for wanted in ("label", "name")
            for name, values in attributes.items()
            if name.lower() == wanted
        )
        labels = next(filter(any, shown), draft.labels)
        for name in attributes.keys() & self.types:
            kind = self.types[name]
            attributes[name] = [
                declared_value(v, kind) if isinstance(v, str) else v for v in attributes[name]
            ]
        return use_display_labels(draft, labels)
