"""The seam with no event loop: a wait blocks the thread, and serves the terminal meanwhile."""

from __future__ import annotations

import contextlib
import os
import select
import signal
import threading
import time
from collections.abc import Callable, Coroutine, Iterator
from typing import Any, TypeVar

from .._device.tty import wait_ready
from .session import Session

_T = TypeVar("_T")


class Interrupted(Exception):
    """One of the program's signal handlers ran during a wait."""


def run(coroutine: Coroutine[Any, Any, _T]) -> _T:
    """Nothing on this loop ever suspends, so one step runs a coroutine to its end."""
    try:
        coroutine.send(None)
    except StopIteration as finished:
        result: _T = finished.value
        return result
    raise AssertionError("a coroutine suspended on the blocking loop")


class BlockingAlarm:
    def __init__(self, loop: BlockingLoop) -> None:
        self._loop = loop
        self._bell: int | None = None

    def ring(self) -> None:
        if self._bell is not None:
            with contextlib.suppress(BlockingIOError):
                os.write(self._bell, b"\0")

    async def wait(self, deadline: float | None = None) -> None:
        ear, bell = os.pipe()
        os.set_blocking(bell, False)
        self._bell = bell
        self._loop.sleepers.append(self)
        try:
            with _signals_ring(bell):
                ready = self._loop.block(ear, deadline)
            rung_by = os.read(ear, 256) if ear in ready else b""
        finally:
            self._loop.sleepers.remove(self)
            self._bell = None
            os.close(ear)
            os.close(bell)
        self._loop.serve()
        if any(number and not self._loop.is_ours(number) for number in rung_by):
            raise Interrupted


@contextlib.contextmanager
def _signals_ring(bell: int) -> Iterator[None]:
    """Python retries a wait after a signal's handler has run; this is the way to hear of it."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.set_wakeup_fd(bell, warn_on_full_buffer=False)
    if previous != -1:  # an event loop of the program's needs it more
        signal.set_wakeup_fd(previous)
    try:
        yield
    finally:
        signal.set_wakeup_fd(previous)


class BlockingLoop:
    """Callers hold `lock`. It is let go during a wait, so that one thread can draw while another reads."""

    now = staticmethod(time.monotonic)

    def __init__(self, lock: threading.RLock) -> None:
        self._lock = lock
        self._soon: dict[Callable[[], None], None] = {}
        self.sleepers: list[BlockingAlarm] = []
        self.session: Session
        self.is_ours: Callable[[int], bool] = lambda number: False

    def alarm(self) -> BlockingAlarm:
        return BlockingAlarm(self)

    async def checkpoint(self) -> None:
        self.serve()

    async def at_checkpoint(self, function: Callable[..., _T], *args: Any) -> _T:
        return function(*args)

    def call_soon(self, function: Callable[[], None]) -> None:
        self._soon[function] = None
        for sleeper in self.sleepers[:]:
            sleeper.ring()

    def grace(self, seconds: float) -> float:
        return self.now() + seconds

    def serve(self) -> None:
        """Do what the owner's tasks would have done by now."""
        while self._soon:
            function = next(iter(self._soon))
            del self._soon[function]
            function()
        if self.session.deadline is not None:
            self.session.tick()

    def block(self, ear: int, deadline: float | None) -> list[int]:
        session, tty = self.session, self.session.tty
        assert tty
        wanted = {ear: select.POLLIN}
        if session.inflow.readers and session.inflow.listening:
            wanted[tty.fd] = select.POLLIN
        wake_at = self.now() if self._soon else min(filter(None, (deadline, session.deadline)), default=None)
        self._lock.release()
        try:
            ready = wait_ready(wanted, None if wake_at is None else max(wake_at - self.now(), 0))
        finally:
            self._lock.acquire()
        if tty.fd in ready:
            session.inflow.pump()
        return ready

    def write(self, data: memoryview) -> int:
        """Write all of it, unless a signal that ends or stops the process is waiting."""
        tty, written = self.session.tty, 0
        assert tty
        while (written := written + tty.write_nowait(data[written:])) < len(data):
            if self.session.outflow.deferred_signal:
                break
            tty.ready(select.POLLOUT, 0.1)
        return written
