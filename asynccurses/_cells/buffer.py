"""A window's cells, cursor and change marks."""

from __future__ import annotations

from collections.abc import Callable
from operator import index
from typing import Any, Final, TypeVar, final
from weakref import WeakSet

from .._errors import error
from . import clusters, editing
from . import constants as c
from .area import Area
from .attributes import normalised
from .brush import Brush
from .clusters import RIGHT_HALF
from .cursor import MOVED, Cursor, position
from .grid import LARGEST_WINDOW, Grid, check_size
from .native import Attr, mypyc_attr
from .placement import Placement
from .screen import Screen
from .writing import Writer

# One column wide, and never part of the cluster before: ASCII, boxes and blocks, and Braille.
_PLAIN: Final[dict[object, str]] = {
    **{chr(code): chr(code) for code in (*range(32, 127), *range(0x2500, 0x25A0), *range(0x2800, 0x2900))},
    **{code: chr(code) for code in range(32, 127)},
}
_LATIN_1: Final[dict[object, int]] = {chr(code): code for code in range(1, 256)}
_LONGEST_WORD: Final = 40
_T = TypeVar("_T")


@final
@mypyc_attr(weakrefs=True)
class Buffer:
    """Each part keeps its own state; the methods here are what takes several parts, or several buffers.

    Drawing happens at the cursor. It takes no lock: its caller holds the terminal's.
    """

    __slots__ = (
        "__weakref__",
        "_children",
        "_is_followed",
        "_on_change",
        "_syncs",
        "_text_end",
        "area",
        "brush",
        "cursor",
        "is_pad",
        "offset",
        "parent",
        "placement",
        "screen",
        "writer",
    )

    def __init__(
        self, screen: Screen, rows: Any, cols: Any, y: Any, x: Any, is_pad: bool = False, parent: Buffer | None = None
    ) -> None:
        """`y` and `x` count from the corner of the parent if there is one, else of the screen."""
        check_size(rows, cols, LARGEST_WINDOW, "pad" if is_pad else "window")
        rows, cols = index(rows), index(cols)
        y, x = position(y, x)
        if (y | x) < 0:
            raise error(f"a window cannot begin at row {y}, column {x}")
        self.screen: Screen = screen
        self.parent: Buffer | None = parent
        self.is_pad: bool = is_pad
        #: The corner within the parent.
        self.offset: tuple[int, int] = (y, x) if parent else (-1, -1)
        if parent:
            parent.area.check_fits(rows, cols, y, x)
            area = Area(parent.area.grid, parent.area.top + y, parent.area.left + x, rows, cols)
            brush = Brush(parent.brush.attr, parent.brush.blank, parent.brush.blank_attr)
            y, x = parent.placement.top + y, parent.placement.left + x
        else:
            area, brush = Area(Grid(rows, cols), 0, 0, rows, cols), Brush(0, " ", 0)
        self.area: Area = area
        self.brush: Brush = brush
        self.cursor: Cursor = Cursor(rows, cols)
        self.writer: Writer = Writer(area, self.cursor, brush, screen)
        self.placement: Placement = Placement(area, self.cursor, screen, y, x)
        self.placement.clear_first((rows, cols, y, x) == (screen.rows, screen.cols, 0, 0) and not is_pad)
        self._children: WeakSet[Buffer] | None = None  # few have any, and the set is slow to make
        self._text_end = 0
        self._syncs = False
        self._is_followed = False
        self._on_change: Callable[[Buffer], object] | None = None
        if parent:
            parent.adopt(self)
        elif not is_pad:
            screen.adopt(self)

    # Telling others of a change

    def sync_every_change(self, flag: bool) -> None:
        self._syncs = flag
        self._is_followed = flag or self._on_change is not None

    def after_every_change(self, function: Callable[[Buffer], object] | None) -> None:
        self._on_change = function
        self._is_followed = self._syncs or function is not None

    @property
    def syncs(self) -> bool:
        return self._syncs

    @property
    def calls_after_change(self) -> bool:
        return self._on_change is not None

    def changed(self) -> None:
        """Every call that draws or moves ends with this."""
        if self._syncs:
            self.sync_up()
        if self._on_change is not None:
            self._on_change(self)
        for observer in self.area.grid.observers:
            observer()

    # Showing it

    def needs_showing(self) -> bool:
        """Whether a key read must `stage` it first."""
        return not self.is_pad and (self.cursor.state == MOVED or self.area.marks.any())

    def stage(self) -> None:
        """Copy what has changed to the wanted screen. A pad has `placement.stage_pad`."""
        self.claim()
        parent, placement, over_parent = self.parent, self.placement, False
        if parent is not None:
            self.sync_down()
            y, x = self.offset
            over_parent = placement.top == parent.placement.top + y and placement.left == parent.placement.left + x
        placement.stage_changes(over_parent)

    def move_on_screen(self, y: int, x: int) -> None:
        rows, cols = self.area.rows, self.area.cols
        if self.is_pad:
            raise error("a pad has no place on the screen to move; give one to refresh")
        if (y | x) < 0 or y + rows > self.screen.rows or x + cols > self.screen.cols:
            raise error(f"at row {y}, column {x}, a window of {rows}x{cols} would leave the screen")
        self.placement.move(y, x)
        self.area.marks.touch_all()

    # Parents and children

    def adopt(self, child: Buffer) -> None:
        if self._children is None:
            self._children = WeakSet()
        self._children.add(child)

    def _ancestors(self) -> list[Buffer]:
        ancestors, parent = [], self.parent
        while parent is not None:
            ancestors.append(parent)
            parent = parent.parent
        return ancestors

    def sync_up(self) -> None:
        for ancestor in self._ancestors():
            ancestor.area.copy_marks(self.area)

    def sync_down(self) -> None:
        for ancestor in self._ancestors():
            self.area.copy_marks(ancestor.area)

    def sync_cursor_up(self) -> None:
        for ancestor in self._ancestors():
            y = self.area.top + self.cursor.y - ancestor.area.top
            x = self.area.left + self.cursor.x - ancestor.area.left
            if 0 <= y < ancestor.area.rows and 0 <= x < ancestor.area.cols:
                ancestor.move(y, x)

    def move_in_parent(self, y: int, x: int) -> None:
        if self.parent is None:
            raise error("this window has no parent to move in")
        self.parent.area.check_fits(self.area.rows, self.area.cols, y, x)
        self.sync_up()
        self.offset = y, x
        self.area.move(self.parent.area.top + y, self.parent.area.left + x)
        self.changed()

    # Size

    def resize(self, rows: Any, cols: Any) -> None:
        check_size(rows, cols, LARGEST_WINDOW, "window")
        rows, cols = index(rows), index(cols)
        if rows == self.area.rows and cols == self.area.cols:
            return
        self.claim()
        if self.parent is not None:
            self.parent.area.check_fits(rows, cols, self.offset[0], self.offset[1])
        else:
            self.area.grid.resize(rows, cols, self.brush.blank, self.brush.blank_attr)
        self._take_size(rows, cols)
        self.changed()

    def _take_size(self, rows: int, cols: int) -> None:
        self.writer.fit_region(self.area.rows, rows)
        self.area.resize(rows, cols)
        self.cursor.resize(rows, cols)
        for child in self._children or ():
            child.fit_in(self.area)

    def fit_in(self, outer: Area) -> None:
        """Move and shrink as far as it takes to stay inside a parent that was resized."""
        (old_y, old_x), placement = self.offset, self.placement
        y, x = self.offset = min(old_y, outer.rows - 1), min(old_x, outer.cols - 1)
        placement.move(max(placement.top + y - old_y, 0), max(placement.left + x - old_x, 0))
        self.area.move(outer.top + y, outer.left + x)
        self._take_size(min(self.area.rows, outer.rows - y), min(self.area.cols, outer.cols - x))

    def family(self) -> list[Buffer]:
        """It and its descendants, each after its parent."""
        return [self, *[member for child in self._children or () for member in child.family()]]

    def follow_screen(self, old_rows: int, old_cols: int) -> None:
        """Windows as tall or as wide as the screen was stay so, and none is left larger than it."""
        # All sizes are chosen first, because resizing a parent also trims its children.
        for member, rows, cols in [(member, member.area.rows, member.area.cols) for member in self.family()]:
            rows = self.screen.rows if rows == old_rows else min(rows, self.screen.rows)
            cols = self.screen.cols if cols == old_cols else min(cols, self.screen.cols)
            if member.parent is not None:
                outer = member.parent.area
                rows, cols = min(rows, outer.rows - member.offset[0]), min(cols, outer.cols - member.offset[1])
            member.resize(rows, cols)

    # Cells and words, with no lock. Programs draw and read whole frames so, and a lock would cost half as much again.
    #
    # Python changes threads only at a call or a loop. The `quick_` methods have neither after their last look at the
    # grid, which is why they work on the parts' fields, so nothing runs in the middle of them. Nor do they run in the
    # middle of anything else: all other work starts with `claim`, under the lock, and that shuts them off until a
    # `release` or the next run. Each does nothing if it cannot do all, and may raise LookupError or TypeError then.

    def claim(self) -> Buffer:
        grid = self.area.grid
        grid.claimed = True
        if grid.run is not None:
            grid.settle()
        return self

    def release(self) -> None:
        self.area.grid.claimed = False

    def quick_read(self, y: int, x: int) -> int:
        """Move the cursor, and give the chtype there, or else 0."""
        area = self.area
        grid = area.grid
        if grid.claimed:
            return 0
        row = grid.rows[grid.first + area.top + y]
        column = x + area.left
        attr: int = row.attrs[column]
        code = _LATIN_1[row.cells[column]]  # a call, in a row with clusters
        if grid.claimed or y < 0 or x < 0 or y >= area.rows or x >= area.cols:
            return 0
        if attr > 0x3FFFFFFF:  # the largest int that Python compares quickly
            return 0
        cursor = self.cursor
        cursor.y = y
        cursor.x = x
        cursor.state = MOVED
        return code | attr

    def quick_add(self, y: int, x: int, ch: object, attr: Attr, at_cursor: bool) -> bool:
        """Add a plain character at a place or at the cursor. Returns whether it did."""
        cell = _PLAIN[ch]
        area, cursor = self.area, self.cursor
        grid = area.grid
        if at_cursor:
            y, x = cursor.y, cursor.x
        span = area.marks.spans[y]  # so the row is inside
        row = grid.rows[grid.first + area.top + y]
        column, end = x + area.left, x + 1
        if grid.claimed or grid.observers or self._is_followed or not row.owns_attrs or x < 0 or end >= area.cols:
            return False
        cells: list[str] = row.cells  # type: ignore[assignment]  # a string gives a TypeError
        if cells[column] == RIGHT_HALF or cells[column + 1] == RIGHT_HALF:
            return False
        merged = self.brush.character_attrs[attr]
        cells[column] = cell if cell != " " or attr else self.brush.blank
        row.attrs[column] = merged
        cursor.y = y
        cursor.x = end
        if not at_cursor:
            cursor.state = MOVED
        if end > span[1]:
            span[1] = end
        elif x < span[0]:
            span[0] = x
        return True

    def quick_text(self, y: object, x: object, text: str, attr: Attr, at_cursor: bool) -> bool:
        """Add plain text straight after the text before it. Returns whether it did."""
        area = self.area
        if area.grid.run is None or type(text) is not str or not (at_cursor or type(x) is type(y) is int):
            return False
        merged = self.brush.text_attrs.get(attr)
        if merged is None or not text.isascii() or not text.isprintable():
            return False
        count, cursor = len(text), self.cursor
        run, start = area.grid.run, cursor.x
        if run is None or run.cursor is not cursor or start != run.end or cursor.y != run.y:
            return False
        if start + count >= area.cols or not (at_cursor or (x == start and y == run.y)):
            return False
        run.text += text
        run.attrs += [merged] * count
        run.end = cursor.x = start + count
        if not at_cursor:
            cursor.state = MOVED
        return True

    def prepare_quick_add(self) -> None:
        row = self.area.row(self.cursor.y)
        if not row.shared:
            row.split()

    def read(self, read: Callable[[Area, int, int, int], _T], y: Any, x: Any, n: Any, at_cursor: bool) -> _T:
        """Claim it, move unless `at_cursor`, and call one of `reading`'s functions. An `n` of None is all."""
        cursor = self.claim().cursor
        if not at_cursor:
            cursor.move(y, x)
        return read(self.area, cursor.y, cursor.x, -1 if n is None else int(n) if type(n) is float else index(n))

    # Drawing

    def move(self, y: Any, x: Any) -> None:
        self.cursor.move(y, x)
        self.changed()

    def add_text(self, text: str, attr: Attr, opens_run: bool = False) -> None:
        """`attr` takes the place of the brush's. With `opens_run`, `quick_text` may go on from a word."""
        area, cursor, brush = self.area, self.cursor, self.brush
        merged = brush.text_attrs.get(attr)
        if merged is None:
            merged = brush.for_text(attr)
        try:
            count = len(text)
            if 0 < count < area.cols - cursor.x and text.isascii() and text.isprintable() and brush.blank == " ":
                # More words are likely after one that starts a row or follows another, and not after a field.
                is_word = count <= _LONGEST_WORD and (cursor.x == 0 or cursor.x == self._text_end)
                if opens_run and is_word and not (area.grid.observers or self._is_followed or merged & c.A_ALTCHARSET):
                    area.open_run(cursor, text, merged)
                else:
                    area.put(cursor.y, cursor.x, text, merged)
                cursor.advance(count)
                self._text_end = cursor.x
            else:
                self.writer.write(text, merged, brush.blank, False)
        finally:
            if area.grid.observers or self._is_followed:
                self.changed()

    def add_character(self, text: str, attr: Attr) -> None:
        """`attr` adds to the brush's."""
        cursor, merged, blank = self.cursor, self.brush.for_character(attr), " " if attr else self.brush.blank
        try:
            if text in _PLAIN and cursor.x + 1 < self.area.cols:
                self.area.fill(cursor.y, cursor.x, 1, blank if text == " " else text, merged)
                cursor.advance(1)
            else:
                self.writer.write(text, merged, blank, False)
        finally:
            self.changed()

    def insert_text(self, text: str, attr: Attr) -> None:
        self._insert(text, self.brush.for_text(attr), self.brush.blank)

    def insert_character(self, text: str, attr: Attr) -> None:
        self._insert(text, self.brush.for_character(attr), " " if attr else self.brush.blank)

    def _insert(self, text: str, attr: Attr, blank: str) -> None:
        y, x = self.cursor.y, self.cursor.x
        try:
            self.writer.write(text, attr, blank, True)
        finally:
            self.cursor.place(y, x, self.cursor.state)
            self.changed()

    def stamp(self, y: int, x: int, text: str, attr: Attr) -> int:
        """Store text exactly, if it fits in the row, and return the column after it."""
        cells = clusters.cells_of(clusters.shown_safely(text))
        if cells and x + len(cells) <= self.area.cols:
            self.area.put(y, x, cells, normalised(attr))
        return x + len(cells)

    def delete_column(self) -> None:
        self.area.splice(self.cursor.y, self.cursor.x, 1, "", 0, self.brush.blank, self.brush.blank_attr)
        self.changed()

    def insert_rows(self, count: int) -> None:
        """A negative `count` deletes."""
        self.area.scroll(self.cursor.y, self.area.rows, -count, self.brush.blank, self.brush.blank_attr)
        self.changed()

    def scroll(self, count: int) -> None:
        self.writer.scroll(count)
        self.changed()

    def erase(self) -> None:
        self.area.blank_rows(0, self.area.rows, self.brush.blank, self.brush.blank_attr)
        self.move(0, 0)

    def erase_to_end_of_row(self) -> None:
        self.writer.clear_to_end_of_line()
        self.changed()

    def erase_to_bottom(self) -> None:
        self.writer.blank_rest_of_row()
        self.area.blank_rows(self.cursor.y + 1, self.area.rows, self.brush.blank, self.brush.blank_attr)
        self.changed()

    def line_across(self, text: str, attr: Attr, count: int) -> None:
        cell, attr = self.brush.line_cell(text, attr, c.ACS_HLINE)
        self.area.fill(self.cursor.y, self.cursor.x, min(count, self.area.cols - self.cursor.x), cell, attr)
        self.changed()

    def line_down(self, text: str, attr: Attr, count: int) -> None:
        cell, attr = self.brush.line_cell(text, attr, c.ACS_VLINE)
        for y in range(self.cursor.y, min(self.cursor.y + count, self.area.rows)):
            self.area.fill(y, self.cursor.x, 1, cell, attr)
        self.changed()

    def border(self, edges: list[tuple[str, int]]) -> None:
        editing.draw_border(self.area, self.brush, edges)
        self.changed()

    def restyle(self, count: int, attr: Attr) -> None:
        """Give `count` columns an attribute; with -1, the rest of the row."""
        y, x = self.cursor.y, self.cursor.x
        if count > 0 or count == -1:
            self.area.restyle(y, x, x + count if count > 0 else self.area.cols, normalised(attr))
        self.area.marks.set_rows(y, y + 1, True)
        self.changed()

    def replace_background(self, text: str, attr: Attr) -> None:
        brush = self.brush
        old_blank, old_attr = brush.blank, brush.blank_attr
        if text != old_blank or attr != old_attr:
            brush.set_background(text, attr)
            brush.set(brush.blank_attr)
            editing.replace_background(self.area, brush, old_blank, old_attr)
            self.changed()

    def overlap(self, target: Buffer) -> tuple[int, ...]:
        """Where two windows overlap on the screen, as `copy_to` takes it."""
        here, there = self.placement, target.placement
        top, left = max(here.top, there.top), max(here.left, there.left)
        bottom = min(here.top + self.area.rows, there.top + target.area.rows) - 1
        right = min(here.left + self.area.cols, there.left + target.area.cols) - 1
        if bottom < top or right < left:
            raise error("the windows do not overlap")
        corner = top - here.top, left - here.left
        return (*corner, top - there.top, left - there.left, bottom - there.top, right - there.left)

    def copy_to(self, target: Buffer, places: tuple[int, ...], with_blanks: bool) -> None:
        """`places` is a corner here and a rectangle there."""
        if editing.copy(self.area, target.area, places, None if with_blanks else target.brush.blank_attr):
            target.changed()
