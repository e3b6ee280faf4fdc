"""Blanking, shifting and copying runs of cells."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from .._errors import error
from .attributes import layered, own_part
from .clusters import RIGHT_HALF, start_of
from .grid import blank_cut_halves
from .region import SETTLED, STUCK, WRAPPED, Region


def blanks(window: Region, count: int) -> Sequence[str]:
    return window._blank * count if len(window._blank) == 1 else [window._blank] * count


def blank_rows(window: Region, top: int, bottom: int) -> None:
    """Fill the rows from `top` up to `bottom` with the background."""
    grid, cols = window._grid, window._cols
    cells, attrs = blanks(window, cols), [window._blank_attr] * cols
    if cols < grid.cols:
        for y in range(top, bottom):
            window._put(y, 0, cells, attrs)
        return
    text_rows, attr_rows, touched, offset = grid.text, grid.attrs, window._touched, window._top
    for y in range(top, bottom):
        text_rows[y + offset] = cells[:]
        attr_rows[y + offset] = attrs[:]
        touched[y] = [0, cols]


def blank_rest_of_row(window: Region) -> None:
    if count := window._cols - window._x:
        window._put(window._y, window._x, blanks(window, count), [window._blank_attr] * count)


def clear_to_end_of_line(window: Region) -> None:
    # As in ncurses: after text has wrapped into the last row, nothing is cleared until the cursor is moved.
    if window._state in (WRAPPED, STUCK):
        if window._y == window._rows - 1:
            return
        window._state = SETTLED
    blank_rest_of_row(window)


def scroll(window: Region, top: int, bottom: int, count: int) -> None:
    """Move the rows from `top` up to `bottom` upward by `count`, or downward if it is negative."""
    distance = min(abs(count), bottom - top)
    if not distance:
        return
    grid, cols = window._grid, window._cols
    if cols == grid.cols:
        first, last = top + window._top, bottom + window._top
        pivot = first + distance if count > 0 else last - distance
        grid.text[first:last] = grid.text[pivot:last] + grid.text[first:pivot]
        grid.attrs[first:last] = grid.attrs[pivot:last] + grid.attrs[first:pivot]
        if len(window._touched) < window._rows or not window._is_pad:  # a pad's refresh copies all it shows
            window.touchline(top, bottom - top)
    else:
        for y in range(top, bottom - distance) if count > 0 else range(bottom - 1, top + distance - 1, -1):
            window._put(y, 0, window._cells(y + count, 0, cols), window._attrs(y + count, 0, cols))
    blank_rows(window, *((bottom - distance, bottom) if count > 0 else (top, top + distance)))


def splice(window: Region, y: int, x: int, removed: int, cells: Sequence[str], attrs: list[int]) -> None:
    """Replace `removed` cells with others, and let the rest of the row move to suit."""
    room = window._cols - x
    if room < 1:
        return
    row = [*cells, *window._cells(y, x + removed, window._cols), *[window._blank] * removed, " "]
    row_attrs = attrs + window._attrs(y, x + removed, window._cols) + [window._blank_attr] * removed
    window._put(y, x, blank_cut_halves(row[:room], row[room]), row_attrs[:room])


def copy(source: Region, target: Region, area: tuple[int, ...], *, with_blanks: bool) -> None:
    """`area` is the source's corner and the target's rectangle; without it, where the windows overlap."""
    if not isinstance(target, Region):
        raise TypeError(f"expected a window, not {type(target).__name__}")
    if not area:
        top, left = map(max, source._begin, target._begin)
        bottom = min(window._begin[0] + window._rows for window in (source, target)) - 1
        right = min(window._begin[1] + window._cols for window in (source, target)) - 1
        if bottom < top or right < left:
            raise error("the windows do not overlap")
        (from_y, from_x), (to_y, to_x) = source._begin, target._begin
        area = (top - from_y, left - from_x, top - to_y, left - to_x, bottom - to_y, right - to_x)
    if len(area) != 6:
        raise TypeError(f"expected a window and either no or six numbers, but got {len(area)}")
    from_y, from_x, top, left, bottom, right = area
    rows, cols = bottom - top + 1, right - left + 1
    if rows < 1 or cols < 1:
        raise error(f"the rectangle {area[2:]} holds no cell")
    source._check_fits(rows, cols, from_y, from_x)
    target._check_fits(rows, cols, top, left)
    # Read everything first: the two may share cells.
    end = from_x + cols
    copied = [(source._cells(y, from_x, end), source._attrs(y, from_x, end)) for y in range(from_y, from_y + rows)]
    changed = False
    for y, (cells, attrs) in enumerate(copied, top):
        old = zip(target._cells(y, left, left + cols), target._attrs(y, left, left + cols), strict=True)
        wanted = [
            new != was and (with_blanks or new[0] != " ")
            for new, was in zip(zip(cells, attrs, strict=True), old, strict=True)
        ]
        x = 0
        for is_wanted, run in groupby(wanted):
            end = x + len(list(run))
            if is_wanted:
                changed = True
                start, stop = start_of(cells, x), end + (end < cols and cells[end] == RIGHT_HALF)
                merged = (
                    attrs[start:stop] if with_blanks else [layered(a, target._blank_attr) for a in attrs[start:stop]]
                )
                target._put(y, left + start, cells[start:stop], merged)
            x = end
    if changed:
        target.touchline(top, rows)
        target._notify()


def replace_background(window: Region, old_blank: str, old_attr: int) -> None:
    """Give every cell the window's new background in place of the old one."""
    new_attr = window._blank_attr
    changed: dict[int, int] = {}
    for y in range(window._rows):
        start, end = window._uncut(y, 0, window._cols)
        attrs = window._attrs(y, start, end)
        for attr in set(attrs) - changed.keys():
            changed[attr] = layered(new_attr, own_part(attr, old_attr))
        cells = [
            window._blank if cell == old_blank and attr == old_attr else cell
            for cell, attr in zip(window._cells(y, start, end), attrs, strict=True)
        ]
        if cells:
            window._put(y, start, cells, list(map(changed.__getitem__, attrs)))
