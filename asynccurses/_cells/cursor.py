"""A window's cursor."""

from operator import index
from typing import Any, Final, final

from .._errors import error

# What last happened to it. STUCK: text reached the last cell and there was nowhere to wrap to.
SETTLED: Final = 0
MOVED: Final = 1
WRAPPED: Final = 2
STUCK: Final = 3


def position(y: Any, x: Any) -> tuple[int, int]:
    try:
        return index(y), index(x)
    except TypeError:
        raise TypeError(f"a position is a row and a column, both ints, not {y!r} and {x!r}") from None


@final
class Cursor:
    __slots__ = ("_cols", "_rows", "state", "x", "y")

    def __init__(self, rows: int, cols: int) -> None:
        self._rows = rows
        self._cols = cols
        self.y = 0
        self.x = 0
        self.state = SETTLED

    def move(self, y: Any, x: Any) -> None:
        """Go to a place that the program gave, which may be no place at all."""
        if type(y) is not int or type(x) is not int:
            y, x = position(y, x)
        row: int = y
        column: int = x
        if row < 0 or column < 0 or row >= self._rows or column >= self._cols:
            self.check_row(row)
            raise error(f"column {column} is outside a window of {self._cols} columns")
        self.y = row
        self.x = column
        self.state = MOVED

    def check_row(self, y: int) -> None:
        if not 0 <= y < self._rows:
            raise error(f"row {y} is outside a window of {self._rows} rows")

    def place(self, y: int, x: int, state: int) -> None:
        self.y = y
        self.x = x
        self.state = state

    def advance(self, columns: int) -> None:
        self.x += columns

    def settle(self) -> None:
        """It has been shown where it is."""
        if self.state == MOVED:
            self.state = SETTLED

    def resize(self, rows: int, cols: int) -> None:
        self._rows, self._cols = rows, cols
        self.place(min(self.y, rows - 1), min(self.x, cols - 1), min(self.state, WRAPPED))
