"""A window's rectangle of a grid."""

from collections.abc import Sequence
from typing import final

from .._errors import error
from .clusters import RIGHT_HALF
from .cursor import Cursor
from .grid import Grid
from .marks import Marks, widen
from .native import Attr
from .row import CUT_LEFT, Line, Row, blank_cut_halves, has_lines, repeated
from .run import Run


@final
class Area:
    """Cells in the window's own coordinates. Whatever is written through it is marked as changed."""

    __slots__ = ("cols", "grid", "left", "marks", "rows", "top")

    def __init__(self, grid: Grid, top: int, left: int, rows: int, cols: int) -> None:
        self.grid = grid
        self.top = top
        self.left = left
        self.rows = rows
        self.cols = cols
        self.marks = Marks(rows, cols)

    def move(self, top: int, left: int) -> None:
        self.top, self.left = top, left

    def resize(self, rows: int, cols: int) -> None:
        self.rows, self.cols = rows, cols
        self.marks.resize(rows, cols)

    def check_fits(self, rows: int, cols: int, y: int, x: int) -> None:
        if (y | x | rows | cols) < 0 or y + rows > self.rows or x + cols > self.cols:
            raise error(
                f"an area of {rows}x{cols} at row {y}, column {x} does not fit in a window of {self.rows}x{self.cols}"
            )

    def copy_marks(self, source: "Area") -> None:
        """Mark what is marked in another area of the same grid."""
        down, right = source.top - self.top, source.left - self.left
        for y, span in source.marks.changed().items():
            self.marks.touch(y + down, span[0] + right, span[1] + right)

    # Reading

    def row(self, y: int) -> Row:
        """The grid's row, whose columns count from the grid's edge."""
        grid = self.grid
        if grid.run is not None:
            grid.settle()
        return grid.rows[grid.first + self.top + y]

    def lines(self) -> list[Line]:
        """Only the rows that have changed since the last call are looked into."""
        grid, start, end = self.grid, self.left, self.left + self.cols
        grid.settle()
        rows = grid.rows[grid.first + self.top : grid.first + self.top + self.rows]
        if self.cols == grid.cols:
            return [row.line or row.freeze(start, end) for row in rows]
        return [row.freeze(start, end) for row in rows]

    def cells(self, y: int, start: int, end: int) -> Sequence[str]:
        """A copy, in which a wide character cut by either end is a blank."""
        return self.row(y).part(start + self.left, end + self.left)

    def attrs(self, y: int, start: int, end: int) -> list[Attr]:
        return self.row(y).attrs[start + self.left : end + self.left]

    def whole_characters(self, y: int, start: int, end: int) -> tuple[int, int]:
        """The columns, kept inside the window and grown so that they cut no wide character."""
        cells, left = self.row(y).cells, self.left
        if start <= 0:
            start = 0
        elif start < self.cols and cells[left + start] == RIGHT_HALF:
            start -= 1
        if end >= self.cols:
            end = self.cols
        elif end > 0 and cells[left + end] == RIGHT_HALF:
            end += 1
        return start, end

    def uncut(self, y: int, start: int, end: int) -> tuple[int, int]:
        """Like `whole_characters`, but without any half that belongs to a character outside the window."""
        start, end = self.whole_characters(y, start, end)
        cells, left = self.row(y).cells, self.left
        if start < end and left + end < len(cells) and cells[left + end] == RIGHT_HALF:
            end -= 1
        if start < end and cells[left + start] == RIGHT_HALF:
            start += 1
        return start, end

    def cut_at(self, y: int, x: int) -> str:
        """The wide character that lies across the left side of a column, if one does."""
        cells, column = self.row(y).cells, self.left + x
        return cells[column - 1] if column < len(cells) and cells[column] == RIGHT_HALF else ""

    # Writing

    def put(self, y: int, x: int, cells: Sequence[str], attr: Attr) -> None:
        """Store cells of one look, blanking what is left of a wide character at either end."""
        grid, end = self.grid, x + len(cells)
        row = grid.rows[grid.first + self.top + y]
        if row.shared or grid.run is not None:
            row = grid.writable(self.top + y)
        cuts = row.put(x + self.left, end + self.left, cells)
        row.restyle(x + self.left, end + self.left, attr)
        if cuts:
            x, end = x - (cuts & CUT_LEFT), end + (cuts >> 1)
        widen(self.marks.spans, y, x, end)

    def open_run(self, cursor: Cursor, word: str, attr: Attr) -> None:
        """`put` at the cursor, for a plain word that more are likely to follow."""
        y, spans = cursor.y, self.marks.spans
        row = self.grid.writable(self.top + y)
        widen(spans, y, cursor.x, cursor.x + len(word))
        self.grid.open_run(Run(cursor, row, self.left, spans[y], word, attr))

    def paste(self, y: int, x: int, cells: Sequence[str], attrs: list[Attr]) -> None:
        """`put`, with an attribute for each cell. The row may keep that list."""
        row, end = self.grid.writable(y + self.top), x + len(attrs)
        cuts = row.put(x + self.left, end + self.left, cells)
        row.put_attrs(x + self.left, attrs, has_lines(attrs))
        widen(self.marks.spans, y, x - (cuts & CUT_LEFT), end + (cuts >> 1))

    def fill(self, y: int, x: int, count: int, cell: str, attr: Attr) -> None:
        if count > 0:
            self.put(y, x, repeated(cell, count), attr)

    def restyle(self, y: int, start: int, end: int, attr: Attr) -> None:
        start, end = self.uncut(y, start, end)
        self.grid.writable(y + self.top).restyle(start + self.left, end + self.left, attr)

    def blank_rows(self, top: int, bottom: int, blank: str, attr: Attr) -> None:
        if self.cols < self.grid.cols:
            for y in range(top, bottom):
                self.fill(y, 0, self.cols, blank, attr)
        else:
            self.grid.blank(top + self.top, bottom + self.top, blank, attr)
            self.marks.set_rows(top, bottom, True)

    def scroll(self, top: int, bottom: int, count: int, blank: str, attr: Attr) -> None:
        """Move the rows from `top` up to `bottom` upward by `count`, or downward if it is negative."""
        count, cols = max(top - bottom, min(count, bottom - top)), self.cols
        if not count:
            return
        if cols == self.grid.cols:
            self.grid.scroll(top + self.top, bottom + self.top, count, blank, attr)
            self.marks.set_rows(top, bottom, True)
            return
        for y in range(top, bottom - count) if count > 0 else range(bottom - 1, top - count - 1, -1):
            self.paste(y, 0, self.cells(y + count, 0, cols), self.attrs(y + count, 0, cols))
        if count > 0:
            self.blank_rows(bottom - count, bottom, blank, attr)
        else:
            self.blank_rows(top, top - count, blank, attr)

    def insert(self, y: int, x: int, cells: Sequence[str], attr: Attr) -> None:
        """Push the rest of the row to the right. What passes the edge is lost."""
        self.splice(y, x, 0, cells, attr, " ", 0)

    def splice(
        self, y: int, x: int, removed: int, cells: Sequence[str], attr: Attr, blank: str, blank_attr: Attr
    ) -> None:
        """Replace `removed` cells with others, and let the rest of the row move to suit."""
        room = self.cols - x
        if room > 0:
            row = [*cells, *self.cells(y, x + removed, self.cols), *[blank] * removed, " "]
            attrs = [attr] * len(cells) + self.attrs(y, x + removed, self.cols) + [blank_attr] * removed
            self.paste(y, x, blank_cut_halves(row[:room], row[room]), attrs[:room])
