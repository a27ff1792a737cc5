"""The list of commands."""

from typing import Annotated

import typer

from cnp_islands import __version__

from .commands.campaign import campaign
from .commands.compare import compare
from .commands.curve import curve
from .commands.demo import demo
from .commands.download import download
from .commands.evaluate import evaluate
from .commands.info import info
from .commands.node import node
from .commands.order import order
from .commands.prove import prove
from .commands.report import report
from .commands.resume import resume
from .commands.solve import solve
from .commands.verify import verify

COMMANDS = (
    demo,
    solve,
    resume,
    info,
    evaluate,
    verify,
    prove,
    curve,
    compare,
    order,
    report,
    campaign,
    download,
    node,
)


def show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"cnp-islands {__version__}")
        raise typer.Exit


def overview(
    version: Annotated[
        bool, typer.Option("--version", callback=show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Find the nodes whose deletion fragments a network most."""


def build_app() -> typer.Typer:
    app = typer.Typer(
        callback=overview,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for command in COMMANDS:
        app.command()(command)
    return app
