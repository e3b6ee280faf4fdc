"""Editing a line, as a tty does in cooked mode, but a grapheme cluster at a time."""

from typing import NamedTuple

from wcwidth import grapheme_boundary_before

from .constants import KEY_BACKSPACE, KEY_ENTER, KEY_LEFT
from .queue import Pasted, Taken

_LONGEST_CLUSTER = 64


class ControlCharacters(NamedTuple):
    """The characters that the user's tty settings give a meaning. An empty one is disabled."""

    erase: str = "\x7f"
    kill: str = "\x15"
    word_erase: str = "\x17"
    interrupt: str = "\x03"
    quit: str = "\x1c"
    suspend: str = "\x1a"


class LineEditor:
    """Builds a line from keys. `limit` counts bytes of `encoding` if one is given, else code points."""

    def __init__(self, controls: ControlCharacters, limit: int | None = None, encoding: str | None = None) -> None:
        #: The line so far. Function keys that edit nothing keep their place in it.
        self.keys: list[Taken] = []
        self.finished = False
        self._controls = controls
        self._limit = limit
        self._encoding = encoding
        self._size = 0

    @property
    def text(self) -> str:
        return _characters(self.keys)

    def clear(self) -> None:
        self.keys, self._size = [], 0

    def feed(self, key: Taken) -> None:
        """Pasted text is text: its control characters edit nothing."""
        if key in ("\n", "\r", KEY_ENTER):
            self.finished = True
        elif isinstance(key, Pasted):
            self._append(key)
        elif key in (self._controls.erase, "\x7f", "\b", KEY_BACKSPACE, KEY_LEFT):
            tail = _characters(self.keys[-_LONGEST_CLUSTER:])
            for _ in range(len(tail) - grapheme_boundary_before(tail, len(tail)) if tail else 0):
                while not isinstance(self._pop(), str):
                    pass
        elif key == self._controls.kill:
            self.clear()
        elif key == self._controls.word_erase:
            for spaces in (True, False):
                while self.keys and str(self.keys[-1]).isspace() == spaces:
                    self._pop()
        else:
            self._append(key)

    def _measure(self, key: Taken) -> int:
        if not isinstance(key, str):
            return 0
        return len(key.encode(self._encoding, "replace")) if self._encoding else 1

    def _append(self, key: Taken) -> None:
        size = self._size + self._measure(key)
        if self._limit is None or size <= self._limit:
            self.keys.append(key)
            self._size = size

    def _pop(self) -> Taken:
        key = self.keys.pop()
        self._size -= self._measure(key)
        return key


def _characters(keys: list[Taken]) -> str:
    return "".join(key for key in keys if isinstance(key, str))
