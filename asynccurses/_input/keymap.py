"""The keys that one terminfo entry describes."""

import copy
import functools
import re
from collections.abc import Iterable

from .._terminfo import quirks
from .._terminfo.entry import Entry
from . import sequences
from .events import Event, FocusEvent, KeyEvent
from .keynames import CAPABILITIES

# xterm's and rxvt's ways to give a modifier, which no other terminal uses for anything else.
_HAS_MODIFIER = re.compile(rb"\x1b(?:\[\d+;\d+[~A-Z]|\[\d+[$^@]|O(?:1;)?\d[A-Z])")
_KEYPAD = ("ka1", "ka2", "ka3", "kb1", "kb2", "kb3", "kc1", "kc2", "kc3")
# fmt: off
_KEYPAD_MOVES = {
    b"\x1bOp": "insert", b"\x1bOq": "end", b"\x1bOr": "down", b"\x1bOs": "pagedown", b"\x1bOt": "left",
    b"\x1bOu": "begin", b"\x1bOv": "right", b"\x1bOw": "home", b"\x1bOx": "up", b"\x1bOy": "pageup",
    b"\x1bOn": "delete",
}
# fmt: on


class Keymap:
    def __init__(self, keys: tuple[tuple[str, bytes], ...], keypad_moves: bool = False) -> None:
        self._capabilities: dict[bytes, str] = {}
        for capability, raw in keys:
            self._capabilities.setdefault(raw, capability)
        self._keypad = _KEYPAD_MOVES if keypad_moves else {}
        #: The curses code of each key string.
        self.codes = {raw: CAPABILITIES[capability][0] for raw, capability in self._capabilities.items()}
        #: Every key string, with a code or without.
        self.strings = frozenset((*self.codes, *self._keypad))
        #: Bytes that more bytes could still turn into a key.
        self.prefixes = _prefixes(self.strings)
        #: Printable bytes that a program has made keys of.
        self.taken_from_text: frozenset[int] = frozenset()

    @functools.cached_property
    def events(self) -> dict[bytes, Event]:
        """The event of each key string. The first frame need not wait for these."""
        described = {raw: _event(capability, raw) for raw, capability in self._capabilities.items()}
        return described | {raw: sequences.named_key(name, raw) for raw, name in self._keypad.items()}

    def with_events(self, added: dict[bytes, Event]) -> "Keymap":
        """A copy that knows more sequences."""
        keymap = copy.copy(self)
        keymap.events, keymap.prefixes = self.events | added, self.prefixes | _prefixes(added)
        keymap.strings = self.strings.union(added)
        keymap.taken_from_text = frozenset(raw[0] for raw in added if len(raw) == 1 and b" " <= raw <= b"~")
        return keymap


def _prefixes(strings: Iterable[bytes]) -> frozenset[bytes]:
    return frozenset(raw[:size] for raw in strings for size in range(1, len(raw)))


def _event(capability: str, raw: bytes) -> Event:
    if capability in ("kxIN", "kxOUT"):
        return FocusEvent(capability == "kxIN", raw)
    if raw in (b"\x7f", b"\r", b"\t", b"\x1b") or (len(raw) == 1 and capability == "kspd"):
        return sequences.character_key(raw.decode("latin-1"), raw)
    named = sequences.named_key(CAPABILITIES[capability][1], raw)
    if len(raw) < 3 or raw[:2] not in (b"\x1b[", b"\x1bO"):
        return named
    # Entries call Shift-F1 "kf13", Ctrl-Delete "kclr" and keypad 7 "ka1"; the sequence itself knows better.
    hides_modifier = not named.mods and _HAS_MODIFIER.fullmatch(raw)
    if hides_modifier or (len(raw) == 3 and capability in (*_KEYPAD, "kind", "kri")):
        shared = (sequences.control_sequence if raw[1] == ord("[") else sequences.single_shift)(raw)
        if isinstance(shared, KeyEvent) and (shared.text if capability in _KEYPAD and len(raw) == 3 else shared.mods):
            return shared
    return named


_shared_keymap = functools.lru_cache(maxsize=32)(Keymap)


def keymap_of(entry: Entry) -> Keymap:
    """Terminals with the same keys share one table."""
    keys = ((capability, entry.strings.get(capability)) for capability in CAPABILITIES)
    # terminfo stores NUL as 0x80.
    described = tuple((capability, raw.replace(b"\x80", b"\0")) for capability, raw in keys if raw)
    return _shared_keymap(described, quirks.by_environment(entry.names[0], {}).keypad_moves)
