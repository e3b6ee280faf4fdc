"""The cells that a window and its subwindows share."""

from collections.abc import Callable
from typing import Final, final

from .._errors import error
from .row import Row, repeated

LARGEST_SCREEN: Final = 1_000_000
LARGEST_WINDOW: Final = 50_000_000


def check_size(rows: object, cols: object, limit: int, what: str) -> None:
    if not isinstance(rows, int) or not isinstance(cols, int):
        raise TypeError(f"a size is two ints, not {rows!r} and {cols!r}")
    if rows < 1 or cols < 1:
        raise error(f"a {what} of {rows} rows and {cols} columns has no cells")
    if rows * cols > limit:
        raise error(f"a {what} of {rows} rows and {cols} columns is past the limit of {limit:,} cells")


@final
class Grid:
    """Blank rows are one shared `Row`, so a row costs a pointer until it is written to."""

    __slots__ = ("_blank", "claimed", "cols", "observers", "rows")

    def __init__(self, rows: int, cols: int) -> None:
        self.cols = cols
        self._blank = Row(" " * cols, [0] * cols, True)
        self.rows = [self._blank] * rows
        #: See `Buffer.claim`.
        self.claimed = True
        #: Called after every change, through whichever window it was made.
        self.observers: tuple[Callable[[], None], ...] = ()

    def observe(self, observer: Callable[[], None]) -> None:
        self.observers += (observer,)

    def forget(self, observer: Callable[[], None]) -> None:
        self.observers = tuple([other for other in self.observers if other != observer])

    def writable(self, y: int) -> Row:
        row = self.rows[y]
        if row.shared:
            row = self.rows[y] = row.copy()
        return row

    def replace(self, y: int, cells: list[str], attrs: list[int]) -> None:
        self.rows[y] = Row(cells, attrs, False)

    def _blank_rows(self, count: int, blank: str, attr: int) -> list[Row]:
        row = self._blank
        if row.cells[0] != blank or row.attrs[0] != attr or len(row.attrs) != self.cols:
            row = self._blank = Row(repeated(blank, self.cols), [attr] * self.cols, True)
        return [row] * count

    def blank(self, top: int, bottom: int, blank: str, attr: int) -> None:
        self.rows[top:bottom] = self._blank_rows(bottom - top, blank, attr)

    def scroll(self, top: int, bottom: int, count: int, blank: str, attr: int) -> None:
        """Move the rows from `top` up to `bottom` upward, or downward if `count` is negative."""
        uncovered = self._blank_rows(abs(count), blank, attr)
        if count > 0:
            self.rows[bottom:bottom] = uncovered
            del self.rows[top : top + count]
        else:
            del self.rows[bottom + count : bottom]
            self.rows[top:top] = uncovered

    def resize(self, rows: int, cols: int, blank: str, attr: int) -> None:
        del self.rows[rows:]
        if cols != self.cols:
            self.cols = cols
            resized = {row: row.resized(cols, blank, attr) for row in set(self.rows)}
            self.rows = [resized[row] for row in self.rows]
        self.rows += self._blank_rows(rows - len(self.rows), blank, attr)
