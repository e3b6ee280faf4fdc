"""The one queue of input, and its two views: events and curses keys."""

import codecs
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from operator import attrgetter
from typing import TypeAlias

from . import mouse
from .constants import KEY_MOUSE, KEY_RESIZE
from .events import Event, FocusEvent, KeyEvent, MouseEvent, PasteEvent, ResizeEvent, UnknownEvent
from .keymap import Keymap
from .keynames import NAME_OF_CODE
from .legacy import function_code, legacy_characters, uses_newer_protocol
from .mouse import MouseReport
from .sequences import character_key, named_key

MOST_EVENTS = 65536
MOST_BYTES = 32 << 20
# A lone modifier or lock key, or a key of a newer keyboard, which the legacy encoding never sends.
_SILENT_PREFIXES = ("left_", "right_", "iso_", "media_", "volume_")
_SILENT_KEYS = ("caps_lock", "scroll_lock", "num_lock", "pause", "menu")

#: A character, or the code of a function key.
Key: TypeAlias = str | int


class Pasted(str):
    """A character that came in a paste. It stays text, even after it has been put back."""

    __slots__ = ()


#: A key, with what must be known to read it a second time.
Taken: TypeAlias = Key | MouseReport
_raw_of = attrgetter("raw")


class InputQueue:
    """Unread input. Nothing leaves it except in the call that returns it.

    With `verbatim`, sequences that ncurses does not know reach the key view as characters: a curses
    program that switched such a protocol on by itself expects to parse it.
    """

    def __init__(self, keymap: Keymap, encoding: str, verbatim: bool = False) -> None:
        self._codes = keymap.codes
        self._encoding = encoding
        self._verbatim = verbatim
        self._events: deque[Event] = deque()
        self._bytes = 0
        # A stack. An int below 256 is a byte, which may be part of a character.
        self._pushed: list[Key | MouseReport] = []
        self._returned: deque[Taken] = deque()
        #: How many of the returned keys belong to a finished line of cooked mode.
        self.finished_keys = 0
        # The ids of mouse events that came too long after the one before to be part of its click.
        self._late: set[int] = set()
        # What is left of an event that the key view hands out a character at a time.
        self._rest, self._rest_from = "", 0
        self._rest_is_paste = False
        self.size = (0, 0)
        self.translate_return = True
        self.mouse_mask = 0
        self.click_interval = 166
        self.last_mouse: MouseReport | None = None
        self.hides_focus = False
        #: About the key that was taken last: it needs no echo, being pushed or put back; it was pasted.
        self.was_shown = self.was_pasted = False
        #: The character that was taken last, before Return became a newline.
        self.last_character = ""
        #: `take_key` gave nothing because the click at the head may not be over.
        self.click_open = False

    def __bool__(self) -> bool:
        return bool(self._events or self._pushed or self._returned or self._rest)

    @property
    def full(self) -> bool:
        return len(self._events) >= MOST_EVENTS or self._bytes >= MOST_BYTES

    @property
    def has_pushed(self) -> bool:
        return bool(self._pushed)

    @property
    def returned_count(self) -> int:
        return len(self._returned)

    def extend(self, events: list[Event], after_seconds: float = 0) -> None:
        if after_seconds * 1000 > self.click_interval and events and isinstance(events[0], MouseEvent):
            self._late.add(id(events[0]))
        self._events += events
        self._bytes += sum(map(len, map(_raw_of, events)))

    def add_resize(self, event: ResizeEvent) -> None:
        """Of several resizes in a row, only the last size is news."""
        if self._events and isinstance(self._events[-1], ResizeEvent):
            self._bytes -= len(self._events.pop().raw)
        self.extend([event])

    def push(self, key: Key | MouseReport) -> None:
        self._pushed.append(key)

    def put_back(self, keys: list[Taken], *, finished: bool = False) -> None:
        """Return typed keys to the front of the typed input."""
        self._returned.extendleft(reversed(keys))
        self.finished_keys = len(keys) if finished else 0

    def clear(self) -> None:
        """Discard what was typed. A resize is not typed, and a program that missed it would stay wrong."""
        resizes: list[Event] = [event for event in self._events if isinstance(event, ResizeEvent)]
        self._events.clear()
        self._pushed.clear()
        self._returned.clear()
        self._late.clear()
        self.finished_keys = 0
        self._rest, self._rest_from, self._bytes = "", 0, 0
        self.extend(resizes[-1:])

    def _pop(self) -> Event:
        event = self._events.popleft()
        self._bytes -= len(event.raw)
        self._late.discard(id(event))
        return event

    def _pop_returned(self) -> Taken:
        self.finished_keys = max(self.finished_keys - 1, 0)
        return self._returned.popleft()

    def _put_first(self, event: Event) -> None:
        self._events.appendleft(event)
        self._bytes += len(event.raw)

    def _pop_pushed(self) -> Taken:
        key = self._pushed.pop()
        if not isinstance(key, int) or key > 255:
            return key
        decoder = codecs.getincrementaldecoder(self._encoding)("replace")
        text = decoder.decode(bytes([key]))
        while not text and self._pushed and isinstance(byte := self._pushed[-1], int) and 128 <= byte < 256:
            self._pushed.pop()
            text = decoder.decode(bytes([byte]))
        text = text or "\ufffd"
        self._pushed += reversed(text[1:])
        return text[0]

    def _pop_rest(self) -> str:
        character = self._rest[self._rest_from]
        self._rest_from += 1
        if self._rest_from == len(self._rest):
            self._rest, self._rest_from = "", 0
        return character

    # The view as events.

    def take_event(self) -> Event | None:
        if self._pushed:
            return self._as_event(self._pop_pushed())
        if self._returned:
            pasted = []
            while self._returned and isinstance(self._returned[0], Pasted):
                pasted.append(str(self._pop_returned()))
            return self._as_paste("".join(pasted)) if pasted else self._as_event(self._pop_returned())
        if self._rest and self._rest_is_paste:
            text, self._rest, self._rest_from = self._rest[self._rest_from :], "", 0
            return self._as_paste(text)
        if self._rest:
            return self._as_event(self._pop_rest())
        return self._pop() if self._events else None

    def take_events(self) -> list[Event] | None:
        events = []
        while (self._pushed or self._returned or self._rest) and (event := self.take_event()):
            events.append(event)
        events += self._events
        self._events.clear()
        self._late.clear()
        self._bytes = 0
        return events or None

    def _as_paste(self, text: str) -> Event:
        return PasteEvent(text, text.encode(self._encoding, "replace"))

    def _as_event(self, key: Taken) -> Event:
        if isinstance(key, MouseReport):
            return mouse.as_event(key)
        if isinstance(key, str):
            return character_key(key, key.encode(self._encoding, "replace"))
        if key == KEY_RESIZE:
            return ResizeEvent(*self.size)
        return named_key(NAME_OF_CODE[key], b"") if key in NAME_OF_CODE else UnknownEvent(b"")

    # The view as curses keys.

    def take_byte(self) -> int | None:
        """A pushed-back byte, as it is."""
        if self._pushed and isinstance(byte := self._pushed[-1], int) and byte < 256:
            self._pushed.pop()
            return byte
        return None

    def take_key(self, keypad: bool, click_over: bool = True) -> Key | None:
        """The next key as `get_wch` gives it. `click_over` says that the click interval has passed."""
        self.click_open = self.was_pasted = self.was_shown = False
        if self._pushed or self._returned:
            self.was_shown = True
            taken = self._pop_pushed() if self._pushed else self._pop_returned()
            if isinstance(taken, MouseReport):
                self.last_mouse = taken
                return KEY_MOUSE
            self.was_pasted = isinstance(taken, Pasted)
            return "".join(taken) if isinstance(taken, Pasted) else taken
        while not self._rest:
            if not self._events:
                return None
            event = self._events[0]
            # Typing and the entry's own keys are nearly all input, and need no further call.
            if type(event) is KeyEvent and keypad:
                key = self._codes.get(event.raw) or (event.raw[:1] != b"\x1b" and event.text)
                if key:
                    self._bytes -= len(self._events.popleft().raw)
                    return key
            keys: Key
            if isinstance(event, MouseEvent) and keypad:
                gesture = mouse.gesture(event, self._events_in_time(), self.mouse_mask)
                if gesture.open_ended and not click_over:
                    self.click_open = True
                    return None
                for _ in range(gesture.length):
                    self._pop()
                self.last_mouse = gesture.report or self.last_mouse
                keys = KEY_MOUSE if gesture.report else ""
            else:
                keys = self._as_keys(self._pop(), keypad)
            if isinstance(keys, int):
                return keys
            self._rest, self._rest_is_paste = keys, isinstance(event, PasteEvent)
        self.was_pasted = self._rest_is_paste
        character = self.last_character = self._pop_rest()
        return "\n" if character == "\r" and self.translate_return else character

    def _events_in_time(self) -> Iterator[Event]:
        """The events after the first, up to one that no click includes."""
        if self.click_interval:
            for event in islice(self._events, 1, None):
                if id(event) in self._late:
                    break
                yield event
            else:
                return  # more may yet come in time
        yield UnknownEvent(b"")

    def _as_keys(self, event: Event, keypad: bool) -> Key:
        """A function key's code, or any number of characters."""
        if isinstance(event, PasteEvent):
            return event.text
        if isinstance(event, ResizeEvent):
            return KEY_RESIZE
        if isinstance(event, FocusEvent) and self.hides_focus:
            return ""
        if keypad and event.raw in self._codes:
            return self._codes[event.raw]
        if isinstance(event, KeyEvent):
            if event.raw[:1] != b"\x1b":
                return event.text or self._decode(event.raw)
            if not uses_newer_protocol(event):
                if keypad and len(event.raw) > 2 and event.raw[1] in b"[O":
                    return event.text or function_code(event) or self._decode(event.raw)
                if keypad and len(event.raw) > 1 and (event.raw[1:] in self._codes or event.raw[1] == 0x1B):
                    # Alt as a prefix to a function key: curses gives ESC, and then that key.
                    self._put_first(replace(event, mods=event.mods - {"alt"}, raw=event.raw[1:]))
                    return "\x1b"
            elif not self._verbatim:
                return self._as_legacy_keys(event, keypad)
        return self._decode(event.raw)

    def _as_legacy_keys(self, event: KeyEvent, keypad: bool) -> Key:
        if event.kind == "release" or event.key in _SILENT_KEYS or event.key.startswith(_SILENT_PREFIXES):
            return ""
        if event.text:
            return event.text
        if characters := legacy_characters(event):
            return self._as_keys(replace(event, raw=characters.encode(self._encoding, "replace")), keypad)
        code = function_code(event)
        if code is None or keypad:
            return code or ""
        return self._decode(next((raw for raw, known in self._codes.items() if known == code), event.raw))

    def _decode(self, raw: bytes) -> str:
        return raw.decode(self._encoding, "replace")
