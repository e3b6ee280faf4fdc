"""One row of cells."""

from collections.abc import Sequence
from typing import Final, final

from .clusters import RIGHT_HALF

#: What `Row.put` returns: the ends at which it blanked what was left of a wide character.
CUT_LEFT: Final = 1
CUT_RIGHT: Final = 2


def blank_cut_halves(cells: list[str], following: str) -> list[str]:
    """Mend a slice of a row, given the cell after it."""
    if cells and following == RIGHT_HALF:
        cells[-1] = " "
    if cells and cells[0] == RIGHT_HALF:
        cells[0] = " "
    return cells


def repeated(cell: str, count: int) -> str | list[str]:
    return cell * count if len(cell) == 1 else [cell] * count


@final
class Row:
    """Cells, and an attribute for each.

    While every cell is one code point, written in runs, the cells are one `str`, which is spliced, compared
    and sent at memory speed. Otherwise they are a list of clusters. Both index, slice and join alike.
    A shared row never changes: whoever writes to it takes a `copy`.
    """

    __slots__ = ("attrs", "cells", "shared")

    def __init__(self, cells: str | list[str], attrs: list[int], shared: bool) -> None:
        self.cells = cells
        self.attrs = attrs
        self.shared = shared

    def copy(self) -> "Row":
        return Row(self.cells[:], self.attrs[:], False)

    def split(self) -> None:
        """Hold the cells as a list, in which one is cheaply replaced."""
        if isinstance(self.cells, str):
            self.cells = list(self.cells)

    def part(self, start: int, end: int) -> Sequence[str]:
        """A copy of some cells, in which a wide character cut by either end is a blank."""
        cells = self.cells
        part = cells[start:end]
        following = cells[end] if end < len(cells) else " "
        if part and (following == RIGHT_HALF or part[0] == RIGHT_HALF):
            return blank_cut_halves(list(part), following)
        return part

    def put(self, start: int, cells: Sequence[str], attrs: list[int]) -> int:
        old, end = self.cells, start + len(attrs)
        self.attrs[start:end] = attrs
        cuts = CUT_LEFT if old[start] == RIGHT_HALF else 0
        if end < len(old) and old[end] == RIGHT_HALF:
            cuts |= CUT_RIGHT
        if isinstance(old, str):
            if isinstance(cells, str):
                before = old[: start - 1] + " " if cuts & CUT_LEFT else old[:start]
                after = " " + old[end + 1 :] if cuts & CUT_RIGHT else old[end:]
                self.cells = before + cells + after
                return cuts
            old = self.cells = list(old)
        if cuts & CUT_LEFT:
            old[start - 1] = " "
        if cuts & CUT_RIGHT:
            old[end] = " "
        old[start:end] = cells
        return cuts

    def restyle(self, start: int, end: int, attr: int) -> None:
        self.attrs[start:end] = [attr] * (end - start)

    def resized(self, cols: int, blank: str, attr: int) -> "Row":
        """This row, cut or padded; a new one if it is shared."""
        row = Row(self.cells[:], self.attrs[:], True) if self.shared else self
        cells, added = row.cells, cols - len(row.attrs)
        if added < 0:
            if cells[cols] == RIGHT_HALF:
                row.put(cols - 1, " ", [row.attrs[cols - 1]])
            row.cells = row.cells[:cols]
            del row.attrs[cols:]
        else:
            padding = repeated(blank, added)
            row.cells = cells + padding if isinstance(cells, str) and isinstance(padding, str) else [*cells, *padding]
            row.attrs += [attr] * added
        return row
