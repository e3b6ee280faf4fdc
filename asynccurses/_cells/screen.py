"""The wanted screen: what the windows have staged for the next frame."""

from collections.abc import Sequence
from typing import Final, Protocol, TypeAlias, final
from weakref import WeakSet

from .clusters import RIGHT_HALF
from .grid import LARGEST_SCREEN, check_size
from .marks import Spans, widen
from .native import Attr
from .palette import Palette
from .row import blank_cut_halves, frozen

Row: TypeAlias = str | tuple[str, ...]
# Up to this many attributes are worth comparing, in the hope that their row can stay as it is.
_FEW: Final = 32


class Follower(Protocol):
    def follow_screen(self, old_rows: int, old_cols: int) -> None: ...


def _resized(row: Row, cols: int) -> Row:
    if cols < len(row) and row[cols] == RIGHT_HALF:
        return frozen(blank_cut_halves(list(row[:cols]), RIGHT_HALF))
    return row[:cols].ljust(cols) if isinstance(row, str) else frozen([*row[:cols], *" " * (cols - len(row))])


@final
class Screen:
    """Rows here are replaced and never changed in place, so the renderer can keep them without a copy.

    A row of single code points is always a `str` and any other a tuple, so equal rows compare equal.
    """

    def __init__(self, rows: int, cols: int, palette: Palette, encoding: str = "utf-8") -> None:
        check_size(rows, cols, LARGEST_SCREEN, "terminal")
        self.rows = rows
        self.cols = cols
        self.palette = palette
        self.encoding = encoding
        self.tabsize = 8
        self.text: list[Row] = [" " * cols] * rows
        self.attrs: list[list[Attr]] = [[0] * cols] * rows
        self.changed: Spans = {}
        #: What the terminal may be showing wrongly, whatever the renderer believes.
        self.corrupted: Spans = {}
        self.needs_clear = True
        #: None: wherever drawing leaves it.
        self.cursor: tuple[int, int] | None = (0, 0)
        self._windows: WeakSet[Follower] = WeakSet()

    def adopt(self, window: Follower) -> None:
        """Tell a window of each new size, for as long as it lives."""
        self._windows.add(window)

    def set_tabsize(self, size: int) -> None:
        self.tabsize = size

    def request_clear(self) -> None:
        """Have the next frame clear the terminal and paint everything."""
        self.needs_clear = True

    def corrupt(self, y: int, start: int, end: int) -> None:
        if y < self.rows and start < self.cols:
            widen(self.corrupted, y, start, min(end, self.cols))

    def place_cursor(self, y: int, x: int) -> None:
        self.cursor = (y if y < self.rows else self.rows - 1), (x if x < self.cols else self.cols - 1)

    def release_cursor(self) -> None:
        self.cursor = None

    def stage_row(self, y: int, cells: Sequence[str], attrs: list[Attr]) -> None:
        """`attrs` is kept, so it must never change."""
        self.text[y], self.attrs[y] = frozen(cells), attrs
        self.changed[y] = [0, self.cols]

    def stage(self, y: int, x: int, cells: Sequence[str], attrs: list[Attr]) -> None:
        """`attrs` may grow into the screen's new row. What is left of a wide character at either end is blanked."""
        end, old, old_attrs = x + len(attrs), self.text[y], self.attrs[y]
        if end - x > _FEW or old_attrs[x:end] != attrs:
            attrs += old_attrs[end:]
            if x:
                attrs[:0] = old_attrs[:x]
            self.attrs[y] = attrs
        left = " " if old[x] == RIGHT_HALF else ""
        right = " " if end < self.cols and old[end] == RIGHT_HALF else ""
        if left or right:
            x, end = x - len(left), end + len(right)
        if isinstance(old, str) and isinstance(cells := frozen(cells), str):
            self.text[y] = f"{old[:x]}{left}{cells}{right}{old[end:]}"
        else:
            self.text[y] = frozen([*old[:x], *left, *cells, *right, *old[end:]])
        widen(self.changed, y, x, end)

    def resize(self, rows: int, cols: int) -> None:
        """Take a new size, and fit the windows to it."""
        old_rows, old_cols = self.rows, self.cols
        self.rows, self.cols = rows, cols
        text, attrs = self.text[:rows], self.attrs[:rows]
        if cols != old_cols:
            text = [_resized(row, cols) for row in text]
            # Rows that were one object stay so.
            distinct, padding = {id(row): row for row in attrs}, [0] * (cols - old_cols)
            resized = {key: row + padding if padding else row[:cols] for key, row in distinct.items()}
            attrs = [resized[id(row)] for row in attrs]
        self.text = text + [" " * cols] * (rows - old_rows)
        self.attrs = attrs + [[0] * cols] * (rows - old_rows)
        self.changed, self.corrupted, self.needs_clear = {}, {}, True
        if self.cursor:
            self.place_cursor(self.cursor[0], self.cursor[1])
        for window in list(self._windows):
            window.follow_screen(old_rows, old_cols)


def clamp_size(rows: int, cols: int) -> tuple[int, int]:
    """The nearest size that a screen can have."""
    cols = max(1, min(cols, LARGEST_SCREEN // max(1, min(rows, 1000))))
    return max(1, min(rows, LARGEST_SCREEN // cols)), cols
