"""The keys that one terminfo entry describes."""

import functools

from .._terminfo.entry import Entry
from . import sequences
from .events import Event, FocusEvent, KeyEvent
from .keynames import CAPABILITIES


class Keymap:
    def __init__(self, keys: tuple[tuple[str, bytes], ...]) -> None:
        #: The curses code and the event of each key string.
        self.codes: dict[bytes, int] = {}
        self.events: dict[bytes, Event] = {}
        for capability, raw in keys:
            code, name = CAPABILITIES[capability]
            if raw not in self.codes:
                self.codes[raw] = code
                self.events[raw] = _event(capability, name, raw)
        #: Bytes that more bytes could still turn into a key.
        self.prefixes = frozenset(raw[:size] for raw in self.codes for size in range(1, len(raw)))


def _event(capability: str, name: str, raw: bytes) -> Event:
    if capability in ("kxIN", "kxOUT"):
        return FocusEvent(capability == "kxIN", raw)
    if raw in (b"\x7f", b"\r", b"\t", b"\x1b") or (len(raw) == 1 and capability == "kspd"):
        return sequences.character_key(raw.decode("latin-1"), raw)
    # Entries call Shift-F1 "kf13" and keypad 7 "ka1"; the sequence itself knows better.
    if len(raw) > 2 and raw[0] == 0x1B and raw[1] in b"[O":
        read = sequences.control_sequence if raw[1] == ord("[") else sequences.single_shift
        shared = read(raw) if raw[1] == ord("[") or len(raw) == 3 or raw[2:-1].isdigit() else None
        renumbered = name[0] == "f" and name[1:].isdigit() and int(name[1:]) > 12
        keypad = capability in ("ka1", "ka2", "ka3", "kb1", "kb2", "kb3", "kc1", "kc2", "kc3")
        if isinstance(shared, KeyEvent) and ((renumbered and shared.mods) or (keypad and shared.text)):
            return shared
    return sequences.named_key(name, raw)


_shared_keymap = functools.lru_cache(maxsize=32)(Keymap)


def keymap_of(entry: Entry) -> Keymap:
    """Terminals with the same keys share one table."""
    keys = ((capability, entry.strings.get(capability)) for capability in CAPABILITIES)
    # terminfo stores NUL as 0x80.
    return _shared_keymap(tuple((capability, raw.replace(b"\x80", b"\0")) for capability, raw in keys if raw))
