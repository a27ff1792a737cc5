"""The `campaign` command."""

from pathlib import Path
from typing import Annotated

import typer

from cnp_islands.errors import InputError
from cnp_islands.settings import seconds

from .. import options
from ..options import option
from ..terminal import print_json

MAX_SEEDS = 100_000


def campaign(
    config: Annotated[Path, typer.Argument(metavar="CONFIG", help="The campaign, in TOML.")],
    out: Annotated[Path, option("--out", "DIR", "The folder for runs and tables; a rerun continues it.")],
    data: Annotated[
        Path | None, option("--data", "DIR", "Where the graphs are. Default: beside CONFIG.")
    ] = None,
    time: Annotated[
        str | None, option("--time", "TIME", "Search time; with 5s,2m a miss at 5 s is run again for 2 min.")
    ] = None,
    seeds: Annotated[
        str | None, option("--seeds", "LIST", "The seeds to run, such as 1,2,3 or 1-10.")
    ] = None,
    only: options.Only = None,
    stop_at_reference: Annotated[
        bool, typer.Option("--stop-at-reference", help="Give each run its reference as a target.")
    ] = False,
    islands: options.Islands = None,
    backend: options.Backend = None,
    address: options.Address = None,
    report: options.Report = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Run graphs x cases x seeds from a TOML file, and write tables."""
    from cnp_islands.campaign.config import read_campaign
    from cnp_islands.campaign.folder import SUMMARY, make_folder
    from cnp_islands.campaign.runner import run_campaign

    from ..delivery import check_report, deliver_report
    from ..views.campaign import CampaignView, print_tables

    overrides = {
        "time": None if time is None else [seconds(part, "--time") for part in time.split(",")],
        "seeds": None if seeds is None else _seeds(seeds),
        "islands": islands,
        "backend": backend,
        "address": address,
    }
    plan = read_campaign(config, data or config.parent, overrides, stop_at_reference=stop_at_reference)
    if report and report.parent == out:
        make_folder(out)
    check_report(report, config)
    with CampaignView(plan, quiet=quiet) as view:
        outcome = run_campaign(plan, out, only or (), view.show)
    if as_json:
        print_json(outcome.summary.model_dump(mode="json"))
    else:
        print_tables(outcome.summary, out)
    deliver_report(out / SUMMARY, report)
    raise typer.Exit(outcome.exit_code)


def _seeds(text: str) -> list[int]:
    seeds: list[int] = []
    for part in text.split(","):
        first, dash, last = part.partition("-")
        try:
            span = range(int(first), int(last if dash else first) + 1)
        except ValueError:
            span = range(0)
        if not span or span.stop - span.start > MAX_SEEDS:
            raise InputError(f"--seeds must be like 1,2,3 or 1-10 ({MAX_SEEDS:,} at most), not {text!r}")
        seeds += span
    return seeds
