"""One contender on a pty of its own. It takes orders on one descriptor and answers on another."""

import importlib
import json
import os
import select
import sys
import time
import tty

from . import workloads

NAME, ORDERS, ANSWERS = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
READS = 10_000
CURSES_NAMES = {259: "up", 258: "down", 330: "delete", 269: "f5", 262: "home"}


def answer(value):
    os.write(ANSWERS, json.dumps(value).encode() + b"\n")


def orders():
    answer("started")
    with open(ORDERS) as lines:
        yield from map(json.loads, lines)


def time_reads(read, expected):
    start = time.perf_counter()
    for _ in range(READS):
        result = read(7, 3)
    answer([(time.perf_counter() - start) / READS, result == expected])


def time_cell_reads(kind, win, read):
    text, attr = workloads.full_frames(0, 1)[0][0]
    win.addstr(7, 0, text + ".", attr)
    rest = text[3:] + "."
    chtypes = [ord(character) | attr for character in rest]
    time_reads(read, {"inch": chtypes[0], "instr": rest.encode(), "inwstr": rest, "inchstr": chtypes}[kind])


def through_ctypes(kind):
    """The standard library has neither call. Each gives the Python value that ours does."""
    import _curses
    import ctypes

    library, cols = ctypes.CDLL(getattr(_curses, "__file__", None)), workloads.COLS
    stdscr = ctypes.c_void_p.in_dll(library, "stdscr")
    text, chtypes = ctypes.create_unicode_buffer(cols + 1), (ctypes.c_uint32 * (cols + 1))()
    read_text, read_chtypes, view = library.mvwinnwstr, library.mvwinchnstr, memoryview(chtypes).cast("B").cast("I")

    def inwstr(y, x):
        read_text(stdscr, y, x, text, cols)
        return text.value

    def inchstr(y, x):
        return view[: read_chtypes(stdscr, y, x, chtypes, cols)].tolist()

    return inwstr if kind == "inwstr" else inchstr


def check_input(kind, seed, got):
    """The parent stops its clock at the first answer, before the checking."""
    answer("done")
    expected = workloads.paste(seed)[0] if kind == "paste" else workloads.burst(seed)[0]
    answer(got() == expected)


def by_name(keys):
    return [CURSES_NAMES.get(key, key) for key in keys]


def blocking(curses, win):
    curses.use_default_colors()
    for pair in range(1, workloads.PAIRS + 1):
        curses.init_pair(pair, pair, -1)
    win.idlok(True)
    for kind, seed, count in orders():
        if kind in workloads.FRAMES:
            draw, frames = workloads.prepared(win, kind, seed, count)
            win.refresh()
            os.write(1, b"\0")
            start = time.perf_counter()
            for frame in frames:
                draw(win, frame)
                win.refresh()
            answer((time.perf_counter() - start) / count)
        elif kind in workloads.READS:
            time_cell_reads(kind, win, getattr(win, kind) if kind in ("inch", "instr") else through_ctypes(kind))
        else:
            win.erase()
            win.refresh()
            answer("ready")
            if kind == "echo":
                for index in range(count):
                    win.addch(0, index % 100, win.get_wch())
                    win.refresh()
            else:
                keys = [win.get_wch() for _ in range(count + 12 * (kind == "paste"))]
                check_input(kind, seed, lambda k=keys, p=kind == "paste": "".join(k[6:-6]) if p else by_name(k))


async def time_frames(win, draw, frames):
    os.write(1, b"\0")
    start = time.perf_counter()
    for frame in frames:
        draw(win, frame)
        await win.refresh()
    answer((time.perf_counter() - start) / len(frames))


async def time_checkpoints(count):
    start = time.perf_counter()
    for _ in range(count):
        await trio.lowlevel.checkpoint()
    answer(time.perf_counter() - start)


async def awaited():
    import asynccurses as ac

    async with ac.open_terminal() as term:
        win = term.stdscr
        for pair in range(1, workloads.PAIRS + 1):
            term.init_pair(pair, pair, -1)
        for kind, seed, count in orders():
            if kind in workloads.FRAMES:
                draw, frames = workloads.prepared(win, kind, seed, count)
                await win.refresh()
                await time_frames(win, draw, frames)
            elif kind in workloads.READS:
                time_cell_reads(kind, win, getattr(win, f"{kind}_nowait"))
            elif kind == "checkpoints":
                await time_checkpoints(count)
            else:
                win.erase()
                await win.refresh()
                answer("ready")
                await awaited_input(term, kind, seed, count)


async def awaited_input(term, kind, seed, count):
    win, got = term.stdscr, []
    if kind == "echo":
        for index in range(count):
            win.addch(0, index % 100, await win.get_wch())
            await win.refresh()
    elif kind == "events":
        while len(got) < count:
            got += await term.get_events()
        check_input(kind, seed, lambda: [event.name for event in got])
    elif kind == "get_wch":
        got = [await win.get_wch() for _ in range(count)]
        check_input(kind, seed, lambda: by_name(got))
    else:
        event = await term.get_event()
        check_input(kind, seed, lambda: event.text)


async def hollow():
    """The floor: the same loops, around calls that do nothing."""
    from .floor import Hollow, hollow_for

    tty.setraw(0)
    for kind, seed, count in orders():
        win = Hollow()
        if kind in workloads.FRAMES:
            draw, frames = workloads.prepared(win, kind, seed, count)
            await time_frames(hollow_for(kind, frames[0]), draw, frames)
        elif kind == "inch":
            time_reads(win.inch_nowait, None)
        elif kind == "checkpoints":
            await time_checkpoints(count)
        elif kind == "echo":
            answer("ready")
            for index in range(count):
                win.addch(0, index % 100, key := await win.get_wch())
                win.unsent = bytes([key])
                await win.refresh()
        else:
            data = workloads.burst(seed)[1]
            answer("ready")
            got = bytes([await win.get_wch() for _ in range(count if kind == "get_wch" else 1)])
            while len(got := got + win.rest()) < len(data):
                got += bytes([await win.get_wch()])
            answer("done")
            answer(got == data)


# Each of these gives a function that waits for input and returns the keys, by name, or pasted text in a list.


def blessed_reader():
    import blessed

    terminal = blessed.Terminal()

    def read():
        key = terminal.inkey()
        return [key.name.removeprefix("KEY_").lower() if key.is_sequence else str(key)]

    return read


def prompt_toolkit_reader():
    from prompt_toolkit.input import create_input
    from prompt_toolkit.keys import Keys

    source = create_input()

    def read():
        select.select([0], [], [])
        presses = source.read_keys()
        return [p.data if p.key == Keys.BracketedPaste else getattr(p.key, "value", p.key) for p in presses]

    return read


def urwid_reader():
    from urwid.display.raw import Screen

    screen = Screen(bracketed_paste_mode=True)
    screen.start()
    return lambda: [key for key in screen.get_input() if key not in ("begin paste", "end paste", "window resize")]


def textual_reader():
    import codecs

    from textual._xterm_parser import XTermParser

    parser, decode = XTermParser(), codecs.getincrementaldecoder("utf-8")().decode

    def read():
        events = parser.feed(text) if (text := decode(os.read(0, 4096))) else ()
        return [e.text if hasattr(e, "text") else e.character if e.is_printable else e.key for e in events]

    return read


def bare_reader():
    """The floor for a paste: blocking reads, and no decoder."""

    def read():
        data = bytearray()
        while not data.endswith(b"\x1b[201~"):
            data += os.read(0, 1 << 16)
        return [data[6:-6].decode()]

    return read


def parser_only(read):
    tty.setcbreak(0)
    for kind, seed, count in orders():
        answer("ready")
        got, size = [], 0
        while size < count:
            got += (keys := read())
            size += sum(map(len, keys)) if kind == "paste" else len(keys)
        check_input(kind, seed, lambda got=got, kind=kind: "".join(got) if kind == "paste" else got)


if NAME in ("asynccurses", "floor"):
    import trio

    trio.run(hollow if NAME == "floor" else awaited)
elif NAME in ("ncurses", "compat"):
    module = importlib.import_module("curses" if NAME == "ncurses" else "asynccurses.compat")
    module.wrapper(lambda win: blocking(module, win))
else:
    parser_only(globals()[f"{NAME}_reader"]())
