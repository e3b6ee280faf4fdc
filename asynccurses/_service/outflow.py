"""Everything on its way to the terminal."""

from __future__ import annotations

import termios
from collections.abc import Awaitable
from typing import TYPE_CHECKING, Protocol

from .._render import sequences
from .._render.printout import MOST_HELD, Printout
from .._render.renderer import Renderer
from .._render.sequences import Switch
from .link import Link
from .modes import Modes

if TYPE_CHECKING:
    from .._render.region import Region

_LAST_WORDS_SECONDS = 0.25
# Printed text is worth more than a frame, and is written for as long as the terminal keeps taking pieces of it.
_LAST_TEXT_SECONDS, _PIECE = 1.0, 4096
_MOST_ECHO_BYTES = 1 << 16
_NOTHING = memoryview(b"")


class Escort(Protocol):
    """Questions that must keep their place among the frames."""

    def before_frame(self) -> bytes: ...

    def after_batch(self) -> bytes: ...


class Outflow:
    """Bytes leave in whole batches, one at a time, so a cancelled caller never splits a sequence.

    While a batch is stuck, requests merge: a stalled terminal costs one batch of memory at most.
    """

    def __init__(self, link: Link, renderer: Renderer, region: Region | None, printout: Printout) -> None:
        self._link = link
        self._tenure = link.tenure
        self._renderer = renderer
        self._region = region
        self._printout = printout
        self._escort: Escort | None = None
        #: What the terminal has not taken yet. `stalled` rings when there is some.
        self.backlog = _NOTHING
        self.stalled = link.loop.alarm()
        self._modes = Modes()
        self._undo = b""
        self._messages: dict[object, bytes] = {}
        self._frame_wanted = self._text_wanted = self._flushing = False
        self._batches_begun = self._batches_done = 0

    def escort_with(self, escort: Escort) -> None:
        self._escort = escort

    # Asking

    def has_mode(self, name: str) -> bool:
        return self._modes.is_wanted(name)

    def set_mode(self, name: str, switch: Switch | None) -> None:
        self._modes.want(name, switch)
        if self._modes.changed:
            self.flush()

    def mode(self, name: str) -> Switch | None:
        return self._modes.wanted(name)

    def override_modes(self, modes: dict[str, Switch | None] | None) -> None:
        self._modes.override(modes)
        self.flush()

    @property
    def unsent(self) -> int:
        return len(self.backlog) + sum(map(len, self._messages.values()))

    def send_while_away(self, data: bytes) -> None:
        self._link.gate.run(self._append, data)
        self.flush()

    def write_blocking(self) -> None:
        """For as long as it takes a tty, or until a signal handler wants the gate."""
        link = self._link
        if (tty := link.tty) and self.backlog:
            try:
                link.gate.run(lambda: self.advance(tty.write_until(self.backlog, lambda: link.gate.is_wanted)))
            except OSError as problem:
                self.fail(problem)

    def send(self, message: str | bytes, key: object = None) -> None:
        """A later message with the same key replaces one that has not left yet."""
        if self._text_wanted and self._tenure.ours and self.unsent < MOST_HELD:  # it was printed first
            self._messages[object()] = self._link.gate.run(self._take_text)
        self._messages[object() if key is None else key] = self._encoded(message)
        self.flush()

    def send_before_frame(self, message: bytes) -> None:
        self.send(self._messages.get("before", b"") + message, "before")

    def echo(self, text: bytes) -> None:
        """Like a tty, we drop echo that a stalled terminal has no room for."""
        if len(waiting := self._messages.get("echo", b"")) < _MOST_ECHO_BYTES:
            self.send(waiting + text, "echo")

    def request_frame(self) -> None:
        self._frame_wanted = True
        self.flush()

    def request_text(self) -> None:
        """What has been printed, at the cursor. It is held while the alternate screen is on."""
        self._text_wanted = True
        self.flush()

    def sent(self, deadline: float | None = None) -> Awaitable[object]:
        """A checkpoint that lasts until all that has been asked for is written."""
        link = self._link
        with link.lock:
            ticket = self._batches_begun + self._has_requests()
        if self._batches_done >= ticket or self._has_sent(ticket):
            return link.loop.checkpoint()
        return self._become_sent(ticket, deadline)

    async def _become_sent(self, ticket: int, deadline: float | None) -> None:
        tenure = self._tenure
        await self._link.waiters.until(lambda: self._has_sent(ticket) or (tenure.gone and not deadline), deadline)

    async def drained(self, seconds: float) -> None:
        """`sent`, but it gives up after so long. Printed text is waited for as long as some leaves in that time."""
        link, before = self._link, len(self.backlog) + 1
        await self.sent(link.loop.grace(seconds))
        while self._printout.is_used and 0 < len(self.backlog) < before:
            before = len(self.backlog)
            await link.waiters.until(lambda: not self.backlog, link.loop.grace(seconds))

    def _has_requests(self) -> bool:
        return self._frame_wanted or self._text_wanted or self._modes.changed or bool(self._messages)

    def _has_sent(self, ticket: int) -> bool:
        return self._batches_done >= ticket or self._tenure.output_failed or not (self._tenure.ours or self.backlog)

    # Writing

    def flush(self) -> None:
        """Write what the terminal will take now."""
        link = self._link
        if self._region or self._printout.is_used:  # text and relative moves must be neither lost nor sent twice
            link.gate.run(link.loop.uninterrupted, self._flush)
        else:
            link.gate.run(self._flush)

    def _flush(self) -> None:
        # A signal handler of the program's may draw in the middle of this.
        if self._flushing or self._tenure.output_failed:
            return
        try:
            self._flushing = True
            while self.backlog or self._begin_batch():
                self.advance(self._write() if self.backlog else 0)
                if self.backlog:
                    self.stalled.ring()
                    break
        except OSError as problem:
            self.fail(problem)
        finally:
            self._flushing = False

    def _write(self) -> int:
        link = self._link
        if not link.tty:
            return 0  # a stream takes nothing without an await
        if link.options.conduct.blocks_to_write:
            return link.tty.write_until(self.backlog, lambda: link.gate.is_wanted)
        return link.tty.write_nowait(self.backlog)

    def advance(self, written: int) -> None:
        self.backlog = self.backlog[written:] or _NOTHING
        if not self.backlog:
            self._batches_done = self._batches_begun
            self._link.waiters.wake()

    def fail(self, problem: BaseException) -> None:
        self._tenure.fail_output(problem)
        self.backlog = _NOTHING
        self._link.waiters.wake()

    def _encoded(self, commands: str | bytes) -> bytes:
        if isinstance(commands, bytes):
            return commands
        return commands.encode(self._link.options.encoding, "surrogateescape")

    def _begin_batch(self) -> bool:
        if not (self._tenure.ours and self._has_requests()):
            return False
        batch = self._take_requests()
        self.backlog = memoryview(batch + self._escort.after_batch() if self._escort else batch)
        return True

    def _take_requests(self) -> bytes:
        batch = self._encoded(self._modes.switch_on()) if self._modes.changed else b""
        if self._messages:
            batch += self._messages.pop("before", b"")
        if self._frame_wanted:
            self._frame_wanted = False
            if self._escort:
                batch += self._escort.before_frame()
            batch += self._region.frame() if self._region else self._renderer.frame()
        if self._messages:
            batch += b"".join(self._messages.values())
            self._messages.clear()
        if self._text_wanted:
            self._text_wanted = False
            batch += self._take_text()
        self._batches_begun += 1
        return batch

    def _take_text(self) -> bytes:
        is_covered = self._modes.is_active("screen") or (self._region and self._region.placings)
        return b"" if is_covered else self._encoded(self._printout.take_plainly())

    # Changing hands. These wake nobody, and so are safe in a signal handler that has passed the gate.

    def come_back(self) -> None:
        self._modes.doubt()
        if self._region:
            self._region.abandon()

    def queue_requests(self, *, with_frame: bool) -> None:
        """Put what has been asked for behind the backlog, without waiting for that to leave."""
        self._frame_wanted &= with_frame
        if self._has_requests():
            self._append(self._take_requests())

    def queue_text(self) -> None:
        self._append(self._take_text())

    def queue_region_farewell(self, *, keep: bool) -> None:
        if self._region:
            self._append(self._encoded(self._region.farewell(keep=keep)))

    def queue_undo(self, then: bytes = b"") -> None:
        farewell = self._renderer.farewell() if self._modes.is_active("screen") else ""
        if undo := self._encoded(farewell + self._modes.switch_off()):
            self._undo = undo
        self._append(undo + then)

    def _append(self, data: bytes) -> None:
        if data and not self._tenure.output_failed:
            self.backlog = memoryview(bytes(self.backlog) + data)

    def write_last_words(self) -> None:
        """Get a tty's backlog out without an event loop, and without hanging."""
        if (tty := self._link.tty) and self.backlog:
            backlog, options = self.backlog, self._link.options
            size, seconds = (
                (_PIECE, _LAST_TEXT_SECONDS) if self._printout.is_used else (len(backlog), _LAST_WORDS_SECONDS)
            )
            if not all(tty.write_within(backlog[at : at + size], seconds) for at in range(0, len(backlog), size)):
                # Make room for the undo, so that the terminal is whole if it ever reads again.
                tty.discard(termios.TCOFLUSH)
                abandon = sequences.ABANDON_FRAME + sequences.WHOLE_SCREEN_SCROLLS * options.is_full_screen
                if self._printout.is_used or self._region:
                    abandon += "\x1b[m\r\n"
                undo = self._encoded(abandon + self._modes.every_undo()) + self._undo
                if self._printout.is_used:
                    undo += b"[asynccurses: the terminal was stalled, so the rest of the output was dropped]\r\n"
                tty.write_within(undo, _LAST_WORDS_SECONDS)
            self.backlog, self._batches_done = _NOTHING, self._batches_begun
