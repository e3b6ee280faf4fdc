"""Reading a row from a place to the right margin. A negative `n` means all of it."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from operator import or_
from typing import Final

from .._errors import error
from .._memo import Memo
from .area import Area
from .attributes import chtype_bits
from .clustered import frozen
from .clusters import RIGHT_HALF, start_of, text_of
from .even import Even
from .native import Attr
from .row import Row, shown
from .snapshot import Cell, Pairs, Snapshot, cell_at


def _fitting(sizes: list[int], limit: int) -> int:
    """How many whole cells fit in `limit` units."""
    return bisect_right(list(accumulate(sizes)), limit)


def _chtypes_by_byte(attr: int) -> list[int]:
    bits = chtype_bits(attr)
    return [byte | bits for byte in range(256)]


# Taking ints from a list is several times quicker than making them.
_CHTYPES: Final = Memo(_chtypes_by_byte, 32)


def _ahead(area: Area, row: Row, x: int, n: int) -> Sequence[str]:
    """Cells from a column on, enough for `n` characters. A right half stays one, unless the window's edge cuts it."""
    cells, end = row.cells, area.cols
    if isinstance(cells, str) and end == area.grid.cols:
        return cells[x:]
    start = x - 1 if x else 0
    return row.part(area.left + start, area.left + (end if n < 0 else min(x + 2 * n + 3, end)))[x - start :]


def chtypes(area: Area, y: int, x: int, n: int) -> list[Attr]:
    end = area.cols if n < 0 else min(x + n, area.cols)
    row = area.row(y)
    cells: Sequence[str] = row.cells[area.left + x : area.left + end + 1]
    if end - x > 8 and isinstance(cells := frozen(cells), str) and RIGHT_HALF not in cells:
        data = cells.encode() if cells.isascii() else cells.encode("utf-32-le")[::4]
        data, attrs = data[: end - x], row.attrs
        if type(attrs) is not Even:
            attrs = attrs[area.left + x : area.left + end]
        if type(attrs) is Even or attrs.count(attrs[0]) == len(attrs):
            table: list[Attr] = _CHTYPES[attrs[0]]
            return [table[byte] for byte in data] if attrs[0] else list(data)
        if max(attrs) < 1 << 32:
            return list(map(or_, data, attrs))
    start, stop = area.whole_characters(y, x, end)
    cells, attrs = area.cells(y, start, stop), area.attrs(y, start, stop)
    return [ord(cells[start_of(cells, at)][0]) & 0xFF | chtype_bits(attrs[at]) for at in range(x - start, end - start)]


def encoded(area: Area, y: int, x: int, n: int, encoding: str) -> bytes:
    cells = _ahead(area, area.row(y), x, n)
    data = text_of(cells).encode(encoding, "replace")
    if not 0 <= n < len(data):
        return data
    pieces = [cell.encode(encoding, "replace") for cell in cells if cell != RIGHT_HALF]
    return b"".join(pieces[: _fitting([len(piece) for piece in pieces], n)])


def text(area: Area, y: int, x: int, n: int) -> str:
    row = area.row(y)
    cells = _ahead(area, row, x, n)
    if row.may_have_lines:
        cells = shown(cells, area.attrs(y, x, x + len(cells)))
    if isinstance(cells, str):
        whole = cells.replace(RIGHT_HALF, "") if RIGHT_HALF in cells else cells
        return whole if n < 0 else whole[:n]
    if n < 0:
        return text_of(cells)
    characters = [cell for cell in cells if cell != RIGHT_HALF]
    fitting = "".join(characters[: _fitting([len(character) for character in characters], n)])
    if n and characters and not fitting:
        raise error(f"the first character, {characters[0]!r}, has {len(characters[0])} code points, and n is {n}")
    return fitting


def character(area: Area, y: int, x: int, pairs: Pairs) -> Cell:
    start, end = area.whole_characters(y, x, x + 1)
    attrs = area.attrs(y, start, end)
    return cell_at(shown(area.cells(y, start, end), attrs), attrs, 0, pairs)


def characters(area: Area, y: int, x: int, n: int, pairs: Pairs) -> list[Cell]:
    attrs = area.attrs(y, 0, area.cols)
    cells = shown(area.cells(y, 0, area.cols), attrs)
    starts = [at for at in range(x, area.cols) if cells[at] != RIGHT_HALF]
    return [cell_at(cells, attrs, at, pairs) for at in (starts if n < 0 else starts[:n])]


def snapshot(area: Area, cursor: tuple[int, int], pairs: Pairs) -> Snapshot:
    return Snapshot(area.lines(), None, cursor, pairs)
