"""Which cells have changed since they were last shown."""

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

    __slots__ = ("_cols", "_whole", "spans")

    def __init__(self, rows: int, cols: int) -> None:
        self._cols = cols
        self._whole = bytearray(b"\1") * rows
        #: A span can reach past the edges, where a wide character of the parent's was cut.
        self.spans: Spans = {}

    def any(self) -> bool:
        return bool(self.spans) or 1 in self._whole

    def has(self, y: int) -> bool:
        return y in self.spans or self._whole[y] == 1

    def touch(self, y: int, start: int, end: int) -> None:
        """Mark some columns, unless they are all outside."""
        if 0 <= y < len(self._whole) and start < self._cols and end > 0:
            widen(self.spans, y, start, end)

    def set_rows(self, top: int, bottom: int, changed: bool) -> None:
        """Mark the rows from `top` up to `bottom` as changed, or as unchanged."""
        bottom = min(bottom, len(self._whole))
        self._whole[top:bottom] = (b"\1" if changed else b"\0") * (bottom - top)
        spans = self.spans
        for y in list(spans) if len(spans) < bottom - top else range(top, bottom):
            if top <= y < bottom:
                spans.pop(y, None)

    def touch_all(self) -> None:
        self.set_rows(0, len(self._whole), True)

    def clear(self) -> None:
        self.spans = {}
        if 1 in self._whole:
            self._whole = bytearray(len(self._whole))

    def changed(self) -> Spans:
        """All the marks. The result is only to be read."""
        y = self._whole.find(1)
        if y < 0:
            return self.spans
        spans = {row: span[:] for row, span in self.spans.items()}
        while y >= 0:
            widen(spans, y, 0, self._cols)
            y = self._whole.find(1, y + 1)
        return spans

    def resize(self, rows: int, cols: int) -> None:
        """New cells count as changed, and so does a row that was cut."""
        old_cols, self._cols = self._cols, cols
        self.spans = {y: span for y, span in self.spans.items() if y < rows}
        self._whole = self._whole[:rows].ljust(rows, b"\1")
        if cols < old_cols:
            self.touch_all()
        elif cols > old_cols:
            y = self._whole.find(0)
            while y >= 0:
                widen(self.spans, y, old_cols, cols)
                y = self._whole.find(0, y + 1)
