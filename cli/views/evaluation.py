"""An evaluation as a person reads it."""

from rich import box
from rich.table import Table
from rich.text import Text

from cnp_islands.evaluation import Evaluation
from cnp_islands.measures import MEASURES
from cnp_islands.measures.words import counted, figure
from cnp_islands.model import PLAIN

from ..terminal import console


def print_evaluation(evaluation: Evaluation) -> None:
    """Each measure as the model counts it, then the plain counts that differ in kind."""
    model, graph = evaluation.model, evaluation.graph
    whole = counted(graph.edges if model.links else graph.nodes, model.element)
    heading = f"Deleting {len(evaluation.deleted):,} of {whole}, at cost {figure(evaluation.cost)}:"
    countings = (
        (model, evaluation.measured_before or evaluation.before, evaluation.measured or evaluation),
        (PLAIN, evaluation.before, evaluation),
    )
    rows = {
        counting.label(measure): (
            figure(before[name]),
            figure(after[name]),
            measure.change(before[name], after[name]),
        )
        for counting, before, after in countings
        for name, measure in MEASURES.items()
    }
    table = Table("", "before", "after", "change", box=box.SIMPLE_HEAD, show_edge=False)
    for column in table.columns[1:]:
        column.justify, column.overflow = "right", "fold"
    for label, cells in rows.items():
        table.add_row(
            label, *cells, style="bold" if label == model.label(MEASURES[evaluation.measure]) else None
        )
    console().print(Text(heading, "bold"), table, sep="\n")
