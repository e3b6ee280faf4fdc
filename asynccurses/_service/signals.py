"""The signal handlers of the process's own terminal.

They are plain Python handlers, not tasks, so they run even while a task hogs the event loop.
"""

import atexit
import os
import signal
import sys
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any

from .session import Session

_FATAL = (signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGINT)
_Handler = Callable[[int, FrameType | None], None]


class Signals:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._process = os.getpid()
        self._installed: dict[int, tuple[_Handler, Any]] = {}
        self._stopping = False

    def install(self) -> None:
        session = self._session
        if not session.tty:
            return
        if not session.tty.is_process_terminal or threading.current_thread() is not threading.main_thread():
            session.inflow.before_delivery = session.check_size  # nobody will tell us of a resize
            return
        # A signal that the program handles or ignores stays the program's business.
        for number in (*_FATAL, signal.SIGTSTP):
            if signal.getsignal(number) == signal.SIG_DFL:
                self._install(number, self._die if number in _FATAL else self._stop)
        self._install(signal.SIGWINCH, self._resized)
        self._install(signal.SIGCONT, self._continued)
        # For a program that ends with the block still open, as after Ctrl-C under run_until_complete.
        self._excepthook, sys.excepthook = sys.excepthook, self._crashed
        atexit.register(self._give_back)

    def remove(self) -> None:
        if self._installed:
            atexit.unregister(self._give_back)
        if sys.excepthook == self._crashed:
            sys.excepthook = self._excepthook
        if threading.current_thread() is threading.main_thread():
            for number, (ours, previous) in self._installed.items():
                if signal.getsignal(number) == ours:
                    signal.signal(number, signal.SIG_DFL if previous is None else previous)
            self._installed.clear()

    def handles(self, number: int) -> bool:
        return number in self._installed and signal.getsignal(number) == self._installed[number][0]

    def _install(self, number: int, handler: _Handler) -> None:
        self._installed[number] = handler, signal.signal(number, handler)

    def _pass_on(self, number: int, frame: FrameType | None) -> None:
        if number in self._installed and callable(previous := self._installed[number][1]):
            previous(number, frame)

    def _defer(self, number: int) -> bool:
        """In the middle of a write, what the terminal has been sent is not known."""
        outflow = self._session.outflow
        if outflow.flushing and outflow.deferred_signal not in _FATAL:
            outflow.deferred_signal = number
        return outflow.flushing

    def _take_default_action(self, number: int) -> None:
        ours = signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
        signal.signal(number, ours)

    def _give_back(self) -> None:
        # A forked child inherits the handlers, but the terminal is still its parent's.
        if os.getpid() == self._process and not self._session.closed:
            self._session.leave_now()

    def _crashed(self, *exception: Any) -> None:
        self._give_back()
        self._excepthook(*exception)

    def _die(self, number: int, frame: FrameType | None) -> None:
        if os.getpid() == self._process and self._defer(number):
            return
        try:
            self._give_back()
        finally:
            self._take_default_action(number)
            os._exit(128 + number)  # process 1 of a container is not ended by its own signal

    def _stop(self, number: int, frame: FrameType | None) -> None:
        session = self._session
        if os.getpid() != self._process or session.inflow.away:
            self._take_default_action(number)
        elif not self._stopping and not self._defer(number):
            self._wait_out_stop(number)

    def _continued(self, number: int, frame: FrameType | None) -> None:
        # After SIGSTOP, which cannot be caught, a shell has had its way with the terminal.
        if os.getpid() == self._process and not self._stopping and not self._session.outflow.away:
            self._wait_out_stop(None)
        self._pass_on(number, frame)

    def _wait_out_stop(self, stop_signal: int | None) -> None:
        session, tty = self._session, self._session.tty
        assert tty
        self._stopping = True
        try:
            if stop_signal:
                session.leave_now()
                self._take_default_action(stop_signal)
            tty.wait_for_foreground()
            if stop_signal:
                tty.remember(as_shell=True)  # the user may have run stty
            session.take()
            if session.options.like_ncurses:  # the program may not call us again until it has seen a key
                session.request_frame()
            session.loop.call_soon(session.repaint)
        finally:
            self._stopping = False

    def _resized(self, number: int, frame: FrameType | None) -> None:
        if os.getpid() == self._process:
            self._session.resize_signalled = True
            self._session.loop.call_soon(self._session.check_size)
        self._pass_on(number, frame)
