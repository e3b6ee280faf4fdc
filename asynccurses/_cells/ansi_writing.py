"""Text that was written for a terminal, going into a window."""

import re

from .ansi import AnsiParser
from .attributes import layered
from .buffer import Buffer
from .cursor import MOVED, WRAPPED

_MOVES = re.compile(r"([\b\t\n\r])")


class AnsiWriter:
    """`addstr` differs from a terminal in three ways that would spoil such text, and here they are undone.

    It wraps as soon as a row is full, so a newline there would leave a blank row. Its newline erases the rest of the
    row, which after CR is all of it. And its tab paints.
    """

    def __init__(self, buffer: Buffer) -> None:
        self._buffer = buffer
        self._parser = AnsiParser()
        self._went_back = False

    def write(self, text: str | bytes, encoding: str) -> None:
        buffer, brush = self._buffer, self._buffer.brush
        runs = self._parser.feed(text) if isinstance(text, str) else self._parser.feed_bytes(text, encoding)
        try:
            for look, run in runs:
                attr = brush.for_text(layered(brush.attr, look))
                for index, piece in enumerate(_MOVES.split(run)):
                    if index % 2:
                        self._move(piece)
                    elif piece:
                        buffer.writer.write(piece, attr, brush.blank, False)
        finally:
            buffer.changed()

    def _move(self, control: str) -> None:
        buffer, cursor = self._buffer, self._buffer.cursor
        y, x, last = cursor.y, cursor.x, buffer.area.cols - 1
        row_was_filled = cursor.state == WRAPPED and x == 0
        if control == "\n":
            if row_was_filled:
                cursor.place(y, 0, MOVED)
            else:
                if not self._went_back:
                    buffer.writer.clear_to_end_of_line()
                buffer.writer.feed_line()
            self._went_back = False
        elif control == "\t":
            if not row_was_filled:
                cursor.place(y, min(x + buffer.screen.tabsize - x % buffer.screen.tabsize, last), MOVED)
        else:
            if row_was_filled:
                y, x = max(y - 1, 0), last
            cursor.place(y, max(x - 1, 0) if control == "\b" else 0, MOVED)
            self._went_back = True
