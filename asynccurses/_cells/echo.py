"""Showing a line in a window while it is typed, and taking characters back."""

import re
from contextlib import suppress

from .._errors import error
from .buffer import Buffer
from .cursor import STUCK

_ASCII_RUN_OR_CHARACTER = re.compile(r"[ -~]{1,256}|.", re.DOTALL)


class WindowEcho:
    def __init__(self, buffer: Buffer) -> None:
        self._buffer = buffer

    def _place(self) -> int:
        cursor = self._buffer.cursor
        return cursor.y * self._buffer.area.cols + cursor.x + (cursor.state == STUCK)

    def show(self, text: str) -> int:
        """Add each character as `addch` would, until the window is full. Returns the columns that they took."""
        cursor, cols = self._buffer.claim().cursor, self._buffer.area.cols
        start = columns = 0
        while cursor.state != STUCK and (piece := _ASCII_RUN_OR_CHARACTER.match(text, start, start + cols - cursor.x)):
            start, before = piece.end(), self._place()
            with suppress(error):
                self._buffer.add_character(piece[0], 0)
            advance = self._place() - before
            if " " <= piece[0][0] <= "~":
                advance = len(piece[0])
            elif advance < 0 and cursor.x < 2:  # a cursor that went backwards has wrapped, and scrolled the window
                advance += cols
            columns += advance
        return columns

    def take_back(self, columns: int) -> None:
        area, brush, end = self._buffer.claim().area, self._buffer.brush, self._place()
        start = place = min(max(end - columns, 0), area.rows * area.cols - 1)
        while place < end:
            y, x = divmod(place, area.cols)
            count = min(end - place, area.cols - x)
            area.fill(y, x, count, brush.blank, brush.blank_attr)
            place += count
        self._buffer.move(*divmod(start, area.cols))

    def end_line(self) -> None:
        buffer = self._buffer.claim()
        if buffer.writer.scrolls and buffer.cursor.y == buffer.writer.bottom:
            buffer.add_character("\n", 0)
        else:
            buffer.move(min(buffer.cursor.y + 1, buffer.area.rows - 1), 0)
