"""Our events, as Textual's messages."""

import unicodedata

from textual import events
from textual.geometry import Size
from textual.keys import KEY_NAME_REPLACEMENTS
from textual.message import Message

from .. import Event, FocusEvent, KeyEvent, MouseEvent, PasteEvent, ResizeEvent

_CHARACTERS = {"enter": "\r", "tab": "\t", "backspace": "\x7f", "escape": "\x1b", "space": " "}
_KEY_NAMES = {
    "begin": "kp_begin",
    "left_ctrl": "left_control",
    "right_ctrl": "right_control",
    "media_next": "media_track_next",
    "media_previous": "media_track_previous",
    "volume_down": "lower_volume",
    "volume_up": "raise_volume",
    "volume_mute": "mute_volume",
}
# Bytes that stand for several keys, where Textual has chosen another than we have. Its widgets rely on these.
_LEGACY_NAMES = {
    b"\0": "ctrl+@",
    b"\b": "backspace",
    b"\x1bb": "ctrl+left",
    b"\x1bf": "ctrl+right",
    b"\x1b\x7f": "ctrl+w",
    b"\x1b\t": "shift+tab",
}
_BUTTONS = {"left": 1, "middle": 2, "right": 3, None: 0}
_WHEELS = {
    "wheel_up": events.MouseScrollUp,
    "wheel_down": events.MouseScrollDown,
    "wheel_left": events.MouseScrollLeft,
    "wheel_right": events.MouseScrollRight,
}


def _key_name(key: str) -> str:
    if len(key) > 1 or key.isalnum():
        return _KEY_NAMES.get(key, key)
    name = unicodedata.name(key, "").lower().replace("-", "_").replace(" ", "_") or key
    return KEY_NAME_REPLACEMENTS.get(name, name)


def _keys(event: KeyEvent) -> list[Message]:
    if event.text and not event.mods:
        return [events.Key(_key_name(character), character) for character in event.text]
    name = _LEGACY_NAMES.get(event.raw) or "+".join([*sorted(event.mods), _key_name(event.key)])
    if len(event.raw) == 1 and event.raw.isascii():
        return [events.Key(name, event.raw.decode())]
    return [events.Key(name, event.text or (None if event.mods else _CHARACTERS.get(event.key)))]


class Translator:
    """It remembers where the pointer was."""

    def __init__(self) -> None:
        self._y = self._x = 0

    def messages(self, event: Event) -> list[Message]:
        match event:
            case KeyEvent(kind="press" | "repeat"):
                return _keys(event)
            case MouseEvent(button=button) if button in _BUTTONS or button in _WHEELS:
                return [self._mouse(event)]
            case PasteEvent(text):
                return [events.Paste(text.replace("\0", ""))]
            case FocusEvent(focused):
                return [events.AppFocus() if focused else events.AppBlur()]
            case ResizeEvent(rows, cols):
                return [events.Resize(Size(cols, rows), Size(cols, rows))]
        return []

    def _mouse(self, event: MouseEvent) -> Message:
        y, x, button = event.y, event.x, _BUTTONS.get(event.button, 0)
        kind: type[events.MouseEvent] = _WHEELS.get(event.button or "", events.MouseMove)
        if event.action == "press" and button:
            kind = events.MouseDown
        elif event.action == "release" and button:
            kind = events.MouseUp
        moved_x, moved_y = x - self._x, y - self._y
        self._y, self._x = y, x
        shift, alt, ctrl = (mod in event.mods for mod in ("shift", "alt", "ctrl"))
        return kind(None, x, y, moved_x, moved_y, button, shift, alt, ctrl, screen_x=x, screen_y=y)
