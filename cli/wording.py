"""Words and numbers that the views share."""

from cnp_islands.progress import Notice
from cnp_islands.variants import MEASURE_NAMES, VARIANTS

PHASES = {
    "reading": "reading the graph",
    "starting": "starting the islands",
    "compiling": "compiling the search (needed once; later runs start quickly)",
    "searching": "searching",
    "finishing": "checking the answer",
}
GOALS = {
    "cnp1a": "fewest connected pairs for a budget of {}",
    "cnp1b": "cheapest way down to {} connected pairs",
    "cnp2a": "smallest largest component for a budget of {}",
    "cnp2b": "cheapest way down to components of {} nodes",
    "cnp3a": "most components for a budget of {}",
    "cnp3b": "cheapest way up to {} components",
}


def amount(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:,.0f}" if float(value).is_integer() else f"{value:,.10g}"


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.1f} s"
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if minutes < 100 else f"{minutes // 60} h {minutes % 60} min"


def goal(variant: str, limit: float) -> str:
    return f"{variant}: {GOALS[variant].format(amount(limit))}"


def objective_name(variant: str) -> str:
    return MEASURE_NAMES[VARIANTS[variant].measure] if VARIANTS[variant].budgeted else "cost"


def notice_line(notice: Notice) -> str:
    return f"{'warning' if notice.warning else 'note'}: {notice.text}"
