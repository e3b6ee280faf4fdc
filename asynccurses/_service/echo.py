"""Showing a line while it is typed, and taking characters back."""

from __future__ import annotations

from typing import TYPE_CHECKING

from wcwidth import wcswidth

from .._cells import clusters
from .._cells.buffer import Buffer
from .._cells.echo import WindowEcho

if TYPE_CHECKING:
    from .session import Session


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


def echo_for(session: Session, window: Buffer) -> WindowEcho | InlineEcho:
    return WindowEcho(window) if session.options.screen else InlineEcho(session)
