"""One row of cells."""

from collections.abc import Sequence
from typing import Final, NamedTuple, final

from .clustered import Cells, Clustered, frozen, shape_of, spliced
from .clusters import LINE_DRAWING, RIGHT_HALF, text_of
from .constants import A_ALTCHARSET
from .even import Even, even, striped
from .native import Attr

#: What `Row.put` returns: the ends at which it blanked what was left of a wide character.
CUT_LEFT: Final = 1
CUT_RIGHT: Final = 2
# From this length on, a text is worth turning a list of cells back into a string for.
_LONG_TEXT: Final = 64
# Past this length, a row with clusters is too slow to splice for each word.
_LONG_ROW: Final = 1024
# Up to this many attributes are worth comparing, in the hope that their row can stay as it is.
_FEW: Final = 32


def blank_cut_halves(cells: list[str], following: str) -> list[str]:
    """Mend a slice of a row, given the cell after it."""
    if cells and following == RIGHT_HALF:
        cells[-1] = " "
    if cells and cells[0] == RIGHT_HALF:
        cells[0] = " "
    return cells


def repeated(cell: str, count: int) -> Cells:
    return cell * count if len(cell) == 1 else frozen([cell] * count)


def has_lines(attrs: list[Attr]) -> bool:
    if attrs and (type(attrs) is Even or attrs.count(attrs[0]) == len(attrs)):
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
    cells: Cells
    attrs: list[Attr]


def line_of(cells: Sequence[str], attrs: list[Attr]) -> Line:
    visible = frozen(shown(cells, attrs))
    return Line(text_of(visible), visible, attrs)


def with_attrs(old: list[Attr], start: int, attrs: list[Attr]) -> list[Attr]:
    """A row's attributes with some replaced: `old` itself, unchanged, or `attrs`, grown."""
    end = start + len(attrs)
    if end - start <= _FEW and old[start:end] == attrs:
        return old
    attrs += old[end:]
    if start:
        attrs[:0] = old[:start]
    return attrs


@final
class Row:
    """Cells, and an attribute for each.

    Written in runs, the cells are a `str` or `Clustered`, which are spliced, compared and sent at memory speed. Written
    one by one, they are a list. All index, slice and join alike.
    A shared row never changes: whoever writes to it takes a `copy`.
    """

    __slots__ = ("_line_at", "attrs", "cells", "line", "may_have_lines", "owns_attrs", "shared")

    def __init__(self, cells: Cells | list[str], attrs: list[Attr], may_have_lines: bool, shared: bool) -> None:
        self.cells = cells
        self.attrs = attrs
        #: Otherwise other rows or the screen may hold the same list, and a change makes a new one.
        self.owns_attrs = False
        #: Whether any cell may have A_ALTCHARSET. It saves a read from looking at each attribute.
        self.may_have_lines = may_have_lines
        self.shared = shared
        #: What `freeze` gave for the whole row.
        self.line: Line | None = None
        self._line_at: tuple[int, int, Line] | None = None

    def freeze(self, start: int, end: int) -> Line:
        """Some columns as they are shown. The row becomes shared, so that the result can be kept for next time."""
        self.shared, self.owns_attrs = True, False
        if end - start == len(self.attrs):
            self.line = line_of(self.cells, self.attrs)
            return self.line
        known = self._line_at
        if known is None or known[0] != start or known[1] != end:
            known = self._line_at = start, end, line_of(self.part(start, end), self.attrs[start:end])
        return known[2]

    def copy(self) -> "Row":
        """Of a shared row."""
        cells = self.cells
        return Row(cells.copy() if isinstance(cells, list) else cells, self.attrs, self.may_have_lines, False)

    def lend_attrs(self) -> list[Attr]:
        """They will never change."""
        self.owns_attrs = False
        return self.attrs

    def split(self) -> None:
        """Hold lists of its own, in which one cell is cheaply replaced."""
        if not isinstance(self.cells, list):
            self.cells = list(self.cells)
        if not self.owns_attrs:
            self.attrs = self.attrs[:]
            self.owns_attrs = True

    def part(self, start: int, end: int) -> Sequence[str]:
        """A copy of some cells, in which a wide character cut by either end is a blank."""
        cells = self.cells
        if start >= end:
            return ""
        following = cells[end] if end < len(cells) else " "
        if following == RIGHT_HALF or cells[start] == RIGHT_HALF:
            return blank_cut_halves(list(cells[start:end]), following)
        return cells[start:end]

    def put(self, start: int, end: int, cells: Sequence[str]) -> int:
        """Replace some cells, and not their attributes."""
        old = self.cells
        if isinstance(old, str) and isinstance(cells, str):
            after = old[end:]
            if old[start] != RIGHT_HALF and (not after or after[0] != RIGHT_HALF):
                self.cells = f"{old[:start]}{cells}{after}"
                return 0
        shape = old.shape if type(old) is Clustered else old
        cuts = CUT_LEFT if shape[start] == RIGHT_HALF else 0
        if end < len(shape) and shape[end] == RIGHT_HALF:
            cuts |= CUT_RIGHT
        left, right = " " if cuts & CUT_LEFT else "", " " if cuts & CUT_RIGHT else ""
        first, last = start - len(left), end + len(right)
        if type(old) is Clustered and len(shape) > _LONG_ROW and end - start < _LONG_TEXT:
            old = self.cells = list(old)
        if not isinstance(old, list):
            self.cells = spliced(old, first, last, left, frozen(cells), right)
        elif end - start < _LONG_TEXT or isinstance(cells, list):
            old[first:last] = [*left, *cells, *right] if cuts else cells
        else:
            self.cells = spliced(frozen(old[:first] + old[last:]), first, first, left, frozen(cells), right)
        return cuts

    def put_attrs(self, start: int, attrs: list[Attr], lines: bool) -> None:
        """`attrs` may become the row's. `lines`: whether any of them has A_ALTCHARSET."""
        old = self.attrs
        if lines:
            self.may_have_lines = True
        if self.owns_attrs:
            old[start : start + len(attrs)] = attrs
        else:
            self.attrs = with_attrs(old, start, attrs)
            self.owns_attrs = self.attrs is not old

    def restyle(self, start: int, end: int, attr: Attr) -> None:
        old = self.attrs
        is_even = type(old) is Even
        if is_even and old[0] == attr:
            return
        lines: bool = attr & A_ALTCHARSET != 0
        if end - start == len(old):
            self.attrs, self.owns_attrs, self.may_have_lines = even(attr, end), False, lines
        elif is_even and end - start > _FEW and not lines:
            self.attrs = striped(old[0], len(old), start, end, attr)
        else:
            self.put_attrs(start, [attr] * (end - start), lines)

    def resized(self, cols: int, blank: str, attr: Attr) -> "Row":
        """A row like this one, cut or padded."""
        cells, attrs, added = frozen(self.cells), self.attrs, cols - len(self.attrs)
        if added < 0:
            cut = " " if shape_of(cells)[cols] == RIGHT_HALF else ""
            cells = spliced(cells, cols - len(cut), len(attrs), cut, "", "")
        else:
            cells = spliced(cells, len(attrs), len(attrs), "", repeated(blank, added), "")
        if type(attrs) is Even and (added < 0 or attrs[0] == attr):
            attrs = even(attrs[0], cols)
        else:
            attrs = attrs[:cols] if added < 0 else attrs + [attr] * added
        return Row(cells, attrs, self.may_have_lines or attr & A_ALTCHARSET != 0, self.shared)
