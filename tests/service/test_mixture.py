"""Every kind of read at once, with everything that can disturb one. Each key arrives once, and in order."""

import contextlib
import os
import random
import string
import termios
import threading
import tty

import anyio
import pytest

import asynccurses as ac

from ..support import THOROUGH, both_loops

LINE_LENGTHS = (0, 1, 5, 40, 40, 300, 2500, 5000)
#: No two alike, so what two threads have read can be put in order.
NUMBERED = [chr(code) for code in range(0x20000, 0x2A000)]


def text_of(item):
    """The characters in what any read gives, newlines aside: a read of a line uses its newline up."""
    match item:
        case list():
            return "".join(map(text_of, item))
        case ac.KeyEvent(text=text) | ac.PasteEvent(text):
            return text_of(text)
        case bytes():
            return item.decode()
        case str() if not item.startswith("KEY_"):
            return item.replace("\n", "").replace("\r", "")
        case int() if 32 < item < 127:
            return chr(item)
    return ""


class Mixture:
    def __init__(self, seed, term, reads_from_thread):
        self.source, self.term, self.reads_from_thread = random.Random(seed), term, reads_from_thread
        lengths = self.source.sample(LINE_LENGTHS, len(LINE_LENGTHS))
        letters = iter(NUMBERED if reads_from_thread else self.source.choices(string.ascii_lowercase, k=sum(lengths)))
        self.lines = ["".join(next(letters) for _ in range(length)) for length in lengths]
        self.by_tasks, self.by_thread, self.count = [], [], 0
        self.done = threading.Event()

    def reads(self, window, suffix=""):
        # Bytes of one character could go to different readers, so getch is for ASCII.
        names = ["get_wch", "getkey", "getstr", "get_wstr"] + ["getch"] * (not self.reads_from_thread)
        reads = [getattr(window, name + suffix) for name in names]
        return reads + [getattr(self.term, name + suffix) for name in ("get_event", "get_events")]

    def note(self, log, item):
        if text := text_of(item):
            log.append(text)
            if sum(map(len, self.by_tasks + self.by_thread)) >= sum(map(len, self.lines)):
                self.done.set()

    async def pause(self):
        if self.source.random() < 0.2:
            await anyio.sleep(self.source.random() / 500)
        for _ in range(self.source.randrange(1, 6)):
            await anyio.lowlevel.checkpoint()

    async def type(self, send):
        for line in self.lines:
            while line:
                size = self.source.choice((1, 7, 100, 3000))
                piece, line = line[:size].encode(), line[size:]
                wrapped = self.source.choice((b"%s", b"%s", b"\x1b[200~%s\x1b[201~", b"\x1b[I%s"))
                await send(wrapped % piece)
                await self.pause()
            await send(b"\r")

    async def read(self):
        window, choice = self.term.newwin(3, 20), self.source.choice
        window.keypad(True)
        while True:
            window.timeout(choice((-1, -1, 0, 1)))
            with anyio.move_on_after(choice((0, 0.0002, 0.002, 0.02))), contextlib.suppress(ac.NoInput):
                if self.source.random() < 0.2:
                    self.note(self.by_tasks, choice(self.reads(window, "_nowait"))())
                else:
                    self.note(self.by_tasks, await choice(self.reads(window))())
            await self.pause()

    def switch(self, source):
        term = self.term
        modes = (term.cbreak, term.raw, term.nocbreak, term.nocbreak, lambda: term.halfdelay(1))
        others = (term.echo, term.noecho, term.nl, term.nonl, term.endwin, term.stdscr.refresh_nowait, term.beep)
        source.choice((*modes, *others, lambda: term.resizeterm(source.randint(3, 30), source.randint(20, 90))))()

    async def disturb(self):
        while not self.done.is_set():
            if self.source.random() < 0.1:
                with anyio.move_on_after(self.source.choice((0, 1))):
                    async with self.term.suspended():
                        await self.pause()
            self.switch(self.source)
            self.term.doupdate_nowait()
            await self.pause()

    def work(self, source, window):
        while not self.done.wait(source.random() / 500):
            self.switch(source)
            window.insstr(0, 0, "drawn by a thread")
            window.refresh_nowait()
            if self.reads_from_thread:
                with contextlib.suppress(ac.NoInput):
                    self.note(self.by_thread, source.choice(self.reads(window, "_nowait"))())

    async def run(self, send):
        window = self.term.newwin(1, 20)
        window.keypad(True)
        async with anyio.create_task_group() as tasks:
            tasks.start_soon(anyio.to_thread.run_sync, self.work, random.Random(self.source.random()), window)
            try:
                tasks.start_soon(self.type, send)
                for _ in range(3):
                    tasks.start_soon(self.read)
                with anyio.move_on_after(60):  # what is missing by then shows in the comparison
                    await self.disturb()
            finally:
                self.done.set()
                tasks.cancel_scope.cancel()


@contextlib.asynccontextmanager
async def on_a_pty():
    master, slave = os.openpty()
    tty.setraw(slave, termios.TCSANOW)  # so that the kernel keeps what is typed while the terminal is lent
    os.set_blocking(master, False)

    async def drain():
        while True:
            await anyio.wait_readable(master)
            os.read(master, 1 << 16)

    async def send(data):
        while data:
            await anyio.wait_writable(master)
            with contextlib.suppress(BlockingIOError):
                data = data[os.write(master, data) :]

    try:
        async with anyio.create_task_group() as tasks:
            tasks.start_soon(drain)
            yield slave, send
            tasks.cancel_scope.cancel()
    finally:
        os.close(master)
        os.close(slave)


@contextlib.asynccontextmanager
async def on_a_stream():
    class Stream:
        held = b""

        async def receive_some(self, most):
            self.held = self.held or await typed.receive()
            data, self.held = self.held[:most], self.held[most:]
            return data

        async def send_all(self, data):
            await anyio.lowlevel.checkpoint()

    keyboard, typed = anyio.create_memory_object_stream(1000)
    with keyboard, typed:
        yield Stream(), keyboard.send


@both_loops
@pytest.mark.parametrize("device", [on_a_pty, on_a_stream])
@pytest.mark.parametrize("seed", range(12 if THOROUGH else 2))
async def test_every_key_arrives_once_and_in_order(seed, device):
    # The Linux console is asked no questions, so leaving it waits for no answer.
    async with device() as (source, send), ac.open_terminal(source, term="linux", escdelay=60_000) as term:
        term.set_focus_reports(True)
        mixture = Mixture(seed, term, reads_from_thread=seed % 2)
        await mixture.run(send)
    typed, by_tasks, by_thread = map("".join, (mixture.lines, mixture.by_tasks, mixture.by_thread))
    assert by_thread == "".join(sorted(by_thread))
    taken = set(by_thread)
    assert len(taken) == len(by_thread)
    assert by_tasks == "".join(character for character in typed if character not in taken)
