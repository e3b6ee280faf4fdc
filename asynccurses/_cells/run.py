"""Words that were added one after another, and are stored in their row together."""

from typing import final

from .cursor import Cursor
from .native import Attr
from .row import CUT_LEFT, Row


@final
class Run:
    """Highlighted text comes a call a word, and splicing each word into its row would be most of the cost.

    `Buffer.quick_text` adds to it. The grid stores it before anything else looks at a row.
    """

    __slots__ = ("_left", "_row", "_span", "_start", "attrs", "cursor", "end", "text", "y")

    def __init__(self, cursor: Cursor, row: Row, left: int, span: list[int], word: str, attr: Attr) -> None:
        """It starts at the cursor, in a writable row whose changes are marked in `span`. `left` is the window's."""
        self._row = row
        self._left = left
        self._start = cursor.x
        self._span = span
        self.cursor = cursor
        #: Where the next word must be, in the window.
        self.y = cursor.y
        self.end = cursor.x + len(word)
        self.text = word
        self.attrs: list[Attr] = [attr] * len(word)

    def store(self) -> None:
        span, column = self._span, self._left + self._start
        cuts = self._row.put(column, self._left + self.end, self.text)
        self._row.put_attrs(column, self.attrs, False)
        start, end = self._start - (cuts & CUT_LEFT), self.end + (cuts >> 1)
        if start < span[0]:
            span[0] = start
        if end > span[1]:
            span[1] = end
