"""The line being typed, edited as a tty does in cooked mode, but a grapheme cluster at a time."""

import io
from bisect import bisect_right
from collections import deque
from itertools import accumulate
from typing import NamedTuple

from wcwidth import grapheme_boundary_before

from .constants import KEY_BACKSPACE, KEY_ENTER, KEY_LEFT
from .strokes import Stroke

#: A line of this many characters is handed over as it is, and what follows begins the next.
LONGEST_LINE = 16 << 20
_CHARACTERS_A_FUNCTION_KEY = 64  # about what one costs in memory
_LONGEST_CLUSTER = 64


class ControlCharacters(NamedTuple):
    """The characters that the user's tty settings give a meaning. An empty one is disabled."""

    erase: str = "\x7f"
    kill: str = "\x15"
    word_erase: str = "\x17"
    interrupt: str = "\x03"
    quit: str = "\x1c"
    suspend: str = "\x1a"


class Limit(NamedTuple):
    """The most that a line may hold: bytes of `encoding` if there is one, else code points."""

    size: int
    encoding: str | None

    def measure(self, text: str) -> int:
        return len(text.encode(self.encoding, "replace")) if self.encoding else len(text)

    def fitting(self, text: str, room: int) -> str:
        if self.measure(text) <= room:
            return text
        return text[: bisect_right(list(accumulate(map(self.measure, text[:room]))), room)]


class LineEditor:
    """It lasts as long as the terminal, so a read that ends early has nothing to put back.

    Keys come in at the end. Any read may take them from the front, whether or not the line is finished.
    Places count characters from where the line began.
    """

    def __init__(self, controls: ControlCharacters) -> None:
        self._controls = controls
        self._limit: Limit | None = None
        self._text = io.StringIO(newline="")
        self._pasted = bytearray()  # a flag for each character
        # Function keys edit nothing, but keep their places for a reader of keys.
        self._function_keys: deque[tuple[int, Stroke]] = deque()
        self._size = 0  # as the limit measures it
        self._has_newline = False
        self.start = self.end = 0
        self.finished = False

    def __bool__(self) -> bool:
        return self.start < self.end or self._has_newline or bool(self._function_keys)

    @property
    def room(self) -> int:
        return LONGEST_LINE - (self.end - self.start) - _CHARACTERS_A_FUNCTION_KEY * len(self._function_keys)

    def text(self, start: int, end: int) -> str:
        self._text.seek(start)
        return self._text.read(end - start)

    def clear(self) -> None:
        self.start = 0
        self._function_keys.clear()
        self._size = 0
        self._text, self._pasted, self.end = io.StringIO(newline=""), bytearray(), 0
        self.finished = self._has_newline = False

    # Editing

    def set_limit(self, limit: Limit | None) -> None:
        """What is past it is dropped, now and as it comes."""
        if limit != self._limit:
            self._limit = limit
            if limit:
                text = self.text(self.start, self.end)
                self._size = limit.measure(text)
                if (fits := len(limit.fitting(text, limit.size))) < len(text):
                    end = self.start + fits
                    self._function_keys = deque((min(place, end), key) for place, key in self._function_keys)
                    self._erase_from(end)

    def feed(self, stroke: Stroke) -> None:
        """A pasted stroke may hold a run of text with no line end. Its control characters edit nothing."""
        key, controls = stroke.key, self._controls
        if key in ("\n", "\r", KEY_ENTER):
            self.finished = self._has_newline = True
        elif stroke.pasted:
            self._append(str(key), pasted=True)
        elif key in (controls.erase, "\x7f", "\b", KEY_BACKSPACE, KEY_LEFT):
            if tail := self.text(max(self.end - _LONGEST_CLUSTER, self.start), self.end):
                self._erase_from(self.end - len(tail) + grapheme_boundary_before(tail, len(tail)))
        elif key == controls.kill:
            self._erase_from(self.start)
            self._function_keys.clear()
        elif key == controls.word_erase:
            self._erase_from(self._start_of_last_word())
        elif isinstance(key, str):
            self._append(key, pasted=False)
        else:
            self._function_keys.append((self.end, stroke))
        if self.room <= 0:
            self.finished = True

    def cut_off(self) -> None:
        """No more will come, so what there is counts as a line."""
        self.finished = bool(self)

    def _append(self, text: str, pasted: bool) -> None:
        if limit := self._limit:
            text = limit.fitting(text, limit.size - self._size)
            self._size += limit.measure(text)
        self._text.seek(self.end)
        self.end += self._text.write(text)
        self._pasted += bytes([pasted]) * len(text)

    def _erase_from(self, place: int) -> None:
        if self._limit:
            self._size -= self._limit.measure(self.text(place, self.end))
        self.end = self._text.truncate(place)
        del self._pasted[place:]
        while self._function_keys and self._function_keys[-1][0] > place:
            self._function_keys.pop()

    def _start_of_last_word(self) -> int:
        span = _LONGEST_CLUSTER
        while True:
            start = max(self.end - span, self.start)
            tail = self.text(start, self.end).rstrip()
            before = len(tail) - len(tail.rsplit(None, 1)[-1]) if tail else 0
            if before or start == self.start:
                return start + before
            span *= 4

    # Taking

    def take_text(self) -> str:
        """The whole line, without its newline or its function keys."""
        text = self.text(self.start, self.end)
        self.clear()
        return text

    def take_stroke(self, *, whole_paste: bool = False) -> Stroke:
        """The first key of a line that is not empty."""
        next_function_key = self._function_keys[0][0] if self._function_keys else self.end
        if self._function_keys and next_function_key == self.start:
            stroke = self._function_keys.popleft()[1]
        elif self.start < self.end:
            pasted, stop = bool(self._pasted[self.start]), self.start + 1
            if pasted and whole_paste:
                typed = self._pasted.find(0, self.start, next_function_key)
                stop = next_function_key if typed < 0 else typed
            text = self.text(self.start, stop)
            stroke, self.start = Stroke(text, pasted, needs_echo=False), stop
            if self._limit:
                self._size -= self._limit.measure(text)
        else:
            stroke, self._has_newline = Stroke("\n", needs_echo=False), False
        if not self:
            self.clear()
        return stroke
