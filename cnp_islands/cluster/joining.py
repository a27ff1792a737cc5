"""Joining a cluster that someone else runs, and failing early and clearly when that cannot work."""

import logging
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import urlsplit

from cnp_islands.cluster.loopback import LOOPBACK, QUIET, no_printing, ray_environment
from cnp_islands.errors import ClusterError, InputError
from cnp_islands.workers.backend import one_line

_KNOCKS = 4  # a head that a job script has only just started needs a moment


@contextmanager
def joined_ray(address: str) -> Iterator[None]:
    on_loopback = address != "auto" and _knock(address) in ("localhost", "127.0.0.1", "::1")
    one_try = {"RAY_gcs_server_port_wait_time_s": "1"}  # of the twenty that Ray would make
    with ray_environment((LOOPBACK if on_loopback else QUIET) | one_try), no_printing():
        import ray

        try:
            try:
                ray.init(address=address, log_to_driver=False, logging_level=logging.CRITICAL)
            except Exception as error:
                raise ClusterError(f"cannot join Ray at {address}: {_cause(error)}") from error
            yield
        finally:
            ray.shutdown()  # only disconnects


def count_cpus() -> tuple[int, int]:
    """The free ones, and all."""
    import ray

    return int(ray.available_resources().get("CPU", 0)), int(ray.cluster_resources().get("CPU", 0))


def _knock(address: str) -> str:
    """The address's host, once something answers there."""
    try:
        parts = urlsplit("//" + address)
        host, port = parts.hostname, parts.port
    except ValueError:
        host = port = None
    if "://" in address or not host or not port:
        raise InputError(
            f"the Ray address must be HOST:PORT of the head (port 6379 by default) or auto, not {address!r}; "
            "run cnp-islands on a node of the cluster"
        )
    for knock in range(_KNOCKS):
        time.sleep(min(knock, 1))
        try:
            socket.create_connection((host, port), timeout=3).close()
        except (OSError, UnicodeError) as error:
            cause = getattr(error, "strerror", None) or error
        else:
            return host
    raise ClusterError(f"cannot reach a Ray cluster at {address}: {cause}")


def _cause(error: Exception) -> str:
    from ray.exceptions import AuthenticationError

    if isinstance(error, AuthenticationError):
        return "the token is wrong or missing; put the cluster's token in RAY_AUTH_TOKEN or ~/.ray/auth_token"
    if isinstance(error, ConnectionError) and error.__cause__:
        if "connect to GCS" in str(error.__cause__):
            return "what answers there is not a Ray head"
        return f"this machine must be one of its nodes ({one_line(error.__cause__)})"
    return one_line(error)  # Ray's own words name both versions when they differ
