"""Our events, as prompt_toolkit's key presses."""

from collections.abc import Callable

from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys

from .. import Event, KeyEvent, MouseEvent, PasteEvent

_MODIFIERS = ("ctrl", "alt", "shift", "super", "hyper", "meta")
_NAMED = {member.value: member for member in Keys}
_CHARACTERS = {"enter": "\r", "tab": "\t", "backspace": "\x7f", "escape": "\x1b", "space": " "}
# What a key sends with Ctrl in the legacy encoding, which is the one that prompt_toolkit's names describe.
_WITH_CTRL = {
    **{chr(code).lower(): chr(code - 64) for code in range(64, 96)},
    **{" ": "\0", "/": "\x1f", "-": "\x1f", "\x7f": "\b"},
}
_CONTROL_KEYS = {
    **{chr(code): _NAMED.get(f"c-{chr(code + 64).lower()}", Keys.Escape) for code in range(32)},
    "\x7f": Keys.Backspace,
}
_BUTTON_CODES = {"left": 0, "middle": 1, "right": 2, None: 3, "wheel_up": 64, "wheel_down": 65}
_MODIFIER_CODES = {"shift": 4, "alt": 8, "ctrl": 16}


class _ExactKey(str):
    """prompt_toolkit binds the names of its own list, and anything that is one character long."""

    def __len__(self) -> int:
        return 1


def key(name: str, /) -> str:
    """A key for ``KeyBindings.add``, by its event name: ``key("shift+enter")``, ``key("super+s")``.

    While no binding for it is active, the key does what it would on a terminal that cannot tell it apart.
    """
    mods, rest = set(), name
    while (parts := rest.partition("+"))[2]:
        if parts[0] not in _MODIFIERS:
            raise ValueError(f"{parts[0]!r} in {name!r} is not a modifier; those are {', '.join(_MODIFIERS)}")
        mods.add(parts[0])
        rest = parts[2]
    if not rest or (len(rest) > 1 and not rest.isidentifier()):
        raise ValueError(f"{name!r} is not the name of a key, such as 'shift+enter'")
    if mods == {"shift"} and len(rest) == 1 and rest.isalpha():
        mods, rest = set(), rest.upper()
    return _exact(KeyEvent(rest, frozenset(mods)))


def _exact(event: KeyEvent) -> str:
    return _ExactKey(f"<key {event.name}>")


def key_presses(event: Event, is_bound: Callable[[str], bool]) -> list[KeyPress]:
    match event:
        case KeyEvent(kind="press" | "repeat"):
            return [KeyPress(exact, event.text)] if is_bound(exact := _exact(event)) else _usual_presses(event)
        case MouseEvent(button=button) if button in _BUTTON_CODES:
            return [KeyPress(Keys.Vt100MouseEvent, _mouse_report(event))]
        case PasteEvent(text):
            return [KeyPress(Keys.BracketedPaste, text)]
    return []


def _usual_presses(event: KeyEvent) -> list[KeyPress]:
    if event.text:
        return [_typed(character) for character in event.text]
    press = None if event.mods - {"ctrl", "alt", "shift"} else _without_alt(event.key, event.mods)
    return [_typed("\x1b")] * ("alt" in event.mods) + [press] if press else []


def _typed(character: str) -> KeyPress:
    return KeyPress(_CONTROL_KEYS.get(character, character), character)


def _without_alt(name: str, mods: frozenset[str]) -> KeyPress | None:
    ctrl, shift = "ctrl" in mods, "shift" in mods
    if name == "tab" and shift:
        return KeyPress(Keys.BackTab, "")
    if len(character := _CHARACTERS.get(name, name)) == 1:
        if ctrl and f"c-{character}" in _NAMED and character.isdecimal():
            return KeyPress(_NAMED[f"c-{character}"], "")
        if ctrl and character in _WITH_CTRL:
            return _typed(_WITH_CTRL[character])
        return _typed(character.upper() if shift and len(character.upper()) == 1 else character)
    if shift and name[0] == "f" and name[1:].isdecimal():
        name, shift = f"f{int(name[1:]) + 12}", False  # as xterm's entry numbers them
    named = _NAMED.get("c-" * ctrl + "s-" * shift + name)
    # With no data, since a key that nothing binds is inserted as its data.
    return KeyPress(named, "") if named else None


def _mouse_report(event: MouseEvent) -> str:
    """Always in the SGR encoding: prompt_toolkit raises on codes that it lacks in the legacy one."""
    released = event.action == "release"
    code = _BUTTON_CODES[event.button or ("left" if released else None)] + 32 * (event.action in ("drag", "motion"))
    code += sum(_MODIFIER_CODES[mod] for mod in event.mods)
    return f"\x1b[<{code};{event.x + 1};{event.y + 1}{'m' if released else 'M'}"
