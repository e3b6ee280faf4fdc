"""Where a window shows on the screen, and copying it there."""

from typing import final

from .._errors import error
from .area import Area
from .clustered import Clustered
from .clusters import RIGHT_HALF
from .cursor import Cursor
from .screen import Screen


@final
class Placement:
    __slots__ = ("_area", "_clears", "_cursor", "_screen", "leaves_cursor", "left", "pad_view", "top")

    def __init__(self, area: Area, cursor: Cursor, screen: Screen, top: int, left: int) -> None:
        self._area = area
        self._cursor = cursor
        self._screen = screen
        self._clears = False
        self.top = top
        self.left = left
        self.leaves_cursor = False
        #: The corner and rectangle that a pad was last staged with.
        self.pad_view: tuple[int, ...] = ()

    def move(self, top: int, left: int) -> None:
        self.top, self.left = top, left

    def clear_first(self, flag: bool) -> None:
        """Whether the next staging makes the terminal be cleared."""
        self._clears = flag

    @property
    def clears(self) -> bool:
        return self._clears

    def leave_cursor(self, flag: bool) -> None:
        self.leaves_cursor = flag

    def encloses(self, y: int, x: int) -> bool:
        return 0 <= y - self.top < self._area.rows and 0 <= x - self.left < self._area.cols

    def corrupt(self, first: int, count: int) -> None:
        """The terminal may be showing these rows wrongly."""
        for y in range(first, min(first + count, self._area.rows, self._screen.rows)):
            self._screen.corrupt(self.top + y, self.left, self.left + self._area.cols)

    def stage_changes(self, over_parent: bool) -> None:
        """`over_parent`: it lies over its own cells in a parent, which shows the characters that its edges cut."""
        area, screen, top, left = self._area, self._screen, self.top, self.left
        room, offset = min(area.cols, screen.cols - left), area.left
        is_whole_width = room == screen.cols == area.grid.cols
        for y, span in area.marks.changed().items():
            if y + top >= screen.rows:
                continue
            start, end, row = span[0], span[1], area.row(y)
            cells = row.cells
            if is_whole_width and start == 0 and end == room:
                screen.stage_row(y + top, cells, row.lend_attrs())
                continue
            first, last = start + offset, end + offset
            shape = cells.shape if type(cells) is Clustered else cells
            inside = 0 <= start < end <= room and shape[first] != RIGHT_HALF
            if inside and (last == len(shape) or shape[last] != RIGHT_HALF):
                if is_whole_width and screen.agrees_around(y + top, start, end, row.attrs):
                    screen.stage_within(y + top, start, end, cells[start:end], row.lend_attrs())
                else:
                    screen.stage(y + top, left + start, cells[first:last], row.attrs[first:last])
                continue
            start, end = area.uncut(y, start, end) if over_parent else area.whole_characters(y, start, end)
            end = min(end, room)
            if start < end:
                screen.stage(y + top, left + start, area.cells(y, start, end), area.attrs(y, start, end))
        area.marks.clear()
        self._finish(top + self._cursor.y, left + self._cursor.x, True)

    def stage_pad(self, view: tuple[int, ...]) -> None:
        """`view` is a corner in the pad, and a rectangle of the screen."""
        area, screen = self._area, self._screen
        pad_y, pad_x, top, left = [max(value, 0) for value in view[:4]]
        rows, cols = min(view[4] - top + 1, area.rows - pad_y), min(view[5] - left + 1, area.cols - pad_x)
        if rows < 1 or cols < 1:
            raise error(f"the rectangle {view} shows no cell of a pad of {area.rows}x{area.cols}")
        if top + rows > screen.rows or left + cols > screen.cols:
            raise error(f"the rectangle {view[2:]} leaves a screen of {screen.rows}x{screen.cols}")
        for y in range(pad_y, pad_y + rows):
            screen.stage(top + y - pad_y, left, area.cells(y, pad_x, pad_x + cols), area.attrs(y, pad_x, pad_x + cols))
        area.marks.set_rows(pad_y, pad_y + rows, False)
        self.top, self.left, self.pad_view = top, left, view
        y, x = self._cursor.y - pad_y, self._cursor.x - pad_x
        self._finish(top + y, left + x, 0 <= y < rows and 0 <= x < cols)

    def _finish(self, y: int, x: int, cursor_in_view: bool) -> None:
        if self._clears:
            self._clears = False
            self._screen.request_clear()
        self._cursor.settle()
        if self.leaves_cursor:
            self._screen.release_cursor()
        elif cursor_in_view:
            self._screen.place_cursor(y, x)
