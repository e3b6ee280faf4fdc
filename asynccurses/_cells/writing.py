"""Text going into a window: wrapping, scrolling, control characters and clusters that arrive in pieces."""

from collections.abc import Sequence
from typing import final

from .._errors import error
from . import clusters
from .area import Area
from .brush import Brush
from .cursor import MOVED, SETTLED, STUCK, WRAPPED, Cursor
from .native import Attr
from .screen import Screen


@final
class Writer:
    """Writes at a cursor, and keeps the scrolling region that text flows within."""

    __slots__ = ("_area", "_brush", "_cursor", "_screen", "bottom", "scrolls", "top")

    def __init__(self, area: Area, cursor: Cursor, brush: Brush, screen: Screen) -> None:
        self._area = area
        self._cursor = cursor
        self._brush = brush
        self._screen = screen
        self.scrolls = False
        #: The first and last row of the scrolling region.
        self.top = 0
        self.bottom = area.rows - 1

    def allow_scrolling(self, flag: bool) -> None:
        self.scrolls = flag

    def set_region(self, top: int, bottom: int) -> None:
        if (top | bottom) < 0 or not top < bottom < self._area.rows:
            raise error(f"rows {top} to {bottom} are not a scrolling region of a window of {self._area.rows} rows")
        self.top, self.bottom = top, bottom

    def fit_region(self, old_rows: int, rows: int) -> None:
        self.top = min(self.top, rows - 1)
        if self.bottom >= rows or self.bottom == old_rows - 1:
            self.bottom = rows - 1

    def scroll(self, count: int) -> None:
        if not self.scrolls:
            raise error("this window does not scroll; call scrollok(True) first")
        self._area.scroll(self.top, self.bottom + 1, count, self._brush.blank, self._brush.blank_attr)

    def blank_rest_of_row(self) -> None:
        cursor, brush = self._cursor, self._brush
        self._area.fill(cursor.y, cursor.x, self._area.cols - cursor.x, brush.blank, brush.blank_attr)

    def clear_to_end_of_line(self) -> None:
        cursor = self._cursor
        # As in ncurses: after text has wrapped into the last row, nothing is cleared until the cursor is moved.
        if cursor.state >= WRAPPED:
            if cursor.y == self._area.rows - 1:
                return
            cursor.place(cursor.y, cursor.x, SETTLED)
        self.blank_rest_of_row()

    def write(self, text: str, attr: Attr, blank: str, inserting: bool) -> None:
        """Add or insert any text. Its spaces become `blank`."""
        if text.isprintable():
            if text:
                self._place(self._cells(text, blank, inserting), attr, inserting)
            return
        stuck = False
        for index, piece in enumerate(clusters.controls().split(text)):
            if not piece:
                continue
            if stuck:
                raise self._no_room()
            if index % 2:
                self._control(piece, attr, blank, inserting)
            else:
                self._place(self._cells(piece, blank, inserting), attr, inserting)
            stuck = self._cursor.state == STUCK and not inserting

    def _cells(self, text: str, blank: str, inserting: bool) -> Sequence[str]:
        """Of text without controls, once what continues the cell before it has been added to that."""
        cells: Sequence[str] = text
        if not text.isascii():
            cells = clusters.cells_of(text if text[0].isascii() else self._join(text, inserting))
        return cells if blank == " " else [blank if cell == " " else cell for cell in cells]

    def _no_room(self) -> error:
        return error(f"text ran past the end of row {self._cursor.y}, and the window cannot scroll (see scrollok)")

    def _next_row(self, state: int) -> bool:
        """Go down a row, scrolling if need be. False where that is not allowed."""
        y = self._cursor.y
        if y == self.bottom:
            if not self.scrolls:
                return False
            self.scroll(1)
        elif y < self._area.rows - 1:
            y += 1
        self._cursor.place(y, 0, state)
        return True

    def feed_line(self) -> None:
        """Go to the start of the next row, and erase nothing."""
        if not self._next_row(MOVED):
            raise self._no_room()

    def _wrap(self) -> bool:
        wrapped = self._next_row(WRAPPED)
        if not wrapped:
            self._cursor.place(self._cursor.y, self._area.cols - 1, STUCK)
        return wrapped

    def _place(self, cells: Sequence[str], attr: Attr, inserting: bool) -> None:
        if inserting:
            cursor = self._cursor
            self._area.insert(cursor.y, cursor.x, cells, attr)
            cursor.advance(min(len(cells), self._area.cols - cursor.x))
        else:
            self._flow(cells, attr)

    def _flow(self, cells: Sequence[str], attr: Attr) -> None:
        """Write cells from the cursor on, a row at a time."""
        area, cursor = self._area, self._cursor
        start, count, was_full = 0, len(cells), cursor.state == STUCK
        while count - start >= (room := area.cols - cursor.x):
            end = start + room
            piece = cells[start:end]
            if end < count and cells[end] == clusters.RIGHT_HALF:
                if area.cols == 1:
                    raise error(f"{cells[start]!r} is two columns wide, and the window has one")
                end -= 1
                blank = self._brush.blank
                piece = piece[:-1] + blank if isinstance(piece, str) and len(blank) == 1 else [*piece[:-1], blank]
            area.put(cursor.y, cursor.x, piece, attr)
            if not self._wrap() and (end < count or was_full):
                raise self._no_room()
            start = end
            if start == count:
                return
        if count:
            area.put(cursor.y, cursor.x, cells[start:] if start else cells, attr)
            cursor.advance(count - start)

    def _previous_cell(self, inserting: bool) -> tuple[int, int, int] | None:
        """Row, column and width of the cell that a mark written now would follow."""
        cursor = self._cursor
        y, end = cursor.y, cursor.x
        if inserting and not 0 < end < self._area.cols:
            return None
        if cursor.state == STUCK and not inserting:
            end += 1
        elif end == 0:
            if cursor.state != WRAPPED:
                return None
            y, end = y - 1, self._area.cols
        if y < 0:
            return None
        start, end = self._area.whole_characters(y, end - 1, end)
        return y, start, end - start

    def _join(self, text: str, inserting: bool) -> str:
        """Add to the previous cell whatever of `text` continues it, and return the rest."""
        previous = self._previous_cell(inserting)
        if previous is None:
            return text
        area, cursor, brush = self._area, self._cursor, self._brush
        y, x, width = previous
        cell, attr = area.cells(y, x, x + width)[0], area.attrs(y, x, x + 1)[0]
        if clusters.never_join(cell, text):
            return text
        count = len(clusters.leading_marks(text))
        # What has a width of its own joins only text that it was written straight after.
        if count or cell != " " or cursor.state != MOVED:
            count = max(count, clusters.continuation(cell, text))
        if not count:
            return text
        cells = clusters.extended(cell, text[:count], width)
        if len(cells) == width:
            area.put(y, x, cells, attr)
        elif inserting:
            area.splice(y, x, width, cells, attr, brush.blank, brush.blank_attr)
            cursor.place(cursor.y, min(x + len(cells), area.cols), cursor.state)
        else:  # a selector changed the width
            area.fill(y, x, width, brush.blank, attr)
            cursor.place(y, x, MOVED)
            self._flow(cells, attr)
        return text[count:]

    def _control(self, character: str, attr: Attr, blank: str, inserting: bool) -> None:
        cursor = self._cursor
        if character == "\t":
            count = self._screen.tabsize - cursor.x % self._screen.tabsize
            if inserting or (cursor.y == self.bottom and not self.scrolls) or cursor.x + count < self._area.cols:
                self._place([blank] * count, attr, inserting)
            else:
                self.clear_to_end_of_line()
                self._wrap()
        elif character == "\n":
            self.clear_to_end_of_line()
            if not self._next_row(MOVED) and not inserting:
                raise self._no_room()
        elif character == "\r":
            cursor.place(cursor.y, 0, MOVED)
        elif character == "\b":
            cursor.place(cursor.y, max(cursor.x - 1, 0), MOVED if cursor.x else min(cursor.state, WRAPPED))
        else:
            self._place(clusters.visible(character), attr, inserting)
