"""Keeping signal handlers and other threads out of work that is half done."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable
from typing import TypeVar

_T = TypeVar("_T")


def on_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


class Gate:
    """A lock holds back other threads, but not a handler, which runs on the thread that it interrupts."""

    def __init__(self, lock: threading.RLock) -> None:
        self._lock = lock
        self._shut = False
        self._waiting: deque[Callable[[], None]] = deque()

    @property
    def is_wanted(self) -> bool:
        """A handler is waiting, so slow work should stop early."""
        return bool(self._waiting)

    # Not a context manager: a KeyboardInterrupt at the start of its __exit__ would leave the gate shut for good.
    def run(self, work: Callable[..., _T], *args: object) -> _T:
        """Do `work` in one piece, and then what handlers were kept from doing."""
        with self._lock:
            if self._shut:
                return work(*args)
            try:
                self._shut = True
                return work(*args)
            finally:
                self._shut = False
                if self._waiting and on_main_thread():
                    self._let_in()

    def when_open(self, action: Callable[[], None], *, urgent: bool = False) -> None:
        """For a handler: act now, or as soon as the work that it interrupted is done."""
        if action not in self._waiting:
            (self._waiting.appendleft if urgent else self._waiting.append)(action)
        with self._lock:
            if not self._shut:
                self._let_in()

    def _let_in(self) -> None:
        while self._waiting:
            self._waiting.popleft()()
