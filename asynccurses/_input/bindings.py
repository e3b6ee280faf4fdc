"""Which byte sequences are keys on one terminal, as a program may change them."""

from .._errors import error
from .._terminfo.entry import Entry
from . import sequences
from .constants import KEY_MAX, KEY_MOUSE
from .events import Event, KeyEvent, UnknownEvent
from .keymap import Keymap
from .keynames import NAME_OF_CODE, keyname
from .keyview import KeyView
from .machine import Machine

AMBIGUOUS = -1


class Bindings:
    """It starts with the entry's keys, and tells the decoder and the view of each change."""

    def __init__(self, entry: Entry, keymap: Keymap, encoding: str, machine: Machine, view: KeyView) -> None:
        self._entry = entry
        self._described = keymap
        self._encoding = encoding
        self._machine = machine
        self._view = view
        self._codes = dict(keymap.codes)
        if mouse := entry.strings.get("kmous"):
            self._codes[mouse] = KEY_MOUSE
        self._defined: set[bytes] = set()
        self._switched_off: dict[bytes, int] = {}
        self._extended_names: dict[int, str] | None = None

    def number_by_entry(self) -> None:
        """Give each extended key the code that ncurses does: its place among the entry's extended strings."""
        self._codes = {raw: code for raw, code in self._codes.items() if code <= KEY_MAX}
        self._extended_names = {}
        for code, name in enumerate(self._entry.extended_strings, KEY_MAX):
            raw = self._entry.strings.get(name)
            if raw and name.startswith("k") and not self.code_of(raw):
                self._codes[raw], self._extended_names[code] = code, name
        self._view.keep_to_bound_keys()
        self._publish()

    def name_of(self, code: int) -> bytes:
        if self._extended_names is None or code < KEY_MAX:
            return keyname(code)
        return self._extended_names.get(code, "").encode()

    def has(self, code: int) -> bool:
        return code in self._codes.values()

    def code_of(self, raw: bytes) -> int:
        """The code of the key that `raw` begins with; 0 if there is none, and `AMBIGUOUS` if it only begins one."""
        if raw and any(len(bound) > len(raw) and bound.startswith(raw) for bound in self._codes):
            return AMBIGUOUS
        return next((self._codes[raw[:end]] for end in range(len(raw), 0, -1) if raw[:end] in self._codes), 0)

    def bind(self, raw: bytes, code: int) -> None:
        if not raw:
            raise error("a key's sequence cannot be empty")
        clash = next((bound for bound in self._codes if bound != raw and _overlap(bound, raw)), None)
        if clash:
            raise error(f"{raw!r} could not be told from {clash!r}, which is a key already")
        self._codes[raw] = code
        self._defined.add(raw)
        self._publish()

    def unbind_sequence(self, raw: bytes) -> None:
        if not self._codes.pop(raw, 0):
            raise error(f"a key code of 0 or less unbinds, and {raw!r} is not bound; a new key needs a code above 0")
        self._publish()

    def unbind_code(self, code: int) -> None:
        _take(self._codes, code, "is not bound")
        self._publish()

    def switch(self, code: int, is_on: bool) -> None:
        if is_on:
            self._codes |= _take(self._switched_off, code, "has not been switched off")
        else:
            self._switched_off |= _take(self._codes, code, "is not bound, or is off already")
        self._publish()

    def _publish(self) -> None:
        # A mouse report goes on past its introducer, and is read whole.
        codes = {raw: code for raw, code in self._codes.items() if raw != self._entry.strings.get("kmous")}
        changed = (codes.keys() - self._described.strings) | (codes.keys() & self._defined)
        added = {raw: self._event(raw, codes[raw]) for raw in changed}
        self._machine.use_keymap(self._described.with_events(added))
        withdrawn = {*self._described.codes.values(), *self._switched_off.values()}
        self._view.use_codes(codes, self._described.codes.keys() - codes.keys(), withdrawn - {*self._codes.values()})

    def _event(self, raw: bytes, code: int) -> Event:
        """What a reader of events gets: what the sequence was before, or else the code's key; but never typing."""
        machine = Machine(self._described, self._encoding)
        events = machine.feed(raw) + machine.expire()
        if len(events) == 1 and events[0].raw == raw and not (isinstance(events[0], UnknownEvent) or _types(events[0])):
            return events[0]
        name = NAME_OF_CODE.get(code)
        if name is None or name.startswith("focus_") or _types(key := sequences.named_key(name, raw)):
            return UnknownEvent(raw)
        return key


def _types(event: Event) -> bool:
    return isinstance(event, KeyEvent) and bool(event.text)


def _overlap(one: bytes, other: bytes) -> bool:
    return one.startswith(other) or other.startswith(one)


def _take(codes: dict[bytes, int], code: int, otherwise: str) -> dict[bytes, int]:
    taken = {raw: codes.pop(raw) for raw, bound in list(codes.items()) if bound == code}
    if not taken:
        raise error(f"the key code {code} {otherwise}")
    return taken
