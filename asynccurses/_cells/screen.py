"""The wanted screen: what the windows have staged for the next frame."""

from __future__ import annotations

from typing import TYPE_CHECKING
from weakref import WeakSet

from .grid import LARGEST_SCREEN, Grid, Spans, check_size, widen
from .palette import Palette

if TYPE_CHECKING:
    from .region import Region


class Screen:
    """Rows here are replaced and never changed in place, so the renderer can keep them without a copy."""

    def __init__(self, rows: int, cols: int, palette: Palette, encoding: str = "utf-8") -> None:
        check_size(rows, cols, LARGEST_SCREEN, "terminal")
        self.rows, self.cols = rows, cols
        self.palette = palette
        self.encoding = encoding
        self.tabsize = 8
        self.grid = Grid(rows, cols)
        self.windows: WeakSet[Region] = WeakSet()
        self.changed: Spans = {}
        #: What the terminal may be showing wrongly, whatever the renderer believes.
        self.corrupted: Spans = {}
        self.needs_clear = True
        #: None: wherever drawing leaves it.
        self.cursor: tuple[int, int] | None = (0, 0)

    def stage(self, y: int, x: int, cells: list[str], attrs: list[int]) -> None:
        """The lists become the screen's own."""
        grid = self.grid
        if len(cells) == self.cols:
            grid.text[y], grid.attrs[y] = cells, attrs
            self.changed[y] = [0, self.cols]
        else:
            grid.text[y], grid.attrs[y] = grid.text[y][:], grid.attrs[y][:]
            start, end = grid.put(y, x, cells, attrs)
            widen(self.changed, y, start, end)

    def resize(self, rows: int, cols: int) -> None:
        """Windows as tall or as wide as the screen stay so, and none is left larger than it."""
        old_rows, old_cols = self.rows, self.cols
        self.rows, self.cols = rows, cols
        self.grid.resize(rows, cols, " ", 0)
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
