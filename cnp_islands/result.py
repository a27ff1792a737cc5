"""An answer, its scores and how it was found. docs/results.md describes the JSON form."""

from __future__ import annotations

import json
import signal
from collections.abc import Hashable
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from cnp_islands.errors import InputError
from cnp_islands.records import Fault, GraphRecord, Improvement, IslandRecord, StopReason
from cnp_islands.scoring.exact import Measures, Number
from cnp_islands.storage.atomic import StrPath, write_atomically
from cnp_islands.storage.versioned import parse_json, rebuild
from cnp_islands.variants import VARIANTS

FORMAT_VERSION = 1


@dataclass(frozen=True, kw_only=True)
class Result:
    variant: str
    limit: Number  # with any percentage worked out
    objective: Number
    feasible: bool
    cost: Number
    pairs: int
    largest: int
    components: int
    before: Measures
    seed: int
    seconds: float  # of search, without start-up
    stopped_by: StopReason
    error: str | None = None  # the cause, when stopped_by is "error"
    epochs: int = 0
    time_to_best: float = 0.0
    startup_seconds: float = 0.0
    search_share: float | None = None  # of the workers' time; None if there was no search
    graph: GraphRecord
    removed: list[Hashable]  # the caller's own nodes; strings once stored
    removed_costs: list[Number] | None = None  # in the order of `removed`; None if every node costs 1
    keep: list[Hashable] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)
    history: list[Improvement] = field(default_factory=list)
    islands: list[IslandRecord] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)

    def __post_init__(self) -> None:
        if self.variant not in VARIANTS:
            raise InputError(f"unknown variant {self.variant!r}")

    @property
    def after(self) -> Measures:
        return Measures(self.pairs, self.largest, self.components)

    @property
    def interrupted(self) -> bool:
        return self.stopped_by in ("SIGINT", "SIGTERM")

    @property
    def exit_code(self) -> int:
        """What a command that gave this result should exit with."""
        if self.interrupted:
            return 128 + signal.Signals[self.stopped_by]
        return 1 if self.error else 0 if self.feasible else 3

    def to_dict(self) -> dict[str, Any]:
        as_text = replace(self, removed=list(map(str, self.removed)), keep=list(map(str, self.keep)))
        return {"format_version": FORMAT_VERSION, **asdict(as_text)}

    def to_json(self) -> str:
        """One key to a line: short enough to keep, and still readable."""
        lines = (f' "{key}": {json.dumps(value)}' for key, value in self.to_dict().items())
        return "{\n" + ",\n".join(lines) + "\n}"

    def save(self, path: StrPath) -> None:
        try:
            write_atomically(path, self.to_json() + "\n")
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror or error}") from None

    @classmethod
    def from_dict(cls, data: object, source: str = "the result") -> Result:
        return rebuild(cls, data, version=FORMAT_VERSION, source=source, noun="result")

    @classmethod
    def load(cls, path: StrPath) -> Result:
        from cnp_islands.formats import read_text

        return cls.from_dict(parse_json(read_text(path), str(path)), str(path))

    def summary(self) -> str:
        option = VARIANTS[self.variant].option.replace("_", " ")
        outcome = f"objective {self.objective:,}" if self.feasible else "no feasible answer found"
        named = ", ".join(map(str, self.removed[:20])) + (", ..." if len(self.removed) > 20 else "")
        cause = f" ({self.error})" if self.error else ""
        return "\n".join(
            [
                f"{self.variant}, {option} {self.limit:,}: {outcome}",
                f"connected pairs    {self.before.pairs:,} -> {self.pairs:,}",
                f"largest component  {self.before.largest:,} -> {self.largest:,}",
                f"components         {self.before.components:,} -> {self.components:,}",
                f"deleted {len(self.removed):,} at cost {self.cost:,}: {named or 'none'}",
                f"searched for {self.seconds:.1f} s; stopped by: {self.stopped_by}{cause}",
            ]
        )

    def __repr__(self) -> str:
        cut_short = f", stopped_by={self.stopped_by!r}" if self.interrupted or self.error else ""
        return (
            f"Result(variant={self.variant!r}, limit={self.limit}, objective={self.objective}, "
            f"feasible={self.feasible}, removed=<{len(self.removed)} nodes>{cut_short})"
        )
