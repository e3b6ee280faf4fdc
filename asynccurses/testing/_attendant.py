"""A spawned program's terminal with no event loop. A call serves it as it waits, and a thread does between calls."""

import contextlib
import os
import threading
from collections.abc import Callable, Coroutine, Iterator
from typing import Any, Protocol, TypeVar

from .._device.gate import on_main_thread
from .._loops.blocking import BlockingLoop, run
from .._loops.readiness import wait_ready
from ._interruptions import Interruptions

_T = TypeVar("_T")
# Handing the terminal over costs two wake-ups, so the thread waits this long for the test's next call.
_STANDING_BACK = 0.005


class Attended(Protocol):
    @property
    def awaited(self) -> dict[int, int]:
        """The descriptors to watch, each with its POLLIN and POLLOUT."""

    def catch_up(self, ready: list[int]) -> None: ...


class Attendant:
    def __init__(self) -> None:
        self._lock = threading.RLock()
        self.loop = BlockingLoop(self._lock)
        self.loop.adopt(self)
        self._parts: tuple[Attended, ...] = ()
        self._thread = threading.Thread(target=self._fill_in, name="asynccurses.testing", daemon=True)
        self._over = threading.Event()
        self._failure: Exception | None = None
        #: The threads that are in a call, and how many calls have ended.
        self._callers: set[int] = set()
        self._calls = 0
        self._pid = os.getpid()
        #: Those of the main thread's latest call.
        self._interruptions = Interruptions(self.loop.wake_all)

    @property
    def is_inherited(self) -> bool:
        """In a forked child, which has no thread, and may have the lock in any state."""
        return os.getpid() != self._pid

    # What the loop asks

    @property
    def deadline(self) -> float | None:
        return self.loop.now() if self._interruptions.any_due else None

    @property
    def awaited(self) -> dict[int, int]:
        return {fd: events for part in self._parts for fd, events in part.awaited.items()}

    def take_input(self, ready: list[int]) -> None:
        if not self._callers or threading.get_ident() in self._callers:
            for part in self._parts:
                part.catch_up(ready)

    def tick(self) -> None:
        __tracebackhide__ = True
        self._interruptions.deliver()
        if ready := wait_ready(self.awaited, 0):
            self.take_input(ready)

    def handles(self, number: int) -> bool:
        """Only a handler that raises ends a wait."""
        return True

    # Between calls

    @contextlib.contextmanager
    def attending(self, *parts: Attended) -> Iterator[None]:
        self._parts = parts
        self._thread.start()
        try:
            yield
        finally:
            if not self.is_inherited:
                self._dismiss()
        if self._failure:
            raise self._failure

    def _dismiss(self) -> None:
        self._over.set()
        with self._lock:
            self._parts = ()
            self.loop.wake_all()
        self._thread.join()

    def _fill_in(self) -> None:
        calls = -1
        try:
            while not self._over.is_set():
                with self._lock:
                    if is_alone := calls == self._calls and not (self._callers or self._over.is_set()):
                        run(self.loop.alarm().wait())
                    else:
                        calls = self._calls
                if not is_alone:
                    self._over.wait(_STANDING_BACK)
        except Exception as failure:
            self._failure = failure

    # Calls

    def call(self, function: Callable[[], _T]) -> _T:
        __tracebackhide__ = True
        if threading.get_ident() in self._callers:  # from a predicate
            return function()

        def afresh() -> _T:
            __tracebackhide__ = True
            self.tick()  # a test that only makes such calls keeps the thread standing back
            return function()

        return self._in_turn(afresh)

    def run(self, function: Callable[[], Coroutine[Any, Any, _T]]) -> _T:
        __tracebackhide__ = True
        if threading.get_ident() in self._callers:
            raise RuntimeError("a predicate can look at the program, but cannot wait for it or send it input")
        return self._in_turn(lambda: run(function()))

    def _in_turn(self, function: Callable[[], _T]) -> _T:
        __tracebackhide__ = True
        if self.is_inherited:
            raise RuntimeError(f"the program belongs to process {self._pid}; a forked child must spawn its own")
        caller = threading.get_ident()
        with Interruptions(self.loop.wake_all) as interruptions:
            if on_main_thread():
                self._interruptions = interruptions
            try:
                self._callers.add(caller)  # first, or under a flood the thread might never let go of the lock
                with self._lock:
                    try:
                        self.loop.wake_all()
                        return function()
                    finally:
                        self._calls += 1
                        self.loop.wake_all()  # the others may have more to watch, or less
            finally:
                self._callers.discard(caller)
