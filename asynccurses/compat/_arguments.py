"""Single arguments, converted as the C module does, or refused in its words."""

import operator
from typing import Any

from .._api import arguments
from .._cells import clusters
from .._cells.attributes import color_pair
from .._cells.constants import A_CHARTEXT, A_COLOR
from ._complex import complexchar, complexstr

_ONE_CHARACTER = "expect bytes or str of length 1, or int, got "


def type_name(value: object) -> str:
    kind = type(value)
    return f"_curses.{kind.__name__}" if kind.__module__ == f"{__package__}._window" else kind.__name__


# Numbers


def index(value: Any) -> int:
    if not hasattr(value, "__index__"):
        raise TypeError(f"{type_name(value)!r} object cannot be interpreted as an integer")
    return int(operator.index(value))


def plain(values: tuple[Any, ...]) -> tuple[Any, ...]:
    """For calls that would store a number of another type without complaint."""
    return tuple(index(value) if hasattr(value, "__index__") else value for value in values)


def c_long(value: Any, kind: str = "long", bits: int = 64) -> int:
    number = index(value)
    if not -(1 << bits - 1) <= number < 1 << bits - 1:
        raise OverflowError(f"Python int too large to convert to C {kind}")
    return number


def narrowed(value: Any, lowest: int, highest: int, kind: str) -> int:
    number = c_long(value)
    if not lowest <= number <= highest:
        raise OverflowError(f"{kind} is {'less than minimum' if number < lowest else 'greater than maximum'}")
    return number


def in_range(value: Any, lowest: int, highest: int, what: str, limit: str = "", stop: str = ".") -> int:
    number = index(value)
    if number < lowest:
        raise ValueError(f"{what} is less than {lowest}{stop}")
    if number > highest:
        raise ValueError(f"{what} is greater than {f'{limit} ({highest})' if limit else highest}{stop}")
    return number


def count(args: tuple[int, ...]) -> None:
    """For ``[y, x,] [n]``."""
    if len(args) % 2 and args[-1] < 0:
        raise ValueError("'n' must be nonnegative")


# Characters and text


def is_cluster(ch: object) -> bool:
    if not isinstance(ch, str):
        return False
    try:
        arguments.character(ch, 0, "ascii")
    except TypeError:
        return False
    return len(ch) == 1 or not clusters.leading_marks(ch)


def not_a_character(value: object) -> TypeError:
    return TypeError(_ONE_CHARACTER + type_name(value))


def chtype(ch: Any, encoding: str) -> int:
    if isinstance(ch, int):
        if not 0 <= ch < 1 << 32:
            raise OverflowError("byte doesn't fit in chtype")
        return ch
    if isinstance(ch, str):
        ch = wide_character(ch).encode(encoding)
        if len(ch) != 1:
            raise OverflowError("byte doesn't fit in chtype")
    if not isinstance(ch, bytes) or len(ch) != 1:
        raise not_a_character(ch)
    return ch[0]


def wide_character(ch: str) -> str:
    if len(ch) != 1:
        raise TypeError(f"{_ONE_CHARACTER}a str of length {len(ch)}")
    return ch


def look_of(cell: complexchar, attr: int | None = None) -> int:
    if attr is not None:
        raise TypeError("a complexchar or complexstr has attributes of its own, and takes no attr")
    return cell.attr | color_pair(cell.pair)


def character(ch: Any, attr: int | None, encoding: str) -> tuple[int | str, int]:
    """A chtype or a cluster, and the attribute that goes with it."""
    if isinstance(ch, complexchar):
        return str(ch), look_of(ch, attr)
    if isinstance(ch, str) and is_cluster(ch):
        return ch, attr or 0
    code = chtype(ch, encoding)
    # C has one word for both, so two pairs make a third.
    return code, (attr | code & A_COLOR if attr and attr & A_COLOR else attr or 0)


def filler(ch: Any, attr: int | None, encoding: str) -> tuple[int | str, int]:
    """A character for a line or a background. Only a bare 0 asks for the usual one; a control shows as a blank."""
    given, attr = character(ch, attr, encoding)
    text, attr = arguments.character(given, attr, encoding)
    if text == "\0" and not attr:
        return 0, 0
    if clusters.controls().match(text):
        return " ", attr
    if not isinstance(ch, complexchar) and len(clusters.cells_of(text)) != 1 and isinstance(given, str):
        return chtype(given, encoding) & A_CHARTEXT, attr
    return text, attr


def text(value: Any) -> str | bytes | complexstr:
    if isinstance(value, complexstr):
        return value
    if not isinstance(value, str | bytes):
        raise TypeError(f"expect bytes or str, got {type_name(value)}")
    if "\0" in value if isinstance(value, str) else 0 in value:
        raise ValueError(f"embedded null {'character' if isinstance(value, str) else 'byte'}")
    return value
