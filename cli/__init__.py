"""The `cnp-islands` command. Commands import the solver only when they run, so `--help` is quick."""

import io
import sys
from collections.abc import Sequence

from cnp_islands.spelling import command_line

from .app import build_app
from .exits import exit_code_of
from .terminal import showing_log


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit code."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a label that the terminal lacks must not crash us
    words = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    with command_line(), showing_log():
        return exit_code_of(lambda: build_app()(words, prog_name="cnp-islands", standalone_mode=False))
