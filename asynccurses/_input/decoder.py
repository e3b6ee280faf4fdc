"""`Decoder`: the state machine for a terminal's name."""

from .._terminfo.lookup import load_entry
from .events import Event


class Decoder:
    """Turns a terminal's bytes into events. It does no I/O and reads no clock.

    Call `feed` with what arrives. If `timeout` seconds then pass with nothing more, call `expire`.
    `escdelay` is in milliseconds.
    """

    def __init__(self, term: str = "xterm-256color", *, escdelay: int = 50, encoding: str = "utf-8") -> None:
        from .keymap import keymap_of
        from .machine import Machine

        self.escdelay = escdelay
        self._machine = Machine(keymap_of(load_entry(term)[0]), encoding)

    @property
    def timeout(self) -> float | None:
        """Seconds to wait for the next byte, or None when nothing is pending."""
        return self._machine.timeout(self.escdelay)

    def feed(self, data: bytes) -> list[Event]:
        """The events that `data` completes."""
        return self._machine.feed(data)

    def expire(self) -> list[Event]:
        """Stop waiting, and give the events for whatever was pending."""
        return self._machine.expire()
