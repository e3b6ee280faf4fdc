"""Storage for cells.

A row has a sequence of cells and a list of attributes. While every cell is one code point, written in runs,
the cells are one `str`, which is spliced, compared and sent at memory speed. Otherwise they are a list of
clusters. Code that reads need not care: both index, slice and join alike.
"""

from collections.abc import Callable, Sequence

from .._errors import error
from .clusters import RIGHT_HALF

LARGEST_SCREEN = 1_000_000
LARGEST_WINDOW = 50_000_000

#: The changed columns of each changed row, as [start, end).
Spans = dict[int, list[int]]


def check_size(rows: int, cols: int, limit: int, what: str) -> None:
    if not isinstance(rows, int) or not isinstance(cols, int):
        raise TypeError(f"a size is two ints, not {rows!r} and {cols!r}")
    if rows < 1 or cols < 1:
        raise error(f"a {what} of {rows} rows and {cols} columns has no cells")
    if rows * cols > limit:
        raise error(f"a {what} of {rows} rows and {cols} columns is past the limit of {limit:,} cells")


def widen(spans: Spans, y: int, start: int, end: int) -> None:
    span = spans.get(y)
    if span is None:
        spans[y] = [start, end]
    else:
        if start < span[0]:
            span[0] = start
        if end > span[1]:
            span[1] = end


def blank_cut_halves(cells: list[str], following: str) -> list[str]:
    """Mend a slice of a row, given the cell after it."""
    if cells and following == RIGHT_HALF:
        cells[-1] = " "
    if cells and cells[0] == RIGHT_HALF:
        cells[0] = " "
    return cells


class Grid:
    def __init__(self, rows: int, cols: int) -> None:
        self.cols = cols
        self.text: list[Sequence[str]] = [" " * cols] * rows
        self.attrs = [[0] * cols for _ in range(rows)]
        #: Called after every change, with the window that it was made through.
        self.observers: list[Callable[[object], None]] = []

    def cells(self, y: int, start: int, end: int) -> list[str]:
        """A copy of part of a row, in which a wide character cut by either end is a blank."""
        row = self.text[y]
        return blank_cut_halves(list(row[start:end]), row[end] if end < self.cols else " ")

    def resize(self, rows: int, cols: int, blank: str, attr: int) -> None:
        kept = min(cols, self.cols)
        added = range(rows - len(self.text))
        self.text[:] = [self.cells(y, 0, kept) + [blank] * (cols - kept) for y in range(min(rows, len(self.text)))]
        self.attrs[:] = [row[:kept] + [attr] * (cols - kept) for row in self.attrs[:rows]]
        self.text += [[blank] * cols for _ in added]
        self.attrs += [[attr] * cols for _ in added]
        self.cols = cols
