"""Turning Ctrl-C and SIGTERM into a request to stop."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from cnp_islands.records import StopReason

INSIST_AFTER = 5.0  # seconds; an impatient second Ctrl-C must not cost the answer


@contextmanager
def catching_signals(stop: Callable[[StopReason], None]) -> Iterator[None]:
    """Only the main thread can hear signals; elsewhere this does nothing."""
    first: list[float] = []

    def handle(number: int, _frame: object) -> None:
        if not first:
            first.append(time.monotonic())
            stop("SIGINT" if number == signal.SIGINT else "SIGTERM")
        elif time.monotonic() - first[0] > INSIST_AFTER:
            raise KeyboardInterrupt if number == signal.SIGINT else SystemExit(128 + number)

    on_main = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if on_main else ()
    before = {number: signal.signal(number, handle) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)


@contextmanager
def deaf_to_sigterm() -> Iterator[None]:
    """`timeout` and SLURM signal all of a job's processes, and a dying Ray takes its driver along.

    The processes that this thread starts inherit its mask.
    """
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGTERM})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
