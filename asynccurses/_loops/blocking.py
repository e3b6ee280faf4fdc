"""The seam with no event loop: a wait blocks the thread, and serves the terminal meanwhile."""

from __future__ import annotations

import contextlib
import functools
import os
import select
import signal
import threading
import time
from collections.abc import Callable, Coroutine
from typing import Any, Protocol, TypeVar

from .readiness import wait_ready

_T = TypeVar("_T")
_LONGEST_WAIT = 86_400.0  # poll() takes no more than 24 days
_set_wakeup_fd = functools.partial(signal.set_wakeup_fd, warn_on_full_buffer=False)


class Interrupted(Exception):
    """One of the program's signal handlers ran during a wait."""


def run(coroutine: Coroutine[Any, Any, _T]) -> _T:
    """Nothing on this loop ever suspends, so one step runs a coroutine to its end."""
    __tracebackhide__ = True
    try:
        coroutine.send(None)
    except StopIteration as finished:
        result: _T = finished.value
        return result
    raise AssertionError("a coroutine suspended on the blocking loop")


class Served(Protocol):
    """What would be tasks on an event loop."""

    @property
    def deadline(self) -> float | None: ...

    @property
    def awaited(self) -> dict[int, int]:
        """The descriptors to watch now, each with its POLLIN and POLLOUT."""

    def tick(self) -> None:
        """At each checkpoint, and after each wait."""

    def take_input(self, ready: list[int]) -> None: ...

    def handles(self, number: int) -> bool:
        """Whether this signal's handler is ours, and so no reason to end a wait."""


class BlockingAlarm:
    def __init__(self, loop: BlockingLoop) -> None:
        self._loop = loop
        self._bell: int | None = None

    def ring(self) -> None:
        if self._bell is not None:
            with contextlib.suppress(OSError):
                os.write(self._bell, b"\0")

    async def wait(self, deadline: float | None = None) -> None:
        """Python retries a wait after a signal's handler has run, and the wakeup descriptor is how to hear of it.

        A handler may raise as any function starts or returns. So nothing is called before that descriptor is put
        back, and `extend` notes the old one in the same step that replaces it.
        """
        displaced: list[int] = []
        ear, bell = os.pipe()
        try:
            os.set_blocking(bell, False)
            self._bell = bell
            if threading.current_thread() is threading.main_thread():
                displaced.extend(map(_set_wakeup_fd, [bell]))
                if displaced != [-1]:  # an event loop of the program's needs it more
                    _set_wakeup_fd(displaced[0])
            rung_by = self._loop.block(self, ear, deadline)
        finally:
            self._bell = None
            if displaced:
                _set_wakeup_fd(displaced[0])
            os.close(ear)
            os.close(bell)
        self._loop.wake_up(rung_by)


class BlockingLoop:
    """Callers hold `lock`. It is let go during a wait, so that one thread can draw while another reads."""

    now = staticmethod(time.monotonic)

    def __init__(self, lock: threading.RLock) -> None:
        self._lock = lock
        self._soon: dict[Callable[[], None], None] = {}
        self._sleepers: set[BlockingAlarm] = set()
        self._served: Served

    def adopt(self, served: Served) -> None:
        """Call it before any wait. What is served is made after the loop, which it uses."""
        self._served = served

    def alarm(self) -> BlockingAlarm:
        return BlockingAlarm(self)

    async def checkpoint(self) -> None:
        self.serve()

    async def at_checkpoint(self, function: Callable[..., _T], *args: Any) -> _T:
        return function(*args)

    def call_soon(self, function: Callable[[], None]) -> None:
        self._soon[function] = None
        self.wake_all()

    def wake_all(self) -> None:
        for sleeper in list(self._sleepers):
            sleeper.ring()

    def uninterrupted(self, work: Callable[..., None], *args: Any) -> None:
        work(*args)

    def grace(self, seconds: float) -> float:
        return self.now() + seconds

    def serve(self) -> None:
        """Do what the owner's tasks would have done by now."""
        while self._soon:
            function = next(iter(self._soon))
            del self._soon[function]
            function()
        self._served.tick()

    def block(self, alarm: BlockingAlarm, ear: int, deadline: float | None) -> bytes:
        """Returns what `ear` heard: a zero for a ring, and the number of each signal."""
        served = self._served
        wanted = {ear: select.POLLIN, **served.awaited}
        try:
            self._sleepers.add(alarm)  # first, so that what a handler asks for is either seen here or rung for
            wake_at = self.now() if self._soon else min(filter(None, (deadline, served.deadline)), default=None)
            seconds = None if wake_at is None else min(max(wake_at - self.now(), 0), _LONGEST_WAIT)
            try:
                self._lock.release()  # in here, since a handler may raise as it returns
                ready = wait_ready(wanted, seconds)
            finally:
                self._lock.acquire()
        finally:
            self._sleepers.discard(alarm)
        if any(fd != ear for fd in ready):
            served.take_input(ready)
        return os.read(ear, 256) if ear in ready else b""

    def wake_up(self, rung_by: bytes) -> None:
        self.serve()
        if any(number and not self._served.handles(number) for number in rung_by):
            raise Interrupted
