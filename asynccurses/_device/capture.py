"""Descriptors 1 and 2, led into a pty of our own.

Behind a pipe, programs would see no terminal: they would drop their colours and stop flushing each line.
"""

import contextlib
import os
import select
import signal
import termios
import threading
from collections.abc import Callable
from tty import setraw

from .._errors import error
from .._loops.readiness import wait_ready
from .tty import Tty

_OUTPUTS = (1, 2)
# More than a pty holds, so that one `take` gets all that was written before it, and yet ends in a flood.
_MOST_AT_ONCE = 1 << 18


class Capture:
    """A writer blocks while the pty is full, and may be the loop's own thread. So a thread of ours empties it."""

    def __init__(self, tty: Tty) -> None:
        self._tty = tty
        self._master = self._slave = self._outlet = -1
        self._originals: dict[int, int] = {}
        self._poller = select.poll()
        self._reading = threading.Lock()
        self._chunks: list[bytes] = []
        self._thread: threading.Thread | None = None
        self._is_closed = self._has_ended = False

    def start(self, deliver: Callable[[bool], float | None]) -> None:
        """`deliver` is called on the thread, and should `take`. It is told whether the writers have fallen silent,
        and returns the seconds after which it wants another call.
        """
        if not (ours := [fd for fd in _OUTPUTS if self._tty.is_behind(fd)]):
            return
        try:
            self._master, self._slave = os.openpty()
        except OSError as problem:
            raise error(f"cannot open a pty to capture output: {problem.strerror}; pass capture=False") from problem
        self._outlet = os.dup(ours[0])
        setraw(self._slave)
        os.set_blocking(self._master, False)
        self._poller.register(self._master, select.POLLIN)
        self.copy_size()
        self._thread = threading.Thread(target=self._relay, args=(deliver,), name="asynccurses.capture", daemon=True)
        # The thread inherits the mask. A signal that it took would not interrupt the main thread.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        try:
            self._thread.start()
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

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
        """Far cheaper than `take`. macOS cannot poll a pty, and says so, which counts as a yes."""
        return self._slave >= 0 and bool(self._poller.poll(0) or self._reading.locked() or self._chunks)

    def take(self) -> bytes:
        """All that has been written so far."""
        with self._reading:
            self._read()
            return self._take_chunks()

    def _take_chunks(self) -> bytes:
        chunks, self._chunks = self._chunks, []
        return b"".join(chunks)

    def _read(self) -> None:
        room = _MOST_AT_ONCE
        try:
            while room > 0 and not self._has_ended:
                self._chunks.append(chunk := os.read(self._master, 1 << 16))
                room, self._has_ended = room - len(chunk), not chunk
        except BlockingIOError:
            pass
        except OSError:  # Linux's way to say that the last writer has gone
            self._has_ended = True

    # The thread

    def _relay(self, deliver: Callable[[bool], float | None]) -> None:
        patience = None
        while not self._has_ended:
            is_silent = not wait_ready({self._master: select.POLLIN}, patience)
            with self._reading:
                self._read()
            patience = None if self._is_closed else deliver(is_silent)
            if self._is_closed:
                self._pass_through()
        self._pass_through()
        os.close(self._master)
        os.close(self._outlet)

    def _pass_through(self) -> None:
        """For a child that has outlived the block."""
        with self._reading:
            data = memoryview(self._take_chunks())
        with contextlib.suppress(OSError):
            while data:
                wait_ready({self._outlet: select.POLLOUT}, None)
                data = data[os.write(self._outlet, data) :]

    # The end

    def close(self) -> None:
        """The thread ends with the last process that holds the pty."""
        if self._thread and self._slave >= 0:
            self.put_back()
            with self._reading:
                self._is_closed = True
                slave, self._slave = self._slave, -1
                os.close(slave)
                self._read()
            if self._has_ended:
                self._thread.join(1)

    def disown(self) -> None:
        """In a forked child, whose output the parent goes on capturing."""
        if self._slave >= 0:
            for fd in (self._master, self._slave, self._outlet, *self._originals.values()):
                os.close(fd)
            self._slave, self._originals = -1, {}
