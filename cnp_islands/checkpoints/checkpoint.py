"""A RunState as a file. docs/results.md describes the format."""

from dataclasses import asdict, dataclass
from pathlib import Path

from cnp_islands.checkpoints.archive import Arrays, pack, unpack
from cnp_islands.checkpoints.state import IslandState, RunState
from cnp_islands.errors import InputError
from cnp_islands.evolution.messages import Solution
from cnp_islands.records import Fault, Improvement, IslandRecord
from cnp_islands.storage.versioned import rebuild

FORMAT_VERSION = 1


@dataclass(frozen=True)
class _Scores:
    """A Solution but for its nodes, which are an array."""

    objective: float
    feasible: bool
    rank: tuple[float, ...]
    price: float
    walls_behind: float | None = None


@dataclass(frozen=True)
class _Header:
    run_id: str
    maximises: bool
    epoch: int
    seconds: float
    busy_seconds: float
    worker_seconds: float
    best: _Scores
    history: list[Improvement]
    faults: list[Fault]
    islands: list[IslandRecord]
    elites: list[list[_Scores]]


def encode(state: RunState, run_id: str) -> bytes:
    arrays: Arrays = {"best": state.best.removed}
    if state.initial is not None:
        arrays["initial"] = state.initial
    for index, island in enumerate(state.islands):
        arrays |= {f"elite/{index}/{place}": one.removed for place, one in enumerate(island.elite)}
        arrays |= {f"population/{index}/{name}": array for name, array in (island.population or {}).items()}
    header = _Header(
        run_id=run_id,
        maximises=state.maximises,
        epoch=state.epoch,
        seconds=state.seconds,
        busy_seconds=state.busy_seconds,
        worker_seconds=state.worker_seconds,
        best=_scores(state.best),
        history=state.history,
        faults=state.faults,
        islands=[island.record for island in state.islands],
        elites=[[_scores(one) for one in island.elite] for island in state.islands],
    )
    return pack({"format_version": FORMAT_VERSION, **asdict(header)}, arrays)


def load(path: Path, run_id: str) -> RunState:
    data, arrays = unpack(path)
    header = rebuild(_Header, data, version=FORMAT_VERSION, source=str(path), noun="checkpoint")
    if header.run_id != run_id:
        raise InputError(f"{path} belongs to another run")

    def solution(name: str, scores: _Scores) -> Solution:
        if name not in arrays:
            raise InputError(f"{path} is damaged: it lacks {name}")
        return Solution(
            arrays[name], scores.objective, scores.feasible, scores.rank, scores.price, scores.walls_behind
        )

    populations: dict[str, Arrays] = {}
    for name, array in arrays.items():
        if name.startswith("population/"):
            _, owner, key = name.split("/", 2)
            populations.setdefault(owner, {})[key] = array
    islands = [
        IslandState(
            record,
            tuple(solution(f"elite/{index}/{place}", scores) for place, scores in enumerate(elite)),
            populations.get(str(index)),
        )
        for index, (record, elite) in enumerate(zip(header.islands, header.elites, strict=True))
    ]
    return RunState(
        maximises=header.maximises,
        best=solution("best", header.best),
        initial=arrays.get("initial"),
        islands=islands,
        history=header.history,
        faults=header.faults,
        epoch=header.epoch,
        seconds=header.seconds,
        busy_seconds=header.busy_seconds,
        worker_seconds=header.worker_seconds,
    )


def _scores(solution: Solution) -> _Scores:
    rank = tuple(map(float, solution.rank))
    return _Scores(
        float(solution.objective), bool(solution.feasible), rank, float(solution.price), solution.walls_behind
    )
