"""Networks whose rows and columns are different kinds of node, such as people and events."""

import numpy as np
from numpy.typing import ArrayLike

from cnp_islands.formats.draft import Draft
from cnp_islands.formats.numbering import in_label_order


def two_mode_draft(rows: list[str], columns: list[str], entries: ArrayLike) -> Draft:
    notice = "two-mode, so bipartite: each row and each column is a node"
    if set(rows) & set(columns):
        rows, columns = [f"L{name}" for name in rows], [f"R{name}" for name in columns]
        notice += "; as names repeat, those of rows begin with L and those of columns with R"
    ends = np.asarray(entries, dtype=np.int64).reshape(-1, 2) + np.array([0, len(rows)])
    return in_label_order(Draft(rows + columns, ends, notices=[notice]))
