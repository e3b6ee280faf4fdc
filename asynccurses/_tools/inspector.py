"""The key inspector: each event with its curses name and its bytes."""

import time
from collections import deque
from itertools import islice

import trio

from .. import A_BOLD, A_DIM, A_REVERSE, Event, KeyEvent, Terminal, Window, keyname, open_terminal
from .._input.decoder import load_entry
from .._input.keymap import keymap_of
from .._input.keyview import as_keys

_FIRST_ROW = 3


def _curses_keys(term: Terminal, event: Event) -> str:
    """What `get_wch` gives for this event."""
    keymap = keymap_of(load_entry(term.features.term)[0])
    names: list[str] = []
    for key in islice(as_keys([event], keymap, term.features.encoding), 8):
        code = key if isinstance(key, int) else ord(key)
        names.append(keyname(code).decode() if isinstance(key, int) or code < 128 else key)
    return " ".join(names)


def _put(win: Window, y: int, x: int, text: str, attr: int = 0) -> None:
    """Inserting clips at the edge, however small the terminal is."""
    if win.enclose(y, x):
        win.move(y, x)
        win.clrtoeol()
        win.insstr(text, attr)


def _draw_clock(win: Window) -> None:
    cols = win.getmaxyx()[1]
    _put(win, 0, 0, " asynccurses: press keys, click, paste; q quits".ljust(cols), A_REVERSE)
    _put(win, 0, max(cols - 9, 0), time.strftime("%H:%M:%S "), A_REVERSE | A_BOLD)


async def _keep_clock(win: Window) -> None:
    while True:
        await trio.sleep(1 - time.time() % 1)
        _draw_clock(win)
        await win.refresh()


async def _draw(win: Window, history: deque[tuple[str, str, str]]) -> None:
    rows = win.getmaxyx()[0]
    room = max(rows - _FIRST_ROW - 2, 1)
    shown = list(history)[-room:]
    win.erase()
    _draw_clock(win)
    for y, columns in enumerate([("get_wch", "bytes", "event"), *shown], _FIRST_ROW - 1):
        for x, text in zip((1, 16, 40), columns, strict=True):
            _put(win, y, x - 1, " " + text, A_BOLD if y < _FIRST_ROW else 0)
    if shown and rows > _FIRST_ROW + 2:
        line = await win.inwstr(_FIRST_ROW + len(shown) - 1, 0)
        _put(win, rows - 1, 1, "read back: " + " ".join(line.split()), A_DIM)
    await win.refresh()


async def inspect(raw: bool, releases: bool) -> None:
    history: deque[tuple[str, str, str]] = deque(maxlen=500)
    async with (
        open_terminal(
            mode="raw" if raw else "cbreak",
            mouse=True,
            focus=True,
            keyboard="full" if releases else "distinct",
        ) as term,
        trio.open_nursery() as nursery,
    ):
        term.curs_set(0)
        nursery.start_soon(_keep_clock, term.stdscr)
        while True:
            await _draw(term.stdscr, history)
            for event in await term.get_events():
                if isinstance(event, KeyEvent) and event.name == "q":
                    nursery.cancel_scope.cancel()
                    return
                spelling = repr(event.raw[:40])[2:-1].replace("\\x1b", "\\e")
                history.append((_curses_keys(term, event), spelling, repr(event)[:200]))
