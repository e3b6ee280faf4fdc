"""Text that was written for a terminal, as runs of one look. Only colours, styles and links are understood."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Iterator
from itertools import islice

from .._errors import error
from .._memo import Memo
from . import attributes as a
from . import constants as c

#: An attribute, and text whose only control characters are backspace, tab, newline and carriage return.
Run = tuple[int, str]

#: No more of a sequence is remembered, and a control string that has passed this ends with its line.
LONGEST_SEQUENCE = 4096

_IGNORED = re.compile(r"[\0-\x07\x0b\x0c\x0e-\x1f\x7f-\x9f]+")
_WHOLE_SGR = re.compile(r"\x1b\[([0-9;:]{0,200})m")
_SGR_PARAMETERS = re.compile(r"[0-9;:]*")
_PARAMETER_BYTES = re.compile(r"[ -?]*")
_INTERMEDIATE_BYTES = re.compile(r"[ -/]*")
# CAN and SUB abandon a sequence. ESC ends one, and begins another: for a string, usually the terminator.
_END_OF_OSC = re.compile(r"[\a\x18\x1a\x1b]")
_END_OF_STRING = re.compile(r"[\x18\x1a\x1b]")

_LINK = -1 << a.LINK_SHIFT
_UNDERLINE = c.A_UNDERLINE | 7 << a.UNDERLINE_SHIFT
_COLOUR_SHIFTS = {38: a.FG_SHIFT, 48: a.BG_SHIFT, 58: a.UNDERLINE_COLOUR_SHIFT}


def _colour(shift: int, field: int) -> tuple[int, int]:
    return a.COLOUR_FIELD << shift, field << shift


def _underline(kind: int) -> tuple[int, int]:
    return _UNDERLINE, kind and c.A_UNDERLINE | (kind - 1 if kind <= len(a.UNDERLINES) else 0) << a.UNDERLINE_SHIFT


_FLAGS = {1: c.A_BOLD, 2: c.A_DIM, 3: c.A_ITALIC, 5: c.A_BLINK, 7: c.A_REVERSE, 8: c.A_INVIS, 9: a.STRIKE}
# The bits that each parameter clears, and those that it sets.
_EFFECTS: dict[int, tuple[int, int]] = {
    **{code: (0, bit) for code, bit in _FLAGS.items()},
    **{code + 20: (bit, 0) for code, bit in _FLAGS.items()},
    0: (~_LINK, 0),
    4: _underline(1),
    6: (0, c.A_BLINK),
    21: _underline(2),
    22: (c.A_BOLD | c.A_DIM, 0),
    24: _underline(0),
    **{code + 1: _colour(shift, 0) for code, shift in _COLOUR_SHIFTS.items()},
    **{30 + n + 52 * (n > 7): _colour(a.FG_SHIFT, a.PALETTE + n) for n in range(16)},
    **{40 + n + 52 * (n > 7): _colour(a.BG_SHIFT, a.PALETTE + n) for n in range(16)},
}


def _extended_colour(shift: int, numbers: Iterator[int]) -> tuple[int, int]:
    """`numbers` are 5 and a palette number, or 2 and red, green and blue. No more of them are taken."""
    count = {5: 1, 2: 3}.get(next(numbers, 0), 0)
    parts = list(islice(numbers, count))
    if not count or len(parts) < count or max(parts) > 255:
        return 0, 0
    return _colour(shift, a.PALETTE + parts[0] if count == 1 else a.RGB | int.from_bytes(bytes(parts)))


def _effects(parameters: str) -> Iterator[tuple[int, int]]:
    groups = ([int(part or 0) for part in group.split(":")] for group in parameters.split(";"))
    for code, *details in groups:
        if code in _COLOUR_SHIFTS:
            if len(details) > 4 and details[0] == 2:
                del details[1]  # the colour space
            yield _extended_colour(_COLOUR_SHIFTS[code], iter(details) if details else (group[0] for group in groups))
        elif not details:
            yield _EFFECTS.get(code, (0, 0))
        elif code == 4:
            yield _underline(details[0])


def _net_effect(parameters: str) -> tuple[int, int]:
    cleared = added = 0
    for clears, sets in _effects(parameters):
        cleared, added = cleared | clears, added & ~clears | sets
    return cleared, added


_NET_EFFECTS = Memo(_net_effect, 1024)


class AnsiParser:
    """Where the input is cut makes no difference. Each state takes what it can, and returns how far it got."""

    def __init__(self) -> None:
        self._decoder: codecs.IncrementalDecoder | None = None
        self._state: Callable[[str, int], int] = self._in_text
        self._look = 0
        self._body = ""
        self._runs: list[Run] = []

    def feed_bytes(self, data: bytes, encoding: str) -> list[Run]:
        self._decoder = self._decoder or codecs.getincrementaldecoder(encoding)("replace")
        return self.feed(self._decoder.decode(data))

    def feed(self, text: str) -> list[Run]:
        place = 0
        while place < len(text):
            place = self._state(text, place)
        runs, self._runs = self._runs, []
        return runs

    def _emit(self, text: str) -> None:
        if text := text if text.isprintable() else _IGNORED.sub("", text):
            self._runs.append((self._look, text))

    def _enter(self, state: Callable[[str, int], int]) -> None:
        self._state, self._body = state, ""

    def _collect(self, text: str, start: int, end: int) -> None:
        self._body += text[start : min(end, start + LONGEST_SEQUENCE - len(self._body))]

    def _restyle(self, parameters: str) -> None:
        cleared, added = _NET_EFFECTS[parameters]
        self._look = self._look & ~cleared | added

    def _in_text(self, text: str, place: int) -> int:
        while (escape := text.find("\x1b", place)) >= 0:
            self._emit(text[place:escape])
            if not (sgr := _WHOLE_SGR.match(text, escape)):
                self._enter(self._in_escape)
                return escape + 1
            self._restyle(sgr[1])
            place = sgr.end()
        self._emit(text[place:])
        return len(text)

    def _in_escape(self, text: str, place: int) -> int:
        place, final = self._up_to_final(text, place, _INTERMEDIATE_BYTES)
        if final and not self._body and final in "[]PX^_":
            self._enter({"[": self._in_csi, "]": self._in_osc}.get(final, self._in_string))
        elif final:
            self._enter(self._in_text)
        return place

    def _in_csi(self, text: str, place: int) -> int:
        place, final = self._up_to_final(text, place, _PARAMETER_BYTES)
        if final:
            if final == "m" and len(self._body) < LONGEST_SEQUENCE and _SGR_PARAMETERS.fullmatch(self._body):
                self._restyle(self._body)
            self._enter(self._in_text)
        return place

    def _up_to_final(self, text: str, place: int, body: re.Pattern[str]) -> tuple[int, str]:
        """How far it got, and the sequence's last character if that was reached."""
        found = body.match(text, place)
        assert found
        self._collect(text, place, end := found.end())
        character = text[end : end + 1]
        if " " < character < "\x7f":
            return end + 1, character
        if character > "\x7f" or _END_OF_STRING.match(character):
            self._enter(self._in_text)
            return end, ""
        self._emit(character)  # a terminal obeys a newline even in the middle of a sequence
        return end + 1, ""

    def _in_osc(self, text: str, place: int) -> int:
        return self._through_string(text, place, _END_OF_OSC, self._obey_osc)

    def _in_string(self, text: str, place: int) -> int:
        return self._through_string(text, place, _END_OF_STRING, None)

    def _through_string(self, text: str, place: int, ending: re.Pattern[str], obey: Callable[[], None] | None) -> int:
        found = ending.search(text, place)
        end = found.start() if found else len(text)
        # One stray introducer must not swallow the rest of a log.
        newline = text.find("\n", place + LONGEST_SEQUENCE - len(self._body), end)
        self._collect(text, place, end)
        if newline >= 0:
            end = newline
        elif not found:
            return end
        if obey and text[end] in "\a\x1b":
            obey()
        self._enter(self._in_text)
        return end

    def _obey_osc(self) -> None:
        match self._body.split(";", 2):
            case ["8", _, address]:
                try:
                    link = a.link_field(address) if len(self._body) < LONGEST_SEQUENCE else 0
                except error:
                    link = 0
                self._look = self._look & ~_LINK | link
