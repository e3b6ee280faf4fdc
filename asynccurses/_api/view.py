"""What a `Window` and a tested program's screen share: a place, change marks, and reads."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from operator import index
from threading import RLock
from typing import Any, NoReturn, Self, TypeVar, overload

from .._cells import reading
from .._cells.area import Area
from .._cells.buffer import Buffer
from .._cells.cursor import position
from .._cells.snapshot import Cell, Snapshot
from .._errors import error
from .._loops.seam import Loop
from .arguments import ABSENT, after_moving, size_and_place, whole
from .forms import shows_forms

_T = TypeVar("_T")
ONE_THREAD_AT_A_TIME = "t" not in sys.abiflags


def buffer_of(view: View) -> Buffer:
    """For panels, `compat` and the like, which need more of a window than programs may rely on.

    To draw in it, hold the terminal's lock and `claim` it.
    """
    return view._buffer  # noqa: SLF001


@shows_forms
class View:
    """Reads run from the cursor to the right margin. A form with `y, x` moves the cursor there first.

    An awaited read is a full checkpoint, and no other task runs between the call, its move and its read.
    """

    def __init__(self, buffer: Buffer, lock: RLock, loop: Loop, encoding: str) -> None:
        self._buffer = buffer
        self._lock = lock
        self._loop = loop
        #: How this window's calls encode and decode `bytes`.
        self.encoding = encoding

    def __repr__(self) -> str:
        rows, cols = self.getmaxyx()
        return f"<{'pad' if self._buffer.is_pad else 'window'} of {rows}x{cols} at {self.getbegyx()}>"

    def __deepcopy__(self, memo: object) -> NoReturn:
        raise TypeError("a window belongs to its terminal and cannot be copied so; use dupwin() or snapshot()")

    def _subwindow(self, rows: int, cols: int, y: int, x: int) -> Self:
        raise NotImplementedError

    def _release(self) -> None:
        """More single cells are likely to follow, and need no lock where only one thread runs at a time."""
        if ONE_THREAD_AT_A_TIME:
            self._buffer.release()

    def _locks_with(self, other: View) -> list[RLock]:
        """The other may be another terminal's. In one order for all, or two threads could wait for each other."""
        return sorted((self._lock, other._lock), key=id)

    # Geometry

    def getyx(self) -> tuple[int, int]:
        """The cursor's row and column."""
        with self._lock:
            return self._buffer.cursor.y, self._buffer.cursor.x

    def getbegyx(self) -> tuple[int, int]:
        """The row and column of the upper left corner, on the screen."""
        with self._lock:
            return self._buffer.placement.top, self._buffer.placement.left

    def getmaxyx(self) -> tuple[int, int]:
        """The number of rows and columns."""
        with self._lock:
            return self._buffer.area.rows, self._buffer.area.cols

    def getparyx(self) -> tuple[int, int]:
        """The upper left corner within the parent; (-1, -1) if there is none."""
        with self._lock:
            return self._buffer.offset

    def enclose(self, y: int, x: int, /) -> bool:
        """Whether a place on the screen lies in the window."""
        with self._lock:
            return self._buffer.placement.encloses(whole(y), whole(x))

    def move(self, y: int, x: int, /) -> None:
        """Move the cursor to row `y`, column `x`. Raises `error` if `y, x` is outside the window."""
        with self._lock:
            self._buffer.claim().move(y, x)

    @overload
    def derwin(self, begin_y: int, begin_x: int, /) -> Self: ...
    @overload
    def derwin(self, nlines: int, ncols: int, begin_y: int, begin_x: int, /) -> Self: ...
    def derwin(self, *args: int) -> Self:
        """A window on the same cells, placed from this one's corner. A size of 0 reaches the edge.

        Raises `error` if it would not fit inside this one.
        """
        rows, cols, y, x = size_and_place(args)
        with self._lock:
            area = self._buffer.claim().area
            return self._subwindow(rows or area.rows - y, cols or area.cols - x, y, x)

    @overload
    def subwin(self, begin_y: int, begin_x: int, /) -> Self: ...
    @overload
    def subwin(self, nlines: int, ncols: int, begin_y: int, begin_x: int, /) -> Self: ...
    def subwin(self, *args: int) -> Self:
        """Like `derwin`, but placed from the screen's corner (in a pad, from the pad's).

        Raises `error` if it would not fit inside this one.
        """
        rows, cols, y, x = size_and_place(args)
        with self._lock:
            top, left = (0, 0) if self._buffer.claim().is_pad else self.getbegyx()
            return self.derwin(rows, cols, y - top, x - left)

    subpad = subwin

    def mvwin(self, y: int, x: int, /) -> None:
        """Move the window on the screen. Raises `error` for a pad, or if the window would leave the screen."""
        with self._lock:
            self._buffer.claim().move_on_screen(*position(y, x))

    def mvderwin(self, y: int, x: int, /) -> None:
        """Show another part of the parent's cells, at the same place on the screen.

        Raises `error` if there is no parent, or the window would leave it.
        """
        with self._lock:
            self._buffer.claim().move_in_parent(*position(y, x))

    def resize(self, nlines: int, ncols: int, /) -> None:
        """Change the size. New cells hold the background; subwindows are trimmed to fit.

        Raises `error` for a size with no cells, or too many.
        """
        with self._lock:
            self._buffer.claim().resize(nlines, ncols)

    # What the next refresh copies

    def touchline(self, start: int, count: int, changed: bool = True, /) -> None:
        """Mark `count` rows from `start` as changed, or as unchanged.

        Raises `error` if `start` is outside the window or `count` is negative.
        """
        with self._lock:
            start, count = index(start), index(count)
            self._buffer.claim().cursor.check_row(start)
            if count < 0:
                raise error(f"cannot touch {count} rows")
            self._buffer.area.marks.set_rows(start, start + count, bool(changed))

    def touchwin(self) -> None:
        """Mark every row as changed."""
        with self._lock:
            self._buffer.claim().area.marks.touch_all()

    def untouchwin(self) -> None:
        """Mark every row as unchanged."""
        with self._lock:
            self._buffer.claim().area.marks.clear()

    def is_linetouched(self, line: int, /) -> bool:
        """Whether a row has changed since the last refresh. Raises `error` if it is outside the window."""
        with self._lock:
            self._buffer.cursor.check_row(whole(line))
            return self._buffer.area.marks.has(whole(line))

    def is_wintouched(self) -> bool:
        """Whether any row has changed since the last refresh."""
        with self._lock:
            return self._buffer.claim().area.marks.any()

    def syncup(self) -> None:
        """Mark this window's changes in its ancestors too."""
        with self._lock:
            self._buffer.claim().sync_up()

    def syncdown(self) -> None:
        """Mark the ancestors' changes in this window too."""
        with self._lock:
            self._buffer.claim().sync_down()

    def syncok(self, flag: bool, /) -> None:
        """Call `syncup` after every change."""
        with self._lock:
            self._buffer.claim().sync_every_change(bool(flag))

    def cursyncup(self) -> None:
        """Move the ancestors' cursors to this window's cursor."""
        with self._lock:
            self._buffer.claim().sync_cursor_up()

    def redrawln(self, beg: int, num: int, /) -> None:
        """Say that `num` rows from `beg` are damaged on the terminal, so the next refresh sends them whole.

        Raises `error` if `beg` is below the window or `num` is negative.
        """
        with self._lock:
            first, count = max(index(beg), 0), whole(num)
            self.touchline(first, count)
            self._buffer.claim().placement.corrupt(first, count)

    def redrawwin(self) -> None:
        """`redrawln` for the whole window."""
        with self._lock:
            self.redrawln(0, self._buffer.claim().area.rows)

    def clearok(self, flag: bool, /) -> None:
        """Make the next refresh of this window clear the terminal and paint everything again."""
        with self._lock:
            self._buffer.claim().placement.clear_first(bool(flag))

    def leaveok(self, flag: bool, /) -> None:
        """Let a refresh leave the terminal's cursor wherever drawing ends."""
        with self._lock:
            self._buffer.claim().placement.leave_cursor(bool(flag))

    @overload
    def noutrefresh(self) -> None: ...
    @overload
    def noutrefresh(
        self, pminrow: int, pmincol: int, sminrow: int, smincol: int, smaxrow: int, smaxcol: int, /
    ) -> None: ...
    def noutrefresh(self, *area: int) -> None:
        """Stage the window for the next `Terminal.doupdate`, so that several windows go out as one frame.

        Only a pad takes arguments: its cell `pminrow, pmincol` is shown at `sminrow, smincol` on the screen, and the
        rectangle ends at `smaxrow, smaxcol`, inclusive. Raises `error` if a pad is given none, or its rectangle is
        empty or leaves the screen.
        """
        with self._lock:
            self._stage(area)

    def _stage(self, area: tuple[int, ...]) -> None:
        if not self._buffer.is_pad:
            if area:
                raise TypeError("only a pad's refresh takes arguments")
            self._buffer.stage()
        elif len(area) == 6:
            self._buffer.claim().placement.stage_pad(tuple(map(index, area)))
        else:
            raise error("a pad's refresh takes six arguments: its corner, then a rectangle of the screen")

    # Reading cells

    def _read(self, read: Callable[[Area, int, int, int], _T], y: Any, x: Any, n: Any) -> _T:
        """For ``[y, x,] [n]``."""
        lock = self._lock
        try:
            lock.acquire()  # as in `Window.addstr`
            return (
                self._buffer.read(read, y, x, n, False) if x is not ABSENT else self._buffer.read(read, 0, 0, y, True)
            )
        finally:
            lock.release()

    @overload
    def inch_nowait(self, /) -> int: ...
    @overload
    def inch_nowait(self, y: int, x: int, /) -> int: ...
    def inch_nowait(self, y: Any = None, x: Any = None, /) -> int:
        """`inch` as a plain call."""
        try:
            if y is not None and (chtype := self._buffer.quick_read(y, x)):
                return chtype
        except (LookupError, TypeError):
            pass
        with self._lock:
            buffer = self._buffer.claim()
            if y is not None or x is not None:
                buffer.cursor.move(y, x)
            found: list[int] = reading.chtypes(buffer.area, buffer.cursor.y, buffer.cursor.x, 1)
            self._release()
            return found[0]

    @overload
    def inchstr_nowait(self, n: int = ..., /) -> list[int]: ...
    @overload
    def inchstr_nowait(self, y: int, x: int, n: int = ..., /) -> list[int]: ...
    def inchstr_nowait(self, y: Any = None, x: Any = ABSENT, n: Any = None, /) -> list[int]:
        """`inchstr` as a plain call."""
        return self._read(reading.chtypes, y, x, n)

    @overload
    def instr_nowait(self, n: int = ..., /) -> bytes: ...
    @overload
    def instr_nowait(self, y: int, x: int, n: int = ..., /) -> bytes: ...
    def instr_nowait(self, y: Any = None, x: Any = ABSENT, n: Any = None, /) -> bytes:
        """`instr` as a plain call."""
        return self._read(lambda area, y, x, n: reading.encoded(area, y, x, n, self.encoding), y, x, n)

    @overload
    def inwstr_nowait(self, n: int = ..., /) -> str: ...
    @overload
    def inwstr_nowait(self, y: int, x: int, n: int = ..., /) -> str: ...
    def inwstr_nowait(self, y: Any = None, x: Any = ABSENT, n: Any = None, /) -> str:
        """`inwstr` as a plain call."""
        return self._read(reading.text, y, x, n)

    in_wstr_nowait = inwstr_nowait

    @overload
    def in_wch_nowait(self) -> Cell: ...
    @overload
    def in_wch_nowait(self, y: int, x: int, /) -> Cell: ...
    def in_wch_nowait(self, *args: int) -> Cell:
        """`in_wch` as a plain call."""
        with self._lock:
            after_moving(self._buffer.claim(), args, 0, 0)
            return reading.character(self._buffer.area, *self.getyx(), self._buffer.screen.palette.pairs)

    @overload
    def in_wchstr_nowait(self, n: int = ..., /) -> list[Cell]: ...
    @overload
    def in_wchstr_nowait(self, y: int, x: int, n: int = ..., /) -> list[Cell]: ...
    def in_wchstr_nowait(self, y: Any = None, x: Any = ABSENT, n: Any = None, /) -> list[Cell]:
        """`in_wchstr` as a plain call."""
        return self._read(partial(reading.characters, pairs=self._buffer.screen.palette.pairs), y, x, n)

    def snapshot(self) -> Snapshot:
        """An unchanging copy of the cells. The cursor stays where it is."""
        with self._lock:
            return reading.snapshot(self._buffer.claim().area, self.getyx(), self._buffer.screen.palette.pairs)

    @overload
    async def inch(self) -> int: ...
    @overload
    async def inch(self, y: int, x: int, /) -> int: ...
    async def inch(self, *args: int) -> int:
        """The character at the cursor as a chtype: its low byte, its attributes and its pair, in 32 bits.

        Take it apart with `A_CHARTEXT`, `A_ATTRIBUTES` and `pair_number`; `in_wch` gives any character whole. Raises
        `error` if `y, x` is outside the window.
        """
        return await self._loop.at_checkpoint(self.inch_nowait, *args)

    @overload
    async def inchstr(self, n: int = ..., /) -> list[int]: ...
    @overload
    async def inchstr(self, y: int, x: int, n: int = ..., /) -> list[int]: ...
    async def inchstr(self, *args: int) -> list[int]:
        """One chtype a column from the cursor to the right margin, `n` at most.

        Raises `error` if `y, x` is outside the window.
        """
        return await self._loop.at_checkpoint(self.inchstr_nowait, *args)

    @overload
    async def instr(self, n: int = ..., /) -> bytes: ...
    @overload
    async def instr(self, y: int, x: int, n: int = ..., /) -> bytes: ...
    async def instr(self, *args: int) -> bytes:
        """The encoded text from the cursor to the right margin: whole characters, `n` bytes at most.

        Raises `error` if `y, x` is outside the window.
        """
        return await self._loop.at_checkpoint(self.instr_nowait, *args)

    @overload
    async def inwstr(self, n: int = ..., /) -> str: ...
    @overload
    async def inwstr(self, y: int, x: int, n: int = ..., /) -> str: ...
    async def inwstr(self, *args: int) -> str:
        """The text shown from the cursor to the right margin: whole characters, `n` code points at most.

        Trailing blanks are included. Raises `error` if `y, x` is outside the window, or `n` cannot hold the first
        character.
        """
        return await self._loop.at_checkpoint(self.inwstr_nowait, *args)

    in_wstr = inwstr

    @overload
    async def in_wch(self) -> Cell: ...
    @overload
    async def in_wch(self, y: int, x: int, /) -> Cell: ...
    async def in_wch(self, *args: int) -> Cell:
        """The character that covers the cursor, with its look. Raises `error` if `y, x` is outside the window."""
        return await self._loop.at_checkpoint(self.in_wch_nowait, *args)

    @overload
    async def in_wchstr(self, n: int = ..., /) -> list[Cell]: ...
    @overload
    async def in_wchstr(self, y: int, x: int, n: int = ..., /) -> list[Cell]: ...
    async def in_wchstr(self, *args: int) -> list[Cell]:
        """One `Cell` a character from the cursor to the right margin, `n` at most.

        Raises `error` if `y, x` is outside the window.
        """
        return await self._loop.at_checkpoint(self.in_wchstr_nowait, *args)
