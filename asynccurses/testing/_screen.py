"""The emulator's screen, behind the reading calls of a window."""

from typing import NoReturn

from .._api.view import AwaitedView
from .._cells import screen as wanted
from .._cells.palette import Palette
from .._cells.snapshot import Snapshot
from .._loops.seam import TaskLoop
from ._emulator import Emulator


class Screen(AwaitedView):
    """What the emulator shows, as a window that can only be read.

    Its colours are in `Cell.fg` and `Cell.bg`: a terminal knows nothing of pairs.
    """

    def __init__(self, loop: TaskLoop, rows: int, cols: int) -> None:
        super().__init__(wanted.Screen(1, 1, Palette()), rows, cols, 0, 0, pad=False)
        self._loop = loop
        self._shown_cursor = (0, 0)

    def _capture(self, emulator: Emulator) -> None:
        cols, rows = emulator.terminal.size
        super().resize(rows, cols)
        for y, cells, attrs in emulator.changed_rows():
            self._grid.text[y], self._grid.attrs[y] = cells, attrs
        self._y, self._x = self._shown_cursor = emulator.cursor

    def _spawn(self, rows: int, cols: int, y: int, x: int) -> NoReturn:
        raise TypeError("a program's screen has no subwindows; read it with y and x, or take a snapshot")

    def resize(self, nlines: int, ncols: int, /) -> None:
        raise TypeError("a program's screen is read-only; use `await app.resize(rows, cols)`")

    def snapshot(self) -> Snapshot:
        """An unchanging copy. Its cursor is the program's, wherever reads have moved this window's."""
        snapshot = super().snapshot()
        snapshot._cursor = self._shown_cursor
        return snapshot
