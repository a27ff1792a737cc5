"""Our runs beside the peer's."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from peer_runs import Contest, PeerRun

from cnp_islands.campaign import markdown
from cnp_islands.campaign.tables import Table, number
from cnp_islands.storage.atomic import write_atomically
from cnp_islands.storage.spreadsheet import write_csv

# Shorter times count as this, so that an instant answer cannot make a ratio arbitrarily large.
CLOCK_FLOOR = 0.01


class Line(NamedTuple):
    case: str
    seed: int
    reference: float | None
    ours: int
    peer: int
    our_search_s: float
    peer_search_s: float
    peer_best_at_s: float
    we_match_at_s: float | None
    ratio: float | None  # the peer's time to its final value, over ours to that value
    ratio_whole: float | None  # the peer's whole search time, over the same

    @property
    def peer_misses(self) -> bool:
        return self.reference is not None and self.peer > self.reference


def line_of(contest: Contest, peer: PeerRun) -> Line:
    ours = contest.ours
    matched = next((step.seconds for step in ours.history if step.objective <= peer.pairs), None)
    if matched is None and ours.pairs <= peer.pairs:
        matched = ours.seconds
    values = (contest.case, ours.seed, contest.reference, ours.pairs, peer.pairs)
    line = Line(*values, ours.seconds, peer.seconds, peer.seconds_to_best, matched, None, None)
    if matched is None or not line.peer_misses:
        return line
    our_time = max(matched, CLOCK_FLOOR)
    return line._replace(
        ratio=max(peer.seconds_to_best, CLOCK_FLOOR) / our_time, ratio_whole=peer.seconds / our_time
    )


def headlines(lines: Sequence[Line]) -> Iterator[str]:
    never_worse = sum(line.ours <= line.peer for line in lines)
    better = sum(line.ours < line.peer for line in lines)
    yield f"Never worse than the peer on {never_worse} of {len(lines)} runs, and better on {better}."
    missed = [line for line in lines if line.peer_misses]
    ratios = [(line.ratio, line.ratio_whole) for line in missed if line.ratio and line.ratio_whole]
    yield f"The peer misses the reference on {len(missed)}; we reach its value on {len(ratios)} of those."
    if ratios:
        to_best, whole = map(geometric_mean, zip(*ratios, strict=True))
        yield (
            f"There its time to that value is {to_best:.1f} times ours (geometric mean), "
            f"and its whole search time is {whole:.1f} times ours."
        )
    if late := sum(line.peer_best_at_s >= 0.99 * line.peer_search_s for line in missed if line.ratio):
        yield f"On {late} of them the peer gave its value only as time ran out; it may have had it sooner."


def write_tables(contests: Sequence[Contest], runs: Mapping[Contest, PeerRun], folder: Path) -> list[str]:
    """Write peer.csv and peer.md, and return the headlines."""
    lines = [line_of(contest, runs[contest]) for contest in contests if contest in runs]
    remarks = list(headlines(lines))
    if len(lines) < len(contests):
        remarks.append(f"Not complete. Runs that the peer has still to make: {len(contests) - len(lines)}.")
    if wrong := sum(run.pairs != run.claimed_pairs for run in runs.values()):
        remarks.append(
            f"On {wrong} runs igraph scores the peer's answer differently; igraph's value is shown."
        )
    cells = [[line.case, str(line.seed), *(number(value, 2) for value in line[2:])] for line in lines]
    table = Table("Connected pairs", [name.replace("_", " ") for name in Line._fields], cells)
    peers = ", ".join(sorted({f"{run.peer} (threads: {run.threads})" for run in runs.values()}))
    write_csv(folder / "peer.csv", Line._fields, lines)
    write_atomically(
        folder / "peer.md", markdown.document(f"Against {peers or 'the peer'}", remarks, [table])
    )
    return remarks
