"""The module functions for keys and the mouse."""

import sys

from .._api import arguments
from .._api.terminal import Terminal
from .._errors import error
from .._input import keynames
from . import _arguments, _screen
from ._calls import module_function, of_terminal
from ._complex import complexchar
from ._screen import opened, presets

halfdelay = of_terminal(Terminal.halfdelay)
define_key = of_terminal(Terminal.define_key)
key_defined = of_terminal(Terminal.key_defined)
keyok = of_terminal(Terminal.keyok)
flushinp = of_terminal(Terminal.flushinp)


@module_function
def keyname(key: int, /) -> bytes:
    """The name of a key code. Those past `KEY_MAX` depend on the terminal."""
    return _screen.current.session.bindings.name_of(key) if _screen.current else keynames.keyname(key)


@module_function
def has_key(key: int, /) -> bool:
    """Whether the terminal has a key with this code."""
    return opened().terminal.has_key(*_arguments.plain((key,)))


@module_function
def get_escdelay() -> int:
    """How many milliseconds a lone ESC waits."""
    if _screen.current:
        return _screen.current.terminal.get_escdelay()
    return presets.escdelay or _screen.AS_NCURSES.escdelay or 0


@module_function
def set_escdelay(ms: int, /) -> None:
    """Set how many milliseconds a lone ESC waits."""
    if ms <= 0:
        raise ValueError("ms must be > 0")
    if _screen.current:
        _screen.current.terminal.set_escdelay(ms)
    presets.escdelay = ms


@module_function
def mousemask(newmask: int, /) -> tuple[int, int]:
    """Choose the `BUTTON*` events that give `KEY_MOUSE`. Returns the mask now in force, and the old one."""
    return opened().mask_mouse(newmask)


@module_function
def has_mouse() -> bool:
    """Whether `mousemask` has found a mouse."""
    return opened().mouse_started and opened().terminal.has_mouse()


@module_function
def mouseinterval(interval: int, /) -> None:
    """Set the most milliseconds between the parts of a click."""
    opened().terminal.mouseinterval(_arguments.index(interval))


@module_function
def getmouse() -> tuple[int, ...]:
    """``(id, x, y, z, bstate)`` for the last `KEY_MOUSE`."""
    return tuple(opened().terminal.getmouse())


@module_function
def ungetmouse(id: int, x: int, y: int, z: int, bstate: int, /) -> None:
    """Push back a `KEY_MOUSE` with this report."""
    opened().terminal.ungetmouse(*_arguments.plain((id, x, y, z, bstate)))


@module_function
def unget_wch(ch: int | str, /) -> None:
    """Push back a character, or a code point."""
    terminal = opened().terminal
    if isinstance(ch, int) and not 0 <= ch <= sys.maxunicode:
        raise error(f"{ch} is not a code point")
    terminal.unget_wch(ch)


@module_function
def ungetch(ch: int | str | bytes, /) -> None:
    """Push back a byte, a character or a `KEY_*` code."""
    terminal = opened().terminal
    if isinstance(ch, str) and not ch.isascii():
        terminal.unget_wch(_arguments.wide_character(ch))
    else:
        terminal.ungetch(_arguments.chtype(ch, _screen.encoding()))


@module_function
def unctrl(ch: int | str | bytes, /) -> bytes:
    """A printable form of a byte."""
    return arguments.unctrl(_arguments.chtype(ch, opened().session.screen.encoding))


@module_function
def wunctrl(ch: int | str | bytes | complexchar, /) -> str:
    """A printable form of a character."""
    return arguments.wunctrl(_arguments.character(ch, None, opened().session.screen.encoding)[0])
