"""The wanted screen: what the windows have staged for the next frame."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING
from weakref import WeakSet

from .clusters import RIGHT_HALF
from .grid import LARGEST_SCREEN, Spans, blank_cut_halves, check_size, widen
from .palette import Palette

if TYPE_CHECKING:
    from .region import Region

Row = str | tuple[str, ...]


def _frozen(cells: Sequence[str]) -> Row:
    return text if len(text := "".join(cells)) == len(cells) else tuple(cells)


class Screen:
    """Rows here are replaced and never changed in place, so the renderer can keep them without a copy.

    A row of single code points is always a `str` and any other a tuple, so equal rows compare equal.
    """

    def __init__(self, rows: int, cols: int, palette: Palette, encoding: str = "utf-8") -> None:
        check_size(rows, cols, LARGEST_SCREEN, "terminal")
        self.rows, self.cols = rows, cols
        self.palette = palette
        self.encoding = encoding
        self.tabsize = 8
        self.text: list[Row] = [" " * cols] * rows
        self.attrs = [[0] * cols] * rows
        self.windows: WeakSet[Region] = WeakSet()
        self.changed: Spans = {}
        #: What the terminal may be showing wrongly, whatever the renderer believes.
        self.corrupted: Spans = {}
        self.needs_clear = True
        #: None: wherever drawing leaves it.
        self.cursor: tuple[int, int] | None = (0, 0)

    def stage(self, y: int, x: int, cells: Sequence[str], attrs: list[int]) -> None:
        """`attrs` grows into the screen's new row. What is left of a wide character at either end is blanked."""
        end, old, old_attrs = x + len(attrs), self.text[y], self.attrs[y]
        attrs += old_attrs[end:]
        if x:
            attrs[:0] = old_attrs[:x]
        self.attrs[y] = attrs
        cuts_left, cuts_right = old[x] == RIGHT_HALF, end < self.cols and old[end] == RIGHT_HALF
        if type(cells) is not str:
            cells = _frozen(cells)
        if type(old) is str and type(cells) is str and not (cuts_left or cuts_right):
            self.text[y] = old[:x] + cells + old[end:]
        else:
            x, end = x - cuts_left, end + cuts_right
            self.text[y] = _frozen([*old[:x], *" " * cuts_left, *cells, *" " * cuts_right, *old[end:]])
        widen(self.changed, y, x, end)

    def resize(self, rows: int, cols: int) -> None:
        """Windows as tall or as wide as the screen stay so, and none is left larger than it."""
        old_rows, old_cols = self.rows, self.cols
        self.rows, self.cols = rows, cols
        padding = max(cols - old_cols, 0)
        kept = [[*row, *" " * padding, " "] for row in self.text[:rows]]
        self.text = [_frozen(blank_cut_halves(row[:cols], row[cols])) for row in kept]
        self.attrs = [row[:cols] + [0] * padding for row in self.attrs[:rows]]
        self.text += [" " * cols] * (rows - old_rows)
        self.attrs += [[0] * cols] * (rows - old_rows)
        self.changed, self.corrupted, self.needs_clear = {}, {}, True
        if self.cursor:
            self.cursor = min(self.cursor[0], rows - 1), min(self.cursor[1], cols - 1)
        # All sizes are chosen first, because resizing a parent also trims its children.
        sizes = [
            (window, _refit(window._rows, old_rows, rows), _refit(window._cols, old_cols, cols))
            for window in sorted(self.windows, key=lambda window: len(list(window._ancestors())))
            if not window._is_pad
        ]
        for window, height, width in sizes:
            if parent := window._parent:
                top, left = window.getparyx()
                height, width = min(height, parent._rows - top), min(width, parent._cols - left)
            window.resize(height, width)


def _refit(size: int, old: int, new: int) -> int:
    return new if size == old else min(size, new)


def clamp_size(rows: int, cols: int) -> tuple[int, int]:
    """The nearest size that a screen can have."""
    cols = max(1, min(cols, LARGEST_SCREEN // max(1, min(rows, 1000))))
    return max(1, min(rows, LARGEST_SCREEN // cols)), cols
