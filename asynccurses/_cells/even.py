"""The attributes of a row that has one look throughout."""

from .._memo import Memo
from .native import Attr

_WIDEST_SHARED = 1024


class Even(list[Attr]):
    """It never changes, so its type alone says that all of it is alike. A slice of it is a plain list."""

    __slots__ = ()


_shared = Memo[tuple[Attr, int], Even](lambda key: Even([key[0]] * key[1]), 64)


def even(attr: Attr, cols: int) -> list[Attr]:
    return _shared[attr, cols] if cols <= _WIDEST_SHARED else Even([attr] * cols)
