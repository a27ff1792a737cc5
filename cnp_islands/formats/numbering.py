"""Node numbers that depend on the labels alone, so that row order and format do not change a graph.

Whole numbers come first, by value, then all other labels by code point.
"""

import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from cnp_islands.formats.draft import Draft
from cnp_islands.graph import distinct

# A number that can be turned back into the very same label: not 007 or +7, and within 64 bits.
PLAIN_INTEGER = r"(?:[1-9][0-9]{0,17}+|0)"
_is_plain_integer = re.compile(PLAIN_INTEGER).fullmatch


def in_label_order(draft: Draft) -> Draft:
    def key(node: int) -> tuple[int, str]:
        label = str(draft.labels[node])
        return (len(label) if _is_plain_integer(label) else 99), label

    return draft.renumbered(sorted(range(len(draft.labels)), key=key))


def counting_labels(count: int, first: int, prefix: str = "") -> list[str]:
    return [f"{prefix}{number}" for number in range(first, first + count)]


class LabelCodes(dict[str, int]):
    """A 64-bit code for each label. A plain integer is its own code, so numeric files need no look-ups."""

    def __init__(self) -> None:
        self.texts: list[str] = []  # texts[i] has the code ~i

    def __missing__(self, label: str) -> int:
        if _is_plain_integer(label):
            code = int(label)
        else:
            code = ~len(self.texts)
            self.texts.append(label)
        self[label] = code
        return code

    def encode(self, labels: Iterable[str]) -> NDArray[np.int64]:
        return np.fromiter(map(self.__getitem__, labels), dtype=np.int64)

    def decode(self, codes: NDArray[np.int64]) -> list[str]:
        return [str(code) if code >= 0 else self.texts[~code] for code in codes.tolist()]

    def draft(self, ends: NDArray[np.int64], lone: Iterable[str] = ()) -> Draft:
        """Number the nodes of these coded edges, and the `lone` nodes that may have none."""
        codes = _distinct_codes(np.concatenate([ends, self.encode(lone)]))
        is_text = codes < 0
        texts = [self.texts[~code] for code in codes[is_text].tolist()]
        order = sorted(range(len(texts)), key=texts.__getitem__)
        integers = codes[~is_text]
        labels = [*map(str, integers.tolist()), *(texts[index] for index in order)]
        numbers = np.concatenate([len(integers) + np.argsort(order), np.arange(len(integers))])
        if len(codes) and codes[-1] - codes[0] < 4 * len(ends):
            # A direct table is many times faster than a search, where the ids are dense enough for one.
            table = np.empty(codes[-1] - codes[0] + 1, dtype=np.int64)
            table[codes - codes[0]] = numbers
            return Draft(labels, table[ends - codes[0]])
        return Draft(labels, numbers[np.unique_inverse(np.concatenate([codes, ends]))[1][len(codes) :]])


def _distinct_codes(codes: NDArray[np.int64]) -> NDArray[np.int64]:
    """Where they are dense, ticking them off is faster than sorting them."""
    if not len(codes) or (span := int(codes.max() - (lowest := codes.min()))) > 4 * len(codes):
        return distinct(codes)
    is_there = np.zeros(span + 1, dtype=np.bool_)
    is_there[codes - lowest] = True
    return np.flatnonzero(is_there) + int(lowest)
