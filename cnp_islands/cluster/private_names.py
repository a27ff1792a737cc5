"""Reaching into Ray, whose private names may change with any release."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.metadata import version
from pkgutil import resolve_name
from typing import Any
from unittest.mock import patch

from cnp_islands.errors import ClusterError

KNOWN_RAY = "2.61"


class UnknownRayError(ClusterError):
    """This Ray lacks something that we need to keep it from calling out."""

    def __init__(self, name: str) -> None:
        super().__init__(
            f"Ray {version('ray')} has no {name}, which cnp-islands relies on (Ray {KNOWN_RAY} has it)"
        )


def private(name: str) -> Any:
    try:
        return resolve_name(name)
    except (ImportError, AttributeError):
        raise UnknownRayError(name) from None


@contextmanager
def replaced(name: str, replacement: object) -> Iterator[None]:
    private(name)
    with patch(name, replacement):
        yield


@contextmanager
def replaced_if_there(name: str, replacement: object) -> Iterator[None]:
    with ExitStack() as stack:
        with suppress(UnknownRayError):
            stack.enter_context(replaced(name, replacement))
        yield
