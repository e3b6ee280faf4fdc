"""The wanted screen: what the windows have staged for the next frame."""

from collections.abc import Sequence
from typing import Protocol, final
from weakref import WeakSet

from .clustered import Cells, frozen, spliced
from .clusters import RIGHT_HALF
from .even import even
from .grid import LARGEST_SCREEN, check_size
from .marks import Spans, widen
from .native import Attr
from .palette import Palette
from .row import with_attrs


class Follower(Protocol):
    def follow_screen(self, old_rows: int, old_cols: int) -> None: ...


def _resized(row: Cells, cols: int) -> Cells:
    size = len(row)
    cut = " " if cols < size and row[cols] == RIGHT_HALF else ""
    return spliced(row, min(cols, size) - len(cut), size, cut, " " * (cols - size), "")


@final
class Screen:
    """Rows here are replaced and never changed in place, so the renderer can keep them without a copy."""

    def __init__(self, rows: int, cols: int, palette: Palette, encoding: str = "utf-8") -> None:
        check_size(rows, cols, LARGEST_SCREEN, "terminal")
        self.rows = rows
        self.cols = cols
        self.palette = palette
        self.encoding = encoding
        self.tabsize = 8
        self.text: list[Cells] = [" " * cols] * rows
        self.attrs: list[list[Attr]] = [even(0, cols)] * rows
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
        """`attrs` may grow into the screen's new row."""
        end = x + len(attrs)
        self.stage_within(y, x, end, cells, with_attrs(self.attrs[y], x, attrs))

    def agrees_around(self, y: int, start: int, end: int, attrs: list[Attr]) -> bool:
        """Whether a row of attributes is the screen's outside a span. Around a short one, that may be missed."""
        old = self.attrs[y]
        return old is attrs or (
            2 * (end - start) > self.cols and old[end:] == attrs[end:] and old[:start] == attrs[:start]
        )

    def stage_within(self, y: int, start: int, end: int, cells: Sequence[str], attrs: list[Attr]) -> None:
        """Some cells, and all the row's attributes. What is left of a wide character at either end is blanked."""
        old = self.text[y]
        shape = old if isinstance(old, str) else old.shape
        left = " " if shape[start] == RIGHT_HALF else ""
        right = " " if end < self.cols and shape[end] == RIGHT_HALF else ""
        if left or right:
            start, end = start - len(left), end + len(right)
        if isinstance(old, str) and isinstance(cells, str):
            self.text[y] = f"{old[:start]}{left}{cells}{right}{old[end:]}"
        else:
            self.text[y] = spliced(old, start, end, left, frozen(cells), right)
        self.attrs[y] = attrs
        widen(self.changed, y, start, end)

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
        self.attrs = attrs + [even(0, cols)] * (rows - old_rows)
        self.changed, self.corrupted, self.needs_clear = {}, {}, True
        if self.cursor:
            self.place_cursor(self.cursor[0], self.cursor[1])
        for window in list(self._windows):
            window.follow_screen(old_rows, old_cols)


def clamp_size(rows: int, cols: int) -> tuple[int, int]:
    """The nearest size that a screen can have."""
    cols = max(1, min(cols, LARGEST_SCREEN // max(1, min(rows, 1000))))
    return max(1, min(rows, LARGEST_SCREEN // cols)), cols
