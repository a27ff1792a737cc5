"""Words and numbers that the views share."""

from cnp_islands.measures.words import figure
from cnp_islands.model import PLAIN, Model
from cnp_islands.progress import Notice
from cnp_islands.variants import VARIANTS

PHASES = {
    "reading": "reading the graph",
    "starting": "starting the islands",
    "compiling": "compiling the search (needed once; later runs start quickly)",
    "searching": "searching",
    "ordering": "improving the order (Ctrl-C stops with the best so far)",
    "proving": "proving a bound",
    "finishing": "checking the answer",
}


def amount(value: float | None) -> str:
    return "-" if value is None else figure(value, digits=10)


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.1f} s"
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if minutes < 100 else f"{minutes // 60} h {minutes % 60} min"


def goal(variant: str, limit: float, model: Model = PLAIN) -> str:
    return f"{variant}: {model.phrase(VARIANTS[variant].side.goal, VARIANTS[variant].measure, limit)}"


def objective_name(variant: str, model: Model = PLAIN) -> str:
    return model.label(VARIANTS[variant].measure) if VARIANTS[variant].budgeted else "cost"


def notice_line(notice: Notice) -> str:
    return f"{'warning' if notice.warning else 'note'}: {notice.text}"
