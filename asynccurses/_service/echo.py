"""Showing a line while it is typed, and taking characters back."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from wcwidth import wcswidth

from .._cells import clusters
from .._cells.canvas import Canvas
from .._cells.region import STUCK
from .._errors import error

if TYPE_CHECKING:
    from .session import Session


class WindowEcho:
    def __init__(self, window: Canvas) -> None:
        self._window = window

    def _place(self) -> int:
        window = self._window
        return window._y * window._cols + window._x + (window._state == STUCK)

    def show(self, character: str) -> int:
        """Returns the columns that it took."""
        window, before = self._window, self._place()
        if window._state != STUCK:
            with suppress(error):
                window.addch(character)
        advance = self._place() - before
        # A cursor that went backwards has wrapped, and scrolled the window.
        return advance + window._cols if advance < 0 and window._x < 2 else advance

    def take_back(self, columns: int) -> None:
        window, end = self._window, self._place()
        start = min(max(end - columns, 0), window._rows * window._cols - 1)
        for place in range(start, end):
            window._put(*divmod(place, window._cols), [window._blank], [window._blank_attr])
        window.move(*divmod(start, window._cols))

    def end_line(self) -> None:
        window = self._window
        if window._scrolls and window._y == window._scroll_bottom:
            window.addch("\n")
        else:
            window.move(min(window._y + 1, window._rows - 1), 0)


class InlineEcho:
    """For a terminal opened without a screen: at the cursor, as a shell would."""

    def __init__(self, session: Session) -> None:
        self._send = session.outflow.echo
        self._encoding = session.options.encoding

    def show(self, character: str) -> int:
        shown = clusters.shown_safely(character)
        self._send(shown.encode(self._encoding, "replace"))
        return wcswidth(shown)

    def take_back(self, columns: int) -> None:
        self._send(b"\b \b" * columns)

    def end_line(self) -> None:
        self._send(b"\r\n")


def echo_for(session: Session, window: Canvas) -> WindowEcho | InlineEcho:
    return WindowEcho(window) if session.options.screen else InlineEcho(session)
