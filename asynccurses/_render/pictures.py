"""A short way to lay out the usual doubtful row: text with a few emoji in it.

A picture keeps to its own columns. Away from the margin, how it is sent depends only on it and the cell before it,
so `Layout` is asked once about each such pair and need not look at the row.
"""

from collections.abc import Sequence
from typing import Final, final

from .._cells.clusters import RIGHT_HALF
from .._cells.native import Attr
from .._cells.row import has_lines
from .layout import Layout, Stretch, Word
from .widths import PICTURE, Widths

_MOST_REMEMBERED: Final = 1 << 14
# More columns than any terminal gives to the longest cluster.
_ROOM: Final = 80


@final
class Pictures:
    def __init__(self, widths: Widths) -> None:
        self._widths = widths
        self._sure: set[str] = set()
        self._stretches: dict[tuple[str, str, int], Stretch | None] = {}

    def doubtful(self, cells: Sequence[str]) -> list[str]:
        """The different cells among these that cannot be sent as they are."""
        if isinstance(cells, str) and self._widths.all_common(cells):
            return []
        if self._sure.issuperset(cells):
            return []
        doubtful = []
        for cell in set(cells) - self._sure:
            if not self._widths.is_sure(cell):
                doubtful.append(cell)
            elif len(self._sure) < _MOST_REMEMBERED:
                self._sure.add(cell)
        return doubtful

    def stretches(self, cells: Sequence[str], attrs: list[Attr], doubtful: list[str]) -> list[Stretch] | None:
        """What `Layout` would give for a row with these doubtful cells. None unless the row is of the usual kind."""
        cols, found = len(cells), []
        if has_lines(attrs):
            return None
        for cell in doubtful:
            x = -1
            for _ in range(cells.count(cell)):
                x = cells.index(cell, x + 1)
                width = 2 if x + 1 < cols and cells[x + 1] == RIGHT_HALF else 1
                before = "" if x == 0 else cells[x - 2] if cells[x - 1] == RIGHT_HALF else cells[x - 1]
                model = self._model(before, cell, width)
                if model is None:
                    return None
                word, shift = model.words[0], x - model.start
                if word.reach + shift > cols:
                    return None
                moved = Word(x, ((attrs[x], word.runs[0][1]),), word.reach + shift)
                found.append(Stretch(x, model.end + shift, (moved,), model.is_covered))
        found.sort()
        return found

    def _model(self, before: str, cell: str, width: int) -> Stretch | None:
        """The stretch of a picture near the start of an empty row."""
        key = before, cell, width
        if key not in self._stretches:
            if len(self._stretches) >= _MOST_REMEMBERED:
                self._stretches.clear()
            row = [before] * bool(before) + [cell, RIGHT_HALF][:width] + [" "] * _ROOM
            model = None
            if self._widths.kinds([cell]) == PICTURE:
                model = Layout(self._widths, row, [0] * len(row), True).stretches()[-1]
            x = len(before[:1])
            alone = model is not None and (model.start, model.end) == (x, x + width) and len(model.words) == 1
            self._stretches[key] = model if alone else None
        return self._stretches[key]
