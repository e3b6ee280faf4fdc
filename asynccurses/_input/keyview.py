"""The queue's view as curses keys."""

from collections.abc import Iterator, Set
from dataclasses import replace

from .._memo import Memo
from . import mouse
from .constants import KEY_MOUSE, KEY_RESIZE
from .events import Event, FocusEvent, KeyEvent, MouseEvent, PasteEvent, ResizeEvent, UnknownEvent
from .keymap import Keymap
from .legacy import function_code, legacy_characters, uses_newer_protocol
from .queue import InputQueue
from .strokes import Key, Stroke

# A lone modifier or lock key, or a key of a newer keyboard, which the legacy encoding never sends.
_SILENT_PREFIXES = ("left_", "right_", "iso_", "media_", "volume_")
_SILENT_KEYS = ("caps_lock", "scroll_lock", "num_lock", "pause", "menu")
_TYPED = Memo[Key, Stroke](Stroke, 1024)
_MOST_KNOWN = 256


class KeyView:
    """Without `translates_newer_keys`, the sequences of newer keyboard protocols come as characters."""

    def __init__(self, queue: InputQueue, keymap: Keymap, encoding: str, *, translates_newer_keys: bool = True) -> None:
        self._queue = queue
        self._codes = keymap.codes
        self._encoding = encoding
        self._translates_newer_keys = translates_newer_keys
        #: What `take` has given with keypad on, for bytes that always give that.
        self.known: dict[bytes, Stroke] = {}
        self._unbound: Set[bytes] = frozenset()
        self._withdrawn: Set[int] = frozenset()
        self._knows_common_keys = True
        self._undecodable = "replace"
        self.translates_return = True
        self._hides_focus = False
        self.mouse_mask = 0
        self.click_interval = 166

    def translate_return(self, flag: bool) -> None:
        self.translates_return = flag

    def hide_focus(self) -> None:
        """We have asked for focus reports, so they are not for a reader of keys to parse."""
        self._hides_focus = True

    def set_mouse_mask(self, mask: int) -> None:
        self.mouse_mask = mask

    def set_click_interval(self, milliseconds: int) -> None:
        self.click_interval = milliseconds

    def use_codes(self, codes: dict[bytes, int], unbound: Set[bytes], withdrawn: Set[int]) -> None:
        """The sequences in `unbound`, and any that would give a code in `withdrawn`, come as characters."""
        self._codes, self._unbound, self._withdrawn = codes, unbound, withdrawn
        self.known = {}

    def keep_to_bound_keys(self) -> None:
        """Other terminals' spellings of a key come as characters."""
        self._knows_common_keys = False

    def keep_undecodable_bytes(self) -> None:
        """As lone surrogates, in place of U+FFFD."""
        self._undecodable = "surrogateescape"

    @property
    def holds_click(self) -> bool:
        """After `take` has given nothing: whether that is because a click may not be over."""
        return isinstance(self._queue.head(), MouseEvent)

    def take(self, keypad: bool, click_over: bool = True, most_pasted: int = 1) -> Stroke | None:
        """The next key behind the line. `click_over` says that the click interval has passed."""
        queue = self._queue
        stroke: Stroke | None
        while (event := queue.head()) is not None:
            # Typing and the entry's own keys are nearly all input.
            if type(event) is KeyEvent and keypad:
                key = self._codes.get(event.raw) or (event.raw[:1] != b"\x1b" and event.text)
                if key and key != "\ufffd":
                    queue.pop()
                    stroke = _TYPED[key]
                    if len(self.known) < _MOST_KNOWN:
                        self.known[event.raw] = stroke
                    return stroke
            if isinstance(event, MouseEvent) and keypad and KEY_MOUSE not in self._withdrawn:
                following = queue.close_behind_head() if self.click_interval else [UnknownEvent(b"")]
                gesture = mouse.gesture(event, following, self.mouse_mask)
                if gesture.open_ended and not click_over:
                    return None
                for _ in range(gesture.length):
                    queue.pop()
                if gesture.report:
                    return Stroke(KEY_MOUSE, report=gesture.report)
            elif isinstance(keys := self._as_keys(queue.pop(), keypad), int):
                return _TYPED[keys]
            else:
                queue.spell_out(keys, pasted=isinstance(event, PasteEvent))
        stroke = queue.take_spelled(most_pasted)
        if stroke and stroke.key == "\r":
            return Stroke("\n" if self.translates_return else "\r", stroke.pasted, was_return=True)
        return stroke

    def _as_keys(self, event: Event, keypad: bool) -> Key:
        """A function key's code, or any number of characters."""
        if isinstance(event, PasteEvent):
            return event.text.replace("\r\n", "\r").replace("\r\0", "\r")
        if isinstance(event, ResizeEvent):
            return KEY_RESIZE
        if isinstance(event, FocusEvent) and self._hides_focus:
            return ""
        if keypad and event.raw in self._codes:
            return self._codes[event.raw]
        if isinstance(event, KeyEvent) and event.raw not in self._unbound:
            if event.raw[:1] != b"\x1b":
                return event.text if event.text and event.text != "\ufffd" else self._decode(event.raw)
            if not uses_newer_protocol(event):
                if keypad and len(event.raw) > 2 and event.raw[1] in b"[O":
                    common = self._knows_common_keys and (event.text or self._function_code(event))
                    return common or self._decode(event.raw)
                if keypad and len(event.raw) > 1 and (event.raw[1:] in self._codes or event.raw[1] == 0x1B):
                    # Alt as a prefix to a function key: curses gives ESC, and then that key.
                    self._queue.put_first(replace(event, mods=event.mods - {"alt"}, raw=event.raw[1:]))
                    return "\x1b"
            elif self._translates_newer_keys:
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
        if code is None or (keypad and code not in self._withdrawn):
            return code or ""
        return self._decode(next((raw for raw, known in self._codes.items() if known == code), event.raw))

    def _function_code(self, event: KeyEvent) -> int | None:
        code = function_code(event)
        return None if code in self._withdrawn else code

    def _decode(self, raw: bytes) -> str:
        return raw.decode(self._encoding, self._undecodable)


def as_keys(events: list[Event], keymap: Keymap, encoding: str, *, hides_focus: bool = False) -> Iterator[Key]:
    """What `get_wch` gives for these events, with keypad and the mouse on."""
    queue = InputQueue(encoding)
    queue.extend(events)
    view = KeyView(queue, keymap, encoding)
    view.set_mouse_mask(-1)
    if hides_focus:
        view.hide_focus()
    while stroke := view.take(keypad=True):
        yield stroke.key
