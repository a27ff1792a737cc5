"""What a curve and a comparison have in common. docs/analysis.md describes the JSON forms."""

import json
import signal
from dataclasses import asdict, dataclass
from typing import Any, Self

from cnp_islands.errors import InputError
from cnp_islands.formats import read_text
from cnp_islands.records import GraphRecord, StopReason
from cnp_islands.scoring.exact import Measures
from cnp_islands.storage.atomic import StrPath, write_atomically
from cnp_islands.storage.versioned import parse_json, rebuild

FORMAT_VERSION = 1


@dataclass(frozen=True, kw_only=True)
class Findings:
    kind: str
    graph: GraphRecord
    before: Measures
    seed: int
    seconds: float  # of all the searches, without start-up and baselines
    stopped_by: StopReason
    error: str | None = None
    settings: dict[str, Any]

    @property
    def interrupted(self) -> bool:
        return self.stopped_by in ("SIGINT", "SIGTERM")

    @property
    def exit_code(self) -> int:
        return 128 + signal.Signals[self.stopped_by] if self.interrupted else 1 if self.error else 0

    def to_dict(self) -> dict[str, Any]:
        return {"format_version": FORMAT_VERSION, **asdict(self, dict_factory=_with_text_labels)}

    def save(self, path: StrPath) -> None:
        write_file(path, json.dumps(self.to_dict()) + "\n")

    @classmethod
    def from_dict(cls, data: object, source: str = "the data") -> Self:
        return rebuild(cls, data, version=FORMAT_VERSION, source=source, noun=cls.__name__.lower())

    @classmethod
    def load(cls, path: StrPath) -> Self:
        return cls.from_dict(parse_json(read_text(path), str(path)), str(path))


def _with_text_labels(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    return {name: list(map(str, value)) if name == "removed" else value for name, value in fields}


def write_file(path: StrPath, content: bytes | str) -> None:
    try:
        write_atomically(path, content)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
