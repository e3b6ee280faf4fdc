"""Everything on its way to the terminal, and the one record of the modes switched on."""

import os
import termios
from collections.abc import Callable

from .._device.tty import Tty
from .._loops.seam import Loop, Waiters
from .._render import sequences
from .._render.renderer import Renderer
from .._render.sequences import Switch

_LAST_WORDS_SECONDS = 0.25
_MOST_ECHO_BYTES = 1 << 16
# Switching these on twice, or off twice, is not the same as once.
_STACKED = ("screen", "keyboard", "saved title")


class Outflow:
    """Bytes leave in whole batches, one at a time, so a cancelled caller never splits a sequence.

    While a batch is stuck, requests merge: a stalled terminal costs one batch of memory at most.
    """

    def __init__(self, tty: Tty | None, loop: Loop, renderer: Renderer, encoding: str, waiters: Waiters) -> None:
        #: Writes what it can, and returns how much that was. A stream takes nothing without an await.
        self.write: Callable[[memoryview], int] = tty.write_nowait if tty else lambda data: 0
        self._tty = tty
        self._renderer = renderer
        self._encoding = encoding
        self._waiters = waiters
        #: What the terminal has not taken yet. `stalled` rings when there is some.
        self.backlog = memoryview(b"")
        self.stalled = loop.alarm()
        #: Nothing new goes out while the terminal is someone else's.
        self.away = True
        self.failure: BaseException | None = None
        #: A signal that came in the middle of `flush`, to be raised again after it.
        self.deferred_signal: int | None = None
        self.flushing = False
        self._wanted_modes: dict[str, Switch] = {}
        self._active_modes: dict[str, Switch] = {}
        self._undo = b""
        self._earlier_undos: dict[str, None] = {}
        self._messages: dict[object, bytes] = {}
        self._modes_changed = self._frame_wanted = False
        self._batches_begun = self._batches_done = 0

    def has_mode(self, name: str) -> bool:
        return name in self._wanted_modes

    def set_mode(self, name: str, switch: Switch | None) -> None:
        if self._wanted_modes.get(name) != switch:
            if switch:
                self._wanted_modes[name] = switch
            else:
                del self._wanted_modes[name]
            self._modes_changed = True
            self.flush()

    def send(self, message: str | bytes, key: object = None) -> None:
        """A later message with the same key replaces one that has not left yet."""
        self._messages[object() if key is None else key] = self._encoded(message)
        self.flush()

    def echo(self, text: bytes) -> None:
        """Like a tty, we drop echo that a stalled terminal has no room for."""
        if len(waiting := self._messages.get("echo", b"")) < _MOST_ECHO_BYTES:
            self.send(waiting + text, "echo")

    def request_frame(self) -> None:
        self._frame_wanted = True
        self.flush()

    def drop_frame(self) -> None:
        self._frame_wanted = False

    def ticket(self) -> int:
        """`has_sent` is true of it once all that has been asked for so far is written."""
        return self._batches_begun + (self._frame_wanted or self._modes_changed or bool(self._messages))

    def has_sent(self, ticket: int) -> bool:
        return self._batches_done >= ticket or self.failure is not None or (self.away and not self.backlog)

    def flush(self) -> None:
        """Write what the terminal will take now."""
        if self.flushing or self.failure is not None:
            return
        self.flushing = True
        try:
            while self.backlog or self._begin_batch():
                self.advance(self.write(self.backlog) if self.backlog else 0)
                if self.backlog:
                    self.stalled.ring()
                    break
        except OSError as problem:
            self.fail(problem)
        finally:
            self.flushing = False
            if number := self.deferred_signal:
                self.deferred_signal = None
                os.kill(os.getpid(), number)

    def advance(self, written: int) -> None:
        if written < len(self.backlog):
            self.backlog = self.backlog[written:]
        else:
            self.backlog = memoryview(b"")
            self._batches_done = self._batches_begun
            self._waiters.wake()

    def fail(self, problem: BaseException) -> None:
        self.failure = problem
        self.backlog = memoryview(b"")
        self._waiters.wake()

    def _encoded(self, commands: str | bytes) -> bytes:
        return commands.encode(self._encoding, "surrogateescape") if isinstance(commands, str) else commands

    def _begin_batch(self) -> bool:
        if self.away or self.ticket() == self._batches_begun:
            return False
        self.backlog = memoryview(self._take_requests())
        return True

    def _take_requests(self) -> bytes:
        batch = self._encoded(self._switch_to(self._wanted_modes)) if self._modes_changed else b""
        if self._frame_wanted:
            self._frame_wanted = False
            batch += self._renderer.frame()
        if self._messages:
            batch += b"".join(self._messages.values())
            self._messages.clear()
        self._batches_begun += 1
        return batch

    def _switch_to(self, modes: dict[str, Switch]) -> str:
        """Modes go off in the reverse of the order they came on: kitty's flags belong to one screen."""
        active, self._active_modes, self._modes_changed = self._active_modes, dict(modes), False
        ended = [old.off for name, old in reversed(active.items()) if name not in modes or modes[name].off != old.off]
        self._earlier_undos |= {new.off: None for name, new in modes.items() if name not in _STACKED}
        return "".join(dict.fromkeys(ended)) + "".join(new.on for name, new in modes.items() if new != active.get(name))

    def come_back(self) -> None:
        """The next `flush` switches the wanted modes on, even those that we never switched off."""
        self._active_modes = {name: switch for name, switch in self._active_modes.items() if name in _STACKED}
        self.away, self._modes_changed = False, True

    def go_away(self, then: bytes = b"") -> None:
        """Queue the undo of every mode, behind all that has been asked for."""
        if not self.away:
            self.away = True
            last = self._take_requests() if self.ticket() > self._batches_begun else b""
            farewell = self._renderer.farewell() if "screen" in self._active_modes else ""
            self._undo = self._encoded(farewell + self._switch_to({}))
            if self.failure is None:
                self.backlog = memoryview(bytes(self.backlog) + last + self._undo + then)
            self._waiters.wake()

    def write_last_words(self) -> None:
        """Get the backlog out without an event loop, and without hanging."""
        if self._tty and self.backlog:
            if not self._tty.write_within(self.backlog, _LAST_WORDS_SECONDS):
                # Make room for the undo, so that the terminal is whole if it ever reads again.
                self._tty.discard(termios.TCOFLUSH)
                self._tty.write_within(
                    self._encoded(sequences.ABANDON_FRAME + "".join(self._earlier_undos)) + self._undo,
                    _LAST_WORDS_SECONDS,
                )
            self.advance(len(self.backlog))
