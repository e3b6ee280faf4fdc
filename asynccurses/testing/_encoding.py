"""Keys, mouse actions and pastes as the terminal would send them now, by Ghostty's own encoders."""

import difflib
import string
from collections.abc import Iterable, Sequence
from typing import Any

from pyghostty import ffi, lib
from pyghostty.core import init_sized

from .._input.keynames import CAPABILITIES
from .._input.sequences import split_name
from .._terminfo.lookup import load_entry
from ._emulator import CELL_HEIGHT, CELL_WIDTH, Emulator, created

_MODIFIERS = {"shift": 1, "ctrl": 2, "alt": 4, "super": 8}
# fmt: off
_NAMED_KEYS = {
    "up": "ARROW_UP", "down": "ARROW_DOWN", "left": "ARROW_LEFT", "right": "ARROW_RIGHT",
    "pageup": "PAGE_UP", "pagedown": "PAGE_DOWN", "begin": "NUMPAD_BEGIN", "menu": "CONTEXT_MENU",
    **{name: name.upper() for name in (
        "home", "end", "insert", "delete", "backspace", "enter", "tab", "escape", "space", "print_screen", "pause",
        *(f"f{number}" for number in range(1, 26)))},
}
# A US keyboard.
_CHARACTER_KEYS = {
    "`": "BACKQUOTE", "\\": "BACKSLASH", "[": "BRACKET_LEFT", "]": "BRACKET_RIGHT", ",": "COMMA", "=": "EQUAL",
    "-": "MINUS", ".": "PERIOD", "'": "QUOTE", ";": "SEMICOLON", "/": "SLASH", " ": "SPACE",
    **{digit: f"DIGIT_{digit}" for digit in string.digits},
    **{letter: letter.upper() for letter in string.ascii_lowercase},
}
BUTTONS = {
    "left": "LEFT", "middle": "MIDDLE", "right": "RIGHT", "wheel_up": "FOUR", "wheel_down": "FIVE",
    "wheel_left": "SIX", "wheel_right": "SEVEN", "back": "EIGHT", "forward": "NINE",
}
# fmt: on
_SHIFTED = dict(zip("`1234567890-=[]\\;',./", '~!@#$%^&*()_+{}|:"<>?', strict=True))
_CAPITAL = b"A"
_UNSHIFTED = {shifted: plain for plain, shifted in _SHIFTED.items()}
_ALIASES = {"esc": "escape", "return": "enter", "del": "delete", "pgup": "pageup", "pgdn": "pagedown"}
_ALIASES |= {"control": "ctrl", "meta": "alt", "option": "alt", "cmd": "super"}


def unknown(what: str, name: str, known: Iterable[str]) -> ValueError:
    word = name.lower()
    near = [_ALIASES[word]] if word in _ALIASES else difflib.get_close_matches(word, list(known), cutoff=0.5)
    hint = f"did you mean {' or '.join(map(repr, near))}?" if near else f"the names are {', '.join(known)}"
    return ValueError(f"{name!r} is not the name of a {what}; {hint}")


def _modifier_bits(mods: Iterable[str]) -> int:
    for mod in mods:
        if mod not in _MODIFIERS:
            raise unknown("modifier", mod, _MODIFIERS)
    return sum(_MODIFIERS[mod] for mod in set(mods))


def _encoded(encode: Any, encoder: Any, event: Any) -> bytes:
    buffer, size = ffi.new("char[256]"), ffi.new("size_t*")
    encode(encoder, event, buffer, len(buffer), size)
    return bytes(ffi.buffer(buffer, size[0]))


def _describe(event: Any, physical: str, mods: int, text: bytes, unshifted: str, action: str) -> None:
    """The event only points at `text`, which must outlive its use."""
    lib.ghostty_key_event_set_action(event, getattr(lib, f"GHOSTTY_KEY_ACTION_{action}"))
    lib.ghostty_key_event_set_key(event, getattr(lib, f"GHOSTTY_KEY_{physical}"))
    lib.ghostty_key_event_set_mods(event, mods)
    lib.ghostty_key_event_set_consumed_mods(event, mods & _MODIFIERS["shift"] if text != unshifted.encode() else 0)
    lib.ghostty_key_event_set_utf8(event, text, len(text))
    lib.ghostty_key_event_set_unshifted_codepoint(event, ord(unshifted) if unshifted else 0)


class Encoder:
    def __init__(self, emulator: Emulator, term: str = "xterm") -> None:
        # Ghostty sends xterm's function keys. A program that is told of another terminal expects that one's.
        strings = {} if term.startswith("xterm") else load_entry(term)[0].strings
        self._own_keys = {name: strings[cap] for cap, (_, name) in reversed(CAPABILITIES.items()) if cap in strings}
        self._needs_application_mode = b"\x1b[?1h" in strings.get("smkx", b"")
        self._emulator = emulator
        self._text_keys: dict[tuple[int, bytes], dict[str, bytes]] = {}
        self._keys = created(self, "KeyEncoder", "key_encoder")[0]
        self._key = created(self, "KeyEvent", "key_event")[0]
        self._capital = created(self, "KeyEvent", "key_event")[0]
        _describe(self._capital, "A", _MODIFIERS["shift"], _CAPITAL, "a", "PRESS")
        self._as_alt = ffi.new("GhosttyOptionAsAlt*", lib.GHOSTTY_OPTION_AS_ALT_TRUE)
        self._mice = created(self, "MouseEncoder", "mouse_encoder")[0]
        self._mouse = created(self, "MouseEvent", "mouse_event")[0]

    def keystrokes(self, names: Sequence[str]) -> bytes:
        # Text depends only on kitty's flags and on modifyOtherKeys, which shows in how a capital is sent.
        known = self._text_keys.setdefault((self._emulator.shape.kitty_keyboard_flags, self._sent(self._capital)), {})
        if all(map(known.__contains__, names)):
            return b"".join(map(known.__getitem__, names))
        keys = {name: known.get(name) or self.keystroke(name) for name in dict.fromkeys(names)}
        known |= {name: data for name, data in keys.items() if len(name) == 1 or name == "enter"}
        return b"".join(map(keys.__getitem__, names))

    def keystroke(self, name: str) -> bytes:
        """A press and a release of the key with this event name."""
        mods, key = split_name(name)
        if len(key) == 1 and key >= " " and key != "\x7f":
            plain = _UNSHIFTED.get(key) or (key.lower() if len(key.lower()) == 1 else key)
            mods |= {"shift"} if plain != key else set()
            text = key if plain != key or "shift" not in mods else _SHIFTED.get(key, key.upper())
            physical = _CHARACTER_KEYS.get(plain, "UNIDENTIFIED")
        elif key in _NAMED_KEYS:
            physical, plain = _NAMED_KEYS[key], " " if key == "space" else ""
            text = plain
        else:
            word, joiner, rest = key.replace("-", "+").partition("+")
            if joiner and rest and word.lower() in _MODIFIERS:
                raise ValueError(f"{name!r} is not the name of a key; did you mean {name.lower().replace('-', '+')!r}?")
            raise unknown("modifier", word, _MODIFIERS) if joiner and rest else unknown("key", key, _NAMED_KEYS)
        bits = _modifier_bits(mods)
        terminal, is_kitty = self._emulator.terminal, self._emulator.shape.kitty_keyboard_flags
        data = self.key(physical, bits, text, plain, "PRESS")
        data += self.key(physical, bits, text, plain, "RELEASE") if is_kitty else b""
        if not data:
            raise ValueError(f"a terminal sends nothing for {name!r} in the modes that the program has switched on")
        is_legacy = data[:1] == b"\x1b" and not is_kitty
        in_described_mode = not self._needs_application_mode or terminal.mode(1)
        return self._own_keys.get(name, data) if is_legacy and in_described_mode else data

    def key(self, physical: str, mods: int, text: str, unshifted: str, action: str) -> bytes:
        utf8 = text.encode()
        _describe(self._key, physical, mods, utf8, unshifted, action)
        return self._sent(self._key)

    def _sent(self, event: Any) -> bytes:
        lib.ghostty_key_encoder_setopt_from_terminal(self._keys, self._emulator.handle)
        lib.ghostty_key_encoder_setopt(self._keys, lib.GHOSTTY_KEY_ENCODER_OPT_MACOS_OPTION_AS_ALT, self._as_alt)
        return _encoded(lib.ghostty_key_encoder_encode, self._keys, event)

    def mouse(self, y: int, x: int, button: str | None, action: str, mods: Iterable[str]) -> bytes:
        """`action` is PRESS, RELEASE or MOTION. Empty if the program has not asked for it."""
        event, terminal = self._mouse, self._emulator.terminal
        cols, rows = terminal.size
        if not (0 <= y < rows and 0 <= x < cols):
            raise ValueError(f"row {y}, column {x} is outside a screen of {rows}x{cols}")
        size = init_sized("GhosttyMouseEncoderSize")
        size.cell_width, size.cell_height = CELL_WIDTH, CELL_HEIGHT
        size.screen_width, size.screen_height = cols * CELL_WIDTH, rows * CELL_HEIGHT
        lib.ghostty_mouse_encoder_setopt_from_terminal(self._mice, self._emulator.handle)
        lib.ghostty_mouse_encoder_setopt(self._mice, lib.GHOSTTY_MOUSE_ENCODER_OPT_SIZE, size)
        lib.ghostty_mouse_event_set_action(event, getattr(lib, f"GHOSTTY_MOUSE_ACTION_{action}"))
        if button is None:
            lib.ghostty_mouse_event_clear_button(event)
        elif button in BUTTONS:
            lib.ghostty_mouse_event_set_button(event, getattr(lib, f"GHOSTTY_MOUSE_BUTTON_{BUTTONS[button]}"))
        else:
            raise unknown("button", button, BUTTONS)
        lib.ghostty_mouse_event_set_mods(event, _modifier_bits(mods))
        lib.ghostty_mouse_event_set_position(event, [(x + 0.5) * CELL_WIDTH, (y + 0.5) * CELL_HEIGHT])
        return _encoded(lib.ghostty_mouse_encoder_encode, self._mice, event)

    def paste(self, text: str) -> bytes:
        data = text.encode()
        buffer, size = ffi.new("char[]", len(data) + 32), ffi.new("size_t*")
        bracketed = self._emulator.terminal.mode(2004)
        lib.ghostty_paste_encode(ffi.new("char[]", data), len(data), bracketed, buffer, len(buffer), size)
        return bytes(ffi.buffer(buffer, size[0]))
