"""The workers of one run: it starts them, carries their calls, and replaces those that fail."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any

from cnp_islands.cluster.backend import NODE_LOST, Backend, Worker
from cnp_islands.cluster.calls import Identity, Reply, Start
from cnp_islands.cluster.host import library_versions
from cnp_islands.cluster.seat import Seat
from cnp_islands.cluster.state import FAULTS_KEPT, RunState
from cnp_islands.errors import ClusterError
from cnp_islands.progress import Listener, Notice, Phase
from cnp_islands.records import Fault
from cnp_islands.settings import Settings

STRIKES = 3  # failures of one seat that end the run,
FORGIVEN_AFTER = 60.0  # unless it searched this many seconds between two of them
COMPILE_SECONDS = 900.0
NODE_LOSS_SECONDS = 120.0  # Ray keeps trying a lost node for half a minute before it uses another


class Crew:
    def __init__(
        self,
        backend: Backend,
        workers: list[Worker],
        state: RunState,
        opening: tuple[object, ...],  # the arguments of Host.open, but for the starts
        settings: Settings,
        timeout: float,
        tell: Listener,
    ) -> None:
        self._backend, self._state, self._opening = backend, state, opening
        self._exact, self._timeout, self._tell = settings.epochs is not None, timeout, tell
        self._patience = max(backend.patience, settings.island_timeout or 0)
        indices = range(len(state.islands))
        self.seats = [Seat(worker, list(indices[at :: len(workers)])) for at, worker in enumerate(workers)]
        self.live: list[int] = []  # the islands that are searching, in order
        self.error: str | None = None  # why the run cannot go on
        self.on_loss: Callable[[list[int]], None] = lambda islands: None
        self._answered: SimpleQueue[Seat] = SimpleQueue()
        self._said: set[object] = set()
        self._searching = self._closing = False
        self._ticked = monotonic()
        self._clock = self._inspected = 0.0

    def assemble(self, stopped: Callable[[], bool]) -> None:
        """Wait until the workers are ready. Stragglers are left to join later."""
        for seat in self.seats:
            self._induct(seat)
        none_ready_at = 0.0
        while not stopped() and not all(seat.ready for seat in self.seats):
            list(self.poll(0.05))
            if self.error:
                raise ClusterError(f"the islands could not start: {self.error}")
            if not self.live:
                none_ready_at = self._clock
            elif self._clock - none_ready_at > self._patience:
                late = sum(not seat.ready for seat in self.seats)
                self._tell(
                    Notice(f"starting without {late} of {len(self.seats)} workers, which are late", True)
                )
                break
        self._searching = True

    def send(self, seat: Seat, method: str, *arguments: object) -> None:
        if not seat.calls:
            seat.heard_at = self._clock
        future = seat.worker.call(method, *arguments)
        seat.calls.append((method, future))
        future.add_done_callback(lambda _: self._answered.put(seat))

    def poll(self, seconds: float) -> Iterator[tuple[Seat, Reply | None]]:
        """Wait for one seat to answer. A reply of None only says that the seat may want more work."""
        try:
            seat = self._answered.get(timeout=max(seconds, 0))
        except Empty:
            seat = None
        # The clock skips long gaps: workers did not hang just because the whole job was suspended.
        now = monotonic()
        self._clock, self._ticked = self._clock + min(now - self._ticked, 1.0), now
        while seat and seat.calls and seat.calls[0][1].done():
            method, future = seat.calls.popleft()
            seat.heard_at = self._clock
            if error := future.exception():
                self._fail(seat, self._backend.explain(error))
                continue
            replies = self._receive(seat, method, future.result())
            yield from ((seat, reply) for reply in replies) if replies else [(seat, None)]
        if self._clock - self._inspected > 0.5 and self._answered.empty() and not self._closing:
            self._inspected = self._clock
            self._inspect()

    def close(self, with_populations: bool, halt: bool) -> None:
        """Ask for last words, which `poll` delivers while `busy`."""
        self._closing = True
        for seat in self.seats:
            if seat.ready:
                if halt and seat.calls:
                    seat.worker.halt()
                self.send(seat, "close", with_populations)

    @property
    def busy(self) -> bool:
        return any(seat.ready and seat.calls for seat in self.seats)

    def disband(self) -> list[Worker]:
        """The workers that are fit for another run."""
        for seat in self.seats:
            if not seat.ready:
                seat.worker.kill()
        return [seat.worker for seat in self.seats if seat.ready]

    def _induct(self, seat: Seat) -> None:
        seat.identity, seat.busy = seat.worker.identity, 0.0
        if seat.identity is None:
            self.send(seat, "hello")
        else:
            self.send(seat, "open", *self._opening, self._starts(seat.islands))

    def _starts(self, islands: list[int]) -> list[Start]:
        return [self._state.start_of(index, self._exact) for index in islands]

    def _receive(self, seat: Seat, method: str, answer: Any) -> list[Reply]:
        if method == "hello":
            self._greet(seat, answer)
        elif method == "warm_up":
            seat.worker.identity = seat.identity
            self._induct(seat)
        elif method == "open" and not self._closing:
            self._settle(seat, seat)
        elif method in ("step", "close") and answer:
            replies: list[Reply] = answer if method == "close" else [answer]
            self._state.busy_seconds += replies[0].busy - seat.busy
            seat.busy = replies[0].busy
            return replies
        return []

    def _greet(self, seat: Seat, identity: Identity) -> None:
        seat.identity = identity
        for name, ours in library_versions().items():
            theirs = identity.versions[name]
            if theirs is None:
                return self._fail(seat, f"{name} is not installed on {identity.host}")
            if theirs != ours and name != "filelock":
                self._say_once(
                    Notice(f"version mismatch: {identity.host} has {name} {theirs}, we have {ours}", True)
                )
        if not identity.compiled and not self._searching:
            self._say_once(Phase("compiling"))
        self.send(seat, "warm_up")

    def _settle(self, seat: Seat, home: Seat) -> None:
        """Note that the seat's islands now search on `home`."""
        assert home.identity is not None
        home.ready = True
        self.live = sorted({*self.live, *seat.islands})
        for index in seat.islands:
            record = self._state.islands[index].record
            record.host, record.node = home.identity.host, home.identity.node
        if seat.faults:
            faults = self._state.faults
            faults[:] = [replace(one, outcome="replaced") if one in seat.faults else one for one in faults]
            seat.faults = []
            self._tell(Notice(f"{seat.name} resumed on {home.identity.host}"))

    def _inspect(self) -> None:
        for seat in list(self.seats):
            silence = self._clock - seat.heard_at
            if seat.identity is None:
                if silence > self._patience:
                    self._do_without(seat)
            elif seat.calls and silence > (
                COMPILE_SECONDS if seat.calls[0][0] == "warm_up" else self._timeout
            ):
                self._fail(seat, f"it hung: no answer for {silence:.0f} s")

    def _do_without(self, seat: Seat) -> None:
        """A timed run leaves the request standing, in case room appears. An exact run needs every island."""
        hosts = [other for other in self.seats if other.ready]
        if not any(other.identity for other in self.seats):
            waited = self._clock - seat.heard_at
            if waited > NODE_LOSS_SECONDS or not self._searching:
                lost = f" after a failure ({seat.faults[-1].cause})" if seat.faults else ""
                self.error = f"no CPU came free for a worker within {waited:.0f} s{lost}"
        elif not self._exact:
            self._say_once(Notice(f"no room for {seat.name}: dropped until a CPU comes free", True))
        elif hosts:
            home = min(hosts, key=lambda other: len(other.islands))
            seat.worker.kill()
            seat.calls.clear()
            self.seats.remove(seat)
            home.islands = sorted(home.islands + seat.islands)
            self.send(home, "adopt", self._starts(seat.islands))
            self._settle(seat, home)

    def _fail(self, seat: Seat, cause: str) -> None:
        if self._closing:  # a halted step fails by design, and a dead worker fails its `close` too
            seat.ready = seat.ready and bool(seat.calls)
            return
        seat.worker.kill()
        seat.calls.clear()
        seat.ready = False
        # Ray may place replacements on nodes that it has yet to find dead, which is no fault of the search.
        if cause != NODE_LOST:
            seat.strikes = 1 if seat.busy > FORGIVEN_AFTER else seat.strikes + 1
        self.live = [index for index in self.live if index not in seat.islands]
        self.on_loss(seat.islands)
        fatal = seat.strikes >= STRIKES
        seconds = round(self._state.seconds, 3)
        faults = [
            Fault(seconds, index, cause, "ended the run" if fatal else "dropped") for index in seat.islands
        ]
        self._state.faults[:] = (self._state.faults + faults)[-FAULTS_KEPT:]
        seat.faults += faults
        if fatal:
            self.error = f"{seat.name} failed {STRIKES} times in a row: {cause}"
            return
        if self._searching:
            self._tell(Notice(f"{seat.name} failed ({cause}); starting a replacement", True))
        seat.worker = self._backend.spawn()
        self._induct(seat)

    def _say_once(self, event: Notice | Phase) -> None:
        if event not in self._said:
            self._said.add(event)
            self._tell(event)
