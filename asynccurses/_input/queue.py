"""The one queue of input, and its view as events."""

import codecs
import re
from collections import deque
from collections.abc import Iterator
from itertools import islice
from operator import attrgetter

from . import mouse
from .constants import KEY_MOUSE, KEY_RESIZE
from .events import Event, KeyEvent, MouseEvent, PasteEvent, ResizeEvent, UnknownEvent
from .keynames import NAME_OF_CODE
from .line import ControlCharacters, LineEditor
from .mouse import MouseReport
from .sequences import character_key, named_key
from .strokes import Key, Stroke

MOST_EVENTS = 65536
MOST_BYTES = 32 << 20
_LINE_END = re.compile(r"[\r\n]")
_raw_of = attrgetter("raw")


class InputQueue:
    """Unread input. Nothing leaves it except in the call that returns it.

    From the front: keys that were pushed back, the line being typed, what is left of an event that is being
    read a character at a time, and whole events.
    """

    def __init__(self, encoding: str, controls: ControlCharacters | None = None) -> None:
        self._encoding = encoding
        # A stack. An int below 256 is a byte, which may be part of a character.
        self._pushed: list[Key | MouseReport | Stroke] = []
        self.line = LineEditor(controls or ControlCharacters())
        self._rest, self._rest_from, self._rest_is_paste = "", 0, False
        self._events: deque[Event] = deque()
        self._bytes = 0
        # The ids of mouse events that came too long after the one before to be part of its click.
        self._late: set[int] = set()
        self._size = (0, 0)

    def __bool__(self) -> bool:
        return bool(self._events or self._pushed or self._rest or self.line)

    @property
    def full(self) -> bool:
        return len(self._events) >= MOST_EVENTS or self._bytes >= MOST_BYTES

    # Putting in

    def extend(self, events: list[Event], *, after_a_pause: bool = False) -> None:
        if after_a_pause and events and isinstance(events[0], MouseEvent):
            self._late.add(id(events[0]))
        self._events += events
        self._bytes += sum(map(len, map(_raw_of, events)))

    def note_size(self, rows: int, cols: int) -> None:
        self._size = rows, cols

    def announce_size(self) -> None:
        """Of several resizes in a row, only the last size is news."""
        if self._events and isinstance(self._events[-1], ResizeEvent):
            self._bytes -= len(self._events.pop().raw)
        self.extend([ResizeEvent(*self._size)])

    def push(self, key: Key | MouseReport) -> None:
        self._pushed.append(key)

    def put_line_behind_pushed(self) -> None:
        """For a read of a line, to which keys that were pushed back since the last must still come first."""
        if self._pushed:
            strokes = []
            while self.line:
                strokes.append(self.line.take_stroke())
            self._pushed[:0] = reversed(strokes)

    def put_first(self, event: Event) -> None:
        self._events.appendleft(event)
        self._bytes += len(event.raw)

    def spell_out(self, characters: str, *, pasted: bool) -> None:
        """Have these take the place of the event that was just popped."""
        self._rest, self._rest_from, self._rest_is_paste = characters, 0, pasted

    def clear(self) -> None:
        """Discard what was typed. A resize is not typed, and a program that missed it would stay wrong."""
        resizes: list[Event] = [event for event in self._events if isinstance(event, ResizeEvent)]
        self._events.clear()
        self._pushed.clear()
        self._late.clear()
        self.line.clear()
        self._rest, self._bytes = "", 0
        self.extend(resizes[-1:])

    # Taking from each part

    def take_byte(self) -> int | None:
        """A pushed-back byte, as it is."""
        if self._pushed and isinstance(byte := self._pushed[-1], int) and byte < 256:
            self._pushed.pop()
            return byte
        return None

    def take_pushed(self) -> Stroke | None:
        if not self._pushed:
            return None
        key = self._pushed.pop()
        if isinstance(key, Stroke):
            return key
        if isinstance(key, MouseReport):
            return Stroke(KEY_MOUSE, report=key)
        return Stroke(self._pushed_character(key) if isinstance(key, int) and key < 256 else key, needs_echo=False)

    def _pushed_character(self, first_byte: int) -> str:
        decoder = codecs.getincrementaldecoder(self._encoding)("replace")
        text = decoder.decode(bytes([first_byte]))
        while not text and self._pushed and isinstance(byte := self._pushed[-1], int) and 128 <= byte < 256:
            self._pushed.pop()
            text = decoder.decode(bytes([byte]))
        text = text or "\ufffd"
        self._pushed += reversed(text[1:])
        return text[0]

    def take_ahead(self) -> Stroke | None:
        """A key that was pushed back, or one from the line."""
        if self._pushed:
            return self.take_pushed()
        return self.line.take_stroke() if self.line else None

    def take_spelled(self, most_pasted: int = 1) -> Stroke | None:
        """The next character of an event that is being spelled out; of a paste, a run up to a line end."""
        if not self._rest:
            return None
        start, stop = self._rest_from, self._rest_from + 1
        if self._rest_is_paste and most_pasted > 1:
            line_end = _LINE_END.search(self._rest, start, start + most_pasted)
            stop = max(line_end.start(), stop) if line_end else start + most_pasted
        text, self._rest_from = self._rest[start:stop], stop
        if stop >= len(self._rest):
            self._rest = ""
        return Stroke(text, self._rest_is_paste)

    def head(self) -> Event | None:
        """The first whole event, once nothing is being spelled out."""
        return self._events[0] if self._events and not self._rest else None

    def pop(self) -> Event:
        event = self._events.popleft()
        self._bytes -= len(event.raw)
        if self._late:
            self._late.discard(id(event))
        return event

    def take_known(self, strokes: dict[bytes, Stroke]) -> Stroke | None:
        """The next key, if nothing is ahead of it and its bytes are among these."""
        events = self._events
        if not events or self._pushed or self._rest or type(event := events[0]) is not KeyEvent:
            return None
        stroke = strokes.get(event.raw)
        if stroke is None or self.line:
            return None
        events.popleft()
        self._bytes -= len(event.raw)
        return stroke

    def close_behind_head(self) -> Iterator[Event]:
        """The events that followed the first with no pause. After a pause comes one that no click includes."""
        for event in islice(self._events, 1, None):
            yield UnknownEvent(b"") if id(event) in self._late else event

    # The view as events

    def take_event(self) -> Event | None:
        if pushed := self.take_pushed():
            return self._as_event(pushed)
        if self.line:
            return self._as_event(self.line.take_stroke(whole_paste=True))
        if self._rest and self._rest_is_paste:
            text, self._rest = self._rest[self._rest_from :], ""
            return self._as_event(Stroke(text, pasted=True))
        if spelled := self.take_spelled():
            return self._as_event(spelled)
        return self.pop() if self._events else None

    def take_events(self) -> list[Event] | None:
        events = []
        while (self._pushed or self._rest or self.line) and (event := self.take_event()):
            events.append(event)
        events += self._events
        self._events.clear()
        self._late.clear()
        self._bytes = 0
        return events or None

    def _as_event(self, stroke: Stroke) -> Event:
        key = stroke.key
        if stroke.report:
            return mouse.as_event(stroke.report)
        if isinstance(key, str):
            raw = key.encode(self._encoding, "replace")
            return PasteEvent(key, raw) if stroke.pasted else character_key(key, raw)
        if key == KEY_RESIZE:
            return ResizeEvent(*self._size)
        return named_key(NAME_OF_CODE[key], b"") if key in NAME_OF_CODE else UnknownEvent(b"")
