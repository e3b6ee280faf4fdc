"""The demo: each event with its curses name and its bytes, under a wave that another task paints."""

import colorsys
import math
import time
from collections import deque
from itertools import islice, zip_longest

import trio
import wcwidth

from .. import A_BOLD, A_ITALIC, Cell, Event, KeyEvent, MouseEvent, Terminal, Window, keyname, open_terminal, style
from .._input.keymap import keymap_of
from .._input.keyview import as_keys
from .._terminfo.lookup import load_entry

# Text has the terminal's own colour, or both of ours, so that it can be read on any background and in 8 colours.
_BAR = style(fg="#ffffff", bg="#1f3fbf", bold=True)
_ACCENT = style(fg="#c040d0", bold=True)
_NEWEST = style(fg="#000000", bg="#7fe0e0")
_SAMPLES = (
    ("世界", style(fg="#000000", bg="#ffd75f")),
    ("he\N{COMBINING ACUTE ACCENT}llo", style(fg="#000000", bg="#87e787")),
    ("bold", A_BOLD),
    ("italic", A_ITALIC),
    ("curly", style(underline="curly", underline_color="#ff5f5f")),
    ("link", style(underline=True, link="https://example.com")),
)
_HINTS = "Press any key. Try Ctrl+Up, F5, Alt+x or é. Click, drag, turn the wheel, paste, or resize the window."
_LEVELS = " ▁▂▃▄▅▆▇█"
_FRAME_TIME = 0.1
# A terminal with fewer rows goes without these, to leave room for events.
_ROWS_FOR_WAVE, _ROWS_FOR_SAMPLES = 14, 20
_MOST_ROWS_AN_EVENT = 4


def _curses_keys(term: Terminal, event: Event) -> str:
    """What `get_wch` gives for this event."""
    keymap = keymap_of(load_entry(term.features.term)[0])
    names: list[str] = []
    for key in islice(as_keys([event], keymap, term.features.encoding, hides_focus=True), 8):
        code = key if isinstance(key, int) else ord(key)
        names.append(keyname(code).decode() if isinstance(key, int) or code < 128 else key)
    return " ".join(names)


def _described(cell: Cell) -> str:
    look = [f"{name} {value}" for name in ("fg", "bg", "underline", "link") if (value := getattr(cell, name))]
    look += [name for name, flag in (("bold", A_BOLD), ("italic", A_ITALIC)) if cell.attr & flag]
    return ", ".join([repr(cell.text), f"width {cell.width}", *look])


def _put(win: Window, y: int, x: int, text: str, attr: int = 0) -> None:
    """Inserting clips at the edge, however small the terminal is."""
    if win.enclose(y, x):
        win.move(y, x)
        win.clrtoeol()
        win.insstr(text, attr)


class _Demo:
    def __init__(self, term: Terminal) -> None:
        self._term, self._win = term, term.stdscr
        self._history: deque[tuple[str, str, str]] = deque(maxlen=500)
        self._clicked = "in_wch will read its cell back from the screen"
        self._cancelled = 0

    async def animate(self) -> None:
        while True:
            self._draw_top()
            await self._win.refresh()
            await trio.sleep(_FRAME_TIME)

    async def follow_input(self) -> None:
        while True:
            self._draw()
            await self._win.refresh()
            for event in await self._events():
                if isinstance(event, KeyEvent) and event.name == "q":
                    return
                self._note(event)

    async def _events(self) -> list[Event]:
        """The time-out is only there to show that it does no harm."""
        while True:
            with trio.move_on_after(_FRAME_TIME):
                return await self._term.get_events()
            self._cancelled += 1

    def _note(self, event: Event) -> None:
        spelling = repr(event.raw[:40])[2:-1].replace("\\x1b", "\\e")
        self._history.append((_curses_keys(self._term, event), spelling, repr(event)[:200]))
        if isinstance(event, MouseEvent) and event.action in ("press", "drag") and self._win.enclose(event.y, event.x):
            cell = self._win.in_wch_nowait(event.y, event.x)
            self._clicked = f"in_wch({event.y}, {event.x}) is {_described(cell)}"

    def _draw_top(self) -> None:
        win, cols = self._win, self._term.COLS
        title = " asynccurses" + ": curses that you can await" * (cols >= 60)
        right = "q quits" + time.strftime("  %H:%M:%S ") * (cols >= 32)
        _put(win, 0, 0, f"{title} ".ljust(cols - len(right)) + right, _BAR)
        if self._term.LINES < _ROWS_FOR_WAVE:
            return
        now = trio.current_time()
        for x in range(cols):
            height = round(8.5 + 4.5 * math.sin(x / 6 - 2 * now) + 3 * math.sin(x / 2.7 + now))
            red, green, blue = (int(255 * part) for part in colorsys.hsv_to_rgb((x / cols - now / 20) % 1, 0.7, 0.95))
            for y, level in ((1, max(height - 8, 0)), (2, min(height, 8))):
                win.addstr(y, x, _LEVELS[level], style(fg=(red, green, blue)))
        caption = f"Reads safely cancelled: {self._cancelled}"
        _put(win, 3, 1, "One task paints this wave; another awaits keys. " * (cols >= 78) + caption)

    def _draw(self) -> None:
        """It awaits nothing, so the other task never sends half of it."""
        win, rows = self._win, self._term.LINES
        win.erase()
        self._draw_top()
        top = 4 if rows >= _ROWS_FOR_WAVE else 1
        if rows >= _ROWS_FOR_SAMPLES:
            self._rule(5, "Click any character")
            x = 1
            for text, attr in _SAMPLES:
                _put(win, 6, x, text, attr)
                x += wcwidth.width(text) + 2
            _put(win, 7, 1, self._clicked)
            top = 9
        bottom = rows - 3 if rows >= 8 else rows
        self._rule(top, "What the terminal sent")
        newest = self._draw_events(top + 1, bottom)
        if bottom < rows:
            self._rule(bottom, "inwstr gets the marked text from the cells")
            words = " ".join(win.inwstr_nowait(y, 0) for y in newest).split()
            text = " ".join(["read back:", *(words or ["nothing yet"])])
            for y, line in enumerate(wcwidth.wrap(text, max(self._term.COLS - 2, 2)), bottom + 1):
                _put(win, y, 1, line)

    def _rule(self, y: int, title: str) -> None:
        _put(self._win, y, 0, f"─ {title} " + "─" * self._term.COLS, _ACCENT)

    def _lines(self, columns: tuple[str, str, str]) -> list[str]:
        """One event as rows. Each column wraps; a narrow terminal has no columns."""
        cols = self._term.COLS
        if cols < 60:
            return wcwidth.wrap("  ".join(columns), max(cols - 1, 4), subsequent_indent="  ")[:_MOST_ROWS_AN_EVENT]
        widths = (13, 14, cols - 30)
        rows = zip_longest(*map(wcwidth.wrap, columns, widths), fillvalue="")
        return [" ".join(map(wcwidth.ljust, row, widths)) for row in islice(rows, _MOST_ROWS_AN_EVENT)]

    def _draw_events(self, top: int, bottom: int) -> range:
        """The newest first. Returns the rows that it took."""
        win, cols = self._win, self._term.COLS
        _put(win, top, 1, self._lines(("get_wch", "bytes", "get_event"))[0], A_BOLD)
        room = range(top + 1, bottom)
        if not self._history:
            for y, line in zip(room[len(room) > 4 :], wcwidth.wrap(_HINTS, max(cols - 2, 2)), strict=False):
                _put(win, y, 1, line)
            return range(0)
        newest = room[: len(self._lines(self._history[-1]))]
        lines = (line for columns in reversed(self._history) for line in self._lines(columns))
        for y, line in zip(room, lines, strict=False):
            _put(win, y, 0, wcwidth.ljust(f" {line}", cols), _NEWEST if y in newest else 0)
        return newest


async def inspect(raw: bool, releases: bool) -> None:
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
        demo = _Demo(term)
        nursery.start_soon(demo.animate)
        await demo.follow_input()
        nursery.cancel_scope.cancel()
