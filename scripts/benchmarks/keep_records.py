"""Copy each campaign answer that is below its reference to a folder, unless one as good is there already."""

import argparse
from dataclasses import replace
from pathlib import Path

from cnp_islands import Result
from cnp_islands.campaign.folder import SUMMARY
from cnp_islands.campaign.summary import load_summary


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("campaign", type=Path, help="the --out folder of a campaign that minimises")
    parser.add_argument("records", type=Path)
    arguments = parser.parse_args()
    arguments.records.mkdir(parents=True, exist_ok=True)
    for row in load_summary(arguments.campaign / SUMMARY).rows:
        kept = arguments.records / f"{row.case}.json"
        for run in row.runs:
            to_beat = Result.load(kept).objective if kept.exists() else row.reference
            if run.feasible and to_beat is not None and run.objective < to_beat:
                result = Result.load(arguments.campaign / run.file)
                # Without its history the file is small, and says nothing of the machine that made it.
                replace(result, graph=replace(result.graph, path=None), history=[], islands=[]).save(kept)
                print(f"{kept}: {run.objective:,} against {row.reference:,}")


if __name__ == "__main__":
    main()
