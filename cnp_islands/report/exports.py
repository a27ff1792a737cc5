"""The nodes and what became of them, for a spreadsheet, Gephi or Cytoscape."""

from collections.abc import Mapping, Sequence

import numpy as np

from cnp_islands.analysis.comparisons import Comparison
from cnp_islands.analysis.findings import write_file
from cnp_islands.analysis.fragments import DELETED, fragments, if_spared
from cnp_islands.formats import node_numbers
from cnp_islands.graph import Graph
from cnp_islands.report.graphml import graphml_text
from cnp_islands.result import Result
from cnp_islands.storage.atomic import StrPath
from cnp_islands.storage.spreadsheet import write_csv

Columns = Mapping[str, Sequence[object]]  # one value a node; None where it does not apply


def node_columns(graph: Graph, subject: Result | Comparison) -> Columns:
    columns: dict[str, Sequence[object]] = {"degree": np.diff(graph.indptr).tolist()}
    if isinstance(subject, Comparison):
        nodes = np.arange(graph.nodes)
        deleted = {
            f"deleted_for_{aim}": np.isin(nodes, node_numbers(graph, answer.removed))
            for aim, answer in subject.answers.items()
        }
        columns |= {name: flags.tolist() for name, flags in deleted.items()}
        return columns | {"times_deleted": np.sum(list(deleted.values()), axis=0).tolist()}

    left = fragments(graph, node_numbers(graph, subject.removed))
    components, sizes = left.component.tolist(), left.sizes.tolist()
    returning = {spared.node: spared.pairs for spared in if_spared(graph, left)}
    return columns | {
        "deleted": [component == DELETED for component in components],
        "protected": np.isin(np.arange(graph.nodes), node_numbers(graph, subject.keep)).tolist(),
        "component": [None if component == DELETED else component + 1 for component in components],
        "component_size": [None if component == DELETED else sizes[component] for component in components],
        "pairs_if_spared": [returning.get(node) for node in range(graph.nodes)],
    }


def write_nodes(path: StrPath, graph: Graph, columns: Columns) -> None:
    columns = {"node": list(map(str, graph.labels)), **columns}
    columns |= _own_attributes(graph, columns)
    write_csv(path, columns, zip(*columns.values(), strict=True))


def write_graphml(path: StrPath, graph: Graph, columns: Columns) -> None:
    """Gephi shows `label`, and Cytoscape `name`."""
    names = list(map(str, graph.labels))
    ours = {"name": names, **columns}
    write_file(path, graphml_text(graph, {"label": names, **_own_attributes(graph, ours), **ours}))


def _own_attributes(graph: Graph, ours: Columns) -> dict[str, Sequence[object]]:
    return {f"original_{name}" if name in ours else name: values for name, values in graph.attributes.items()}
