"""A short way to lay out the usual doubtful row: text with a few emoji in it.

A picture keeps to its own columns. Away from the margin, how it is sent depends only on it and the cell before it,
so `Layout` is asked once about each such pair and need not look at the row.
"""

from collections.abc import Sequence
from typing import Final, final

from .._cells.clustered import CLUSTER, Cells, shape_of
from .._cells.clusters import RIGHT_HALF
from .._cells.constants import A_ALTCHARSET
from .._cells.native import Attr
from .layout import Layout, Stretch, Word
from .widths import PICTURE, Widths

_MOST_REMEMBERED: Final = 1 << 14
# More columns than any terminal gives to the longest cluster.
_ROOM: Final = 80


@final
class Pictures:
    def __init__(self, widths: Widths) -> None:
        self._widths = widths
        self._stretches: dict[tuple[str, str, int], Stretch | None] = {}

    def doubtful(self, cells: Cells) -> list[int]:
        """The columns of the cells that cannot be sent as they are."""
        shape, common, is_sure = shape_of(cells), self._widths.common_run, self._widths.is_sure
        found: list[int] = []
        clusters: list[str] = [] if isinstance(cells, str) else cells.clusters
        passed = 0
        x: int = common(shape, 0).end()
        while x < len(shape):
            cell = shape[x]
            if cell == CLUSTER:
                cell = clusters[passed]
                passed += 1
            if not is_sure(cell):
                found.append(x)
            x = common(shape, x + 1).end()
        return found

    def stretches(self, cells: Sequence[str], attrs: list[Attr], doubtful: list[int]) -> list[Stretch] | None:
        """What `Layout` would give for a row with these doubtful cells. None unless the row is of the usual kind."""
        cols, found = len(cells), []
        for x in doubtful:
            width = 2 if x + 1 < cols and cells[x + 1] == RIGHT_HALF else 1
            before = "" if x == 0 else cells[x - 2] if cells[x - 1] == RIGHT_HALF else cells[x - 1]
            model = self._model(before, cells[x], width)
            if model is None:
                return None
            word, shift = model.words[0], x - model.start
            if word.reach + shift > cols or attrs[x] & A_ALTCHARSET:
                return None
            moved = Word(x, ((attrs[x], word.runs[0][1]),), word.reach + shift)
            found.append(Stretch(x, model.end + shift, (moved,), model.is_covered))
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
