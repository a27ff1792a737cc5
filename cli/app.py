"""The list of commands."""

from importlib import import_module
from importlib.util import find_spec
from typing import Annotated

import typer

COMMANDS = ("demo", "solve", "resume", "info", "verify", "curve", "compare", "report", "campaign", "download")


def show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"cnp-islands {version('cnp-islands')}")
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
    for name in COMMANDS:
        if find_spec(f"cnp_islands.cli.{name}"):
            app.command(name)(getattr(import_module(f"cnp_islands.cli.{name}"), name))
    return app
