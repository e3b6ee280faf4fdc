"""Which cells have changed since they were last shown."""

from itertools import compress
from typing import TypeAlias, final

#: The changed columns of each changed row, as [start, end).
Spans: TypeAlias = dict[int, list[int]]


def widen(spans: Spans, y: int, start: int, end: int) -> None:
    span = spans.get(y)
    if span is None:
        spans[y] = [start, end]
    else:
        if start < span[0]:
            span[0] = start
        if end > span[1]:
            span[1] = end


@final
class Marks:
    """Whole rows are a byte each, so that marking every row of a long pad costs next to nothing."""

    __slots__ = ("_any_whole", "_cols", "_whole", "spans")

    def __init__(self, rows: int, cols: int) -> None:
        self._cols = cols
        self._whole = bytearray(b"\1") * rows
        self._any_whole = True
        #: A span can reach past the edges, where a wide character of the parent's was cut.
        self.spans: Spans = {}

    def any(self) -> bool:
        return self._any_whole or len(self.spans) > 0

    def has(self, y: int) -> bool:
        return y in self.spans or self._whole[y] == 1

    def touch(self, y: int, start: int, end: int) -> None:
        """Mark some columns, unless they are all outside."""
        if 0 <= y < len(self._whole) and start < self._cols and end > 0:
            widen(self.spans, y, start, end)

    def set_rows(self, top: int, bottom: int, changed: bool) -> None:
        """Mark the rows from `top` up to `bottom` as changed, or as unchanged."""
        bottom = min(bottom, len(self._whole))
        mark, other = (b"\1", 0) if changed else (b"\0", 1)
        first = self._whole.find(other, top, bottom)
        if first >= 0:
            end = self._whole.rfind(other, top, bottom) + 1
            self._whole[first:end] = mark * (end - first)
            self._any_whole = changed or 1 in self._whole
        spans = self.spans
        for y in list(spans) if len(spans) < bottom - top else range(top, bottom):
            if top <= y < bottom and y in spans:
                del spans[y]

    def touch_all(self) -> None:
        self.set_rows(0, len(self._whole), True)

    def clear(self) -> None:
        self.spans = {}
        if self._any_whole:
            self._any_whole = False
            self._whole = bytearray(len(self._whole))

    def changed(self) -> Spans:
        """All the marks. The result is only to be read."""
        if not self._any_whole:
            return self.spans
        whole, cols = self._whole, self._cols
        spans = dict.fromkeys(compress(range(len(whole)), whole), [0, cols])  # noqa: RUF024
        for y, span in self.spans.items():
            if y not in spans:
                spans[y] = span
            elif span[0] < 0 or span[1] > cols:
                spans[y] = [min(span[0], 0), max(span[1], cols)]
        return spans

    def resize(self, rows: int, cols: int) -> None:
        """New cells count as changed, and so does a row that was cut."""
        old_cols, self._cols = self._cols, cols
        self.spans = {y: span for y, span in self.spans.items() if y < rows}
        self._whole = self._whole[:rows].ljust(rows, b"\1")
        self._any_whole = 1 in self._whole
        if cols < old_cols:
            self.touch_all()
        elif cols > old_cols:
            y = self._whole.find(0)
            while y >= 0:
                widen(self.spans, y, old_cols, cols)
                y = self._whole.find(0, y + 1)
