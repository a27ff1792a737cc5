"""The fast way through a table: a block whose rows are all regular is read without a Python loop."""

import re
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from cnp_islands.formats.numbering import PLAIN_INTEGER, LabelCodes
from cnp_islands.formats.tables.layout import Layout


class PlainRows:
    def __init__(self, layout: Layout, codes: LabelCodes) -> None:
        self.layout, self.codes = layout, codes
        if layout.separator is None:
            self.gap, self.other = r"[ \t]++", r'[^\s"#%({][^\s"]*+'
            self.start, self.end = r"[ \t]*+", r"(?: \{(?:\}|'[^\n]*+))?+[ \t]*+"
            label = r'[^\s"#%/({][^\s"]*+'
        else:
            gap = re.escape(layout.separator)
            self.gap, self.other = gap, rf'(?:"[^"\n]*+"|(?![#%/])[^"\n{gap}]*+)'
            self.start, self.end = "", ""
            label = rf'[^\s"#%/{gap}][^"\n#%{{{gap}]*+(?<!\s)'
        self.integer_block = re.compile(f"(?:{self._row(PLAIN_INTEGER)}\n)*+")
        self.pair_block = re.compile(f"(?:{self._row(label)}\n)*+")
        if layout.quotes_labels:
            either = f'("{label}")'
        else:
            either = f'({label}|"{label}")' if layout.separator else f"({label})"
        self.text_row = re.compile(f"^{self._row(either)}$", re.MULTILINE)

    def _row(self, label: str) -> str:
        cells = (label if column in self.layout.ends else self.other for column in range(self.layout.width))
        return self.start + self.gap.join(cells) + self.end

    def read(self, block: str) -> NDArray[np.int64] | None:
        """The coded ends of the block's edges, or None if a row needs a closer look."""
        layout, has_quotes = self.layout, '"' in block
        if max(layout.ends) >= layout.width:
            return None
        if not has_quotes and self.integer_block.fullmatch(block):
            return np.loadtxt(
                block[:-1].split("\n"),
                np.int64,
                comments=None,
                delimiter=layout.separator,
                usecols=layout.ends,
            ).ravel()
        if layout.header and all(name in block for name in layout.header):
            return None
        is_bare = layout.width == 2 and layout.ends == (0, 1) and not has_quotes and "{" not in block
        if is_bare and not layout.quotes_labels and self.pair_block.fullmatch(block):
            return self.codes.encode(
                block[:-1].replace("\n", layout.separator or " ").split(layout.separator)
            )
        pairs = self.text_row.findall(block)
        if len(pairs) != block.count("\n"):
            return None
        labels = chain.from_iterable(pairs if layout.ends[0] < layout.ends[1] else map(reversed, pairs))
        return self.codes.encode((label.strip('"') for label in labels) if has_quotes else labels)
