"""A window's cursor."""

from typing import Any, Final, final

from .._errors import error

# What last happened to it. STUCK: text reached the last cell and there was nowhere to wrap to.
SETTLED: Final = 0
MOVED: Final = 1
WRAPPED: Final = 2
STUCK: Final = 3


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
        try:
            inside = (y | x) >= 0 and y < self._rows and x < self._cols
        except TypeError:
            raise TypeError(f"a position is a row and a column, both ints, not {y!r} and {x!r}") from None
        if not inside:
            self.check_row(y)
            raise error(f"column {x} is outside a window of {self._cols} columns")
        self.y = y
        self.x = x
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
