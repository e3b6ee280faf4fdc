"""One row of cells."""

from collections.abc import Sequence
from typing import Final, NamedTuple, final

from .clusters import LINE_DRAWING, RIGHT_HALF, text_of
from .constants import A_ALTCHARSET
from .native import Attr

#: What `Row.put` returns: the ends at which it blanked what was left of a wide character.
CUT_LEFT: Final = 1
CUT_RIGHT: Final = 2
# From this length on, a text is worth turning a list of cells back into a string for.
_LONG_TEXT: Final = 64


def blank_cut_halves(cells: list[str], following: str) -> list[str]:
    """Mend a slice of a row, given the cell after it."""
    if cells and following == RIGHT_HALF:
        cells[-1] = " "
    if cells and cells[0] == RIGHT_HALF:
        cells[0] = " "
    return cells


def repeated(cell: str, count: int) -> str | list[str]:
    return cell * count if len(cell) == 1 else [cell] * count


def frozen(cells: Sequence[str]) -> str | tuple[str, ...]:
    """A string if each cell is one code point, and otherwise a tuple, so that equal cells compare equal."""
    if isinstance(cells, str):
        return cells
    text = "".join(cells)
    return text if len(text) == len(cells) else tuple(cells)


def has_lines(attrs: list[Attr]) -> bool:
    if attrs and attrs.count(attrs[0]) == len(attrs):
        return bool(attrs[0] & A_ALTCHARSET)
    return any(attr & A_ALTCHARSET for attr in set(attrs))


def shown(cells: Sequence[str], attrs: list[Attr]) -> Sequence[str]:
    """The cells with line-drawing letters turned into the characters that they show."""
    if not has_lines(attrs):
        return cells
    pairs = zip(cells, attrs, strict=True)
    return [cell.translate(LINE_DRAWING) if attr & A_ALTCHARSET else cell for cell, attr in pairs]


class Line(NamedTuple):
    """A row as it is shown, which never changes."""

    text: str
    cells: str | tuple[str, ...]
    attrs: list[Attr]


def line_of(cells: Sequence[str], attrs: list[Attr]) -> Line:
    visible = frozen(shown(cells, attrs))
    return Line(text_of(visible), visible, attrs)


@final
class Row:
    """Cells, and an attribute for each.

    While every cell is one code point, written in runs, the cells are one `str`, which is spliced, compared
    and sent at memory speed. Otherwise they are a list of clusters. Both index, slice and join alike.
    A shared row never changes: whoever writes to it takes a `copy`.
    """

    __slots__ = ("_line_at", "attrs", "cells", "line", "may_have_lines", "shared")

    def __init__(self, cells: str | list[str], attrs: list[Attr], may_have_lines: bool, shared: bool) -> None:
        self.cells = cells
        self.attrs = attrs
        #: Whether any cell may have A_ALTCHARSET. It saves a read from looking at each attribute.
        self.may_have_lines = may_have_lines
        self.shared = shared
        #: What `freeze` gave for the whole row.
        self.line: Line | None = None
        self._line_at: tuple[int, int, Line] | None = None

    def freeze(self, start: int, end: int) -> Line:
        """Some columns as they are shown. The row becomes shared, so that the result can be kept for next time."""
        self.shared = True
        if end - start == len(self.attrs):
            self.line = line_of(self.cells, self.attrs)
            return self.line
        known = self._line_at
        if known is None or known[0] != start or known[1] != end:
            known = self._line_at = start, end, line_of(self.part(start, end), self.attrs[start:end])
        return known[2]

    def copy(self) -> "Row":
        cells = self.cells
        return Row(cells if isinstance(cells, str) else cells.copy(), self.attrs.copy(), self.may_have_lines, False)

    def split(self) -> None:
        """Hold the cells as a list, in which one is cheaply replaced."""
        if isinstance(self.cells, str):
            self.cells = list(self.cells)

    def part(self, start: int, end: int) -> Sequence[str]:
        """A copy of some cells, in which a wide character cut by either end is a blank."""
        cells = self.cells
        if start >= end:
            return ""
        following = cells[end] if end < len(cells) else " "
        if following == RIGHT_HALF or cells[start] == RIGHT_HALF:
            return blank_cut_halves(list(cells[start:end]), following)
        return cells[start:end]

    def put(self, start: int, cells: Sequence[str], attrs: list[Attr], lines: bool) -> int:
        """`lines`: whether any of the attributes has A_ALTCHARSET."""
        old, end = self.cells, start + len(attrs)
        self.attrs[start:end] = attrs
        if lines:
            self.may_have_lines = True
        if isinstance(old, str) and isinstance(cells, str):
            after = old[end:]
            if RIGHT_HALF not in old or (old[start] != RIGHT_HALF and not after.startswith(RIGHT_HALF)):
                self.cells = f"{old[:start]}{cells}{after}"
                return 0
        return self._put_with_care(start, end, cells)

    def _put_with_care(self, start: int, end: int, cells: Sequence[str]) -> int:
        old = self.cells
        cuts = CUT_LEFT if old[start] == RIGHT_HALF else 0
        if end < len(old) and old[end] == RIGHT_HALF:
            cuts |= CUT_RIGHT
        left, right = " " * (cuts & CUT_LEFT), " " * (cuts >> 1)
        first, last = start - len(left), end + len(right)
        if isinstance(cells, str) and (isinstance(old, str) or end - start >= _LONG_TEXT):
            before, after = frozen(old[:first]), frozen(old[last:])
            if isinstance(before, str) and isinstance(after, str):
                self.cells = f"{before}{left}{cells}{right}{after}"
                return cuts
        if isinstance(old, str):
            self.cells = [*old[:first], *left, *cells, *right, *old[last:]]
        else:
            old[first:last] = [*left, *cells, *right] if cuts else cells
        return cuts

    def restyle(self, start: int, end: int, attr: Attr) -> None:
        self.attrs[start:end] = [attr] * (end - start)
        if attr & A_ALTCHARSET:
            self.may_have_lines = True

    def resized(self, cols: int, blank: str, attr: Attr) -> "Row":
        """This row, cut or padded; a new one if it is shared."""
        row = Row(self.cells[:], self.attrs[:], self.may_have_lines, True) if self.shared else self
        cells, added = row.cells, cols - len(row.attrs)
        if added < 0:
            if cells[cols] == RIGHT_HALF:
                row.put(cols - 1, " ", [row.attrs[cols - 1]], False)
            row.cells = row.cells[:cols]
            del row.attrs[cols:]
        else:
            padding = repeated(blank, added)
            row.cells = cells + padding if isinstance(cells, str) and isinstance(padding, str) else [*cells, *padding]
            row.restyle(cols - added, cols, attr)
        return row
