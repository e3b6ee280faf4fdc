"""The emulator's screen, behind the reading calls of a window."""

from collections.abc import Sequence
from itertools import zip_longest
from threading import RLock
from typing import NoReturn

from .._api.view import View
from .._cells import reading
from .._cells import screen as wanted
from .._cells.buffer import Buffer
from .._cells.cursor import SETTLED
from .._cells.palette import Palette
from .._cells.row import Line
from .._cells.snapshot import Snapshot
from .._loops.seam import Loop


class Screen(View):
    """What the emulator shows, as a window that can only be read.

    Its colours are in `Cell.fg` and `Cell.bg`: a terminal knows nothing of pairs.
    """

    def __init__(self, loop: Loop, rows: int, cols: int) -> None:
        super().__init__(Buffer(wanted.Screen(1, 1, Palette()), rows, cols, 0, 0), RLock(), loop, "utf-8")
        self._shown: list[Line] = []
        self._shown_cursor = (0, 0)

    def __contains__(self, text: str) -> bool:
        return text in self.snapshot()

    def __str__(self) -> str:
        return str(self.snapshot())

    def __repr__(self) -> str:
        return repr(self.snapshot()).replace("Snapshot", "Screen", 1)

    def show(self, rows: Sequence[Line], cursor: tuple[int, int]) -> None:
        """The driver's way to bring it up to date."""
        with self._lock:
            self._buffer.claim().resize(len(rows), len(rows[0].attrs))
            for y, (row, shown) in enumerate(zip_longest(rows, self._shown[: len(rows)])):
                if row is not shown:
                    self._buffer.area.grid.replace(y, row.cells, row.attrs)
            self._shown, self._shown_cursor = list(rows), cursor
            self._buffer.cursor.place(*cursor, SETTLED)

    def _subwindow(self, rows: int, cols: int, y: int, x: int) -> NoReturn:
        raise TypeError("a program's screen has no subwindows; read it with y and x, or take a snapshot")

    def resize(self, nlines: int, ncols: int, /) -> None:
        raise TypeError("a program's screen is read-only; use `await app.resize(rows, cols)`")

    def snapshot(self) -> Snapshot:
        """An unchanging copy. Its cursor is the program's, wherever reads have moved this window's."""
        with self._lock:
            return reading.snapshot(self._buffer.claim().area, self._shown_cursor, self._buffer.screen.palette.pairs)


class BlockingScreen(Screen):
    """The screen of a `BlockingApp`, whose reads need no ``await``."""

    inch = Screen.inch_nowait  # type: ignore[assignment]
    inchstr = Screen.inchstr_nowait  # type: ignore[assignment]
    instr = Screen.instr_nowait  # type: ignore[assignment]
    inwstr = Screen.inwstr_nowait  # type: ignore[assignment]
    in_wstr = Screen.inwstr_nowait  # type: ignore[assignment]
    in_wch = Screen.in_wch_nowait  # type: ignore[assignment]
    in_wchstr = Screen.in_wchstr_nowait  # type: ignore[assignment]
