"""Commands that terminals in the xterm tradition share and that terminfo does not describe."""

import binascii
from typing import NamedTuple

from .._cells.clusters import shown_safely


class Switch(NamedTuple):
    """A command and its undo."""

    on: str
    off: str


def _private_modes(*numbers: int) -> Switch:
    return Switch("".join(f"\x1b[?{n}h" for n in numbers), "".join(f"\x1b[?{n}l" for n in reversed(numbers)))


BRACKETED_PASTE = _private_modes(2004)
FOCUS_REPORTS = _private_modes(1004)
SYNCHRONIZED = _private_modes(2026)
GRAPHEMES = _private_modes(2027)
IN_BAND_RESIZE = _private_modes(2048)
# A terminal uses the last encoding that it knows: SGR (1006), else urxvt's (1015), else the legacy one.
MOUSE = {
    "buttons": _private_modes(1000, 1015, 1006),
    "drag": _private_modes(1000, 1002, 1015, 1006),
    "motion": _private_modes(1000, 1002, 1003, 1015, 1006),
}
NO_WRAP = Switch("\x1b[?7l", "\x1b[?7h")
# ECMA-48's BDSM. Left to itself, VTE reorders a row with right-to-left text as one sentence, borders and all.
EXPLICIT_ORDER = Switch("\x1b[8l", "\x1b[8h")
MODIFY_OTHER_KEYS = Switch("\x1b[>4;2m", "\x1b[>4m")
SAVED_TITLE = Switch("\x1b[22;2t", "\x1b[23;2t")
# CAN abandons a half-sent sequence; the rest ends what a half-sent frame may have begun.
ABANDON_FRAME = "\x18\x1b]8;;\x1b\\\x1b[?7h" + SYNCHRONIZED.off
# It also sends the cursor home.
WHOLE_SCREEN_SCROLLS = "\x1b[r"


def kitty_keyboard(flags: int) -> Switch:
    return Switch(f"\x1b[>{flags}u", "\x1b[<u")


def link(address: str) -> str:
    return f"\x1b]8;;{address}\x1b\\"


def title(text: str, encoding: str) -> str:
    shown = shown_safely(text).encode(encoding, "replace").decode(encoding)
    return f"\x1b]2;{shown}\x1b\\"


def clipboard(text: str) -> str:
    return f"\x1b]52;c;{binascii.b2a_base64(str.encode(text, errors='replace'), newline=False).decode()}\x1b\\"
