"""`Decoder`: the state machine for a terminal's name."""

from .._errors import error
from .._terminfo import fallback, search
from .._terminfo.entry import DamagedEntry, Entry
from .events import Event
from .keymap import keymap_of
from .machine import Machine


def load_entry(name: str) -> tuple[Entry, str]:
    """The description of a terminal, and where it was found."""
    try:
        return search.find(name) or (fallback.entry_for(name), "built-in")
    except DamagedEntry as damage:
        raise error(str(damage)) from None


class Decoder:
    """Turns a terminal's bytes into events. It does no I/O and reads no clock.

    Call `feed` with what arrives. If `timeout` seconds then pass with nothing more, call `expire`.
    `escdelay` is in milliseconds.
    """

    def __init__(self, term: str = "xterm-256color", *, escdelay: int = 50, encoding: str = "utf-8") -> None:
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
