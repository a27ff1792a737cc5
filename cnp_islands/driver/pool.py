"""The workers of one run: it starts them, carries their calls, replaces the failed and adds the late."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any

from cnp_islands.checkpoints.state import FAULTS_KEPT, RunState
from cnp_islands.driver.slot import Slot
from cnp_islands.errors import ClusterError
from cnp_islands.progress import Listener, Notice, Phase
from cnp_islands.records import Fault
from cnp_islands.settings import Settings
from cnp_islands.workers.backend import NODE_LOST, Backend, Worker
from cnp_islands.workers.calls import Identity, Reply, Start
from cnp_islands.workers.host import library_versions

STRIKES = 3  # failures of one slot that end the run,
FORGIVEN_AFTER = 60.0  # unless it searched this many seconds between two of them
COMPILE_SECONDS = 900.0
NODE_LOSS_SECONDS = 120.0  # Ray keeps trying a lost node for half a minute before it uses another
FIRST_CPU_SECONDS = 300.0  # an autoscaler takes minutes to add a node
MOST_SPARES = 256  # asked for at a time


class WorkerPool:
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
        self.slots = [Slot(worker, list(indices[at :: len(workers)])) for at, worker in enumerate(workers)]
        self._spares: list[Slot] = []
        self._spare_strikes = 0
        self.live: list[int] = []  # the islands that are searching, in order
        self.error: str | None = None  # why the run cannot go on
        self.on_loss: Callable[[list[int]], None] = lambda islands: None
        self._answered: SimpleQueue[Slot] = SimpleQueue()
        self._said: set[object] = set()
        self._searching = self._closing = False
        self._ticked = monotonic()
        self._clock = self._inspected = 0.0

    def assemble(self, stopped: Callable[[], bool]) -> None:
        """Wait until the workers are ready. Stragglers are left to join later."""
        for slot in self.slots:
            self._induct(slot)
        none_ready_at = 0.0
        while not stopped() and not all(slot.ready for slot in self.slots):
            list(self.poll(0.05))
            if self.error:
                raise ClusterError(f"the islands could not start: {self.error}")
            if not self.live:
                none_ready_at = self._clock
            elif self._clock - none_ready_at > self._patience:
                late = sum(not slot.ready for slot in self.slots)
                self._tell(
                    Notice(f"starting without {late} of {len(self.slots)} workers, which are late", True)
                )
                break
        self._searching = True

    def send(self, slot: Slot, method: str, *arguments: object) -> None:
        if not slot.calls:
            slot.heard_at = self._clock
        future = slot.worker.call(method, *arguments)
        slot.calls.append((method, future))
        future.add_done_callback(lambda _: self._answered.put(slot))

    def poll(self, seconds: float) -> Iterator[tuple[Slot, Reply | None]]:
        """Wait for one slot to answer. A reply of None only says that the slot may want more work."""
        try:
            slot = self._answered.get(timeout=max(seconds, 0))
        except Empty:
            slot = None
        # The clock skips long gaps: workers did not hang just because the whole job was suspended.
        now = monotonic()
        self._clock, self._ticked = self._clock + min(now - self._ticked, 1.0), now
        while slot and slot.calls and slot.calls[0][1].done():
            method, future = slot.calls.popleft()
            slot.heard_at = self._clock
            if error := future.exception():
                self._fail(slot, self._backend.explain(error))
                continue
            replies = self._receive(slot, method, future.result())
            yield from ((slot, reply) for reply in replies) if replies else [(slot, None)]
        if self._clock - self._inspected > 0.5 and self._answered.empty() and not self._closing:
            self._inspected = self._clock
            self._inspect()

    def close(self, with_populations: bool, halt: bool) -> None:
        """Ask for last words, which `poll` delivers while `busy`."""
        self._closing = True
        for slot in self.slots:
            if slot.ready:
                if halt and slot.calls:
                    slot.worker.halt()
                self.send(slot, "close", with_populations)

    @property
    def busy(self) -> bool:
        return any(slot.ready and slot.calls for slot in self.slots)

    def disband(self) -> list[Worker]:
        """The workers that are fit for another run."""
        for slot in self.slots + self._spares:
            if not slot.ready:
                slot.worker.kill()
        return [slot.worker for slot in self.slots if slot.ready]

    def _induct(self, slot: Slot) -> None:
        slot.identity, slot.busy = slot.worker.identity, 0.0
        if slot.identity is None:
            self.send(slot, "hello")
        else:
            self.send(slot, "open", *self._opening, self._starts(slot.islands))

    def _starts(self, islands: list[int]) -> list[Start]:
        return [self._state.start_of(index, self._exact) for index in islands]

    def _receive(self, slot: Slot, method: str, answer: Any) -> list[Reply]:
        if method == "hello":
            self._greet(slot, answer)
        elif method == "warm_up":
            slot.worker.identity = slot.identity
            if not slot.islands and not self._closing:
                self._employ(slot)
            if slot.islands:
                self._induct(slot)
        elif method == "open" and not self._closing:
            self._settle(slot, slot)
        elif method in ("step", "close") and answer:
            replies: list[Reply] = answer if method == "close" else [answer]
            self._state.busy_seconds += replies[0].busy - slot.busy
            slot.busy = replies[0].busy
            return [reply for reply in replies if reply.index in slot.islands]  # the others have moved
        return []

    def _greet(self, slot: Slot, identity: Identity) -> None:
        slot.identity = identity
        for name, ours in library_versions().items():
            theirs = identity.versions[name]
            if theirs is None:
                return self._fail(slot, f"{name} is not installed on {identity.host}")
            if theirs != ours and name != "filelock":
                self._say_once(
                    Notice(f"version mismatch: {identity.host} has {name} {theirs}, we have {ours}", True)
                )
        if not identity.compiled and not self._searching:
            self._say_once(Phase("compiling"))
        if not slot.islands:
            self._stand_in(slot)
        self.send(slot, "warm_up")

    def _ask_for_spares(self) -> None:
        """A worker for every island. The requests that wait are what makes an autoscaler add nodes."""
        missing = min(len(self._state.islands) - len(self.slots), MOST_SPARES) - len(self._spares)
        for _ in range(missing if self._backend.can_grow and self._spare_strikes < STRIKES else 0):
            self._spares.append(Slot(self._backend.spawn(), []))
            self._induct(self._spares[-1])

    def _stand_in(self, spare: Slot) -> bool:
        """Change places with a slot that waits for a CPU, since Ray serves requests in any order."""
        waiting = next((slot for slot in self.slots if slot.identity is None), None)
        if waiting:
            spare.islands, spare.faults, spare.strikes = waiting.islands, waiting.faults, waiting.strikes
            waiting.islands, waiting.faults, waiting.strikes = [], [], 0
            self.slots[self.slots.index(waiting)] = spare
            self._spares[self._spares.index(spare)] = waiting
        return waiting is not None

    def _employ(self, spare: Slot) -> None:
        """Give it half the islands of the most crowded slot. They go on as after the loss of a worker."""
        if self._stand_in(spare):
            return
        crowded = max(self.slots, key=lambda slot: len(slot.islands))
        half = len(crowded.islands) // 2
        crowded.islands, spare.islands = crowded.islands[:-half], crowded.islands[-half:]
        self._spares.remove(spare)
        self.slots.append(spare)
        self.send(crowded, "drop", spare.islands)
        self.on_loss(spare.islands)
        if self._searching and spare.identity:
            self._tell(Notice(f"a worker on {spare.identity.host} has joined, and takes {spare.name}"))

    def _settle(self, slot: Slot, home: Slot) -> None:
        """Note that the slot's islands now search on `home`."""
        assert home.identity is not None
        home.ready = True
        self.live = sorted({*self.live, *slot.islands})
        for index in slot.islands:
            record = self._state.islands[index].record
            record.host, record.node = home.identity.host, home.identity.node
        if slot.faults:
            faults = self._state.faults
            faults[:] = [replace(one, outcome="replaced") if one in slot.faults else one for one in faults]
            slot.faults = []
            self._tell(Notice(f"{slot.name} resumed on {home.identity.host}"))

    def _inspect(self) -> None:
        self._ask_for_spares()
        for slot in list(self.slots):
            silence = self._clock - slot.heard_at
            if slot.identity is None:
                if silence > self._patience:
                    self._do_without(slot)
            elif slot.calls and silence > (
                COMPILE_SECONDS if slot.calls[0][0] == "warm_up" else self._timeout
            ):
                self._fail(slot, f"it hung: no answer for {silence:.0f} s")

    def _do_without(self, slot: Slot) -> None:
        """A timed run leaves the request standing, in case room appears. An exact run needs every island."""
        hosts = [other for other in self.slots if other.ready]
        if not any(other.identity for other in self.slots):
            waited = self._clock - slot.heard_at
            limit = NODE_LOSS_SECONDS if self._searching else FIRST_CPU_SECONDS
            self._say_once(Notice(f"the cluster has no free CPU; waiting up to {limit:.0f} s for one", True))
            if waited > limit:
                lost = f" after a failure ({slot.faults[-1].cause})" if slot.faults else ""
                self.error = f"no CPU came free for a worker within {waited:.0f} s{lost}"
        elif not self._exact:
            self._say_once(Notice(f"no room for {slot.name}: dropped until a CPU comes free", True))
        elif hosts:
            home = min(hosts, key=lambda other: len(other.islands))
            slot.worker.kill()
            slot.calls.clear()
            self.slots.remove(slot)
            home.islands = sorted(home.islands + slot.islands)
            self.send(home, "adopt", self._starts(slot.islands))
            self._settle(slot, home)

    def _fail(self, slot: Slot, cause: str) -> None:
        if self._closing:  # a halted step fails by design, and a dead worker fails its `close` too
            slot.ready = slot.ready and bool(slot.calls)
            return
        slot.worker.kill()
        slot.calls.clear()
        slot.ready = False
        if not slot.islands:
            return self._lose_spare(slot, cause)
        # Ray may place replacements on nodes that it has yet to find dead, which is no fault of the search.
        if cause != NODE_LOST:
            slot.strikes = 1 if slot.busy > FORGIVEN_AFTER else slot.strikes + 1
        self.live = [index for index in self.live if index not in slot.islands]
        self.on_loss(slot.islands)
        fatal = slot.strikes >= STRIKES
        seconds = round(self._state.seconds, 3)
        faults = [
            Fault(seconds, index, cause, "ended the run" if fatal else "dropped") for index in slot.islands
        ]
        self._state.faults[:] = (self._state.faults + faults)[-FAULTS_KEPT:]
        slot.faults += faults
        if fatal:
            self.error = f"{slot.name} failed {STRIKES} times in a row: {cause}"
            return
        if self._searching:
            self._tell(Notice(f"{slot.name} failed ({cause}); starting a replacement", True))
        slot.worker = self._backend.spawn()
        self._induct(slot)

    def _lose_spare(self, spare: Slot, cause: str) -> None:
        self._spares.remove(spare)
        self._spare_strikes += cause != NODE_LOST
        if self._spare_strikes == STRIKES:
            self._say_once(Notice(f"new workers keep failing ({cause}); asking for no more", True))

    def _say_once(self, event: Notice | Phase) -> None:
        if event not in self._said:
            self._said.add(event)
            self._tell(event)
