"""Where a window is: its place on the screen and in the cells that it shares, its cursor, its changes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from operator import add
from typing import Any, Self, overload

from .._errors import error
from .clusters import RIGHT_HALF
from .grid import LARGEST_WINDOW, Grid, Spans, check_size, widen
from .screen import Screen

# What last happened to the cursor. STUCK: text reached the last cell and there was nowhere to wrap to.
SETTLED, MOVED, WRAPPED, STUCK = range(4)


class Region:
    # What every call reads is in slots, which are quicker than a dictionary of this size.
    __slots__ = (
        "__dict__",
        "__weakref__",
        "_blank",
        "_cols",
        "_grid",
        "_left",
        "_rows",
        "_state",
        "_top",
        "_touched",
        "_x",
        "_y",
    )

    def __init__(
        self, screen: Screen, rows: int, cols: int, y: int, x: int, *, pad: bool, parent: Self | None = None
    ) -> None:
        """`y` and `x` count from the corner of the parent if there is one, else of the screen."""
        check_size(rows, cols, LARGEST_WINDOW, "pad" if pad else "window")
        if (y | x) < 0:
            raise error(f"a window cannot begin at row {y}, column {x}")
        self._screen = screen
        self._parent = parent
        self._is_pad = pad
        self._rows, self._cols = rows, cols
        if parent:
            parent._check_fits(rows, cols, y, x)
        self._grid: Grid = parent._grid if parent else Grid(rows, cols)
        self._offset = (y, x) if parent else (-1, -1)
        self._top: int = parent._top + y if parent else 0
        self._left: int = parent._left + x if parent else 0
        self._begin: tuple[int, int] = (parent._begin[0] + y, parent._begin[1] + x) if parent else (y, x)
        self._y = self._x = 0
        self._state = SETTLED
        self._scroll_top, self._scroll_bottom = 0, rows - 1
        self._blank: str = parent._blank if parent else " "
        self._blank_attr: int = parent._blank_attr if parent else 0
        self._touched: Spans = {row: [0, cols] for row in range(rows)}
        self._clears = (rows, cols, *self._begin) == (screen.rows, screen.cols, 0, 0) and not pad
        self._leaves_cursor = False
        self._pad_area: tuple[int, ...] = ()  # of a pad's last refresh
        #: How this window's calls encode and decode `bytes`.
        self.encoding: str = parent.encoding if parent else screen.encoding
        screen.windows.add(self)

    def __repr__(self) -> str:
        return f"<{'pad' if self._is_pad else 'window'} of {self._rows}x{self._cols} at {self._begin}>"

    def _spawn(self, rows: int, cols: int, y: int, x: int) -> Self:
        return type(self)(self._screen, rows, cols, y, x, pad=self._is_pad, parent=self)

    # Geometry

    def getyx(self) -> tuple[int, int]:
        """The cursor."""
        return self._y, self._x

    def getbegyx(self) -> tuple[int, int]:
        """The upper left corner, on the screen."""
        return self._begin

    def getmaxyx(self) -> tuple[int, int]:
        """The number of rows and columns."""
        return self._rows, self._cols

    def getparyx(self) -> tuple[int, int]:
        """The upper left corner within the parent; (-1, -1) if there is none."""
        return self._offset

    def enclose(self, y: int, x: int, /) -> bool:
        """Whether a place on the screen lies in the window."""
        return 0 <= y - self._begin[0] < self._rows and 0 <= x - self._begin[1] < self._cols

    def move(self, y: int, x: int, /) -> None:
        """Move the cursor."""
        self._move(y, x)
        self._notify()

    def _move(self, y: Any, x: Any) -> None:
        try:
            inside = (y | x) >= 0 and y < self._rows and x < self._cols
        except TypeError:
            raise TypeError(f"a position is a row and a column, both ints, not {y!r} and {x!r}") from None
        if not inside:
            raise self._outside(y, x)
        self._y = y
        self._x = x
        self._state = MOVED

    def _outside(self, y: int, x: int) -> error:
        if not 0 <= y < self._rows:
            return error(f"row {y} is outside a window of {self._rows} rows")
        return error(f"column {x} is outside a window of {self._cols} columns")

    def _at(self, args: tuple[Any, ...], fewest: int, most: int) -> tuple[Any, ...]:
        """Take ``[y, x,]`` off the front of a call's arguments, move there, and pad the rest with None."""
        if not fewest <= len(args) <= most + 2 or most < len(args) < fewest + 2:
            counts = f"{fewest} or {most}" if most > fewest else most
            raise TypeError(f"expected {counts} arguments, perhaps after y and x, but got {len(args)}")
        if len(args) > most:
            self._move(args[0], args[1])
            args = args[2:]
        return args + (None,) * (most - len(args))

    def _check_fits(self, rows: int, cols: int, y: int, x: int) -> None:
        if (y | x | rows | cols) < 0 or y + rows > self._rows or x + cols > self._cols:
            raise error(
                f"an area of {rows}x{cols} at row {y}, column {x} does not fit in a window of {self._rows}x{self._cols}"
            )

    @overload
    def derwin(self, begin_y: int, begin_x: int, /) -> Self: ...
    @overload
    def derwin(self, nlines: int, ncols: int, begin_y: int, begin_x: int, /) -> Self: ...
    def derwin(self, *args: int) -> Self:
        """A window on the same cells, placed from this one's corner. A size of 0 reaches the edge."""
        rows, cols, y, x = _size_and_place(args)
        return self._spawn(rows or self._rows - y, cols or self._cols - x, y, x)

    @overload
    def subwin(self, begin_y: int, begin_x: int, /) -> Self: ...
    @overload
    def subwin(self, nlines: int, ncols: int, begin_y: int, begin_x: int, /) -> Self: ...
    def subwin(self, *args: int) -> Self:
        """Like `derwin`, but placed from the screen's corner (in a pad, from the pad's)."""
        rows, cols, y, x = _size_and_place(args)
        top, left = (0, 0) if self._is_pad else self._begin
        return self.derwin(rows, cols, y - top, x - left)

    subpad = subwin

    def mvwin(self, y: int, x: int, /) -> None:
        """Move the window on the screen."""
        if self._is_pad:
            raise error("a pad has no place on the screen to move; give one to refresh")
        if (y | x) < 0 or y + self._rows > self._screen.rows or x + self._cols > self._screen.cols:
            raise error(f"at row {y}, column {x}, a window of {self._rows}x{self._cols} would leave the screen")
        self._begin = y, x
        self.touchwin()

    def mvderwin(self, y: int, x: int, /) -> None:
        """Show another part of the parent's cells, at the same place on the screen."""
        if not self._parent:
            raise error("this window has no parent to move in")
        self._parent._check_fits(self._rows, self._cols, y, x)
        self.syncup()
        self._offset = y, x
        self._top, self._left = self._parent._top + y, self._parent._left + x
        self._notify()

    def resize(self, nlines: int, ncols: int, /) -> None:
        """Change the size. New cells hold the background; subwindows are trimmed to fit."""
        check_size(nlines, ncols, LARGEST_WINDOW, "window")
        if (nlines, ncols) == (self._rows, self._cols):
            return
        if self._parent:
            self._parent._check_fits(nlines, ncols, *self._offset)
        else:
            self._grid.resize(nlines, ncols, self._blank, self._blank_attr)
        self._set_size(nlines, ncols)
        self._notify()

    def _set_size(self, rows: int, cols: int) -> None:
        old_rows, old_cols = self._rows, self._cols
        self._rows, self._cols = rows, cols
        self._touched = {y: span for y, span in self._touched.items() if y < rows}
        for y in range(0 if cols != old_cols else old_rows, rows):
            widen(self._touched, y, old_cols if y < old_rows and cols > old_cols else 0, cols)
        self._y, self._x = min(self._y, rows - 1), min(self._x, cols - 1)
        self._state = min(self._state, WRAPPED)
        self._scroll_top = min(self._scroll_top, rows - 1)
        if self._scroll_bottom >= rows or self._scroll_bottom == old_rows - 1:
            self._scroll_bottom = rows - 1
        for child in [window for window in self._screen.windows if window._parent is self]:
            y, x = min(child._offset[0], rows - 1), min(child._offset[1], cols - 1)
            (top, left), (old_y, old_x) = child._begin, child._offset
            child._offset, child._begin = (y, x), (max(top + y - old_y, 0), max(left + x - old_x, 0))
            child._top, child._left = self._top + y, self._left + x
            child._set_size(min(child._rows, rows - y), min(child._cols, cols - x))

    def _ancestors(self) -> Iterator[Region]:
        window = self._parent
        while window:
            yield window
            window = window._parent

    # Cells, in the window's own coordinates

    def _put(self, y: int, x: int, cells: Sequence[str], attrs: list[int]) -> None:
        """Store cells, blanking what is left of a wide character at either end."""
        grid, left, end = self._grid, self._left, x + len(attrs)
        row, start, stop = grid.text[y + self._top], x + left, end + left
        cuts_left, cuts_right = row[start] == RIGHT_HALF, stop < grid.cols and row[stop] == RIGHT_HALF
        if type(row) is str and type(cells) is str and not (cuts_left or cuts_right):
            grid.text[y + self._top] = row[:start] + cells + row[stop:]
        else:
            if not isinstance(row, list):
                row = grid.text[y + self._top] = list(row)
            if cuts_left:
                row[start - 1] = " "
                x -= 1
            if cuts_right:
                row[stop] = " "
                end += 1
            row[start:stop] = cells
        grid.attrs[y + self._top][start:stop] = attrs
        widen(self._touched, y, x, end)

    def _cells(self, y: int, start: int, end: int) -> list[str]:
        return self._grid.cells(y + self._top, start + self._left, end + self._left)

    def _attrs(self, y: int, start: int, end: int) -> list[int]:
        return self._grid.attrs[y + self._top][start + self._left : end + self._left]

    def _whole_characters(self, y: int, start: int, end: int) -> tuple[int, int]:
        """The columns, kept inside the window and grown so that they cut no wide character."""
        row, left = self._grid.text[y + self._top], self._left
        if start <= 0:
            start = 0
        elif start < self._cols and row[left + start] == RIGHT_HALF:
            start -= 1
        if end >= self._cols:
            end = self._cols
        elif end > 0 and row[left + end] == RIGHT_HALF:
            end += 1
        return start, end

    def _uncut(self, y: int, start: int, end: int) -> tuple[int, int]:
        """Like `_whole_characters`, but without any half that belongs to a character outside the window."""
        start, end = self._whole_characters(y, start, end)
        row, left = self._grid.text[y + self._top], self._left
        if start < end and left + end < self._grid.cols and row[left + end] == RIGHT_HALF:
            end -= 1
        return start + (start < end and row[left + start] == RIGHT_HALF), end

    def _notify(self) -> None:
        if self._grid.observers:
            for observer in self._grid.observers[:]:
                observer(self)

    def _observe(self, observer: Callable[[object], None], flag: bool) -> None:
        if observer in self._grid.observers:
            self._grid.observers.remove(observer)
        if flag:
            self._grid.observers.append(observer)

    # What the next refresh copies

    def touchline(self, start: int, count: int, changed: bool = True, /) -> None:
        """Mark `count` rows as changed, or as unchanged."""
        if not 0 <= start < self._rows:
            raise self._outside(start, 0)
        if count < 0:
            raise error(f"cannot touch {count} rows")
        for y in range(start, min(start + count, self._rows)):
            if changed:
                self._touched[y] = [0, self._cols]
            else:
                self._touched.pop(y, None)

    def touchwin(self) -> None:
        """Mark every row as changed."""
        self.touchline(0, self._rows)

    def untouchwin(self) -> None:
        """Mark every row as unchanged."""
        self._touched = {}

    def is_linetouched(self, line: int, /) -> bool:
        """Whether a row has changed since the last refresh."""
        if not 0 <= line < self._rows:
            raise self._outside(line, 0)
        return line in self._touched

    def is_wintouched(self) -> bool:
        """Whether any row has changed since the last refresh."""
        return bool(self._touched)

    def _touch_area(self, y: int, start: int, end: int) -> None:
        if 0 <= y < self._rows and start < self._cols and end > 0:
            widen(self._touched, y, start, end)

    def _copy_touches(self, source: Region) -> None:
        down, right = source._top - self._top, source._left - self._left
        for y, (start, end) in source._touched.items():
            self._touch_area(y + down, start + right, end + right)

    def syncup(self) -> None:
        """Mark this window's changes in its ancestors too."""
        for ancestor in self._ancestors():
            ancestor._copy_touches(self)

    def syncdown(self) -> None:
        """Mark the ancestors' changes in this window too."""
        for ancestor in self._ancestors():
            self._copy_touches(ancestor)

    def syncok(self, flag: bool, /) -> None:
        """Call `syncup` after every change."""
        self._observe(self._sync_own_change, flag)

    def _sync_own_change(self, writer: object) -> None:
        if writer is self:
            self.syncup()

    def cursyncup(self) -> None:
        """Move the ancestors' cursors to this window's cursor."""
        for ancestor in self._ancestors():
            y, x = self._top + self._y - ancestor._top, self._left + self._x - ancestor._left
            if 0 <= y < ancestor._rows and 0 <= x < ancestor._cols:
                ancestor.move(y, x)

    def redrawln(self, beg: int, num: int, /) -> None:
        """Say that these rows are damaged on the terminal, so the next refresh sends them whole."""
        self.touchline(max(beg, 0), num)
        top, left = self._begin
        for y in range(top + max(beg, 0), min(top + min(max(beg, 0) + num, self._rows), self._screen.rows)):
            if left < self._screen.cols:
                widen(self._screen.corrupted, y, left, min(left + self._cols, self._screen.cols))

    def redrawwin(self) -> None:
        """`redrawln` for the whole window."""
        self.redrawln(0, self._rows)

    def clearok(self, flag: bool, /) -> None:
        """Make the next refresh of this window clear the terminal and paint everything again."""
        self._clears = bool(flag)

    def leaveok(self, flag: bool, /) -> None:
        """Let a refresh leave the terminal's cursor wherever drawing ends."""
        self._leaves_cursor = bool(flag)

    @overload
    def noutrefresh(self) -> None: ...
    @overload
    def noutrefresh(
        self, pminrow: int, pmincol: int, sminrow: int, smincol: int, smaxrow: int, smaxcol: int, /
    ) -> None: ...
    def noutrefresh(self, *area: int) -> None:
        """Stage the window for the next `doupdate`. A pad takes its corner, then a rectangle of the screen."""
        self._stage(area)

    def _stage(self, area: tuple[int, ...]) -> None:
        if self._is_pad:
            cursor = self._stage_pad(area)
        elif area:
            raise TypeError("only a pad's refresh takes arguments")
        else:
            cursor = self._stage_changes()
        screen = self._screen
        screen.needs_clear |= self._clears
        self._clears = False
        if self._state == MOVED:
            self._state = SETTLED
        if self._leaves_cursor:
            screen.cursor = None
        elif cursor:
            screen.cursor = min(cursor[0], screen.rows - 1), min(cursor[1], screen.cols - 1)

    def _lies_in_place(self) -> bool:
        return self._parent is not None and self._begin == tuple(map(add, self._parent._begin, self._offset))

    def _stage_changes(self) -> tuple[int, int]:
        screen, grid = self._screen, self._grid
        top, left = self._begin
        room = min(self._cols, screen.cols - left)
        if self._parent:
            self.syncdown()
        for y, (start, end) in self._touched.items():
            row, offset = grid.text[y + self._top], self._left
            inside = 0 <= start < end <= room and row[start + offset] != RIGHT_HALF
            if inside and (end + offset == grid.cols or row[end + offset] != RIGHT_HALF):
                cells = row[start + offset : end + offset]
            else:
                # Where a subwindow lies over its own cells, the parent shows what its edges cut.
                start, end = (self._uncut if self._lies_in_place() else self._whole_characters)(y, start, end)
                end = min(end, room)
                cells = self._cells(y, start, end) if start < end else []
            if cells and y + top < screen.rows:
                screen.stage(y + top, left + start, cells, grid.attrs[y + self._top][start + offset : end + offset])
        self._touched = {}
        return top + self._y, left + self._x

    def _stage_pad(self, area: tuple[int, ...]) -> tuple[int, int] | None:
        if len(area) != 6:
            raise error("a pad's refresh takes six arguments: its corner, then a rectangle of the screen")
        screen = self._screen
        pad_y, pad_x, top, left = (max(value, 0) for value in area[:4])
        rows, cols = min(area[4] - top + 1, self._rows - pad_y), min(area[5] - left + 1, self._cols - pad_x)
        if rows < 1 or cols < 1:
            raise error(f"the rectangle {area} shows no cell of a pad of {self._rows}x{self._cols}")
        if top + rows > screen.rows or left + cols > screen.cols:
            raise error(f"the rectangle {area[2:]} leaves a screen of {screen.rows}x{screen.cols}")
        for y in range(pad_y, pad_y + rows):
            cells, attrs = self._cells(y, pad_x, pad_x + cols), self._attrs(y, pad_x, pad_x + cols)
            screen.stage(top + y - pad_y, left, cells, attrs)
            self._touched.pop(y, None)
        self._begin, self._pad_area = (top, left), area
        y, x = self._y - pad_y, self._x - pad_x
        return (top + y, left + x) if 0 <= y < rows and 0 <= x < cols else None


def _size_and_place(args: tuple[int, ...]) -> tuple[int, ...]:
    if len(args) not in (2, 4):
        raise TypeError(f"expected [nlines, ncols,] begin_y, begin_x, but got {len(args)} arguments")
    return args if len(args) == 4 else (0, 0, *args)
