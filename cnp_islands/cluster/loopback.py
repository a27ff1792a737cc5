"""A Ray that stays on this machine. Every private name of Ray's that we touch is in this file.

Left alone, a Ray head listens on the LAN, and its API server asks cloud metadata addresses who it is.
"""

import os
import secrets
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from unittest.mock import patch

_MULTI_NODE = "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER"  # despite the name, it binds Linux to loopback too

# Ray's own failure handler would answer SIGTERM with a stack dump.
QUIET = {
    "RAY_USAGE_STATS_ENABLED": "0",
    "RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0",
    "RAY_DISABLE_FAILURE_SIGNAL_HANDLER": "1",
}
LOOPBACK = {**QUIET, _MULTI_NODE: "0"}


def private_environment() -> dict[str, str]:
    return {**LOOPBACK, "RAY_AUTH_TOKEN": secrets.token_hex(32)}


@contextmanager
def ray_environment(variables: dict[str, str]) -> Iterator[None]:
    """Import Ray under these variables, and leave the process as it was found."""
    before = {name: os.environ.get(name) for name in variables}
    os.environ.update(variables)
    try:
        _reread_environment()
        yield
    finally:
        for name, value in before.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value
        _reread_environment()


def no_api_server() -> AbstractContextManager[object]:
    """If Ray ever renames the method, this raises rather than start a head that calls out."""
    return patch("ray._private.node.Node.start_api_server", _nothing)


def no_monitors() -> AbstractContextManager[object]:
    """Nothing autoscales or forwards logs here, and the two processes slow the start."""
    return patch.multiple("ray._private.node.Node", start_monitor=_nothing, start_log_monitor=_nothing)


def no_printing() -> AbstractContextManager[object]:
    """Ray reports a dead worker on stdout, which is the answer's. The pool reports it in any case."""
    return patch("ray._private.worker.print_to_stdstream", _nothing)


def shut_down(end_processes: Callable[[], None]) -> None:
    """Disconnect, then end Ray's processes at once, not with a second's grace for each."""
    import ray
    from ray._private.node import Node

    gracefully = Node.kill_all_processes

    def abruptly(node: Node, **options: bool) -> None:
        end_processes()
        gracefully(node, **options)

    with patch.object(Node, "kill_all_processes", abruptly):
        ray.shutdown()


def _nothing(*_: object, **__: object) -> None:
    pass


def _reread_environment() -> None:
    """Ray reads these once, and the caller may have imported it before us or use it after us."""
    from ray._common.utils import env_bool
    from ray._private import ray_constants
    from ray._raylet import AuthenticationTokenLoader  # type: ignore[attr-defined]

    for constant, variable, default in (
        ("ENABLE_RAY_CLUSTER", _MULTI_NODE, sys.platform not in ("darwin", "win32")),
        ("RAY_ENABLE_UV_RUN_RUNTIME_ENV", "RAY_ENABLE_UV_RUN_RUNTIME_ENV", True),
        ("RAY_DISABLE_FAILURE_SIGNAL_HANDLER", "RAY_DISABLE_FAILURE_SIGNAL_HANDLER", False),
    ):
        setattr(ray_constants, constant, env_bool(variable, default))  # type: ignore[no-untyped-call]
    AuthenticationTokenLoader.instance().reset_cache()
