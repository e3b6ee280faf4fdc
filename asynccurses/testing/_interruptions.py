"""Ctrl-C and a test's time-out, put off while the main thread has the terminal's state half changed."""

import _signal  # type: ignore[import-not-found]  # `signal` tries each handler as an enum, on every call
import contextlib
import inspect
import threading
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any, Self, TypeVar

from .._device.gate import on_main_thread

_T = TypeVar("_T")
#: The signals whose handlers commonly raise.
_RAISING = (_signal.SIGINT, _signal.SIGALRM, _signal.SIGTERM)
#: A predicate or a regex may never return, and must not be safe from the time-out.
_LONGEST_DELAY = 2.0


class Interruptions:
    """Inside the block, handlers run at `deliver` or at its end. A signal that comes twice is not put off."""

    def __init__(self, wake: Callable[[], None] = lambda: None) -> None:
        self._wake = wake
        self._handlers: dict[int, Callable[[int, FrameType | None], Any]] = {}
        #: The signals that have come, each with the timer that will send it again.
        self._due: dict[int, threading.Timer] = {}
        self._thread = threading.current_thread()
        self._is_open = False

    def __enter__(self) -> Self:
        if on_main_thread():
            for number in _RAISING:
                if callable(handler := _signal.getsignal(number)):
                    self._handlers[number] = handler
                    _signal.signal(number, self._hear)
        self._is_open = True
        return self

    def __exit__(self, *_: object) -> None:
        __tracebackhide__ = True
        self._is_open = False
        try:
            for number, handler in self._handlers.items():
                if _signal.getsignal(number) == self._hear:  # a debugger may have set its own
                    _signal.signal(number, handler)
        finally:
            self.deliver()

    @property
    def any_due(self) -> bool:
        return bool(self._due) and threading.current_thread() is self._thread

    def deliver(self) -> None:
        __tracebackhide__ = True
        if self.any_due:
            with contextlib.ExitStack() as each:
                for number in list(self._due):
                    each.callback(self._run, number, inspect.currentframe())

    def _hear(self, number: int, frame: FrameType | None) -> None:
        __tracebackhide__ = True
        if number in self._due or not self._is_open:
            self._run(number, frame)
        else:
            timer = threading.Timer(_LONGEST_DELAY, _signal.pthread_kill, (self._thread.ident, number))
            self._due[number] = timer
            timer.start()
            self._wake()

    def _run(self, number: int, frame: FrameType | None) -> None:
        __tracebackhide__ = True
        if timer := self._due.pop(number, None):
            timer.cancel()
            if timer.is_alive():
                timer.join()
        self._handlers[number](number, frame)


@contextlib.contextmanager
def opened_and_closed_whole(block: contextlib.AbstractContextManager[_T]) -> Iterator[_T]:
    """`block`, with no interruption in the middle of entering or leaving it."""
    __tracebackhide__ = True
    with contextlib.ExitStack() as leaving, contextlib.ExitStack() as stack:
        with Interruptions():
            held = stack.enter_context(block)
        try:
            yield held
        finally:
            leaving.enter_context(Interruptions())
