"""Changes to many rows at once: copying, a new background, a border."""

from itertools import groupby
from typing import Final

from .._errors import error
from . import constants as c
from .area import Area
from .attributes import layered, own_part
from .brush import Brush
from .clustered import Cells, frozen
from .clusters import RIGHT_HALF, start_of

_SIDES: Final = [c.ACS_VLINE, c.ACS_VLINE, c.ACS_HLINE, c.ACS_HLINE]
_CORNERS: Final = [c.ACS_ULCORNER, c.ACS_URCORNER, c.ACS_LLCORNER, c.ACS_LRCORNER]


def copy(source: Area, target: Area, places: tuple[int, ...], overlay_attr: int | None) -> bool:
    """`places` is the source's corner and the target's rectangle. Returns whether anything changed.

    With `overlay_attr`, blanks are left out and the rest gets that attribute too.
    """
    from_y, from_x, top, left, bottom, right = places
    rows, cols = bottom - top + 1, right - left + 1
    if rows < 1 or cols < 1:
        raise error(f"the rectangle {places[2:]} holds no cell")
    source.check_fits(rows, cols, from_y, from_x)
    target.check_fits(rows, cols, top, left)
    # Read everything first: the two may share cells.
    end = from_x + cols
    sources = range(from_y, from_y + rows)
    copied = [(frozen(source.cells(y, from_x, end)), source.attrs(y, from_x, end)) for y in sources]
    changed = False
    if overlay_attr is None:
        cuts = [(source.cut_at(y, from_x), source.cut_at(y, end)) for y in sources]
        for y, ((_, attrs), (left_cut, right_cut)) in enumerate(zip(copied, cuts, strict=True), top):
            changed |= _blank_cut(target, y, left, left, left_cut, attrs[0])
            changed |= _blank_cut(target, y, right + 1, right, right_cut, attrs[-1])
    for y, (cells, attrs) in enumerate(copied, top):
        changed |= _copy_row(target, y, left, cells, attrs, overlay_attr)
    if changed:
        target.marks.set_rows(top, top + rows, True)
    return changed


def _blank_cut(target: Area, y: int, side: int, x: int, spared: str, attr: int) -> bool:
    """Half a character reads as a blank, so comparing cells would miss it. `spared` is what the source has cut."""
    if target.cut_at(y, side) in ("", spared):
        return False
    target.fill(y, x, 1, " ", attr)
    return True


def _copy_row(target: Area, y: int, left: int, cells: Cells, attrs: list[int], overlay_attr: int | None) -> bool:
    cols = len(attrs)
    old_cells, old_attrs = frozen(target.cells(y, left, left + cols)), target.attrs(y, left, left + cols)
    if cells == old_cells and attrs == old_attrs:
        return False
    # Only the cells that differ are written, which matters where an edge cuts a wide character.
    if overlay_attr is None and target.uncut(y, left, left + cols) == (left, left + cols):
        target.paste(y, left, cells, attrs)
        return True
    wanted = [
        new != was and (overlay_attr is None or new[0] != " ")
        for new, was in zip(zip(cells, attrs, strict=True), zip(old_cells, old_attrs, strict=True), strict=True)
    ]
    x = 0
    for is_wanted, run in groupby(wanted):
        end = x + len(list(run))
        if is_wanted:
            start, stop = start_of(cells, x), end + (end < cols and cells[end] == RIGHT_HALF)
            merged = attrs[start:stop]
            if overlay_attr is not None:
                merged = [layered(attr, overlay_attr) for attr in merged]
            target.paste(y, left + start, cells[start:stop], merged)
        x = end
    return any(wanted)


def replace_background(area: Area, brush: Brush, old_blank: str, old_attr: int) -> None:
    """Give every cell the brush's background in place of the old one."""
    changed: dict[int, int] = {}
    for y in range(area.rows):
        start, end = area.uncut(y, 0, area.cols)
        cells, attrs = area.cells(y, start, end), area.attrs(y, start, end)
        for attr in set(attrs) - changed.keys():
            changed[attr] = layered(brush.blank_attr, own_part(attr, old_attr))
        if brush.blank != old_blank:
            pairs = zip(cells, attrs, strict=True)
            cells = [brush.blank if cell == old_blank and attr == old_attr else cell for cell, attr in pairs]
        if cells:
            area.paste(y, start, cells, [changed[attr] for attr in attrs])


def draw_border(area: Area, brush: Brush, edges: list[tuple[str, int]]) -> None:
    """Left, right, top, bottom, then the corners. Those that are NUL or left out are plain lines."""
    given = zip(edges + [("\0", 0)] * 8, _SIDES + _CORNERS, strict=False)
    left, right, top, bottom, *corners = [brush.line_cell(text, attr, plain) for (text, attr), plain in given]
    last_y, last_x = area.rows - 1, area.cols - 1
    area.fill(0, 0, area.cols, top[0], top[1])
    area.fill(last_y, 0, area.cols, bottom[0], bottom[1])
    for y in range(area.rows):
        area.fill(y, 0, 1, left[0], left[1])
        area.fill(y, last_x, 1, right[0], right[1])
    for (y, x), (cell, attr) in zip([(0, 0), (0, last_x), (last_y, 0), (last_y, last_x)], corners, strict=True):
        area.fill(y, x, 1, cell, attr)
