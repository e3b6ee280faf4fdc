"""A key as the curses reads give it, with what a reader must know about it."""

from typing import NamedTuple, TypeAlias

from .mouse import MouseReport

#: A character, or the code of a function key.
Key: TypeAlias = str | int


class Stroke(NamedTuple):
    key: Key
    #: It is text, whatever it would mean if it were typed.
    pasted: bool = False
    #: False if it was pushed back, or has been echoed as part of a line.
    needs_echo: bool = True
    #: It came as Return, whether or not it has become a newline.
    was_return: bool = False
    #: What `getmouse` gives after this KEY_MOUSE.
    report: MouseReport | None = None
