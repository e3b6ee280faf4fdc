"""Lasting text, from `Terminal.print` and from captured descriptors: when it goes out, and who waits for it."""

from __future__ import annotations

import contextlib
import select
from collections.abc import Callable
from typing import TYPE_CHECKING

from .._cells.attributes import layered
from .._device.tty import Tty
from .._render.printout import MOST_HELD, Printout
from .display import Display
from .link import Link
from .outflow import Outflow
from .sizing import Sizing

if TYPE_CHECKING:
    from .._cells.ansi import AnsiParser
    from .._device.capture import Capture

# The least time between two frames that only text has asked for.
_PAUSE = 1 / 60
# A terminal that takes nothing for so long is stalled, and nobody waits for it.
_STALL_SECONDS = 1.0
# A burst of this size goes out without waiting for the pause, and captured writers wait for the terminal.
_BURST = 1 << 18
_NEARLY_FULL = MOST_HELD // 2


def _new_parser() -> AnsiParser:

    from .._cells import ansi

    return ansi.AnsiParser()


class Printing:
    def __init__(self, link: Link, printout: Printout, display: Display, outflow: Outflow, sizing: Sizing) -> None:
        self._link = link
        self._capture = link.capture
        self._printout = printout
        self._display = display
        self._outflow = outflow
        self._sizing = sizing
        self._printed: AnsiParser | None = None
        self._captured = _new_parser() if link.capture else None
        self._next_frame, self._next_size = float("-inf"), _BURST
        self._is_stalled = False
        #: When the text that is being gathered goes out.
        self.deadline: float | None = None

    def print(self, text: str, attr: int, ansi: bool) -> None:
        self.gather()
        if ansi:
            self._in_one_piece(self._add_ansi, text, attr)
        else:
            self._printout.add(attr, text)
        self._show_soon()
        # Only just before text would be lost is it worth holding up the caller, which may be the loop.
        while self._printout.size > _NEARLY_FULL and self._wait_for_terminal():
            self._outflow.flush()

    def _in_one_piece(self, work: Callable[..., None], *args: object) -> None:
        self._link.gate.run(self._link.loop.uninterrupted, work, *args)

    def _add_ansi(self, text: str, attr: int) -> None:
        self._printed = self._printed or _new_parser()
        self._printout.add_parsed([(layered(attr, look), run) for look, run in self._printed.feed(text)])

    # Pacing

    def _show_soon(self) -> None:
        link = self._link
        is_due = self._printout.size >= self._next_size or link.loop.now() >= self._next_frame
        if is_due or not self._display.repaints_for_text:
            self.show()
        elif self.deadline is None:
            self.deadline = self._next_frame
            link.timer.ring()

    def show(self) -> None:
        self.deadline = None
        if self._printout.size:
            self._sizing.poll()
            self._display.show_printed()
            self._next_frame = self._link.loop.grace(_PAUSE)
        if self._printout.size:
            self._in_one_piece(self._printout.compact)
        self._next_size = self._printout.size + _BURST

    def tick(self) -> None:
        if self.deadline is not None and self._link.loop.now() >= self.deadline:
            self.show()

    def _wait_for_terminal(self) -> bool:
        """Block the thread until a tty can take more. False if it has nothing to take, or is stalled."""
        if (tty := self._link.tty) and self._outflow.backlog:
            with contextlib.suppress(ValueError):  # closed under the capture's thread
                self._is_stalled = not (tty.ready(select.POLLOUT) if self._is_stalled else self._becomes_ready(tty))
                return not self._is_stalled
        return False

    def _becomes_ready(self, tty: Tty) -> bool:
        from .._device.relay import HOLD_SECONDS

        for _ in range(round(_STALL_SECONDS / HOLD_SECONDS)):
            if self._capture:
                self._capture.hold_back_writers()
            if tty.ready(select.POLLOUT, HOLD_SECONDS):
                return True
        return False

    # Capturing

    def start_capturing(self) -> None:
        if self._capture:
            self._capture.start(self._deliver)

    def gather(self, *, everything: bool = True) -> None:
        """Put what has been captured so far in line. It wakes nobody."""
        if self._capture and self._capture.has_data():
            self._in_one_piece(self._add_captured, self._capture, everything)

    def _add_captured(self, capture: Capture, everything: bool) -> None:
        assert self._captured
        for piece in capture.take(everything=everything):
            self._printout.add_parsed(self._captured.feed_bytes(piece, self._link.options.encoding))

    def _deliver(self, is_silent: bool) -> float | None:
        """On the capture's thread, which writes to the tty itself: the loop may be the writer that waits.

        For the same reason it never waits long for the lock.
        """
        link, has_gathered = self._link, False
        while link.lock.acquire(timeout=_PAUSE):
            try:
                if link.tenure.closed:
                    return _PAUSE
                if not has_gathered:
                    self.gather(everything=False)
                    (self.show if is_silent else self._show_soon)()
                    has_gathered = True
                self._outflow.flush()
                is_behind = len(self._outflow.backlog) + self._printout.size > _BURST
                has_more = self.deadline is not None or (self._outflow.backlog and not self._is_stalled)
            finally:
                link.lock.release()
            if not ((is_behind or is_silent) and self._wait_for_terminal()):
                return _PAUSE if has_more else None
            is_silent = False
        return _PAUSE
