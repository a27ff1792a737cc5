"""The `node` command."""

import signal
from typing import Annotated

import typer

from ..exits import signal_code
from ..options import option
from ..terminal import notify


def node(
    head: Annotated[bool, typer.Option("--head", help="Start a new cluster.")] = False,
    address: Annotated[str | None, option("--address", "HOST:PORT", "Join the head there.")] = None,
    ip: Annotated[
        str | None,
        option("--ip", "IP", "This node's address. Default: loopback for a head; the one facing the head."),
    ] = None,
    port: Annotated[int | None, option("--port", "N", "The head's port; 0 is any. Default: 6379.")] = None,
    cpus: Annotated[int | None, option("--cpus", "N", "CPUs for islands. Default: the usable cores.")] = None,
    wait: Annotated[
        float | None, option("--wait", "SECONDS", "How long a worker tries to reach its head. Default: 300.")
    ] = None,
) -> None:
    """Run one Ray node of a cluster, until Ctrl-C or SIGTERM.

    It prints the cluster's address once it is up. Every node and solve needs the same RAY_AUTH_TOKEN.
    """
    from cnp_islands.cluster.node import node as run_node
    from cnp_islands.progress import Event, Notice

    from ..views.wording import notice_line

    def show(event: Event) -> None:
        if isinstance(event, Notice):
            notify(notice_line(event))

    stopped_by = run_node(
        head=head, address=address, ip=ip, port=port, cpus=cpus, wait=wait, on_ready=typer.echo, progress=show
    )
    raise typer.Exit(signal_code(signal.Signals[stopped_by]))
