"""Words that were added one after another, and are stored in their row together."""

from typing import final

from .cursor import Cursor
from .native import Attr
from .row import CUT_RIGHT, Row


@final
class Run:
    """Highlighted text comes a call a word, and splicing each word into its row would be most of the cost.

    `Buffer.quick_text` adds to it. The grid stores it before anything else looks at a row.
    """

    __slots__ = ("_column", "_row", "_span", "attrs", "cursor", "end", "text", "y")

    def __init__(self, cursor: Cursor, row: Row, column: int, span: list[int]) -> None:
        """It starts at the cursor, which is at `column` of a writable row whose changes are marked in `span`."""
        self._row = row
        self._column = column
        self._span = span
        self.cursor = cursor
        #: Where the next word must be, in the window.
        self.y = cursor.y
        self.end = cursor.x
        self.text = ""
        self.attrs: list[Attr] = []

    def store(self) -> None:
        if self.text:
            cuts = self._row.put(self._column, self._column + len(self.text), self.text)
            self._row.put_attrs(self._column, self.attrs, False)
            self._span[1] = max(self._span[1], self.end + 1 if cuts & CUT_RIGHT else self.end)
