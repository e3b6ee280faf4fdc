"""What a key would have sent without kitty's protocol or modifyOtherKeys."""

from dataclasses import replace

from .events import KeyEvent
from .keynames import CODE_OF_NAME
from .sequences import NAMED_CHARACTERS

_CHARACTER_OF_NAME = {name: character for character, name in NAMED_CHARACTERS.items()}
_CONTROLS = {
    **{chr(code).lower(): chr(code - 64) for code in range(64, 96)},
    **dict(zip(" `2345678/?~\x7f", "\0\0\0\x1b\x1c\x1d\x1e\x1f\x7f\x1f\x7f\x1e\b", strict=True)),
}


def uses_newer_protocol(event: KeyEvent) -> bool:
    raw = event.raw
    return raw.startswith(b"\x1b[") and (raw.endswith(b"u") or raw.startswith(b"\x1b[27;") or b":" in raw)


def legacy_characters(event: KeyEvent) -> str | None:
    """The characters for a key of the main keyboard; None for a function key."""
    character = _CHARACTER_OF_NAME.get(event.key, event.key)
    if len(character) != 1 or (character == "\t" and "shift" in event.mods):
        return None
    if "ctrl" in event.mods and character in _CONTROLS:
        character = _CONTROLS[character]
    elif "shift" in event.mods:
        character = character.upper()
    return "\x1b" + character if "alt" in event.mods else character


def function_code(event: KeyEvent) -> int | None:
    """The curses code of a function key. Modifiers that curses has no code for are dropped."""
    for mods in (event.mods, event.mods & {"ctrl", "alt", "shift"}, event.mods & {"shift"}, frozenset[str]()):
        if code := CODE_OF_NAME.get(replace(event, mods=mods).name):
            return code
    return None
