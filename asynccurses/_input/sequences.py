"""What one complete character or escape sequence means, whatever terminfo says."""

import re
from dataclasses import replace

from .events import (
    MODIFIER_ORDER,
    Event,
    FocusEvent,
    KeyEvent,
    KeyKind,
    MouseAction,
    MouseButton,
    MouseEvent,
    ResizeEvent,
    UnknownEvent,
)

NO_MODS: frozenset[str] = frozenset()
_SHIFT, _CTRL = frozenset({"shift"}), frozenset({"ctrl"})
# xterm calls the fourth bit Meta and kitty calls it Super. Higher bits are the lock keys.
_MODIFIER_BITS = ("shift", "alt", "ctrl", "super", "hyper", "meta")
_CAPS_LOCK = 64
_KINDS: dict[int, KeyKind] = {2: "repeat", 3: "release"}

# fmt: off
NAMED_CHARACTERS = {"\t": "tab", "\r": "enter", "\x1b": "escape", " ": "space", "\x7f": "backspace"}
_BY_LETTER = {
    "A": "up", "B": "down", "C": "right", "D": "left", "E": "begin", "F": "end", "H": "home",
    "P": "f1", "Q": "f2", "R": "f3", "S": "f4",
}
_BY_NUMBER = {
    1: "home", 2: "insert", 3: "delete", 4: "end", 5: "pageup", 6: "pagedown", 7: "home", 8: "end",
    57427: "begin",
    **{code: f"f{number}" for number, code in enumerate(
        (11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34, 42, 43, 44, 45, 46), 1)},
}
_APPLICATION_KEYPAD = dict(zip("pqrstuvwxyjklmnoXMI ", "0123456789*+,-./=\r\t ", strict=True))
# Private-use code points of the kitty keyboard protocol. Keypad keys take the names of their twins.
KITTY_KEYS = {
    **dict(enumerate(("caps_lock", "scroll_lock", "num_lock", "print_screen", "pause", "menu"), 57358)),
    **{57363 + number: f"f{number}" for number in range(13, 36)},
    **dict(enumerate((
        *"0123456789./*-+\r=,", "left", "right", "up", "down", "pageup", "pagedown", "home", "end", "insert",
        "delete", "begin", "media_play", "media_pause", "media_play_pause", "media_reverse", "media_stop",
        "media_fast_forward", "media_rewind", "media_next", "media_previous", "media_record",
        "volume_down", "volume_up", "volume_mute",
        *(f"{side}_{mod}" for side in ("left", "right")
          for mod in ("shift", "ctrl", "alt", "super", "hyper", "meta")),
        "iso_level3_shift", "iso_level5_shift"), 57399)),
}
MOUSE_BUTTONS: dict[int, MouseButton] = {
    0: "left", 1: "middle", 2: "right", 64: "wheel_up", 65: "wheel_down", 66: "wheel_left", 67: "wheel_right",
    128: "back", 129: "forward", 130: "button10", 131: "button11",
}
# fmt: on
_RXVT_SUFFIXES = {"$": _SHIFT, "^": _CTRL, "@": _CTRL | _SHIFT}
_PARAMETERS = re.compile(rb"[0-9:;]*")
_SGR_MOUSE = re.compile(rb"\x1b\[<(\d+);(-?\d+);(-?\d+)([Mm])")


def _key(key: str, mods: frozenset[str], raw: bytes, kind: KeyKind = "press", text: str | None = None) -> KeyEvent:
    """The event for a key name or a character, spelled the same whichever encoding brought it."""
    if len(key) == 1:
        if key.isupper() and mods - _SHIFT and len(key.lower()) == 1:
            key, mods = key.lower(), mods | _SHIFT
        elif mods == _SHIFT and key.lower() != key.upper():
            key, mods = key.upper() if len(key.upper()) == 1 else key, NO_MODS
        if text is None and mods <= _SHIFT and kind != "release" and key >= " " and not "\x7f" <= key < "\xa0":
            text = key
    return KeyEvent(NAMED_CHARACTERS.get(key, key), mods, text or "", kind, raw)


def split_name(name: str) -> tuple[frozenset[str], str]:
    """``"ctrl+a"`` as its modifiers and its key."""
    mods = set()
    while (parts := name.partition("+"))[0] in MODIFIER_ORDER and parts[2]:
        mods.add(parts[0])
        name = parts[2]
    return frozenset(mods), name


def named_key(name: str, raw: bytes) -> KeyEvent:
    mods, key = split_name(name)
    return _key(key, mods, raw)


def character_key(character: str, raw: bytes) -> KeyEvent:
    if character < " " and character not in NAMED_CHARACTERS:
        return _key(chr(ord(character) + 64).lower() if character != "\0" else " ", _CTRL, raw)
    return _key(character, NO_MODS, raw)


def with_alt(event: KeyEvent) -> KeyEvent:
    """The key that an ESC in front of `event` stands for."""
    return _key(event.key, event.mods | {"alt"}, b"\x1b" + event.raw)


def _modifiers(parameter: int) -> frozenset[str]:
    bits = max(parameter - 1, 0)
    return frozenset(mod for bit, mod in enumerate(_MODIFIER_BITS) if bits >> bit & 1)


def _character(code: int) -> str | None:
    return chr(code) if 0 < code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF else None


def _kitty_key(fields: list[list[int]], raw: bytes) -> Event:
    code, shifted_code, base_code, *_ = [*fields[0], 0, 0]
    parameter, kind, *_ = [*fields[1], 0]
    mods = _modifiers(parameter)
    text = "".join(filter(None, map(_character, fields[2]))) or None
    key = KITTY_KEYS.get(code) or _character(code) or text
    if key is None:
        return UnknownEvent(raw)
    shifted, base = _character(shifted_code), _character(base_code)
    if key == "\b":
        key = "\x7f"
    elif len(key) == 1 and key < " " and key not in NAMED_CHARACTERS:
        return UnknownEvent(raw)
    elif "ctrl" in mods and base and base.isprintable() and not key.isascii():
        key = base  # Ctrl-C on a Cyrillic layout is ctrl+c, as in the legacy encoding
    elif text and len(text) == 1 and text > " " and mods <= _SHIFT:
        key, mods = text, NO_MODS
    elif "shift" in mods and shifted and shifted > " " and shifted.lower() != key:
        key, mods = shifted, mods - _SHIFT
    elif not mods and max(parameter - 1, 0) & _CAPS_LOCK and len(key) == len(key.upper()) == 1:
        key = key.upper()
    return replace(_key(key, mods, raw, _KINDS.get(kind, "press"), text), shifted_key=shifted, base_key=base)


def _other_key(parameter: int, code: int, raw: bytes) -> Event:
    """xterm's modifyOtherKeys, which reports the character after Shift has had its effect."""
    key, mods = _character(0x7F if code == 8 else code), _modifiers(parameter)
    if key is None or (key < " " and key not in NAMED_CHARACTERS):
        return UnknownEvent(raw)
    if key not in NAMED_CHARACTERS and not key.isalpha():
        mods -= _SHIFT
    elif key.isalpha() and mods <= _SHIFT:
        mods = NO_MODS  # with Caps Lock on, Shift gives a small letter
    elif len(key.lower()) == 1:
        key = key.lower()  # a capital without Shift comes from Caps Lock
    return _key(key, mods, raw)


def _mouse(code: int, column: int, row: int, raw: bytes, released: bool = False) -> Event:
    button = MOUSE_BUTTONS.get(code & 0b11000011)
    action: MouseAction
    if code & 32:
        action = "drag" if button else "motion"
    elif released or button is None:
        action = "release"
    else:
        action = "wheel" if button.startswith("wheel") else "press"
    mods = frozenset(mod for bit, mod in ((4, "shift"), (8, "alt"), (16, "ctrl")) if code & bit)
    # A drag that leaves the window reports places before the first cell.
    return MouseEvent(max(row - 1, 0), max(column - 1, 0), button, action, mods, raw)


def legacy_mouse(raw: bytes) -> Event:
    """``ESC [ M`` and three bytes. A coordinate past 223 wraps round to NUL."""
    code, column, row = ((byte - 32) % 256 for byte in raw[3:])
    return _mouse(code, column, row, raw)


def single_shift(raw: bytes) -> Event:
    """``ESC O``, perhaps a modifier, and a letter."""
    letter, digits = chr(raw[-1]), raw[2:-1].rpartition(b";")[2]
    if letter in "abcd":  # rxvt
        return _key(_BY_LETTER[letter.upper()], _CTRL, raw)
    key = _BY_LETTER.get(letter) or _APPLICATION_KEYPAD.get(letter)
    return _key(key, _modifiers(int(digits or 1)), raw) if key else UnknownEvent(raw)


def control_sequence(raw: bytes) -> Event:
    """``ESC [``, parameters and a final byte."""
    if report := _SGR_MOUSE.fullmatch(raw):
        return _mouse(int(report[1]), int(report[2]), int(report[3]), raw, report[4] == b"m")
    body, final = raw[2:-1], chr(raw[-1])
    if body == b"[" and final in "ABCDE":  # the Linux console
        return _key(f"f{ord(final) - 64}", NO_MODS, raw)
    if not _PARAMETERS.fullmatch(body):
        return UnknownEvent(raw)
    fields = [[int(part or 0) for part in field.split(b":")] for field in body.split(b";")]
    count = len(fields) if body else 0
    fields += [[0], [0]]
    first, second, third = (field[0] for field in fields[:3])
    mods, kind = _modifiers(second), _KINDS.get([*fields[1], 0][1], "press")

    if final == "u" and count:
        return _kitty_key(fields, raw)
    if final == "~" and first == 27 and count == 3:
        return _other_key(second, third, raw)
    if final == "~" and first in _BY_NUMBER and count <= 2:
        return _key(_BY_NUMBER[first], mods, raw, kind)
    if final in _RXVT_SUFFIXES and first in _BY_NUMBER and count == 1:
        return _key(_BY_NUMBER[first], _RXVT_SUFFIXES[final], raw)
    if final in _BY_LETTER and first <= 1 and count <= 2 and (final != "R" or second != 1):
        return _key(_BY_LETTER[final], mods, raw, kind)
    if final in _BY_LETTER and final != "R" and count == 1 and first <= 16:  # early xterms left out the "1;"
        return _key(_BY_LETTER[final], _modifiers(first), raw)
    if final == "Z" and first <= 1:
        return _key("tab", mods | _SHIFT, raw)
    if final in "abcd" and not count:  # rxvt
        return _key(_BY_LETTER[final.upper()], _SHIFT, raw)
    if final in "IO" and not count:
        return FocusEvent(final == "I", raw)
    if final == "M" and count == 3 and first >= 32:  # urxvt
        return _mouse(first - 32, second, third, raw)
    if final == "t" and first == 48 and second and third:
        return ResizeEvent(second, third, raw)
    return UnknownEvent(raw)
