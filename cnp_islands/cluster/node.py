"""One node of a Ray cluster, started so that it calls out to nothing and always asks for the token."""

import errno
import ipaddress
import logging
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from cnp_islands.cluster.joining import explain_refusal, knock, split_address
from cnp_islands.cluster.local import usable_cores
from cnp_islands.cluster.loopback import (
    AUTHENTICATED,
    NO_TPU,
    NODE,
    no_api_server,
    no_monitors,
    ray_environment,
)
from cnp_islands.cluster.private_names import private
from cnp_islands.cluster.signals import catching_signals, deaf_to_sigterm
from cnp_islands.cluster.temp_folder import watched_folder
from cnp_islands.errors import ClusterError, CnpError, InputError
from cnp_islands.progress import Listener, Notice, log_notices
from cnp_islands.records import StopReason

DEFAULT_PORT, DEFAULT_WAIT = 6379, 300.0
SAVING_SECONDS = 3.0  # SIGTERM often reaches a solve too, and Ray would take it along before it has saved


def node(
    *,
    head: bool = False,
    address: str | None = None,
    ip: str | None = None,
    port: int | None = None,
    cpus: int | None = None,
    wait: float | None = None,
    on_ready: Callable[[str], None] = lambda address: None,
    progress: Listener | None = None,
) -> StopReason:
    """Run the head, or a worker of the head at `address`, until Ctrl-C or SIGTERM; returns which it was.

    `on_ready` gets the cluster's address whenever the node has come up. A worker that has no head keeps
    trying to join for `wait` seconds.
    """
    _check(head, address, port, cpus, wait)
    tell, ip = progress or log_notices, ip and _own_address(ip)
    cpus = usable_cores() if cpus is None else cpus
    signals: list[StopReason] = []

    def serve(**parameters: object) -> None:
        with _ray_node(num_cpus=cpus, **parameters) as running:
            on_ready(running.gcs_address)
            while not signals and running.remaining_processes_alive():
                time.sleep(0.2)
            if signals == ["SIGTERM"]:
                time.sleep(SAVING_SECONDS)

    with catching_signals(signals.append), ray_environment(AUTHENTICATED):
        _require_token()
        if address is None:
            ip, port = ip or "127.0.0.1", DEFAULT_PORT if port is None else port
            _require_free(ip, port)
            serve(node_ip_address=ip, gcs_server_port=port)
            if not signals:
                raise ClusterError("a process of Ray's head has died; set RAY_TMPDIR to keep its logs")
        while address and (facing := _await_head(address, wait, lambda: bool(signals), tell)):
            serve(node_ip_address=ip or facing, gcs_address=address)
            if not signals:
                tell(Notice(f"lost the cluster at {address}; joining it again", warning=True))
    return signals[0]


def _check(head: bool, address: str | None, port: int | None, cpus: int | None, wait: float | None) -> None:
    if head == (address is not None):
        raise InputError("give either --head or the head's --address")
    if address is not None:
        split_address(address)
    if port is not None and not head:
        raise InputError("--port is for --head; a worker takes the head's port from --address")
    if port is not None and not 0 <= port <= 65535:
        raise InputError(f"--port must be from 1 to 65535, or 0 for any free one, not {port}")
    for option, value in (("--cpus", cpus), ("--wait", wait)):
        if value is not None and not value >= 0:
            raise InputError(f"{option} must be 0 or more, not {value}")


def _own_address(name: str) -> str:
    try:
        ip = socket.gethostbyname(name)
        if ipaddress.ip_address(ip).is_unspecified:
            raise OSError(errno.EADDRNOTAVAIL, "other nodes could not reach it there")
        with socket.socket() as probe:
            probe.bind((ip, 0))
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"--ip {name} is not an IPv4 address of this machine: {cause}") from None
    return ip


def _require_free(ip: str, port: int) -> None:
    try:
        socket.create_server((ip, port)).close()
    except OSError as error:
        raise ClusterError(f"cannot listen on port {port}: {error.strerror}; try --port 0") from None


def _require_token() -> None:
    from ray.exceptions import AuthenticationError

    ensure = private("ray._private.authentication.authentication_token_setup.ensure_token_if_auth_enabled")
    try:
        ensure(create_token_if_missing=False)
    except AuthenticationError:
        raise InputError(
            "a node needs the cluster's token in RAY_AUTH_TOKEN or ~/.ray/auth_token; "
            "`openssl rand -hex 32` makes a new one"
        ) from None


def _await_head(address: str, wait: float | None, stopped: Callable[[], bool], tell: Listener) -> str | None:
    """Our own address as the head sees it. None if stopped first."""
    wait = DEFAULT_WAIT if wait is None else wait
    deadline, said = time.monotonic() + wait, False
    while not stopped():
        try:
            return knock(address)
        except ClusterError as error:
            if time.monotonic() >= deadline:
                raise
            if not said:
                tell(Notice(f"{error}; trying for {wait:g} s", warning=True))
            said = True
        time.sleep(1)
    return None


@contextmanager
def _ray_node(**parameters: object) -> Iterator[Any]:
    head = "gcs_address" not in parameters
    logging.getLogger("ray").setLevel(logging.CRITICAL)
    for used in ("gcs_address", "remaining_processes_alive", "kill_all_processes"):
        private(f"{NODE}.{used}")
    with watched_folder() as folder:
        try:
            described = private("ray._private.parameter.RayParams")(
                num_gpus=0, resources=NO_TPU, include_dashboard=False, temp_dir=folder, **parameters
            )
            with no_api_server(), no_monitors(), deaf_to_sigterm():
                running = private(NODE)(described, head=head, shutdown_at_exit=False)
        except CnpError:
            raise
        except Exception as error:
            raise ClusterError(f"the node did not start: {explain_refusal(error)}") from error
        yield running
        running.kill_all_processes(check_alive=False, allow_graceful=False, wait=True)
