"""Questions that take several solves: how many nodes, and which measure. docs/analysis.md is the manual."""

from cnp_islands.analysis.across_budgets import curve
from cnp_islands.analysis.across_measures import compare

__all__ = ["compare", "curve"]
