"""`curses.window`, over an asynccurses window."""

from __future__ import annotations

import codecs
import contextlib
import functools
from collections.abc import Callable, Coroutine
from typing import Any, Concatenate, ParamSpec, TypeVar

from .._api.arguments import ABSENT, after_moving, character
from .._api.view import buffer_of
from .._api.window import Window
from .._cells.buffer import Buffer
from .._cells.cursor import STUCK
from .._cells.snapshot import Cell
from .._errors import NoInput, error
from .._input.keynames import keyname
from .._loops.blocking import Interrupted, run
from . import _arguments
from ._complex import complexchar, complexstr
from ._screen import lock, screen

_P = ParamSpec("_P")
_T = TypeVar("_T")


def _same(method: Callable[Concatenate[Window, _P], _T]) -> Callable[Concatenate[window, _P], _T]:
    @functools.wraps(method)
    def forward(self: window, /, *args: _P.args, **kwargs: _P.kwargs) -> _T:
        with lock:
            return method(self._window, *args, **kwargs)

    return forward


def _spawning(method: Callable[..., Window]) -> Callable[..., window]:
    @functools.wraps(method)
    def forward(self: window, *args: int) -> window:
        with lock:
            return wrap(method(inner_of(self), *args))

    return forward


def _complex(cell: Cell) -> complexchar:
    return complexchar(cell.text, cell.attr, cell.pair)


def _blocking(read: Coroutine[Any, Any, _T], interrupted: _T) -> _T:
    with lock:
        try:
            return run(read)
        except Interrupted:
            return interrupted


class window:
    """A window. Get one from `initscr`, `newwin` or `newpad`."""

    __slots__ = ("__weakref__", "_buffer", "_partial", "_partial_at", "_window")
    _window: Window
    _buffer: Buffer
    _partial: bytes  # of a character that is being added a byte at a time

    _partial_at: tuple[int, int]

    def __init__(self) -> None:
        raise TypeError("cannot create 'curses.window' instances")

    def _hold(self, inner: Window) -> None:
        self._window, self._buffer, self._partial, self._partial_at = inner, buffer_of(inner), b"", (0, 0)

    attroff = _same(Window.attroff)
    attron = _same(Window.attron)
    attrset = _same(Window.attrset)
    chgat: Callable[..., None] = _same(Window.chgat)
    clear = _same(Window.clear)
    clearok = _same(Window.clearok)
    clrtobot = _same(Window.clrtobot)
    clrtoeol = _same(Window.clrtoeol)
    cursyncup = _same(Window.cursyncup)
    delch: Callable[..., None] = _same(Window.delch)
    deleteln = _same(Window.deleteln)
    enclose = _same(Window.enclose)
    erase = _same(Window.erase)
    getbegyx = _same(Window.getbegyx)
    getbkgd = _same(Window.getbkgd)
    getmaxyx = _same(Window.getmaxyx)
    getparyx = _same(Window.getparyx)
    getyx = _same(Window.getyx)
    idcok = _same(Window.idcok)
    idlok = _same(Window.idlok)
    immedok = _same(Window.immedok)
    insdelln = _same(Window.insdelln)
    insertln = _same(Window.insertln)
    is_wintouched = _same(Window.is_wintouched)
    keypad = _same(Window.keypad)
    leaveok = _same(Window.leaveok)
    move = _same(Window.move)
    mvderwin = _same(Window.mvderwin)
    mvwin = _same(Window.mvwin)
    nodelay = _same(Window.nodelay)
    notimeout = _same(Window.notimeout)
    noutrefresh: Callable[..., None] = _same(Window.noutrefresh)
    putwin = _same(Window.putwin)
    redrawln = _same(Window.redrawln)
    redrawwin = _same(Window.redrawwin)
    resize = _same(Window.resize)
    scroll = _same(Window.scroll)
    scrollok = _same(Window.scrollok)
    setscrreg = _same(Window.setscrreg)
    standend = _same(Window.standend)
    standout = _same(Window.standout)
    syncdown = _same(Window.syncdown)
    syncok = _same(Window.syncok)
    syncup = _same(Window.syncup)
    timeout = _same(Window.timeout)
    touchline = _same(Window.touchline)
    touchwin = _same(Window.touchwin)
    untouchwin = _same(Window.untouchwin)
    derwin = _spawning(Window.derwin)
    subpad = _spawning(Window.subwin)
    subwin = _spawning(Window.subwin)

    @property
    def encoding(self) -> str:
        """How `str` arguments and `bytes` results are encoded."""
        return self._window.encoding

    @encoding.setter
    def encoding(self, encoding: str) -> None:
        if not isinstance(encoding, str):
            raise TypeError("setting encoding to a non-string")
        self._window.encoding = encoding

    @encoding.deleter
    def encoding(self) -> None:
        raise TypeError("encoding may not be deleted")

    def is_linetouched(self, line: int, /) -> bool:
        """Whether a row has changed since the last refresh."""
        if not 0 <= line <= self._buffer.area.rows:
            raise TypeError("is_linetouched: line number outside of boundaries")
        return line < self._buffer.area.rows and self._window.is_linetouched(line)

    def refresh(self, *area: int) -> None:
        """Show what changed."""
        with lock:
            screen().loop.serve()
            self._window.refresh_nowait(*area)

    # Drawing

    def _decode(self, data: bytes) -> str:
        decoder = codecs.getincrementaldecoder(self.encoding)("replace")
        text = decoder.decode((self._partial if self._window.getyx() == self._partial_at else b"") + data)
        self._partial, self._partial_at = decoder.getstate()[0], self._window.getyx()
        return text

    def _refuse_last_cell(self) -> None:
        if self._buffer.cursor.state == STUCK:
            raise error("the text was written, but the cursor cannot move past the window's last cell")

    def addch(self, y: Any, x: Any = None, ch: Any = ABSENT, attr: Any = None, /) -> None:
        """addch([y, x,] ch, [attr]): write one character."""
        inner = self._window
        with lock:
            if ch is ABSENT:
                ch, attr, y, x = y, x, None, None
            if type(ch) is not str or len(ch) != 1:
                ch, attr = _arguments.character(ch, attr, inner.encoding)
                if isinstance(ch, int) and ch & 0x80:  # one byte of a character
                    after_moving(self._buffer, () if y is None else (y, x), 0, 0)
                    ch, attr = self._decode(bytes([ch & 0xFF]))[-1:], attr | ch & ~0xFF
                    if not ch:
                        return
            if y is None:
                inner.addch(ch, attr or 0)
            else:
                inner.addch(y, x, ch, attr or 0)
            if self._buffer.cursor.state == STUCK:
                self._refuse_last_cell()

    def _checked(self, text: Any, n: int = -1) -> str:
        if not isinstance(text, str | bytes):
            raise TypeError(f"expect bytes or str, got {type(text).__name__}")
        if "\0" in text if isinstance(text, str) else 0 in text:
            raise ValueError("embedded null character")
        text = text[:n] if n >= 0 else text
        return text if isinstance(text, str) else self._decode(text)

    def _add(self, text: Any, n: int, attr: Any) -> None:
        inner = self._window
        if isinstance(text, complexstr):
            # A run of cells is copied as it is: the cursor stays, and nothing wraps.
            y, x = cursor = inner.getyx()
            for cell in text[:n] if n >= 0 else text:
                x = self._buffer.stamp(y, x, str(cell), _arguments.look_of(cell, attr))
            inner.move(*cursor)
        elif text := self._checked(text, n):
            inner.addstr(text, attr)
            if self._partial:
                self._partial_at = inner.getyx()
            self._refuse_last_cell()

    def addstr(self, y: Any, x: Any = None, text: Any = ABSENT, attr: Any = None, /) -> None:
        """addstr([y, x,] str, [attr]): write text."""
        with lock:
            if text is ABSENT:
                text, attr = y, x
            else:
                self._buffer.cursor.move(y, x)
            self._add(text, -1, attr)

    def addnstr(self, *args: Any) -> None:
        """addnstr([y, x,] str, n, [attr]): write at most `n` characters."""
        with lock:
            self._add(*after_moving(self._buffer, args, 2, 3))

    def _insert(self, text: Any, n: int, attr: Any) -> None:
        if isinstance(text, complexstr):
            for cell in reversed(text[:n] if n > 0 else text):
                self._window.insstr(str(cell), _arguments.look_of(cell, attr))
        else:
            self._window.insstr(self._checked(text, n or -1), attr)
            self._partial = b""

    def insstr(self, *args: Any) -> None:
        """insstr([y, x,] str, [attr]): insert text."""
        with lock:
            text, attr = after_moving(self._buffer, args, 1, 2)
            self._insert(text, -1, attr)

    def insnstr(self, *args: Any) -> None:
        """insnstr([y, x,] str, n, [attr]): insert at most `n` characters."""
        with lock:
            self._insert(*after_moving(self._buffer, args, 2, 3))

    def insch(self, *args: Any) -> None:
        """insch([y, x,] ch, [attr]): insert one character."""
        with lock:
            ch, attr = after_moving(self._buffer, args, 1, 2)
            self._window.insch(*_arguments.character(ch, attr, self.encoding))

    def echochar(self, ch: Any, attr: int | None = None, /) -> None:
        """Write one character, and refresh."""
        with lock:
            inner = self._window
            try:
                inner.addch(*_arguments.character(ch, attr, self.encoding))
                self._refuse_last_cell()
            except error:
                if not self._buffer.is_pad:  # C reports no failure for a pad
                    raise
            with contextlib.suppress(error):
                inner.refresh_nowait(*self._buffer.placement.pad_view)

    def bkgd(self, ch: Any, attr: int | None = None, /) -> None:
        """Set the background, and apply it to every cell."""
        with lock:
            self._window.bkgd(*_arguments.character(ch, attr, self.encoding))

    def bkgdset(self, ch: Any, attr: int | None = None, /) -> None:
        """Set the background for later text."""
        with lock:
            self._window.bkgdset(*_arguments.character(ch, attr, self.encoding))

    def _line(self, draw: Callable[..., None], args: tuple[Any, ...]) -> None:
        with lock:
            ch, n, attr = after_moving(self._buffer, args, 2, 3)
            ch, attr = _arguments.character(ch, attr, self.encoding)
            draw(ch, n, attr)

    def hline(self, *args: Any) -> None:
        """hline([y, x,] ch, n, [attr]): draw a line to the right."""
        self._line(self._window.hline, args)

    def vline(self, *args: Any) -> None:
        """vline([y, x,] ch, n, [attr]): draw a line downward."""
        self._line(self._window.vline, args)

    def border(self, *edges: Any) -> None:
        """border([ls, [rs, [ts, [bs, [tl, [tr, [bl, [br]]]]]]]]): draw the edges."""
        if len(edges) > 8:
            raise TypeError(f"border expected at most 8 arguments, got {len(edges)}")
        with lock:
            given = [_arguments.character(edge, None, self.encoding) for edge in edges]
            self._buffer.border([character(ch, attr, self.encoding) for ch, attr in given])

    def box(self, *edges: Any) -> None:
        """box([vertch, horch]): draw the edges."""
        if len(edges) not in (0, 2):
            raise TypeError("_curses.window.box requires 0 or 2 arguments")
        self.border(*(edge for edge in edges for _ in range(2)))

    def overlay(self, destwin: window, *area: int) -> None:
        """Copy cells, but not blanks, to another window."""
        with lock:
            self._window.overlay(inner_of(destwin), *area)

    def overwrite(self, destwin: window, *area: int) -> None:
        """Copy cells to another window."""
        with lock:
            self._window.overwrite(inner_of(destwin), *area)

    # Reading cells. As in C, a place outside the window gives a failure value and not an exception.

    def _read(self, read: Callable[..., _T], args: tuple[int, ...], outside: _T) -> _T:
        with lock:
            try:
                return read(*args)
            except error:
                return outside

    def inch(self, *args: int) -> int:
        """inch([y, x]): the chtype at a place."""
        return self._read(self._window.inch_nowait, args, 0xFFFFFFFF)

    def instr(self, *args: int) -> bytes:
        """instr([y, x,] [n]): the bytes to the right margin."""
        _arguments.count(args)
        return self._read(self._window.instr_nowait, args, b"")

    def in_wstr(self, *args: int) -> str:
        """in_wstr([y, x,] [n]): the text to the right margin."""
        _arguments.count(args)
        return self._read(self._window.inwstr_nowait, args, "")

    def in_wch(self, *args: int) -> complexchar:
        """in_wch([y, x]): the cell at a place."""
        with lock:
            return _complex(self._window.in_wch_nowait(*args))

    def in_wchstr(self, *args: int) -> complexstr:
        """in_wchstr([y, x,] [n]): the cells to the right margin."""
        _arguments.count(args)
        return complexstr(map(_complex, self._read(self._window.in_wchstr_nowait, args, list[Cell]())))

    # Reading keys. A signal that the program handles ends the wait, as it does in C.

    def _can_read_at(self, args: tuple[int, ...]) -> bool:
        return len(args) < 2 or (0 <= args[0] < self._buffer.area.rows and 0 <= args[1] < self._buffer.area.cols)

    def getch(self, *args: int) -> int:
        """getch([y, x]): a byte or a `KEY_*` code; -1 if there is no input."""
        return _blocking(self._window.getch(*args), -1) if self._can_read_at(args) else -1

    def getkey(self, *args: int) -> str:
        """getkey([y, x]): a byte as a character, or a function key's name."""
        code = self.getch(*args)
        if code < 0:
            raise NoInput("no input")
        return chr(code) if code < 256 else keyname(code).decode()

    def get_wch(self, *args: int) -> str | int:
        """get_wch([y, x]): a character or a `KEY_*` code."""
        key = _blocking(self._window.get_wch(*args), -1)
        if key == -1:
            raise NoInput("no input")
        return key

    def getstr(self, *args: int) -> bytes:
        """getstr([y, x,] [n]): an edited line."""
        _arguments.count(args)
        return _blocking(self._window.getstr(*args), b"") if self._can_read_at(args) else b""

    def get_wstr(self, *args: int) -> str:
        """get_wstr([y, x,] [n]): an edited line, as text."""
        _arguments.count(args)
        return _blocking(self._window.get_wstr(*args), "") if self._can_read_at(args) else ""


def wrap(inner: Window) -> window:
    win = object.__new__(window)
    win._hold(inner)
    return win


def inner_of(win: window) -> Window:
    if not isinstance(win, window):
        raise TypeError(f"expected a curses window, not {type(win).__name__}")
    return win._window  # noqa: SLF001 (the class has no public names but curses's)
