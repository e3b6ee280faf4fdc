"""For how long one stream client can keep the loop from every other task."""

import contextlib
import gc
import time
from collections.abc import Callable
from typing import NamedTuple

import trio

import asynccurses as ac

ROUNDS = 3


async def counts(term):
    """shows a count of events"""
    count = 0
    while True:
        count += len(await term.get_events())
        term.stdscr.addstr(0, 0, f"{count} events")
        await term.stdscr.refresh()


async def frames(term):
    """draws a box round the screen"""
    while True:
        await term.get_events()
        term.stdscr.erase()
        term.stdscr.box()
        await term.stdscr.refresh()


async def lines(term):
    """`getstr`"""
    while True:
        await term.stdscr.getstr()


async def echoes(term):
    """`getstr`, with echo"""
    term.echo()
    term.stdscr.scrollok(True)
    await lines(term)


class Flood(NamedTuple):
    name: str
    program: Callable
    make: Callable[[], bytes]


def pasted(data):
    return b"\x1b[200~" + data + b"\x1b[201~\r"


def sizes(rows, cols):
    """Each in a read of its own, since only the last of a read counts."""
    return lambda: b"".join((b"\x1b[48;%d;%d;0;0t" % (rows - less, cols - less)).ljust(1024) for less in (0, 1)) * 10


def mouse_reports():
    return b"".join(b"\x1b[<35;%d;%dM" % (index % 200 + 1, index // 200 + 1) for index in range(10_000))


def alt_keys():
    return b"".join(b"\x1b" + chr(code).encode() for code in range(0x100, 0x1000))


ALL = [
    Flood("sizes of 1000x1000 and 999x999", counts, sizes(1000, 1000)),
    Flood("the same", frames, sizes(1000, 1000)),
    Flood("sizes of 200x500 and 199x499", frames, sizes(200, 500)),
    Flood("ESC bytes", counts, lambda: b"\x1b" * 100_000),
    Flood("the same, right behind a paste", lines, lambda: pasted(b"a" * 2000) + b"\x1b" * 65_000),
    Flood("Alt with ever new letters", echoes, alt_keys),
    Flood("mouse reports", counts, mouse_reports),
    Flood("a control string of 4 MB", counts, lambda: b"\x1b]11;" + b"a" * 4_000_000),
    Flood("a paste of 20 MB", lines, lambda: pasted("é世a".encode() * 3_333_333)),
    Flood("a paste of 4 MB of invalid bytes", lines, lambda: pasted(b"\xff" * 4_000_000)),
    Flood("a paste of 60 KB", echoes, lambda: pasted("é世a".encode() * 10_000)),
]


class Sender:
    """A stream whose bytes have all arrived, and that takes any output."""

    def __init__(self, data):
        self._data = memoryview(data)

    def take(self, max_bytes):
        data, self._data = bytes(self._data[:max_bytes]), self._data[max_bytes:]
        return data

    async def receive_some(self, max_bytes):
        await trio.lowlevel.checkpoint()
        return self.take(max_bytes)

    async def send_all(self, data):
        await trio.lowlevel.checkpoint()


class Turns(trio.abc.Instrument):
    """CPU time, so that other work on the machine counts little."""

    def __init__(self):
        self.longest, self._began = 0, time.thread_time()

    def after_io_wait(self, timeout):
        self._began = time.thread_time()

    def before_io_wait(self, timeout):
        self.longest = max(self.longest, time.thread_time() - self._began)


async def suffer(program, data):
    async with ac.open_terminal(Sender(data), term="xterm-256color", mode="raw", mouse="motion") as term:
        trio.lowlevel.add_instrument(turns := Turns())
        with contextlib.suppress(ac.TerminalClosed):
            await program(term)
    return turns.longest * 1000


def longest_turn(flood):
    """In milliseconds: the median of each round's longest."""
    data = flood.make()
    gc.collect()
    gc.freeze()  # a full collection would otherwise be of the imported modules, whoever set it off
    try:
        return sorted(trio.run(suffer, flood.program, data) for _ in range(ROUNDS))[ROUNDS // 2]
    finally:
        gc.unfreeze()
