"""Keeping what is shown of a line in step with the line."""

from array import array
from collections.abc import Hashable
from typing import Protocol

from wcwidth import wcswidth

from .._cells import clusters
from .._input.line import LineEditor
from .outflow import Outflow

# Of a line that must be shown afresh. A read that is tried again and again could not get on otherwise.
_MOST_SHOWN_AGAIN = 2000


class Echo(Protocol):
    def show(self, text: str) -> int:
        """Returns the columns that it took."""

    def take_back(self, columns: int) -> None: ...

    def end_line(self) -> None: ...


class PlainEcho:
    """For a terminal opened without a screen: at the cursor, as a shell would."""

    def __init__(self, outflow: Outflow, encoding: str) -> None:
        self._send = outflow.echo
        self._encoding = encoding

    def show(self, text: str) -> int:
        shown = clusters.shown_safely(text)
        self._send(shown.encode(self._encoding, "replace"))
        return wcswidth(shown)

    def take_back(self, columns: int) -> None:
        self._send(b"\b \b" * columns)

    def end_line(self) -> None:
        self._send(b"\r\n")


class LineEcho:
    def __init__(self, line: LineEditor) -> None:
        self._line = line
        self._first = 0  # the place in the line of the first character shown
        self._columns = array("i")  # that each one took
        self._left_at: Hashable = None

    def resume(self, where: Hashable) -> None:
        """What an earlier read showed still stands if the cursor and the line are as it left them."""
        line = self._line
        if (where, line.start, line.end) != self._left_at:
            self._first, self._columns = max(line.start, line.end - _MOST_SHOWN_AGAIN), array("i")

    def follow(self, echo: Echo) -> None:
        """Call it after each change to the line."""
        line, shown_to = self._line, self._first + len(self._columns)
        if line.end < shown_to:
            kept = max(line.end - self._first, 0)
            echo.take_back(sum(self._columns[kept:]))
            del self._columns[kept:]
            self._first = line.end - kept
        else:
            self._columns.extend(map(echo.show, line.text(shown_to, line.end)))

    def leave(self, where: Hashable) -> None:
        self._left_at = where, self._line.start, self._line.end
