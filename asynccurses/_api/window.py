"""`Window`: the calls of a curses window, with reads and refreshes that are awaited."""

from __future__ import annotations

import operator
from collections.abc import AsyncIterator
from typing import IO, TYPE_CHECKING, Any, Self, TypeVar, overload

from .._cells import constants as c
from .._cells.attributes import PAIR, chtype_bits, color_pair, normalised, pair_number
from .._cells.buffer import Buffer
from .._cells.duplicate import duplicate
from .._cells.snapshot import Cell, Condition, Snapshot, as_predicate, cell_at
from .._errors import NoInput
from .._input.keynames import keyname
from .._input.line import Limit
from .._input.strokes import Key
from . import watching
from .arguments import ABSENT, Char, Text, after_moving, beginning, character, decoded
from .forms import shows_forms
from .view import ONE_THREAD_AT_A_TIME, View, buffer_of

if TYPE_CHECKING:
    from .._cells.ansi_writing import AnsiWriter
    from .._service.session import Session
    from .._service.window_keys import WindowKeys

_T = TypeVar("_T")


def _required(item: _T | None) -> _T:
    if item is None:
        raise NoInput("no input")
    return item


def _name(key: Key) -> str:
    return key if isinstance(key, str) else keyname(key).decode()


def keys_of(win: Window) -> WindowKeys:
    """For `Textbox`, which must know a pasted key from a typed one."""
    return win._keys  # noqa: SLF001


@shows_forms
class Window(View):
    """Cells in memory, with the methods of a `curses` window. Get one from a `Terminal`.

    Drawing is a plain call. Reading a key, reading cells and updating the terminal are awaited, and each has a
    `_nowait` twin.

    Rows and columns count from 0, row first. A call that is given `y, x` moves the cursor there first. An `attr` is
    `A_*` flags, a `color_pair` or a `style`, joined with ``|``. A `Char` is one character as `str` or `bytes`, or a
    chtype such as ``ACS_HLINE | A_BOLD``. Arguments of the wrong number or type raise `TypeError`.
    """

    def __init__(self, session: Session, buffer: Buffer, parent: Window | None = None) -> None:
        from .._service import window_keys

        super().__init__(buffer, session.lock, session.link.loop, session.screen.encoding)
        self._session = session
        self._keys = window_keys.WindowKeys(session, buffer)
        self._parent = parent
        self._idlok, self._idcok = False, True
        self._ansi: AnsiWriter | None = None

    def _subwindow(self, rows: int, cols: int, y: int, x: int) -> Self:
        parent = self._buffer
        child = type(self)(self._session, Buffer(parent.screen, rows, cols, y, x, parent.is_pad, parent), self)
        child.encoding = self.encoding
        return child

    def dupwin(self) -> Self:
        """A window like this one in every way, with cells of its own."""
        with self._lock:
            twin = type(self)(self._session, duplicate(self._buffer.claim()))
            twin.encoding = self.encoding
            keys_of(twin).adopt(self._keys.settings)
            twin.immedok(self.is_immedok())
            twin.idlok(self._idlok)
            twin.idcok(self._idcok)
            return twin

    def mouse_trafo(self, y: int, x: int, to_screen: bool, /) -> tuple[int, int] | None:
        """A place in the window as one on the screen, or the other way round; None if it is outside the window."""
        y, x = operator.index(y), operator.index(x)
        with self._lock:
            top, left = self.getbegyx()
            if to_screen:
                return (y + top, x + left) if self.enclose(y + top, x + left) else None
            return (y - top, x - left) if self.enclose(y, x) else None

    # Attributes

    def attrset(self, attr: int, /) -> None:
        """Set the attributes that later text gets."""
        with self._lock:
            self._buffer.claim().brush.set(attr)

    def attron(self, attr: int, /) -> None:
        """Add to the attributes that later text gets."""
        with self._lock:
            self._buffer.claim().brush.add(attr)

    def attroff(self, attr: int, /) -> None:
        """Take away from the attributes that later text gets."""
        with self._lock:
            self._buffer.claim().brush.remove(attr)

    def getattrs(self) -> int:
        """The attributes that later text gets."""
        return int(self._buffer.brush.attr)

    def attr_get(self) -> tuple[int, int]:
        """The attributes that later text gets, and apart from them its colour pair."""
        attr = self.getattrs()
        return attr & ~PAIR, pair_number(attr)

    def attr_set(self, attr: int, pair: int = 0, /) -> None:
        """`attrset`, with the colour pair given apart."""
        self.attrset(normalised(attr) & ~PAIR | color_pair(operator.index(pair)))

    attr_on = attron
    attr_off = attroff

    def color_set(self, pair: int, /) -> None:
        """Set the colour pair that later text gets, and keep the other attributes.

        Raises `error` for a pair that the terminal cannot have.
        """
        with self._lock:
            self._buffer.screen.palette.check_pair(pair, 0)
            self.attr_set(self.getattrs(), pair)

    def standout(self) -> None:
        """``attrset(A_STANDOUT)``."""
        self.attrset(c.A_STANDOUT)

    def standend(self) -> None:
        """``attrset(A_NORMAL)``."""
        self.attrset(c.A_NORMAL)

    def bkgdset(self, ch: Char, attr: int = 0, /) -> None:
        """Set the background that later text is merged with and that erasing leaves.

        Raises `error` if `ch` is a control or is wide.
        """
        with self._lock:
            self._buffer.claim().brush.set_background(*character(ch, attr, self.encoding))

    def bkgd(self, ch: Char, attr: int = 0, /) -> None:
        """Set the background, and give it to every cell in place of the old one.

        Raises `error` if `ch` is a control or is wide.
        """
        with self._lock:
            self._buffer.claim().replace_background(*character(ch, attr, self.encoding))

    def getbkgd(self) -> int:
        """The background, as a chtype."""
        with self._lock:
            return ord(self._buffer.claim().brush.blank[0]) & 0xFF | chtype_bits(self._buffer.brush.blank_attr)

    def getbkgrnd(self) -> Cell:
        """The background, whatever its character and pair."""
        with self._lock:
            brush = self._buffer.brush
            return cell_at([brush.blank], [brush.blank_attr], 0, self._buffer.screen.palette.pairs)

    # Adding text

    @overload
    def addstr(self, text: Text, attr: int = ..., /) -> None: ...
    @overload
    def addstr(self, y: int, x: int, text: Text, attr: int = ..., /) -> None: ...
    def addstr(self, y: Any, x: Any = None, text: Any = ABSENT, attr: Any = None, /) -> None:
        """Write text at the cursor, wrapping at the right edge. `attr` replaces the window's attributes.

        Raises `error` if `y, x` is outside the window, or if text is left over at the bottom of one that does not
        scroll; what fits has then been written. To have text cut at the edge instead, use `insstr`.
        """
        try:
            if text is not ABSENT:
                if self._buffer.quick_text(y, x, text, attr, False):
                    return
            elif self._buffer.quick_text(0, 0, y, x, True):
                return
        except TypeError:
            pass
        lock = self._lock
        try:
            lock.acquire()  # half the cost of `with`; inside the `try`, since Ctrl-C can come as it returns
            buffer = self._buffer.claim()
            if text is ABSENT:
                text, attr = y, x
            else:
                buffer.cursor.move(y, x)
            buffer.add_text(text if type(text) is str else decoded(text, self.encoding), attr, ONE_THREAD_AT_A_TIME)
        finally:
            lock.release()

    @overload
    def addnstr(self, text: Text, n: int, attr: int = ..., /) -> None: ...
    @overload
    def addnstr(self, y: int, x: int, text: Text, n: int, attr: int = ..., /) -> None: ...
    def addnstr(self, *args: Any) -> None:
        """`addstr` for the first `n` code points (or bytes) of the text; all of it if `n` is negative.

        Raises `error` as `addstr` does.
        """
        with self._lock:
            text, n, attr = after_moving(self._buffer.claim(), args, 2, 3)
            self.addstr(beginning(text, n, whole_from=-1), attr)

    @overload
    def addch(self, ch: Char, attr: int = ..., /) -> None: ...
    @overload
    def addch(self, y: int, x: int, ch: Char, attr: int = ..., /) -> None: ...
    def addch(self, y: Any, x: Any = None, ch: Any = ABSENT, attr: Any = 0, /) -> None:
        """Write one character at the cursor. `attr` adds to the window's attributes.

        Raises `error` as `addstr` does.
        """
        try:
            if ch is not ABSENT:
                if self._buffer.quick_add(y, x, ch, attr, False):
                    return
            elif self._buffer.quick_add(0, 0, y, x or 0, True):
                return
        except (LookupError, TypeError):
            pass
        with self._lock:
            buffer = self._buffer.claim()
            if ch is ABSENT:
                ch, attr = y, x
            else:
                buffer.cursor.move(y, x)
            buffer.add_character(*character(ch, attr, self.encoding))
            buffer.prepare_quick_add()
            self._release()

    @overload
    def add_ansi(self, text: Text, /) -> None: ...
    @overload
    def add_ansi(self, y: int, x: int, text: Text, /) -> None: ...
    def add_ansi(self, *args: Any) -> None:
        """`addstr` for text with SGR colours and OSC 8 links. Other sequences are dropped.

        The look, and half a sequence or character, carry over to the next call on this window. Raises `error` as
        `addstr` does.
        """
        with self._lock:
            (text,) = after_moving(self._buffer.claim(), args, 1, 1)
            if not self._ansi:
                from .._cells import ansi_writing

                self._ansi = ansi_writing.AnsiWriter(self._buffer)
            self._ansi.write(text if isinstance(text, bytes) else decoded(text, self.encoding), self.encoding)

    # Inserting and deleting

    @overload
    def insch(self, ch: Char, attr: int = ..., /) -> None: ...
    @overload
    def insch(self, y: int, x: int, ch: Char, attr: int = ..., /) -> None: ...
    def insch(self, *args: Any) -> None:
        """Insert a character at the cursor, which stays. What passes the right edge is lost.

        Raises `error` if `y, x` is outside the window.
        """
        with self._lock:
            ch, attr = after_moving(self._buffer.claim(), args, 1, 2)
            self._buffer.insert_character(*character(ch, attr, self.encoding))

    @overload
    def insstr(self, text: Text, attr: int = ..., /) -> None: ...
    @overload
    def insstr(self, y: int, x: int, text: Text, attr: int = ..., /) -> None: ...
    def insstr(self, *args: Any) -> None:
        """Insert text at the cursor, which stays. What passes the right edge is lost.

        Raises `error` if `y, x` is outside the window.
        """
        with self._lock:
            text, attr = after_moving(self._buffer.claim(), args, 1, 2)
            self._buffer.insert_text(decoded(text, self.encoding), attr)

    @overload
    def insnstr(self, text: Text, n: int, attr: int = ..., /) -> None: ...
    @overload
    def insnstr(self, y: int, x: int, text: Text, n: int, attr: int = ..., /) -> None: ...
    def insnstr(self, *args: Any) -> None:
        """`insstr` for the first `n` code points (or bytes) of the text; all of it unless `n` is positive.

        Raises `error` if `y, x` is outside the window.
        """
        with self._lock:
            text, n, attr = after_moving(self._buffer.claim(), args, 2, 3)
            self.insstr(beginning(text, n, whole_from=0), attr)

    @overload
    def delch(self) -> None: ...
    @overload
    def delch(self, y: int, x: int, /) -> None: ...
    def delch(self, *args: int) -> None:
        """Delete the column at the cursor, and pull the rest of the row left.

        Raises `error` if `y, x` is outside the window.
        """
        with self._lock:
            after_moving(self._buffer.claim(), args, 0, 0)
            self._buffer.delete_column()

    def insdelln(self, nlines: int, /) -> None:
        """Insert blank rows at the cursor's row, or delete rows if `nlines` is negative."""
        with self._lock:
            self._buffer.claim().insert_rows(operator.index(nlines))

    def insertln(self) -> None:
        """Insert a blank row above the cursor's."""
        self.insdelln(1)

    def deleteln(self) -> None:
        """Delete the cursor's row."""
        self.insdelln(-1)

    # Scrolling

    def scrollok(self, flag: bool, /) -> None:
        """Let text that passes the bottom of the scrolling region scroll it."""
        with self._lock:
            self._buffer.claim().writer.allow_scrolling(bool(flag))

    def setscrreg(self, top: int, bottom: int, /) -> None:
        """Set the first and last row of the scrolling region.

        Raises `error` unless they are in the window, and in that order.
        """
        with self._lock:
            self._buffer.claim().writer.set_region(operator.index(top), operator.index(bottom))

    def scroll(self, lines: int = 1, /) -> None:
        """Move the scrolling region's text up, or down if `lines` is negative.

        Raises `error` unless `scrollok` is on.
        """
        with self._lock:
            self._buffer.claim().scroll(operator.index(lines))

    def idlok(self, flag: bool, /) -> None:
        """Accepted for curses programs: the renderer always scrolls the terminal where that is cheaper."""
        self._idlok = bool(flag)

    def idcok(self, flag: bool, /) -> None:
        """Accepted for curses programs: the renderer chooses for itself how to edit a row."""
        self._idcok = bool(flag)

    # Erasing

    def erase(self) -> None:
        """Fill the window with its background, and move the cursor home."""
        with self._lock:
            self._buffer.claim().erase()

    def clear(self) -> None:
        """`erase`, and have the next refresh paint the whole terminal again."""
        with self._lock:
            self.clearok(True)
            self.erase()

    def clrtoeol(self) -> None:
        """Erase from the cursor to the end of its row."""
        with self._lock:
            self._buffer.claim().erase_to_end_of_row()

    def clrtobot(self) -> None:
        """Erase from the cursor to the end of the window."""
        with self._lock:
            self._buffer.claim().erase_to_bottom()

    # Lines and looks

    @overload
    def hline(self, ch: Char, n: int, attr: int = ..., /) -> None: ...
    @overload
    def hline(self, y: int, x: int, ch: Char, n: int, attr: int = ..., /) -> None: ...
    def hline(self, *args: Any) -> None:
        """Draw up to `n` cells rightward from the cursor, which stays. A `ch` of 0 is a plain line.

        Raises `error` if `y, x` is outside the window, or `ch` is a control or is wide.
        """
        with self._lock:
            ch, n, attr = after_moving(self._buffer.claim(), args, 2, 3)
            self._buffer.line_across(*character(ch, attr, self.encoding), operator.index(n))

    @overload
    def vline(self, ch: Char, n: int, attr: int = ..., /) -> None: ...
    @overload
    def vline(self, y: int, x: int, ch: Char, n: int, attr: int = ..., /) -> None: ...
    def vline(self, *args: Any) -> None:
        """Draw up to `n` cells downward from the cursor, which stays. A `ch` of 0 is a plain line.

        Raises `error` if `y, x` is outside the window, or `ch` is a control or is wide.
        """
        with self._lock:
            ch, n, attr = after_moving(self._buffer.claim(), args, 2, 3)
            self._buffer.line_down(*character(ch, attr, self.encoding), operator.index(n))

    def border(
        self,
        ls: Char = 0,
        rs: Char = 0,
        ts: Char = 0,
        bs: Char = 0,
        tl: Char = 0,
        tr: Char = 0,
        bl: Char = 0,
        br: Char = 0,
        /,
    ) -> None:
        """Draw the edges: left, right, top, bottom, then the four corners. 0 is the plain line.

        Raises `error` if a character is a control or is wide.
        """
        with self._lock:
            self._buffer.claim().border([character(ch, 0, self.encoding) for ch in (ls, rs, ts, bs, tl, tr, bl, br)])

    def box(self, verch: Char = 0, horch: Char = 0, /) -> None:
        """`border` with one character for the sides and one for the top and bottom. Raises `error` as `border` does."""
        self.border(verch, verch, horch, horch)

    @overload
    def chgat(self, attr: int, /) -> None: ...
    @overload
    def chgat(self, num: int, attr: int, /) -> None: ...
    @overload
    def chgat(self, y: int, x: int, attr: int, /) -> None: ...
    @overload
    def chgat(self, y: int, x: int, num: int, attr: int, /) -> None: ...
    def chgat(self, *args: int) -> None:
        """Set the attributes of `num` columns from the cursor; without `num`, or with -1, to the edge.

        Raises `error` if `y, x` is outside the window.
        """
        with self._lock:
            num, attr = after_moving(self._buffer.claim(), args, 1, 2)
            if attr is None:
                num, attr = -1, num
            self._buffer.restyle(operator.index(num), attr)

    # Copying

    @overload
    def overlay(self, destwin: View, /) -> None: ...
    @overload
    def overlay(
        self,
        destwin: View,
        sminrow: int,
        smincol: int,
        dminrow: int,
        dmincol: int,
        dmaxrow: int,
        dmaxcol: int,
        /,
    ) -> None: ...
    def overlay(self, destwin: View, *area: int) -> None:
        """`overwrite`, but blanks let the other window's cells show through. Raises `error` as `overwrite` does."""
        self._copy(destwin, area, with_blanks=False)

    @overload
    def overwrite(self, destwin: View, /) -> None: ...
    @overload
    def overwrite(
        self,
        destwin: View,
        sminrow: int,
        smincol: int,
        dminrow: int,
        dmincol: int,
        dmaxrow: int,
        dmaxcol: int,
        /,
    ) -> None: ...
    def overwrite(self, destwin: View, *area: int) -> None:
        """Copy cells to another window: where the two overlap, or from a corner here to a rectangle there.

        The `s` arguments are the corner, and the `d` arguments the rectangle, inclusive. Raises `error` if the windows
        do not overlap, or the rectangle does not fit.
        """
        self._copy(destwin, area, with_blanks=True)

    def _copy(self, destwin: View, area: tuple[int, ...], with_blanks: bool) -> None:
        if not isinstance(destwin, View):
            raise TypeError(f"expected a window, not {type(destwin).__name__}")
        if len(area) not in (0, 6):
            raise TypeError(f"expected a window and either no or six numbers, but got {len(area)}")
        first, second = self._locks_with(destwin)
        with first, second:
            target = buffer_of(destwin)
            places = tuple(map(operator.index, area)) or self._buffer.overlap(target)
            self._buffer.claim().copy_to(target.claim(), places, with_blanks)

    def putwin(self, file: IO[bytes], /) -> None:
        """Write the window to a binary file, for `Terminal.getwin`."""
        from .._cells import dump

        with self._lock:
            data = dump.dumped(self._buffer.claim(), *self._keys.settings)
        file.write(data)

    # Updating the terminal

    @overload
    async def refresh(self) -> None: ...
    @overload
    async def refresh(
        self, pminrow: int, pmincol: int, sminrow: int, smincol: int, smaxrow: int, smaxcol: int, /
    ) -> None: ...
    async def refresh(self, *area: int) -> None:
        """Show what changed, and return once it is written. A pad takes the arguments of `noutrefresh`.

        Raises `error` as `noutrefresh` does, and `TerminalClosed` after a hang-up.
        """
        self.refresh_nowait(*area)
        await self._session.outflow.sent()

    @overload
    def refresh_nowait(self) -> None: ...
    @overload
    def refresh_nowait(
        self, pminrow: int, pmincol: int, sminrow: int, smincol: int, smaxrow: int, smaxcol: int, /
    ) -> None: ...
    def refresh_nowait(self, *area: int) -> None:
        """`refresh` as a plain call. What the terminal cannot take now follows by itself."""
        with self._lock:
            self._stage(area)
            self._session.update()

    def immedok(self, flag: bool, /) -> None:
        """Refresh after every change."""
        with self._lock:
            self._buffer.claim().after_every_change(self._session.keys.show if flag else None)

    def echochar(self, ch: Char, attr: int = 0, /) -> None:
        """`addch`, then start a frame. A pad is shown where it last was. Raises `error` as `addstr` does."""
        with self._lock:
            self.addch(ch, attr)
            if view := self._buffer.claim().placement.pad_view:
                self.refresh_nowait(*view)
            self._keys.show()

    # Settings, read back

    def is_cleared(self) -> bool:
        """Whether the next refresh clears the terminal (see `clearok`)."""
        return self._buffer.placement.clears

    def is_idcok(self) -> bool:
        """What `idcok` set."""
        return self._idcok

    def is_idlok(self) -> bool:
        """What `idlok` set."""
        return self._idlok

    def is_immedok(self) -> bool:
        """What `immedok` set."""
        return self._buffer.calls_after_change

    def is_keypad(self) -> bool:
        """What `keypad` set."""
        return self._keys.settings.keypad

    def is_leaveok(self) -> bool:
        """What `leaveok` set."""
        return self._buffer.placement.leaves_cursor

    def is_nodelay(self) -> bool:
        """Whether the delay is 0."""
        return self._keys.settings.delay == 0

    def is_notimeout(self) -> bool:
        """What `notimeout` set."""
        return self._keys.settings.notimeout

    def is_pad(self) -> bool:
        """Whether it is a pad, or part of one."""
        return self._buffer.is_pad

    def is_scrollok(self) -> bool:
        """What `scrollok` set."""
        return self._buffer.writer.scrolls

    def is_subwin(self) -> bool:
        """Whether it shares a parent's cells."""
        return self._parent is not None

    def is_syncok(self) -> bool:
        """What `syncok` set."""
        return self._buffer.syncs

    def getdelay(self) -> int:
        """What `timeout` or `nodelay` set."""
        return self._keys.settings.delay

    def getscrreg(self) -> tuple[int, int]:
        """The first and last row of the scrolling region."""
        with self._lock:
            return self._buffer.writer.top, self._buffer.writer.bottom

    def getparent(self) -> Window | None:
        """The window whose cells it shares."""
        return self._parent

    # Watching cells

    async def wait_for(self, condition: Condition, /) -> Snapshot:
        """The first snapshot that contains a text, matches a compiled regex, or satisfies a predicate.

        It waits for as long as it takes, and raises `TerminalClosed` after a hang-up.
        """
        return await watching.wait_for(self._session, self, as_predicate(condition))

    def changes(self) -> AsyncIterator[Snapshot]:
        """A snapshot after each change to the cells from now on. A slow consumer gets the latest."""
        return watching.Changes(self._session, self)

    # Reading keys

    def keypad(self, flag: bool, /) -> None:
        """Give function keys as `KEY_*` codes, not as the characters that they are sent as.

        It starts on for `stdscr`, and off for other windows.
        """
        with self._lock:
            self._keys.set_keypad(bool(flag))

    def timeout(self, delay: int, /) -> None:
        """Wait at most `delay` milliseconds for a key; for ever if it is negative."""
        with self._lock:
            self._keys.set_delay(operator.index(delay))

    def nodelay(self, flag: bool, /) -> None:
        """``timeout(0)`` or ``timeout(-1)``."""
        self.timeout(0 if flag else -1)

    def notimeout(self, flag: bool, /) -> None:
        """Wait for ever for the rest of an escape sequence."""
        with self._lock:
            self._keys.set_notimeout(bool(flag))

    def _move_to_read(self, args: tuple[int, ...]) -> None:
        with self._lock:
            after_moving(self._buffer.claim(), args, 0, 0)

    @overload
    async def get_wch(self) -> str | int: ...
    @overload
    async def get_wch(self, y: int, x: int, /) -> str | int: ...
    async def get_wch(self, *args: int) -> str | int:
        """The next key: a character, or the `KEY_*` code of a function key.

        A window that has changed is refreshed first. Cancelling never loses a key. Raises `NoInput` when the delay set
        by `timeout` ends, `TerminalClosed` after a hang-up, and `error` if `y, x` is outside the window.
        """
        if args:
            self._move_to_read(args)
        stroke = await self._keys.stroke()
        if stroke is None:
            raise NoInput("no input")
        return stroke.key

    @overload
    def get_wch_nowait(self) -> str | int: ...
    @overload
    def get_wch_nowait(self, y: int, x: int, /) -> str | int: ...
    def get_wch_nowait(self, *args: int) -> str | int:
        """`get_wch` with no delay. Raises `NoInput` if no key is waiting."""
        self._move_to_read(args)
        return _required(self._keys.stroke_nowait()).key

    @overload
    async def getch(self) -> int: ...
    @overload
    async def getch(self, y: int, x: int, /) -> int: ...
    async def getch(self, *args: int) -> int:
        """`get_wch` by bytes: a byte, or the `KEY_*` code of a function key; -1 when the delay ends."""
        self._move_to_read(args)
        code = await self._keys.byte()
        return -1 if code is None else code

    @overload
    def getch_nowait(self) -> int: ...
    @overload
    def getch_nowait(self, y: int, x: int, /) -> int: ...
    def getch_nowait(self, *args: int) -> int:
        """`getch` with no delay: -1 if no key is waiting."""
        self._move_to_read(args)
        code = self._keys.byte_nowait()
        return -1 if code is None else code

    @overload
    async def getkey(self) -> str: ...
    @overload
    async def getkey(self, y: int, x: int, /) -> str: ...
    async def getkey(self, *args: int) -> str:
        """`get_wch` by names: a character, or a name such as ``"KEY_UP"``. Raises `NoInput` when the delay ends."""
        self._move_to_read(args)
        return _name(_required(await self._keys.stroke()).key)

    @overload
    def getkey_nowait(self) -> str: ...
    @overload
    def getkey_nowait(self, y: int, x: int, /) -> str: ...
    def getkey_nowait(self, *args: int) -> str:
        """`getkey` with no delay. Raises `NoInput` if no key is waiting."""
        return _name(self.get_wch_nowait(*args))

    def _line_limit(self, args: tuple[int, ...], encoding: str | None) -> Limit | None:
        with self._lock:
            (n,) = after_moving(self._buffer.claim(), args, 0, 1)
        return None if n is None or n < 0 else Limit(n, encoding)

    @overload
    async def get_wstr(self, n: int = ..., /) -> str: ...
    @overload
    async def get_wstr(self, y: int, x: int, n: int = ..., /) -> str: ...
    async def get_wstr(self, *args: int) -> str:
        """An edited line of `n` code points at most, without its newline.

        When the delay ends it is empty, as in curses, and what was typed waits for the next read. Raises
        `TerminalClosed` after a hang-up, and `error` if `y, x` is outside the window.
        """
        return await self._keys.line(self._line_limit(args, None)) or ""

    @overload
    def get_wstr_nowait(self, n: int = ..., /) -> str: ...
    @overload
    def get_wstr_nowait(self, y: int, x: int, n: int = ..., /) -> str: ...
    def get_wstr_nowait(self, *args: int) -> str:
        """A line that has already been typed. Raises `NoInput` if there is none."""
        return _required(self._keys.line_nowait(self._line_limit(args, None)))

    @overload
    async def getstr(self, n: int = ..., /) -> bytes: ...
    @overload
    async def getstr(self, y: int, x: int, n: int = ..., /) -> bytes: ...
    async def getstr(self, *args: int) -> bytes:
        """`get_wstr` in the window's encoding; `n` counts bytes."""
        text = await self._keys.line(self._line_limit(args, self.encoding)) or ""
        return text.encode(self.encoding, "replace")

    @overload
    def getstr_nowait(self, n: int = ..., /) -> bytes: ...
    @overload
    def getstr_nowait(self, y: int, x: int, n: int = ..., /) -> bytes: ...
    def getstr_nowait(self, *args: int) -> bytes:
        """`get_wstr_nowait` in the window's encoding. Raises `NoInput` if no line has been typed."""
        text = _required(self._keys.line_nowait(self._line_limit(args, self.encoding)))
        return text.encode(self.encoding, "replace")
