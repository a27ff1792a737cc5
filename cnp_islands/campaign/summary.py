"""The shape of `summary.json`. A gap is a percentage, and is positive when ours is the worse value."""

import os
from typing import Literal

from pydantic import BaseModel

from cnp_islands.formats import read_text
from cnp_islands.storage.versioned import parse_json, rebuild

FORMAT_VERSION = 1


class RunRecord(BaseModel):
    """The run that counts for one seed: the last one made, where a case has several times."""

    seed: int
    limit: int | float
    objective: int | float
    feasible: bool
    time: float | None  # the search time it was given
    seconds: float  # the search time it used
    seconds_to_best: float
    file: str  # its result, below the campaign's folder


class Row(BaseModel):
    """One case under one arm. The statistics cover the feasible runs, and are None without any."""

    case: str
    arm: str
    graph: str
    variant: str
    limit: int | float | None  # None: a percentage that no run has worked out
    reference: int | float | None
    best: int | float | None = None
    mean: float | None = None
    spread: float | None = None  # sample standard deviation; needs two runs
    gap: float | None = None  # of the best run
    mean_gap: float | None = None  # of the mean
    seconds_to_best: float | None = None  # mean over the runs
    runs: list[RunRecord]


class Headline(BaseModel):
    """One arm's best runs against the references."""

    arm: str
    cases: int  # those with a reference, failed ones included
    at_or_better: int
    strictly_better: int
    unanswered: int  # cases with no feasible answer, which have no gap
    mean_gap: float | None
    worst_gap: float | None
    worst_case: str | None


class Comparison(BaseModel):
    """One arm against the first, by the mean over the seeds that both answered."""

    arm: str
    baseline: str
    cases: int
    better: int
    equal: int
    worse: int
    mean_gap: float | None


class Failure(BaseModel):
    case: str
    arm: str
    seed: int
    cause: str


class Summary(BaseModel):
    format_version: int = FORMAT_VERSION
    kind: Literal["campaign"] = "campaign"
    name: str
    references: str  # where the reference values come from
    stop_at_reference: bool
    arms: list[str]
    pending: int  # runs still to be made
    headlines: list[Headline]
    comparisons: list[Comparison]
    rows: list[Row]
    failures: list[Failure]


def load_summary(path: str | os.PathLike[str]) -> Summary:
    stored = parse_json(read_text(path), str(path))
    return rebuild(Summary, stored, version=FORMAT_VERSION, source=str(path), noun="campaign summary")
