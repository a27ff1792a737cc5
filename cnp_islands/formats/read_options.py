"""The options that say how to read a graph. Every command, settings file and campaign takes the same."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from cnp_islands.errors import InputError
from cnp_islands.formats.tables.column_names import parse_columns
from cnp_islands.formats.text.wording import quoted

_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";", "pipe": "|"}


@dataclass(frozen=True)
class ReadOptions:
    format: str | None = None
    columns: tuple[str, str] | None = None
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    network: str | None = None
    nodes: Any = None  # a file, FILE:SHEET, a part of the graph's own file, or a data frame

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "ReadOptions":
        """Checked, from a mapping that may hold other options too."""
        texts = {
            name: None if given.get(name) in (None, "") else str(given[name])
            for name in ("format", "encoding", "sheet", "network")
        }
        nodes = given.get("nodes")
        return cls(
            columns=parse_columns(given.get("columns")),
            separator=_parse_separator(given.get("separator")),
            nodes=os.fsdecode(nodes) if isinstance(nodes, os.PathLike) else nodes,
            **texts,
        )

    def recorded(self) -> dict[str, str]:
        """Those that were given, as a result stores them."""
        given = vars(self) | {"columns": self.columns and ",".join(self.columns)}
        if isinstance(self.nodes, str) and node_table_file(self.nodes):
            given["nodes"] = os.path.abspath(self.nodes)
        return {name: value for name, value in given.items() if isinstance(value, str)}


READ_OPTIONS = tuple(option.name for option in fields(ReadOptions))


def node_table_file(nodes: str | os.PathLike[str], folder: Path = Path()) -> tuple[Path, str | None] | None:
    """The file and the sheet that a value of --nodes names; None if there is no such file."""
    file, _, sheet = os.fspath(nodes).rpartition(":")
    for path, part in (folder / nodes, None), (folder / file, sheet):
        if os.path.exists(path) and not os.path.isdir(path):
            return path, part
    return None


def _parse_separator(given: object) -> str | None:
    if given is None:
        return None
    mark = _SEPARATOR_NAMES.get(str(given).lower(), str(given))
    if len(set(mark)) != 1 or mark[0].isalnum() or mark[0] in '"\n\r':
        raise InputError(f"--separator takes one mark, such as ';', or tab or space, not {quoted(given)}")
    return mark[0]  # "::" leaves empty columns between the others, which do no harm
