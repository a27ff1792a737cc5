"""The parts of a result that tell how it came about."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Self

from cnp_islands.graph import Graph
from cnp_islands.scoring.exact import Number

StopReason = Literal["time", "epochs", "target", "optimal", "SIGINT", "SIGTERM", "error", "running"]


@dataclass(frozen=True)
class GraphRecord:
    """Enough to recognise the graph and, if it came from a file, to read it again in the same way."""

    fingerprint: str
    nodes: int
    edges: int
    path: str | None = None  # absolute
    format: str | None = None
    columns: tuple[str, ...] | None = None
    encoding: str | None = None
    options: dict[str, str] = field(default_factory=dict)  # what the caller passed to `read_graph`

    @classmethod
    def of(cls, graph: Graph) -> Self:
        origin = graph.origin
        read_as = origin.format, origin.columns, origin.encoding, dict(origin.options)
        return cls(graph.fingerprint, graph.nodes, graph.edges, origin.path, *read_as)

    def contrast(self, other: Graph) -> str:
        if (self.nodes, self.edges) == (other.nodes, other.edges):
            return "as many nodes and edges, but other labels, order or edges"
        return f"{self.nodes:,} nodes and {self.edges:,} edges then, {other.nodes:,} and {other.edges:,} now"


class Improvement(NamedTuple):
    seconds: float
    objective: Number
    island: int | None  # None: the answer that the search started from


@dataclass
class IslandRecord:
    index: int
    host: str = ""
    node: str = ""  # the start of Ray's id for the node
    generations: int = 0
    history: list[tuple[float, Number]] = field(default_factory=list)  # seconds and objective


@dataclass(frozen=True)
class Fault:
    seconds: float
    island: int
    cause: str
    outcome: Literal["replaced", "dropped", "ended the run"]
