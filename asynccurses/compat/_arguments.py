"""Arguments, checked and converted as the C module does."""

import operator
from typing import Any

from .._cells.attributes import color_pair
from ._complex import complexchar


def chtype(ch: Any, encoding: str) -> int:
    if isinstance(ch, int):
        if not 0 <= ch < 1 << 32:
            raise OverflowError("int doesn't fit in chtype")
        return ch
    if isinstance(ch, str) and len(ch) == 1:
        ch = ch.encode(encoding)
        if len(ch) != 1:
            raise OverflowError("byte doesn't fit in chtype")
    if not isinstance(ch, bytes) or len(ch) != 1:
        length = f" of length {len(ch)}" if isinstance(ch, str | bytes) else ""
        raise TypeError(f"expect int or bytes or str of length 1, got {type(ch).__name__}{length}")
    return ch[0]


def look_of(cell: complexchar, attr: int | None = None) -> int:
    if attr is not None:
        raise TypeError("a complexchar or complexstr has attributes of its own, and takes no attr")
    return cell.attr | color_pair(cell.pair)


def character(ch: Any, attr: int | None, encoding: str) -> tuple[int | str, int]:
    if isinstance(ch, complexchar):
        return str(ch), look_of(ch, attr)
    return chtype(ch, encoding), attr or 0


def in_range(value: int, lowest: int, highest: int, what: str, limit: str = "") -> int:
    value = operator.index(value)
    if value < lowest:
        raise ValueError(f"{what} is less than {lowest}.")
    if value > highest:
        raise ValueError(f"{what} is greater than {f'{limit} ({highest})' if limit else highest}.")
    return value


def count(args: tuple[int, ...]) -> None:
    """For ``[y, x,] [n]``."""
    if len(args) % 2 and args[-1] < 0:
        raise ValueError("'n' must be nonnegative")
