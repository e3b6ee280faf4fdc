"""The cells that a window and its subwindows share."""

from collections.abc import Callable
from typing import Final, final

from .._errors import error
from .clustered import Cells
from .constants import A_ALTCHARSET
from .even import even
from .native import Attr
from .row import Row, has_lines, repeated
from .run import Run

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

    __slots__ = ("_blank", "claimed", "cols", "first", "observers", "rows", "run")

    def __init__(self, rows: int, cols: int) -> None:
        self.cols = cols
        self._blank = Row(" " * cols, even(0, cols), False, True)
        #: Row `y` is at `first + y`, so that a long pad scrolls without moving the rest.
        self.rows = [self._blank] * rows
        self.first = 0
        #: See `Buffer.claim`.
        self.claimed = True
        #: Words that are not in their row yet. `settle` comes before any use of `rows`.
        self.run: Run | None = None
        #: Called after every change, through whichever window it was made. The list is replaced, never changed.
        self.observers: list[Callable[[], None]] = []

    def open_run(self, run: Run) -> None:
        self.run = run

    def settle(self) -> None:
        run = self.run
        if run is not None:
            self.run = None
            run.store()

    def observe(self, observer: Callable[[], None]) -> None:
        self.settle()
        self.observers = [*self.observers, observer]

    def forget(self, observer: Callable[[], None]) -> None:
        self.observers = [other for other in self.observers if other != observer]

    def writable(self, y: int) -> Row:
        if self.run is not None:
            self.settle()
        row = self.rows[self.first + y]
        if row.shared:
            row = self.rows[self.first + y] = row.copy()
        return row

    def replace(self, y: int, cells: Cells, attrs: list[int]) -> None:
        """`attrs` is kept, so it must never change."""
        self.settle()
        self.rows[self.first + y] = Row(cells, attrs, has_lines(attrs), False)

    def _blank_rows(self, count: int, blank: str, attr: Attr) -> list[Row]:
        row = self._blank
        if row.cells[0] != blank or row.attrs[0] != attr or len(row.attrs) != self.cols:
            row = self._blank = Row(repeated(blank, self.cols), even(attr, self.cols), attr & A_ALTCHARSET != 0, True)
        return [row] * count

    def blank(self, top: int, bottom: int, blank: str, attr: Attr) -> None:
        self.settle()
        self.rows[self.first + top : self.first + bottom] = self._blank_rows(bottom - top, blank, attr)

    def scroll(self, top: int, bottom: int, count: int, blank: str, attr: Attr) -> None:
        """Move the rows from `top` up to `bottom` upward, or downward if `count` is negative."""
        self.settle()
        rows, uncovered = self.rows, self._blank_rows(abs(count), blank, attr)
        first, top, bottom = self.first, self.first + top, self.first + bottom
        if count < 0:
            del rows[bottom + count : bottom]
            rows[top:top] = uncovered
            return
        # The rows above the region move down over those that leave it, and the start moves with them.
        rows[bottom:bottom] = uncovered
        rows[first : top + count] = uncovered + rows[first:top]
        self.first += count
        if self.first > len(rows) // 2:
            self._compact()

    def _compact(self) -> None:
        del self.rows[: self.first]
        self.first = 0

    def resize(self, rows: int, cols: int, blank: str, attr: Attr) -> None:
        self.settle()
        self._compact()
        del self.rows[rows:]
        if cols != self.cols:
            self.cols = cols
            resized = {row: row.resized(cols, blank, attr) for row in set(self.rows)}
            self.rows = [resized[row] for row in self.rows]
        self.rows += self._blank_rows(rows - len(self.rows), blank, attr)
