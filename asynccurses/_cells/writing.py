"""Text going into a window: wrapping, scrolling, control characters and clusters that arrive in pieces."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from .._errors import error
from . import clusters, editing
from .region import MOVED, STUCK, WRAPPED

if TYPE_CHECKING:
    from .canvas import Canvas

# Adding and inserting differ only in how cells are placed.
_Place = Callable[["Canvas", Sequence[str], int], None]


def _no_room(window: Canvas) -> error:
    return error(f"text ran past the end of row {window._y}, and the window cannot scroll (see scrollok)")


def _next_row(window: Canvas) -> bool:
    """Go down a row, scrolling if need be. False where that is not allowed."""
    if window._y == window._scroll_bottom:
        if not window._scrolls:
            return False
        editing.scroll(window, window._scroll_top, window._scroll_bottom + 1, 1)
    elif window._y < window._rows - 1:
        window._y += 1
    window._x = 0
    return True


def _wrap(window: Canvas) -> bool:
    wrapped = _next_row(window)
    window._state = WRAPPED if wrapped else STUCK
    if not wrapped:
        window._x = window._cols - 1
    return wrapped


def flow(window: Canvas, cells: Sequence[str], attr: int) -> None:
    """Write cells from the cursor on, a row at a time."""
    start, count, was_full = 0, len(cells), window._state == STUCK
    while count - start >= (room := window._cols - window._x):
        end = start + room
        piece = cells[start:end]
        if end < count and cells[end] == clusters.RIGHT_HALF:
            if window._cols == 1:
                raise error(f"{cells[start]!r} is two columns wide, and the window has one")
            end -= 1
            piece = [*piece[:-1], window._blank]
        window._put(window._y, window._x, piece, [attr] * room)
        if not _wrap(window) and (end < count or was_full):
            raise _no_room(window)
        start = end
        if start == count:
            return
    if count:
        window._put(window._y, window._x, cells[start:] if start else cells, [attr] * (count - start))
        window._x += count - start


def _push(window: Canvas, cells: Sequence[str], attr: int) -> None:
    editing.splice(window, window._y, window._x, 0, cells, [attr] * len(cells))
    window._x = min(window._x + len(cells), window._cols)


def _previous_cell(window: Canvas, inserting: bool) -> tuple[int, int, int] | None:
    """Row, column and width of the cell that a mark written now would follow."""
    y, end = window._y, window._x
    if inserting and not 0 < end < window._cols:
        return None
    if window._state == STUCK and not inserting:
        end += 1
    elif end == 0:
        if window._state != WRAPPED:
            return None
        y, end = y - 1, window._cols
    if y < 0:
        return None
    start, end = window._whole_characters(y, end - 1, end)
    return y, start, end - start


def _join(window: Canvas, text: str, inserting: bool) -> str:
    """Add to the previous cell whatever of `text` continues it, and return the rest."""
    previous = _previous_cell(window, inserting)
    if previous is None:
        return text
    y, x, width = previous
    cell, attr = window._cells(y, x, x + width)[0], window._attrs(y, x, x + 1)[0]
    count = len(clusters.leading_marks(text))
    # What has a width of its own joins only text that it was written straight after.
    if count or cell != " " or window._state != MOVED:
        count = max(count, clusters.continuation(cell, text))
    if not count:
        return text
    cells = clusters.extended(cell, text[:count], width)
    if len(cells) == width:
        window._put(y, x, cells, [attr] * width)
    elif inserting:
        editing.splice(window, y, x, width, cells, [attr] * len(cells))
        window._x = min(x + len(cells), window._cols)
    else:  # a selector changed the width
        window._put(y, x, [window._blank] * width, [attr] * width)
        window._y, window._x, window._state = y, x, MOVED
        flow(window, cells, attr)
    return text[count:]


def _control(window: Canvas, character: str, attr: int, blank: str, place: _Place) -> None:
    if character == "\t":
        count = window._screen.tabsize - window._x % window._screen.tabsize
        at_bottom = window._y == window._scroll_bottom and not window._scrolls
        if place is _push or at_bottom or window._x + count < window._cols:
            place(window, [blank] * count, attr)
        else:
            editing.clear_to_end_of_line(window)
            _wrap(window)
    elif character == "\n":
        editing.clear_to_end_of_line(window)
        if _next_row(window):
            window._state = MOVED
        elif place is flow:
            raise _no_room(window)
    elif character == "\r":
        window._x, window._state = 0, MOVED
    elif character == "\b":
        window._state = MOVED if window._x else min(window._state, WRAPPED)
        window._x = max(window._x - 1, 0)
    else:
        place(window, clusters.visible(character), attr)


def write(window: Canvas, text: str, attr: int, blank: str, *, inserting: bool = False) -> None:
    """Add or insert any text. Its spaces become `blank`."""
    place = _push if inserting else flow
    stuck = False
    for index, piece in enumerate([text] if text.isprintable() else clusters.CONTROL.split(text)):
        if not piece:
            continue
        if stuck:
            raise _no_room(window)
        if index % 2:
            _control(window, piece, attr, blank, place)
        else:
            cells: Sequence[str] = piece
            if not piece.isascii():
                cells = clusters.cells_of(piece if piece[0].isascii() else _join(window, piece, inserting))
            place(window, cells if blank == " " else [blank if cell == " " else cell for cell in cells], attr)
        stuck = window._state == STUCK and not inserting
