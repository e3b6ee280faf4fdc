"""The argument lists of curses."""

import math
import operator
from typing import Any, TypeAlias

from .._cells import clusters
from .._cells.attributes import layered, normalised
from .._cells.buffer import Buffer

Text: TypeAlias = str | bytes
#: A character: text, or a chtype such as ``ACS_HLINE | A_BOLD``.
Char: TypeAlias = str | bytes | int


class _Absent:
    def __repr__(self) -> str:
        return "..."


#: The default of an argument that was left out. None must get an error, and not shift the others.
ABSENT: Any = _Absent()


def after_moving(buffer: Buffer, args: tuple[Any, ...], fewest: int, most: int) -> tuple[Any, ...]:
    """Take ``[y, x,]`` off the front of a call's arguments, move there, and pad the rest with None."""
    if not fewest <= len(args) <= most + 2 or most < len(args) < fewest + 2:
        counts = f"{fewest} or {most}" if most > fewest else most
        raise TypeError(f"expected {counts} arguments, perhaps after y and x, but got {len(args)}")
    if len(args) > most:
        buffer.cursor.move(args[0], args[1])
        args = args[2:]
    return args + (None,) * (most - len(args))


def whole(number: Any) -> int:
    """For the few arguments that may be floats."""
    return math.floor(number) if isinstance(number, float) else operator.index(number)


def size_and_place(args: tuple[int, ...]) -> tuple[int, ...]:
    if len(args) not in (2, 4):
        raise TypeError(f"expected [nlines, ncols,] begin_y, begin_x, but got {len(args)} arguments")
    return (0,) * (4 - len(args)) + tuple(map(operator.index, args))


def _not_text(value: object) -> TypeError:
    return TypeError(f"expected str or bytes, not {type(value).__name__}")


def decoded(text: Text, encoding: str) -> str:
    if isinstance(text, bytes):
        return text.decode(encoding, "replace")
    if not isinstance(text, str):
        raise _not_text(text)
    return str.__str__(text)  # its characters: a subclass, such as an enum's, may format itself as something else


def beginning(text: Text, n: int, *, whole_from: int) -> Text:
    """The first `n` items of a text; all of it if `n` is `whole_from` or less."""
    if not isinstance(text, str | bytes):
        raise _not_text(text)
    return text if n <= whole_from else text[: operator.index(n)]


def character(ch: Char, attr: int | None, encoding: str) -> tuple[str, int]:
    """One cluster, and all the attributes that came with it."""
    extra = normalised(attr or 0)
    if isinstance(ch, int):
        return chr(ch & 0xFF), layered(normalised(ch), extra)
    text = decoded(ch, encoding)
    if not text or (
        len(text) > 1 and (clusters.controls().search(text) or clusters.continuation(text[0], text[1:]) < len(text) - 1)
    ):
        raise TypeError(f"expected one character, not {ch!r}")
    return text, extra


def unctrl(ch: int | str | bytes) -> bytes:
    """A printable form of a character's low byte: ``b"A"``, ``b"^C"``, ``b"M-a"``."""
    code = (ch if isinstance(ch, int) else ord(ch)) & 0xFF
    if code >= 0xA0:
        return b"~?" if code == 0xFF else b"M-%c" % (code - 128)
    return clusters.shown_safely(chr(code)).encode()


def wunctrl(ch: Char, /) -> str:
    """A printable form of a character: ``"A"``, ``"^C"``, ``"é"``. Of a chtype, only the character counts."""
    return clusters.shown_safely(character(ch, 0, "latin-1")[0])
