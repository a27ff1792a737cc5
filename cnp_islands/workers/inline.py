"""Islands without Ray. They take turns on one thread, so that the driver stays free to hear Ctrl-C."""

import threading
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any

from cnp_islands.workers.backend import one_line
from cnp_islands.workers.calls import Identity
from cnp_islands.workers.host import Host


class InlineWorker:
    def __init__(self) -> None:
        self.identity: Identity | None = None
        self._calls: SimpleQueue[tuple[Future[Any], str, tuple[object, ...]] | None] = SimpleQueue()
        self._asked = self._served = self._halted_up_to = 0
        # Not an executor's thread: Python would wait at exit for a compile that the user has given up on.
        threading.Thread(target=self._serve, name="cnp-islands worker", daemon=True).start()

    def call(self, method: str, *arguments: object) -> Future[Any]:
        future: Future[Any] = Future()
        self._asked += 1
        self._calls.put((future, method, arguments))
        return future

    def halt(self) -> None:
        self._halted_up_to = self._asked

    def kill(self) -> None:
        self.halt()
        self._calls.put(None)

    def _serve(self) -> None:
        host = Host(halted=lambda: self._served < self._halted_up_to)
        for future, method, arguments in iter(self._calls.get, None):
            try:
                future.set_result(getattr(host, method)(*arguments))
            except Exception as error:
                future.set_exception(error)
            self._served += 1


class InlineBackend:
    cores = 1
    can_grow = False
    patience = 120.0

    def spawn(self) -> InlineWorker:
        return InlineWorker()

    def share(self, value: object) -> object:
        return value

    def explain(self, error: BaseException) -> str:
        return one_line(error)

    def close(self) -> None:
        pass
