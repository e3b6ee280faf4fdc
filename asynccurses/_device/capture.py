"""Descriptors 1 and 2, led into a pty of our own.

Behind a pipe, programs would see no terminal: they would drop their colours and stop flushing each line.
"""

import contextlib
import os
import select
import termios
import threading
from collections.abc import Callable, Iterator
from tty import setraw

from .._errors import error
from .._loops.readiness import wait_ready
from .relay import HOLD_SECONDS, Relay, signals_blocked
from .tty import SAFE_WRITE, Tty

_OUTPUTS = (1, 2)


class Capture:
    """A relay empties the pty. A thread of ours takes from that, since the loop's own may be the writer that waits."""

    _relay: Relay

    def __init__(self, tty: Tty) -> None:
        self._tty = tty
        self._slave = self._outlet = -1
        self._originals: dict[int, int] = {}
        self._thread: threading.Thread | None = None

    def start(self, deliver: Callable[[bool], float | None]) -> None:
        """`deliver` is called on the thread, and should `take`. It is told whether the writers have fallen silent,
        and returns the seconds after which it wants another call.
        """
        if not (ours := [fd for fd in _OUTPUTS if self._tty.is_behind(fd)]):
            return
        try:
            master, slave = os.openpty()
        except OSError as problem:
            raise error(f"cannot open a pty to capture output: {problem.strerror}; pass capture=False") from problem
        setraw(slave)
        self._relay = Relay(master)
        self._slave, self._outlet = slave, os.dup(ours[0])
        self.copy_size()
        self._thread = threading.Thread(target=self._run, args=(deliver,), name="asynccurses.capture", daemon=True)
        with signals_blocked():
            self._thread.start()

    def copy_size(self) -> None:
        if self._slave >= 0 and (size := self._tty.size()):
            termios.tcsetwinsize(self._slave, size)

    # These are safe in a signal handler that has passed the gate.

    @property
    def diverted(self) -> list[int]:
        return list(self._originals)

    def divert(self) -> None:
        for fd in _OUTPUTS:
            if self._slave >= 0 and self._tty.is_behind(fd):
                self._originals[fd] = os.dup(fd)
                os.dup2(self._slave, fd)

    def put_back(self) -> None:
        while self._originals:
            fd, original = self._originals.popitem()
            with contextlib.suppress(OSError):  # the program has closed it
                if os.path.sameopenfile(fd, self._slave):  # else the program has led it elsewhere
                    os.dup2(original, fd)
            os.close(original)

    def has_data(self) -> bool:
        """Far cheaper than `take`."""
        return self._slave >= 0 and self._relay.has_data()

    def take(self, *, everything: bool) -> Iterator[bytes]:
        """All that has been written so far, in pieces; or only the next piece."""
        return self._relay.take(everything=everything)

    def hold_back_writers(self) -> None:
        """Call it every `HOLD_SECONDS` while taking nothing on purpose."""
        if self._thread:
            self._relay.reassure()

    # The thread

    def _run(self, deliver: Callable[[bool], float | None]) -> None:
        patience = None
        while not self._relay.has_ended:
            is_silent = not self._relay.wait(patience)
            patience = None if self._slave < 0 else deliver(is_silent)
            if self._slave < 0:
                self._pass_through(b"".join(self._relay.take(everything=False)))
        self._relay.close()
        os.close(self._outlet)

    def _pass_through(self, data: bytes) -> None:
        """For a child that has outlived the block."""
        rest = memoryview(data)
        with contextlib.suppress(OSError):
            while rest:
                if wait_ready({self._outlet: select.POLLOUT}, HOLD_SECONDS):
                    rest = rest[os.write(self._outlet, rest[:SAFE_WRITE]) :]
                self._relay.reassure()

    # The end

    def close(self) -> None:
        """The thread and the relay end with the last process that holds the pty."""
        if self._thread and self._slave >= 0:
            self.put_back()
            slave, self._slave = self._slave, -1
            os.close(slave)
            if not self._relay.has_writers():
                self._thread.join(1)

    def disown(self) -> None:
        """In a forked child, whose output the parent goes on capturing."""
        if self._slave >= 0:
            self._relay.disown()
            for fd in (self._slave, self._outlet, *self._originals.values()):
                os.close(fd)
            self._slave, self._originals, self._thread = -1, {}, None
