"""`curses.window`, over an asynccurses window."""

from __future__ import annotations

import codecs
import contextlib
import functools
from collections.abc import Callable
from typing import Any, Concatenate, Never, ParamSpec, TypeVar

from .._api.arguments import after_moving, character
from .._api.view import buffer_of
from .._api.window import Window
from .._cells.attributes import chtype_bits
from .._cells.buffer import Buffer
from .._cells.clusters import RIGHT_HALF
from .._cells.cursor import STUCK
from .._cells.snapshot import Cell
from .._errors import error
from . import _arguments, _reads
from ._calls import FAILURES, bereft, like_c, reconsider, touch_bereft
from ._complex import complexchar, complexstr
from ._screen import Screen, lock

_P = ParamSpec("_P")
_T = TypeVar("_T")


def _method(function: Callable[_P, _T]) -> Callable[_P, _T]:
    return like_c("window", function, function.__name__.lstrip("_"))


def _same(method: Callable[Concatenate[Window, _P], _T], name: str = "") -> Callable[Concatenate[window, _P], _T]:
    """What `like_c` does, for a method of the inner window, with one call fewer."""

    @functools.wraps(method)
    def forward(self: window, /, *args: Any, **kwargs: Any) -> _T:
        with lock:
            if bereft:
                touch_bereft()
            try:
                return method(self._window, *args, **kwargs)
            except FAILURES as problem:
                args = reconsider(problem, "window", name or method.__name__, args, bool(kwargs))
        return forward(self, *args)

    return forward


def _spawning(method: Callable[..., Window], name: str = "") -> Callable[..., window]:
    @functools.wraps(method)
    def forward(self: window, *args: int) -> window:
        return wrap(method(self._window, *args), self._screen, self, self._has_background)

    return like_c("window", forward, name)


def _complex(cell: Cell, text: str) -> complexchar:
    return complexchar(text, cell.attr, cell.pair)


class window:
    """A window. Get one from `initscr`, `newwin` or `newpad`."""

    __slots__ = (
        "__weakref__",
        "_buffer",
        "_has_background",
        "_parent",
        "_partial",
        "_partial_at",
        "_screen",
        "_window",
    )
    _window: Window
    _buffer: Buffer
    _screen: Screen
    _parent: window | None
    _has_background: bool
    _partial: bytes  # of a character that is being added a byte at a time
    _partial_at: tuple[int, int]

    def __new__(cls, *args: object, **kwargs: object) -> window:
        raise TypeError("cannot create '_curses.window' instances")

    def _hold(self, inner: Window, screen: Screen, parent: window | None, has_background: bool) -> None:
        self._window, self._buffer, self._screen, self._parent = inner, buffer_of(inner), screen, parent
        self._has_background, self._partial, self._partial_at = has_background, b"", (0, 0)

    def __del__(self, bereave: Callable[[Buffer], None] = bereft.append) -> None:
        # ncurses touches the parent then, and programs draw through a passing subwindow and refresh only that.
        if self._buffer.parent is not None:
            bereave(self._buffer.parent)

    attr_get = _same(Window.attr_get)
    attr_off = _same(Window.attr_off, "attr_off")
    attr_on = _same(Window.attr_on, "attr_on")
    attr_set = _same(Window.attr_set)
    attroff = _same(Window.attroff)
    attron = _same(Window.attron)
    attrset = _same(Window.attrset)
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
    getattrs = _same(Window.getattrs)
    getdelay = _same(Window.getdelay)
    getmaxyx = _same(Window.getmaxyx)
    getparyx = _same(Window.getparyx)
    getscrreg = _same(Window.getscrreg)
    getyx = _same(Window.getyx)
    idcok = _same(Window.idcok)
    idlok = _same(Window.idlok)
    immedok = _same(Window.immedok)
    insdelln = _same(Window.insdelln)
    insertln = _same(Window.insertln)
    is_cleared = _same(Window.is_cleared)
    is_idcok = _same(Window.is_idcok)
    is_idlok = _same(Window.is_idlok)
    is_immedok = _same(Window.is_immedok)
    is_keypad = _same(Window.is_keypad)
    is_leaveok = _same(Window.is_leaveok)
    is_nodelay = _same(Window.is_nodelay)
    is_notimeout = _same(Window.is_notimeout)
    is_pad = _same(Window.is_pad)
    is_scrollok = _same(Window.is_scrollok)
    is_subwin = _same(Window.is_subwin)
    is_syncok = _same(Window.is_syncok)
    is_wintouched = _same(Window.is_wintouched)
    keypad = _same(Window.keypad)
    leaveok = _same(Window.leaveok)
    mouse_trafo = _same(Window.mouse_trafo)
    move = _same(Window.move)
    mvderwin = _same(Window.mvderwin)
    mvwin = _same(Window.mvwin)
    nodelay = _same(Window.nodelay)
    notimeout = _same(Window.notimeout)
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
    subpad = _spawning(Window.subwin, "subpad")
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

    @_method
    def is_linetouched(self, line: int, /) -> bool:
        """Whether a row has changed since the last refresh."""
        if not 0 <= line <= self._buffer.area.rows:
            raise TypeError("is_linetouched: line number outside of boundaries")
        return line < self._buffer.area.rows and self._window.is_linetouched(line)

    @_method
    def refresh(self, *area: int) -> None:
        """Show what changed."""
        self._screen.loop.serve()
        self._stage("refresh", area)
        self._screen.update()

    @_method
    def noutrefresh(self, *area: int) -> None:
        """Stage the window for the next `doupdate`."""
        self._stage("noutrefresh", area)

    def _stage(self, name: str, area: tuple[int, ...]) -> None:
        if area and not self._buffer.is_pad:
            raise TypeError(f"{name}() takes no arguments ({len(area)} given)")
        self._window.noutrefresh(*area)

    @_method
    def dupwin(self) -> window:
        """A window like this one, with cells of its own."""
        return wrap(self._window.dupwin(), self._screen, None, self._has_background)

    @_method
    def getparent(self) -> window | None:
        """The window whose cells it shares."""
        return self._parent

    def use(self, func: Callable[Concatenate[window, _P], _T], /, *args: _P.args, **kwargs: _P.kwargs) -> _T:
        """Call ``func(window, ...)`` while no other thread can use curses."""
        with lock:
            return func(self, *args, **kwargs)

    # Looks

    @_method
    def color_set(self, pair: int, /) -> None:
        """Set the colour pair that later text gets."""
        if not self._screen.colours:
            raise error("colours have not been started, or this terminal has none")
        self._window.color_set(pair)

    @_method
    def chgat(self, *args: int) -> None:
        """chgat([y, x,] [num,] attr): set the attributes of cells. A wide character takes those of its left half."""
        num, attr = after_moving(self._buffer.claim(), args, 1, 2)
        if attr is None:
            num, attr = -1, num
        y, x = self._window.getyx()
        if self._cell(y, x) != RIGHT_HALF or not x:
            self._window.chgat(num, attr)
        elif x + 1 < self._buffer.area.cols:
            self._window.chgat(y, x + 1, num - (num > 0), attr)
            self._window.move(y, x)

    @_method
    def bkgd(self, ch: Any, attr: int | None = None, /) -> None:
        """Set the background, and apply it to every cell."""
        self._window.bkgd(*_arguments.filler(ch, attr, self.encoding))
        self._has_background = True

    @_method
    def bkgdset(self, ch: Any, attr: int | None = None, /) -> None:
        """Set the background for later text."""
        self._window.bkgdset(*_arguments.filler(ch, attr, self.encoding))
        self._has_background = True

    @_method
    def getbkgd(self) -> int:
        """The background, as a chtype; 0 until one is set."""
        return self._window.getbkgd() if self._has_background else 0

    @_method
    def getbkgrnd(self) -> complexchar:
        """The background, whatever its character and pair."""
        cell = self._window.getbkgrnd()
        return _complex(cell, cell.text)

    # Drawing

    def _decode(self, data: bytes) -> str:
        decoder = codecs.getincrementaldecoder(self.encoding)("replace")
        text = decoder.decode((self._partial if self._window.getyx() == self._partial_at else b"") + data)
        self._partial, self._partial_at = decoder.getstate()[0], self._window.getyx()
        return text

    def _refuse_last_cell(self) -> None:
        if self._buffer.cursor.state == STUCK:
            raise error("the text was written, but the cursor cannot move past the window's last cell")

    # `addch`, `addstr` and `inch` are called for each cell or word, so each tries the usual case before `like_c`.

    def addch(self, /, *args: Any, **keywords: Never) -> None:
        """addch([y, x,] ch, [attr]): write one character."""
        try:
            count = len(args)
            if count > 4 or keywords:
                pass
            elif count > 2:
                if self._buffer.quick_add(args[0], args[1], args[2], args[3] if count == 4 else 0, False):
                    return
            elif self._buffer.quick_add(0, 0, args[0], args[1] if count == 2 else 0, True):
                return
        except (LookupError, TypeError):
            pass
        self._addch(*args, **keywords)

    @_method
    def _addch(self, *args: Any) -> None:
        ch, attr = after_moving(self._buffer.claim(), args, 1, 2)
        if type(ch) is not str or len(ch) != 1:
            ch, attr = _arguments.character(ch, attr, self.encoding)
            if isinstance(code := ch, int) and code & 0x80:  # one byte of a character
                ch, attr = self._decode(bytes([code & 0xFF]))[-1:], attr | code & ~0xFF
                if not ch:
                    return
        self._window.addch(ch, attr or 0)
        self._refuse_last_cell()

    def _decoded(self, text: Any, n: int) -> str:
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
        elif text := self._decoded(_arguments.text(text), n):
            inner.addstr(text, attr)
            if self._partial:
                self._partial_at = inner.getyx()
            self._refuse_last_cell()

    def addstr(self, /, *args: Any, **keywords: Never) -> None:
        """addstr([y, x,] str, [attr]): write text."""
        text = args[2] if len(args) > 2 else args and args[0]
        if type(text) is not str or not text or "\0" in text or self._partial or keywords:
            return self._addstr(*args, **keywords)
        try:
            self._window.addstr(*args)
            if self._buffer.cursor.state == STUCK:
                self._refuse_last_cell()
            return None
        except FAILURES as problem:
            args = reconsider(problem, "window", "addstr", args)
        return self.addstr(*args)

    @_method
    def _addstr(self, *args: Any) -> None:
        text, attr = after_moving(self._buffer.claim(), args, 1, 2)
        self._add(text, -1, attr)

    @_method
    def addnstr(self, *args: Any) -> None:
        """addnstr([y, x,] str, n, [attr]): write at most `n` characters."""
        self._add(*after_moving(self._buffer.claim(), args, 2, 3))

    def _insert(self, text: Any, n: int, attr: Any) -> None:
        if isinstance(text, complexstr):
            for cell in reversed(text[:n] if n > 0 else text):
                self._window.insstr(str(cell), _arguments.look_of(cell, attr))
        else:
            self._window.insstr(self._decoded(_arguments.text(text), n or -1), attr)
            self._partial = b""

    @_method
    def insstr(self, *args: Any) -> None:
        """insstr([y, x,] str, [attr]): insert text."""
        text, attr = after_moving(self._buffer.claim(), args, 1, 2)
        self._insert(text, -1, attr)

    @_method
    def insnstr(self, *args: Any) -> None:
        """insnstr([y, x,] str, n, [attr]): insert at most `n` characters."""
        self._insert(*after_moving(self._buffer.claim(), args, 2, 3))

    @_method
    def insch(self, *args: Any) -> None:
        """insch([y, x,] ch, [attr]): insert one character."""
        ch, attr = after_moving(self._buffer.claim(), args, 1, 2)
        self._window.insch(*_arguments.character(ch, attr, self.encoding))

    @_method
    def echochar(self, ch: Any, attr: int | None = None, /) -> None:
        """Write one character, and refresh."""
        try:
            self._window.addch(*_arguments.character(ch, attr, self.encoding))
            self._refuse_last_cell()
        except error:
            if not self._buffer.is_pad:  # C reports no failure for a pad
                raise
        with contextlib.suppress(error):
            self.refresh(*self._buffer.placement.pad_view)

    def _line(self, draw: Callable[..., None], args: tuple[Any, ...]) -> None:
        ch, n, attr = after_moving(self._buffer.claim(), args, 2, 3)
        ch, attr = _arguments.filler(ch, attr, self.encoding)
        draw(ch, n, attr)

    @_method
    def hline(self, *args: Any) -> None:
        """hline([y, x,] ch, n, [attr]): draw a line to the right."""
        self._line(self._window.hline, args)

    @_method
    def vline(self, *args: Any) -> None:
        """vline([y, x,] ch, n, [attr]): draw a line downward."""
        self._line(self._window.vline, args)

    @_method
    def border(self, *edges: Any) -> None:
        """border([ls, [rs, [ts, [bs, [tl, [tr, [bl, [br]]]]]]]]): draw the edges."""
        if len(edges) > 8:
            raise TypeError("a border has eight parts")
        self._border(edges)

    @_method
    def box(self, *edges: Any) -> None:
        """box([vertch, horch]): draw the edges."""
        if len(edges) not in (0, 2):
            raise TypeError("a box has two kinds of line")
        self._border(edges[:1] * 2 + edges[1:] * 2)

    def _border(self, edges: tuple[Any, ...]) -> None:
        given = [_arguments.filler(edge, None, self.encoding) for edge in edges]
        self._buffer.claim().border([character(ch, attr, self.encoding) for ch, attr in given])

    @_method
    def overlay(self, destwin: window, *area: int) -> None:
        """Copy cells, but not blanks, to another window."""
        self._copy(self._window.overlay, parts_of(destwin)[0], area)

    @_method
    def overwrite(self, destwin: window, *area: int) -> None:
        """Copy cells to another window."""
        self._copy(self._window.overwrite, parts_of(destwin)[0], area)

    def _copy(self, copy: Callable[..., None], target: Window, area: tuple[int, ...]) -> None:
        if len(area) == 6:
            # ncurses lets the rectangle reach one row and one column past the source.
            (rows, cols), (y, x, top, left, bottom, right) = self._window.getmaxyx(), area
            if 0 <= top <= bottom and 0 <= left <= right and y + bottom - top <= rows and x + right - left <= cols:
                buffer_of(target).area.check_fits(bottom - top + 1, right - left + 1, top, left)
                area = y, x, top, left, min(bottom, top + rows - y - 1), min(right, left + cols - x - 1)
                if y == rows or x == cols:
                    return
        copy(target, *area)

    # Reading cells. As in C, a place outside the window gives a failure value and not an exception.

    def _read(self, read: Callable[..., _T], args: tuple[int, ...], outside: _T) -> _T:
        _arguments.count(args)
        try:
            return read(*args)
        except error:
            return outside

    def _cell(self, y: int, x: int) -> str:
        area = self._buffer.area
        return area.row(y).cells[area.left + x]

    def _stored(self) -> list[str]:
        """The characters from the cursor on, with line drawing as its VT100 letters."""
        y, x = self._window.getyx()
        return [cell for cell in self._buffer.area.cells(y, 0, self._buffer.area.cols)[x:] if cell != RIGHT_HALF]

    def inch(self, /, *args: int, **keywords: Never) -> int:
        """inch([y, x]): the chtype at a place. As in C, a character past U+00FF spills into the attributes."""
        try:
            if len(args) == 2 and not keywords and (chtype := self._buffer.quick_read(args[0], args[1])):
                return chtype
        except (LookupError, TypeError):
            pass
        return self._inch(*args, **keywords)

    @_method
    def _inch(self, *args: int) -> int:
        try:
            chtype, cursor = self._window.inch_nowait(*args), self._buffer.cursor
        except error:
            return 0xFFFFFFFF
        return chtype if " " <= self._cell(cursor.y, cursor.x) < "\u0100" else self._spilled()

    def _spilled(self) -> int:
        area, (y, x) = self._buffer.area, self._window.getyx()
        start, end = area.whole_characters(y, x, x + 1)
        half = x - start + 1 if end - start == 2 else 0  # ncurses numbers them in the low bits
        return ord(area.cells(y, start, end)[0][0]) | half | chtype_bits(area.attrs(y, x, x + 1)[0])

    @_method
    def instr(self, *args: int) -> bytes:
        """instr([y, x,] [n]): the bytes to the right margin."""
        return self._read(self._window.instr_nowait, args, b"")

    @_method
    def in_wstr(self, *args: int) -> str:
        """in_wstr([y, x,] [n]): the text to the right margin."""
        length = len(self._read(self._window.inwstr_nowait, args, ""))
        return "".join(self._stored())[:length]

    @_method
    def in_wch(self, *args: int) -> complexchar:
        """in_wch([y, x]): the cell at a place."""
        cell = self._window.in_wch_nowait(*args)
        return _complex(cell, self._stored()[0] if cell.width == 1 and cell.text != " " else cell.text)

    @_method
    def in_wchstr(self, *args: int) -> complexstr:
        """in_wchstr([y, x,] [n]): the cells to the right margin."""
        cells = self._read(self._window.in_wchstr_nowait, args, list[Cell]())
        return complexstr(map(_complex, cells, self._stored()))

    # Reading keys

    @_method
    def getch(self, *args: int) -> int:
        """getch([y, x]): a byte or a `KEY_*` code; -1 if there is no input."""
        return _reads.byte(self._screen, self._window, args)

    @_method
    def getkey(self, *args: int) -> str:
        """getkey([y, x]): a byte as a character, or a function key's name."""
        return _reads.name(self._screen, self._window, args)

    @_method
    def get_wch(self, *args: int) -> str | int:
        """get_wch([y, x]): a character or a `KEY_*` code."""
        return _reads.key(self._screen, self._window, args)

    @_method
    def getstr(self, *args: int) -> bytes:
        """getstr([y, x,] [n]): an edited line."""
        return _reads.line_of_bytes(self._screen, self._window, args)

    @_method
    def get_wstr(self, *args: int) -> str:
        """get_wstr([y, x,] [n]): an edited line, as text."""
        return _reads.line_of_text(self._screen, self._window, args)


def wrap(inner: Window, screen: Screen, parent: window | None = None, has_background: bool = False) -> window:
    win = object.__new__(window)
    win._hold(inner, screen, parent, has_background)
    return win


def parts_of(win: window) -> tuple[Window, Screen]:
    if not isinstance(win, window):
        raise TypeError(f"expected a curses window, not {type(win).__name__}")
    return win._window, win._screen  # noqa: SLF001 (the class has no public names but curses's)
