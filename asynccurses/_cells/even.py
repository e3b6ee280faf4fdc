"""The attributes of rows that have one look, or nearly. Such rows share lists that never change."""

from .._memo import Memo
from .native import Attr

_WIDEST_SHARED = 1024


class Even(list[Attr]):
    """Its type alone says that all of it is alike. A slice of it is a plain list."""

    __slots__ = ()


def _one_stripe(key: tuple[Attr, int, int, int, Attr]) -> list[Attr]:
    ground, cols, start, end, attr = key
    return [ground] * start + [attr] * (end - start) + [ground] * (cols - end)


_even = Memo[tuple[Attr, int], Even](lambda key: Even([key[0]] * key[1]), 64)
_striped = Memo(_one_stripe, 256)


def even(attr: Attr, cols: int) -> list[Attr]:
    return _even[attr, cols] if cols <= _WIDEST_SHARED else Even([attr] * cols)


def striped(ground: Attr, cols: int, start: int, end: int, attr: Attr) -> list[Attr]:
    """One look, but for some columns. A line that is erased and drawn again gets the list that it had before."""
    key = ground, cols, start, end, attr
    return _striped[key] if cols <= _WIDEST_SHARED else _one_stripe(key)
