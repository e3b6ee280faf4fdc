"""A dictionary that fills itself."""

from collections.abc import Callable
from typing import TypeVar

_K = TypeVar("_K")
_V = TypeVar("_V")


class Memo(dict[_K, _V]):
    """A hit costs no Python call, so `map` can run over one at C speed. It starts afresh at `limit` entries."""

    __slots__ = ("_limit", "_make")

    def __init__(self, make: Callable[[_K], _V], limit: int) -> None:
        self._make = make
        self._limit = limit

    def __missing__(self, key: _K) -> _V:
        value = self._make(key)
        if len(self) >= self._limit:
            self.clear()
        self[key] = value
        return value
