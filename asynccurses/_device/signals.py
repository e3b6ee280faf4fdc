"""Installing signal handlers beside the program's own, and taking them away again.

They are plain Python handlers, not tasks, so they run even while a task hogs the event loop.
"""

import signal
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from types import FrameType
from typing import Any

from . import dispositions
from .gate import on_main_thread

FATAL = (signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGINT)
#: These only bring news, which the program's own handler hears as well. Any other that it handles is its own.
NEWS = (signal.SIGWINCH, signal.SIGCONT)
HANDLED = (*FATAL, signal.SIGTSTP, *NEWS)


def take_default_action(number: int) -> None:
    # Blocked meanwhile: Python complains on stderr of one that arrives just as its handler is taken away.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {number})
    ours = signal.signal(number, signal.SIG_DFL)
    try:
        signal.raise_signal(number)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {number})
    finally:
        signal.signal(number, ours)
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


class _Handler:
    def __init__(self, number: int, react: Callable[[], None]) -> None:
        self._number = number
        self._react = react
        self._put_back_c_handler = dispositions.remember(number) if dispositions.claimed_in_c(number) else None
        self._previous: Any = signal.getsignal(number)
        signal.signal(number, self)

    def __call__(self, number: int, frame: FrameType | None) -> None:
        self._react()
        if callable(self._previous):
            self._previous(number, frame)

    @property
    def in_place(self) -> bool:
        return signal.getsignal(self._number) is self

    def remove(self) -> None:
        # A handler of the program's may have taken its place and still call it.
        self._react = lambda: None if self._number in NEWS else take_default_action(self._number)
        if on_main_thread() and self.in_place:
            signal.signal(self._number, signal.SIG_DFL if self._previous is None else self._previous)
            if self._put_back_c_handler:
                self._put_back_c_handler()


class Signals:
    def __init__(self) -> None:
        self._reactions: Mapping[int, Callable[[], None]] = {}
        self._handlers: dict[int, _Handler] = {}
        self._lent: list[int] = []

    @property
    def hears_resizes(self) -> bool:
        return signal.SIGWINCH in self._handlers

    def handles(self, number: int) -> bool:
        return number in self._handlers and self._handlers[number].in_place

    def install(self, reactions: Mapping[int, Callable[[], None]]) -> None:
        self._reactions = reactions
        for number in reactions:
            self._claim(number)

    def remove(self) -> None:
        for handler in self._handlers.values():
            handler.remove()
        self._handlers, self._lent = {}, []

    @contextmanager
    def deadly(self) -> Iterator[None]:
        """Let the kernel itself end the process, for signals whose handlers would have nothing to restore."""
        ours = [number for number in (signal.SIGTERM, signal.SIGHUP) if self.handles(number)]
        for number in ours:
            signal.signal(number, signal.SIG_DFL)
        try:
            yield
        finally:
            for number in ours:
                signal.signal(number, self._handlers[number])

    def lend(self) -> None:
        """Another library may be about to use the terminal, and few put back the handlers that they find."""
        self._lent = [number for number in self._handlers if self.handles(number)]

    def reclaim(self, *, everything: bool = False) -> None:
        if on_main_thread():
            lent, self._lent = self._lent, []
            for number in list(self._handlers) if everything else lent:
                if not self.handles(number):
                    self._claim(number)

    def _claim(self, number: int) -> None:
        if number in NEWS or (signal.getsignal(number) == signal.SIG_DFL and not dispositions.claimed_in_c(number)):
            replaced = self._handlers.get(number)
            self._handlers[number] = _Handler(number, self._reactions[number])
            if replaced:
                replaced.remove()
