"""Reading a row from a place to the right margin. A negative `n` means all of it."""

from bisect import bisect_right
from itertools import accumulate

from .._errors import error
from .area import Area
from .attributes import chtype_bits
from .clusters import RIGHT_HALF, start_of, text_of
from .snapshot import Cell, Pairs, Snapshot, cell_at, shown


def _fitting(sizes: list[int], limit: int) -> int:
    """How many whole cells fit in `limit` units."""
    return bisect_right(list(accumulate(sizes)), limit)


def chtypes(area: Area, y: int, x: int, n: int) -> list[int]:
    end = area.cols if n < 0 else min(x + n, area.cols)
    start, stop = area.whole_characters(y, x, end)
    cells, attrs = area.cells(y, start, stop), area.attrs(y, start, stop)
    return [ord(cells[start_of(cells, at)][0]) & 0xFF | chtype_bits(attrs[at]) for at in range(x - start, end - start)]


def encoded(area: Area, y: int, x: int, n: int, encoding: str) -> bytes:
    # Cut from the whole row, so that a right half stays one and is skipped.
    cells = area.cells(y, 0, area.cols)[x:]
    data = text_of(cells).encode(encoding, "replace")
    if not 0 <= n < len(data):
        return data
    pieces = [cell.encode(encoding, "replace") for cell in cells if cell != RIGHT_HALF]
    return b"".join(pieces[: _fitting([len(piece) for piece in pieces], n)])


def text(area: Area, y: int, x: int, n: int) -> str:
    cells = shown(area.cells(y, 0, area.cols), area.attrs(y, 0, area.cols))[x:]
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
    rows, cols = range(area.rows), area.cols
    return Snapshot([list(area.cells(y, 0, cols)) for y in rows], [area.attrs(y, 0, cols) for y in rows], cursor, pairs)
