"""The program that empties the capture's pty. Its stdin is the pty's master, and its stdout a socket to `Relay`.

It is run by its path in a bare interpreter, so it imports nothing of ours. It ends when the socket is closed.
"""

import os
import select
import time

TYPE_CHECKING = False  # typing is slow to import
if TYPE_CHECKING:
    from collections.abc import Callable

    Wait = Callable[[dict[int, int], float | None], list[int]]

#: Requests, of one byte each: for a piece of what is held; the same, once the pty has been emptied; for nothing.
PIECE, LATEST, STILL_HERE = b"p", b"l", b"."
#: An answer is the size of its piece, the bytes that are left, and the piece. Each number has so many bytes.
NUMBER = 8
#: In place of a size: there is something to ask for. It is sent, once for each answer, before the pty is read.
NEWS = -1
#: In place of the bytes that are left: there are none, and the last writer has gone.
ENDED = -1
#: With a piece held, writers wait. But after so long with no request, the one who waits may be keeping it from us.
PATIENCE = 0.25
# More than a pty holds.
_PIECE_SIZE = 1 << 17
# A trickle is left to gather for a moment, so that each line does not cost a switch of processes.
_TRICKLE, _MOMENT = 2048, 0.001


def _header(size: int, left: int) -> bytes:
    return b"".join(number.to_bytes(NUMBER, signed=True) for number in (size, left))


class _Store:
    """It never blocks on the socket, whose reader may be waiting for the GIL."""

    def __init__(self, master: int, peer: int) -> None:
        self._master, self._peer = master, peer
        self._held, self._unsent = bytearray(), bytearray()
        self._has_told = self._has_ended = False
        self._rests_until = self._waits_until = 0.0

    def serve(self, wait: "Wait") -> None:
        while True:
            rest = (self._waits_until if len(self._held) >= _PIECE_SIZE else self._rests_until) - time.monotonic()
            wanted = {self._peer: select.POLLIN | select.POLLOUT * bool(self._unsent)}
            if rest <= 0 and not self._has_ended:
                wanted[self._master] = select.POLLIN
            ready = wait(wanted, rest if rest > 0 else None)
            if self._master in ready:
                self._tell()
                self._read()
            if self._peer in ready and not self._listen():
                return
            self._send()

    def _listen(self) -> bool:
        """Returns whether the socket is still open."""
        try:
            request = os.read(self._peer, 1)
        except BlockingIOError:
            return True
        if request:
            self._answer(request)
        return bool(request)

    def _tell(self) -> None:
        if not self._has_told:
            self._has_told, self._waits_until = True, time.monotonic() + PATIENCE
            self._unsent += _header(NEWS, 0)
            self._send()

    def _read(self) -> None:
        before = len(self._held)
        try:
            while len(self._held) - before < _PIECE_SIZE and not self._has_ended:
                self._held += (chunk := os.read(self._master, 1 << 16))
                self._has_ended = not chunk
        except BlockingIOError:
            pass
        except OSError:  # Linux's way to say that the last writer has gone
            self._has_ended = True
        self._rests_until = time.monotonic() + _MOMENT * (len(self._held) - before < _TRICKLE)

    def _answer(self, request: bytes) -> None:
        self._waits_until = time.monotonic() + PATIENCE
        if request == LATEST:
            self._read()
        if request != STILL_HERE:
            piece = self._held[:_PIECE_SIZE]
            del self._held[:_PIECE_SIZE]
            self._unsent += _header(len(piece), len(self._held) or ENDED * self._has_ended) + piece
            self._has_told = False
            if self._held or self._has_ended:
                self._tell()

    def _send(self) -> None:
        try:
            while self._unsent:
                del self._unsent[: os.write(self._peer, self._unsent)]
        except BlockingIOError:
            return


def _select(wanted: dict[int, int], seconds: float | None) -> list[int]:
    """It works on every system's ptys, but only for low descriptors."""
    readable, writable, _ = select.select(wanted, [fd for fd in wanted if wanted[fd] & select.POLLOUT], [], seconds)
    return readable + writable


def serve(master: int, peer: int, wait: "Wait") -> None:
    os.set_blocking(peer, False)
    try:
        _Store(master, peer).serve(wait)
    except ConnectionError:
        return


if __name__ == "__main__":
    serve(0, 1, _select)
    os._exit(0)  # somebody waits for this, and there is nothing to clean up
