"""Joining a cluster that someone else runs, and failing early and clearly when that cannot work."""

import logging
import os
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

from cnp_islands.cluster.loopback import QUIET, no_printing, ray_environment
from cnp_islands.errors import ClusterError, InputError
from cnp_islands.workers.backend import one_line

_KNOCKS = 4  # a head that a job script has only just started needs a moment


@contextmanager
def joined_ray(address: str) -> Iterator[None]:
    if address != "auto":
        _knock_patiently(address)
    one_try = {"RAY_gcs_server_port_wait_time_s": "1"}  # of the twenty that Ray would make
    with ray_environment(QUIET | one_try), no_printing():
        import ray

        try:
            try:
                ray.init(address=address, log_to_driver=False, logging_level=logging.CRITICAL)
            except Exception as error:
                raise ClusterError(f"cannot join Ray at {address}: {explain_refusal(error)}") from error
            yield
        finally:
            ray.shutdown()  # only disconnects


def count_cpus() -> tuple[int, int]:
    """The free ones, and all."""
    import ray

    return int(ray.available_resources().get("CPU", 0)), int(ray.cluster_resources().get("CPU", 0))


def split_address(address: str) -> tuple[str, int]:
    try:
        parts = urlsplit("//" + address)
        host, port = parts.hostname, parts.port
    except ValueError:
        host = port = None
    if "://" in address or not host or not port:
        raise InputError(
            f"the Ray address must be HOST:PORT of the head (port 6379 by default), not {address!r}; "
            "run cnp-islands on a node of the cluster"
        )
    return host, port


def knock(address: str) -> str:
    """Raises unless something answers there. Returns the address from which we reached it."""
    try:
        with socket.create_connection(split_address(address), timeout=3) as connection:
            return str(connection.getsockname()[0])
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise ClusterError(f"cannot reach a Ray cluster at {address}: {cause}") from None


def _knock_patiently(address: str) -> str:
    for _ in range(_KNOCKS - 1):
        with suppress(ClusterError):
            return knock(address)
        time.sleep(1)
    return knock(address)


def explain_refusal(error: Exception) -> str:
    from ray.exceptions import AuthenticationError

    if isinstance(error, AuthenticationError):
        return _explain_authentication(error.message)
    if "connect to GCS" in f"{error} {error.__cause__}":
        return "what answers there is not a Ray head"
    if isinstance(error, ConnectionError) and error.__cause__:
        return f"this machine must be one of its nodes ({one_line(error.__cause__)})"
    return one_line(error)  # Ray's own words name both versions when they differ


def _explain_authentication(complaint: str) -> str:
    advice = "put the cluster's token in RAY_AUTH_TOKEN or ~/.ray/auth_token"
    if os.environ.get("RAY_AUTH_MODE", "").lower() == "disabled":
        return f"it asks for a token, but RAY_AUTH_MODE is disabled here; unset that, and {advice}"
    if "has no token" in complaint:  # Ray has one message for both cases
        return (
            "either it has no authentication (to join it all the same, set RAY_AUTH_MODE=disabled), "
            f"or we have no token ({advice})"
        )
    return f"the token is wrong; {advice}"
