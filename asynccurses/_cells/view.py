"""Reading a window's cells."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate
from typing import Any, overload

from .._errors import error
from .attributes import chtype_bits
from .clusters import RIGHT_HALF, start_of, text_of
from .region import MOVED, Region
from .snapshot import Cell, Snapshot, cell_at, shown

_LATIN_1 = {chr(code): code for code in range(1, 256)}


def _fitting(sizes: Iterable[int], limit: int) -> int:
    """How many whole cells fit in `limit` units."""
    return bisect_right(list(accumulate(sizes)), limit)


class View(Region):
    """Reads run from the cursor to the right margin. A form with `y, x` moves the cursor there first."""

    def _shown_row(self) -> tuple[list[str], list[int]]:
        attrs = self._attrs(self._y, 0, self._cols)
        return shown(self._cells(self._y, 0, self._cols), attrs), attrs

    @overload
    def inch_nowait(self, /) -> int: ...
    @overload
    def inch_nowait(self, y: int, x: int, /) -> int: ...
    def inch_nowait(self, y: Any = None, x: Any = None, /) -> int:
        """The low byte of the character, with its attributes and pair, as a 32-bit chtype."""
        if type(y) is type(x) is int and 0 <= y < self._rows and 0 <= x < self._cols:
            self._y = y
            self._x = x
            self._state = MOVED
        elif y is None and x is None:
            y, x = self._y, self._x
        else:
            self._move(y, x)
        grid = self._grid
        y += self._top
        x += self._left
        attr: int = grid.attrs[y][x]
        cell = grid.text[y][x]
        if attr <= 0x3FFFFFFF and cell in _LATIN_1:
            return _LATIN_1[cell] | attr
        return self.inchstr_nowait(1)[0]

    @overload
    def inchstr_nowait(self, n: int = ..., /) -> list[int]: ...
    @overload
    def inchstr_nowait(self, y: int, x: int, n: int = ..., /) -> list[int]: ...
    def inchstr_nowait(self, *args: int) -> list[int]:
        """One chtype a column, `n` at most."""
        (n,) = self._at(args, 0, 1)
        end = self._cols if n is None or n < 0 else min(self._x + n, self._cols)
        start, stop = self._whole_characters(self._y, self._x, end)
        cells, attrs = self._cells(self._y, start, stop), self._attrs(self._y, start, stop)
        return [
            ord(cells[start_of(cells, x)][0]) & 0xFF | chtype_bits(attrs[x])
            for x in range(self._x - start, end - start)
        ]

    @overload
    def instr_nowait(self, n: int = ..., /) -> bytes: ...
    @overload
    def instr_nowait(self, y: int, x: int, n: int = ..., /) -> bytes: ...
    def instr_nowait(self, *args: int) -> bytes:
        """The text in the window's encoding: whole characters, `n` bytes at most."""
        (n,) = self._at(args, 0, 1)
        # Cut from the whole row, so that a right half stays one and is skipped.
        cells = self._cells(self._y, 0, self._cols)[self._x :]
        text = text_of(cells).encode(self.encoding, "replace")
        if n is None or not 0 <= n < len(text):
            return text
        pieces = [cell.encode(self.encoding, "replace") for cell in cells if cell != RIGHT_HALF]
        return b"".join(pieces[: _fitting(map(len, pieces), n)])

    @overload
    def inwstr_nowait(self, n: int = ..., /) -> str: ...
    @overload
    def inwstr_nowait(self, y: int, x: int, n: int = ..., /) -> str: ...
    def inwstr_nowait(self, *args: int) -> str:
        """The text as it is shown: whole characters, `n` code points at most."""
        (n,) = self._at(args, 0, 1)
        cells = self._shown_row()[0][self._x :]
        if n is None or n < 0:
            return text_of(cells)
        cells = [cell for cell in cells if cell != RIGHT_HALF]
        text = "".join(cells[: _fitting(map(len, cells), n)])
        if n and cells and not text:
            raise error(f"the first character, {cells[0]!r}, has {len(cells[0])} code points, and n is {n}")
        return text

    in_wstr_nowait = inwstr_nowait

    @overload
    def in_wch_nowait(self) -> Cell: ...
    @overload
    def in_wch_nowait(self, y: int, x: int, /) -> Cell: ...
    def in_wch_nowait(self, *args: int) -> Cell:
        """The character that covers the cursor."""
        self._at(args, 0, 0)
        start, end = self._whole_characters(self._y, self._x, self._x + 1)
        attrs = self._attrs(self._y, start, end)
        return cell_at(shown(self._cells(self._y, start, end), attrs), attrs, 0, self._screen.palette.pairs)

    @overload
    def in_wchstr_nowait(self, n: int = ..., /) -> list[Cell]: ...
    @overload
    def in_wchstr_nowait(self, y: int, x: int, n: int = ..., /) -> list[Cell]: ...
    def in_wchstr_nowait(self, *args: int) -> list[Cell]:
        """One `Cell` a character, `n` at most."""
        (n,) = self._at(args, 0, 1)
        cells, attrs = self._shown_row()
        starts = [x for x in range(self._x, self._cols) if cells[x] != RIGHT_HALF]
        if n is not None and n >= 0:
            del starts[n:]
        return [cell_at(cells, attrs, x, self._screen.palette.pairs) for x in starts]

    def snapshot(self) -> Snapshot:
        """An unchanging copy of the cells. The cursor stays where it is."""
        rows = range(self._rows)
        return Snapshot(
            [self._cells(y, 0, self._cols) for y in rows],
            [self._attrs(y, 0, self._cols) for y in rows],
            self.getyx(),
            self._screen.palette.pairs,
        )
