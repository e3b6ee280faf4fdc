"""Our end of the process that empties the capture's pty. A thread could not, while C code writes and holds the GIL."""

from __future__ import annotations

import contextlib
import os
import select
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from functools import reduce
from operator import iadd

from .._loops.readiness import wait_ready
from . import relay_program
from .relay_program import ENDED, LATEST, NEWS, NUMBER, PATIENCE, PIECE, STILL_HERE

#: How long one `reassure` can be counted on.
HOLD_SECONDS = PATIENCE / 5
_HEADER = 2 * NUMBER
# A longer answer may be sent in parts, and news that follows it may then come late.
_SENT_AT_ONCE = 2048


@contextlib.contextmanager
def signals_blocked() -> Iterator[None]:
    """Threads and processes inherit this. A signal that a thread took would not interrupt the main one."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _start_process(master: int, peer: int) -> Callable[[], object] | None:
    """Returns the way to wait for its end, or None if there is no interpreter to run."""
    import subprocess  # slow to import

    is_python = os.path.basename(sys.executable or "").lower().startswith(("python", "pypy"))
    if getattr(sys, "frozen", False) or not is_python or not os.path.isfile(relay_program.__file__):
        return None
    env = {name: value for name, value in os.environ.items() if name == "PYTHONHOME" or not name.startswith("PYTHON")}
    command = [sys.executable, "-S", "-P", relay_program.__file__]
    try:
        with signals_blocked():
            process = subprocess.Popen(
                command, stdin=master, stdout=peer, stderr=subprocess.DEVNULL, env=env, start_new_session=True
            )
    except OSError:
        return None
    os.close(peer)
    return process.wait


def _start_thread(master: int, peer: int) -> Callable[[], object]:
    def serve() -> None:
        relay_program.serve(master, peer, wait_ready)
        os.close(peer)

    thread = threading.Thread(target=serve, name="asynccurses.relay", daemon=True)
    with signals_blocked():
        thread.start()
    return thread.join


class Relay:
    def __init__(self, master: int) -> None:
        """It does not wait for the process to come up: the pty holds what is written meanwhile."""
        import socket  # slow to import

        os.set_blocking(master, False)
        self._master = master
        self._socket, peer = socket.socketpair()
        self._socket.setblocking(True)
        self._no_sigpipe: int = getattr(socket, "MSG_NOSIGNAL", 0)
        self._no_waiting: int = socket.MSG_DONTWAIT
        theirs = peer.detach()
        self._wait_for_end = _start_process(master, theirs) or _start_thread(master, theirs)
        # In this order: the relay sends its news before it reads the pty, so no byte can slip between the two.
        self._poller = select.poll()
        self._poller.register(master, select.POLLIN)
        self._poller.register(self._socket, select.POLLIN)
        self._lock = threading.RLock()
        self._answer = bytearray()
        self._is_taking = self._has_asked = self._may_have_more = False
        #: The last writer has gone, and all has been taken.
        self.has_ended = False

    def has_data(self) -> bool:
        """macOS cannot poll a pty, and says so, which counts as a yes."""
        return bool(self._poller.poll(0) or self._may_have_more)

    def has_writers(self) -> bool:
        """No, if the system cannot tell."""
        poller = select.poll()
        poller.register(self._master, 0)
        return not poller.poll(0)

    def wait(self, seconds: float | None) -> bool:
        return bool(wait_ready({self._socket.fileno(): select.POLLIN}, seconds))

    def reassure(self) -> None:
        """We are able to take more, and choose not to. So writers can be left to wait."""
        with contextlib.suppress(OSError):
            self._socket.send(STILL_HERE, self._no_sigpipe | self._no_waiting)

    def take(self, *, everything: bool) -> Iterator[bytes]:
        piece, left = self._ask(LATEST if everything else PIECE)
        yield piece
        while everything and piece and left > 0:  # what comes later is not waited for, or a flood would never end
            piece, _ = self._ask(PIECE)
            left -= len(piece)
            yield piece

    def _ask(self, request: bytes) -> tuple[bytes, int]:
        with self._lock:
            if self._is_taking:  # a signal handler of the program's prints in the middle of this
                return b"", 0
            try:
                self._is_taking = self._may_have_more = True
                piece, left = self._exchange(request)
            except ConnectionError:
                self._replace_process()
                piece, left = self._exchange(request)
            finally:
                self._is_taking = False
            self._may_have_more, self.has_ended = len(piece) > _SENT_AT_ONCE, left == ENDED
            return piece, left

    def _exchange(self, request: bytes) -> tuple[bytes, int]:
        """One that a handler's exception has cut short is taken up where it stopped."""
        if not self._has_asked:
            self._has_asked = True
            self._socket.send(request, self._no_sigpipe)
        while (size := int.from_bytes(self._receive(_HEADER)[:NUMBER], signed=True)) == NEWS:
            self._answer.clear()
        answer = self._receive(_HEADER + size)
        self._answer, self._has_asked = bytearray(), False
        return bytes(answer[_HEADER:]), int.from_bytes(answer[NUMBER:_HEADER], signed=True)

    def _receive(self, size: int) -> bytearray:
        """No more than that: news must stay in the socket, to wake the thread."""
        while (missing := size - len(self._answer)) > 0:
            # `+=` in one step of C, so that a handler's exception cannot fall between receiving and keeping.
            if len(reduce(iadd, map(self._socket.recv, [missing]), self._answer)) == size - missing:
                raise ConnectionResetError
        return self._answer

    def _replace_process(self) -> None:
        """It was killed, or could not run."""
        import socket

        self._wait_for_end()
        ours, peer = socket.socketpair()
        with ours:
            ours.setblocking(True)
            os.dup2(ours.fileno(), self._socket.fileno(), inheritable=False)
        self._answer, self._has_asked = bytearray(), False
        self._wait_for_end = _start_thread(self._master, peer.detach())

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self._socket.shutdown(2)  # SHUT_RDWR: a fork may have a copy, so closing is not enough
        self._socket.close()
        self._wait_for_end()
        os.close(self._master)

    def disown(self) -> None:
        """In a forked child. It has no relay to wait for, and finding that out spares it a ResourceWarning."""
        self._socket.close()
        self._wait_for_end()
        os.close(self._master)
