"""The two ways in which the emulator is joined to a program: a real pty, and memory."""

import contextlib
import os
import select
import termios
from collections.abc import Callable
from functools import partial
from typing import Any

from .._loops.readiness import wait_ready
from .._loops.seam import Loop, TaskLoop, Waiters, settle
from ._tty_settings import named

_MOST_AT_ONCE = 1 << 18


class Wire:
    """The terminal's end."""

    #: Whether one write of the program's can arrive in several pieces.
    cuts_writes = False

    def __init__(self, loop: Loop) -> None:
        self.on_output: Callable[[bytes], None] = lambda data: None
        self.unsent = bytearray()
        self.hung_up = False
        self.moved = Waiters(loop)
        self._loop = loop

    def deliver_to(self, on_output: Callable[[bytes], None]) -> None:
        """It gets what the program writes."""
        self.on_output = on_output

    def send(self, data: bytes) -> None:
        if not self.hung_up:
            self.unsent += data
            self.moved.wake()

    def drain(self) -> None:
        """Take in all that the program has written so far."""

    def has_unread_input(self) -> bool:
        return bool(self.unsent) and not self.hung_up

    def resize(self, rows: int, cols: int) -> None:
        """Tell the device, if there is one."""

    def settings(self) -> dict[str, object]:
        return {}

    async def hang_up(self) -> None:
        self.hung_up = True
        self.moved.wake()


class MemoryWire(Wire):
    """Also the program's end: a byte stream."""

    async def send_all(self, data: bytes, /) -> None:
        if self.hung_up:
            raise BrokenPipeError("the terminal has hung up")
        self.on_output(data)
        await self._loop.checkpoint()

    async def receive_some(self, max_bytes: int, /) -> bytes:
        await self._loop.checkpoint()
        await self.moved.until(lambda: self.unsent or self.hung_up)
        data = bytes(self.unsent[:max_bytes])
        del self.unsent[:max_bytes]
        self.moved.wake()
        return data


class PtyWire(Wire):
    cuts_writes = True

    def __init__(self, loop: Loop, rows: int, cols: int) -> None:
        super().__init__(loop)
        # The program's end stays open here too, so that its settings outlive the program.
        self._master, self.program_end = os.openpty()
        os.set_blocking(self._master, False)
        self.resize(rows, cols)
        self._delivering = False
        self._last_settings: list[Any] = []
        self._stops: list[Callable[[], None]] = []

    def start(self, loop: TaskLoop) -> None:
        """Have tasks serve it. Without an event loop, `awaited` and `catch_up` do."""
        self._stops = [loop.start(partial(job, loop)) for job in (self._read, self._write)]

    @property
    def awaited(self) -> dict[int, int]:
        return {} if self.hung_up else {self._master: select.POLLIN | (select.POLLOUT if self.unsent else 0)}

    def catch_up(self, ready: list[int]) -> None:
        if self._master in ready:
            self.drain()
            if self.unsent:
                self._push()
                self.moved.wake()

    def send(self, data: bytes) -> None:
        if not self.hung_up:
            was_stuck = bool(self.unsent)
            self.unsent += data
            self._push()
            if was_stuck or self.unsent:
                self.moved.wake()

    def has_unread_input(self) -> bool:
        """On Linux, asking also makes the kernel deliver what is still on its way, and wake its reader."""
        return not self.hung_up and bool(wait_ready({self.program_end: select.POLLIN}, 0) or self.unsent)

    def drain(self) -> None:
        if self._delivering:  # a predicate has asked about the terminal, in the middle of its output
            return
        data = bytearray()
        with contextlib.suppress(OSError):
            while not self.hung_up and len(data) < _MOST_AT_ONCE and (piece := os.read(self._master, 1 << 16)):
                data += piece
        if data:
            self._delivering = True
            try:
                self.on_output(bytes(data))
            finally:
                self._delivering = False

    def resize(self, rows: int, cols: int) -> None:
        termios.tcsetwinsize(self._master, (rows, cols))

    def settings(self) -> dict[str, object]:
        return named(self._last_settings or termios.tcgetattr(self.program_end))

    async def hang_up(self) -> None:
        self.drain()
        with contextlib.suppress(termios.error):  # somebody has killed the session's leader, and the tty is revoked
            self._last_settings = self._last_settings or termios.tcgetattr(self.program_end)
        await super().hang_up()
        for stop in self._stops:
            stop()
        try:
            await settle(self._loop)  # for the two tasks to let go of the descriptor
        finally:
            self.close()

    def close(self) -> None:
        if self._master >= 0:
            os.close(self.program_end)
            os.close(self._master)
            self._master = -1

    def _push(self) -> None:
        with contextlib.suppress(BlockingIOError):
            if self.unsent and not self.hung_up:
                del self.unsent[: os.write(self._master, self.unsent[: 1 << 16])]

    async def _read(self, loop: TaskLoop) -> None:
        await loop.whenever_readable(self._master, self.drain)

    async def _write(self, loop: TaskLoop) -> None:
        while True:
            await self.moved.until(lambda: self.unsent)
            await loop.wait_writable(self._master)
            self._push()
            self.moved.wake()
