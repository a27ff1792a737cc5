"""Decoded text that knows its name, so that every error can give the file and line."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from cnp_islands.errors import InputError
from cnp_islands.formats.text import limits
from cnp_islands.formats.text.wording import counted, quoted

BLOCK_SIZE = 1 << 18


def normalised(text: str) -> str:
    """One spelling for text that looks the same: composed accents and ordinary spaces."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("\xa0", " ")


class NoGraphError(InputError):
    """The text is something other than a graph, as opposed to a broken or ambiguous one."""


@dataclass(frozen=True)
class Document:
    name: str
    text: str
    encoding: str | None = None  # None for the cells of a workbook or a data frame
    notices: tuple[str, ...] = ()
    separator: str | None = None  # between cells, if it is known; " " is any white space

    def normalised(self) -> "Document":
        return replace(self, text=normalised(self.text))

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self.name}, line {line}: {cause}" if line else f"{self.name}: {cause}")

    def no_graph(self, cause: str, line: int | None = None) -> NoGraphError:
        return NoGraphError(str(self.error(cause, line)))

    @cached_property
    def last_line(self) -> int:
        return self.text.count("\n") + (not self.text.endswith("\n"))

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def offset(self, line: int) -> int:
        start = 0
        for _ in range(line - 1):
            start = self.text.find("\n", start) + 1 or len(self.text)
        return start

    def blocks(self, first_line: int = 1) -> Iterator[tuple[int, str]]:
        """Runs of whole lines, each with the number of its first. None ends inside double quotes."""
        text, line, start = self.text, first_line, self.offset(first_line)
        has_quotes = '"' in text
        while start < len(text):
            end = text.find("\n", start + BLOCK_SIZE) + 1 or len(text)
            quotes = text.count('"', start, end) if has_quotes else 0
            while quotes % 2 and end < min(len(text), start + 2 * BLOCK_SIZE):
                further = text.find("\n", end) + 1 or len(text)
                quotes, end = quotes + text.count('"', end, further), further
            block = text[start:end].removesuffix("\n") + "\n"
            yield line, block
            line, start = line + block.count("\n"), end

    def lines(self, first_line: int = 1) -> Iterator[tuple[int, str]]:
        for line, block in self.blocks(first_line):
            yield from enumerate(block[:-1].split("\n"), line)

    def words(self, comments: str = "#%") -> Iterator[tuple[int, list[str]]]:
        """The words of each line that is neither blank nor a comment."""
        for line, text in self.lines():
            if (words := text.split()) and words[0][0] not in comments:
                yield line, words

    def integers(self, words: list[str], line: int) -> list[int]:
        try:
            return list(map(int, words))
        except ValueError:
            word = next((word for word in words if not word.isdecimal()), max(words, key=len))
            raise self.error(f"expected a whole number, found {quoted(word)}", line) from None

    def check_size(self, line: int | None, *, nodes: int = 0, edges: int = 0) -> None:
        for count, limit, noun in (nodes, limits.MAX_NODES, "node"), (edges, limits.MAX_EDGES, "edge"):
            if count < 0:
                raise self.error(f"the number of {noun}s is negative", line)
            if count > limit:
                raise self.error(f"{counted(count, noun)}, which is past the limit of {limit:,}", line)

    def check_complete(self, found: int, promised: int, noun: str, header_line: int) -> None:
        if found < promised:
            raise self.error(
                f"cut short: line {header_line} promises {counted(promised, noun)}, but the file ends "
                f"after {found:,}; if it is whole, correct that line",
                self.last_line,
            )
