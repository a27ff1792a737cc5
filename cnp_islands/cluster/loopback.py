"""A Ray that calls out to nothing, and listens on loopback unless it is given an address.

Left alone, a Ray head listens on the LAN, and its API server asks cloud metadata addresses who it is.
"""

import os
import secrets
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress

from cnp_islands.cluster.private_names import UnknownRayError, private, replaced, replaced_if_there

NODE = "ray._private.node.Node"
_CONSTANTS = "ray._private.ray_constants"
_MULTI_NODE = "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER"

QUIET = {
    _MULTI_NODE: "0",  # on any system: or Ray finds its address with a socket towards a public one
    "RAY_USAGE_STATS_ENABLED": "0",
    "RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0",
    "RAY_DISABLE_FAILURE_SIGNAL_HANDLER": "1",  # it would answer SIGTERM with a stack dump
}
AUTHENTICATED = {**QUIET, "RAY_AUTH_MODE": "token"}
NO_TPU = {"TPU": 0.0}  # Ray would ask a metadata address about any that it finds


def private_environment() -> dict[str, str]:
    return {**AUTHENTICATED, "RAY_AUTH_TOKEN": secrets.token_hex(32)}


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


def no_api_server() -> AbstractContextManager[None]:
    """If Ray ever renames the method, this raises rather than start a head that calls out."""
    return replaced(f"{NODE}.start_api_server", _nothing)


@contextmanager
def no_monitors() -> Iterator[None]:
    """Nothing autoscales or forwards logs here, and the two processes slow the start."""
    with (
        replaced_if_there(f"{NODE}.start_monitor", _nothing),
        replaced_if_there(f"{NODE}.start_log_monitor", _nothing),
    ):
        yield


def no_printing() -> AbstractContextManager[None]:
    """Ray reports a dead worker on stdout, which is the answer's. The pool reports it in any case."""
    return replaced_if_there("ray._private.worker.print_to_stdstream", _nothing)


def shut_down(end_processes: Callable[[], None]) -> None:
    """Disconnect, then end Ray's processes at once, not with a second's grace for each."""
    import ray

    def abruptly(node: object, **options: bool) -> None:
        end_processes()
        gracefully(node, **options)

    with ExitStack() as stack:
        with suppress(UnknownRayError):
            gracefully = private(f"{NODE}.kill_all_processes")
            stack.enter_context(replaced(f"{NODE}.kill_all_processes", abruptly))
        ray.shutdown()


def _nothing(*_: object, **__: object) -> None:
    pass


def _reread_environment() -> None:
    """Ray reads these once, and the caller may have imported it before us or use it after us."""
    private(f"{_CONSTANTS}.ENABLE_RAY_CLUSTER")  # setting a name that Ray no longer reads would pass unseen
    for constant, variable, default in (
        ("ENABLE_RAY_CLUSTER", _MULTI_NODE, sys.platform not in ("darwin", "win32")),
        ("RAY_ENABLE_UV_RUN_RUNTIME_ENV", "RAY_ENABLE_UV_RUN_RUNTIME_ENV", True),
        ("RAY_DISABLE_FAILURE_SIGNAL_HANDLER", "RAY_DISABLE_FAILURE_SIGNAL_HANDLER", False),
    ):
        value = os.environ.get(variable, str(default)).lower() in ("1", "true")
        setattr(private(_CONSTANTS), constant, value)
    private("ray._raylet.Config.initialize")("")  # for RAY_AUTH_MODE
    tokens = "ray._raylet.AuthenticationTokenLoader"
    private(f"{tokens}.reset_cache")(private(f"{tokens}.instance")())
