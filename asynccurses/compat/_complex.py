"""Styled characters and strings, as in CPython's development branch."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import overload

from .._cells import clusters
from .._cells.attributes import PAIR, color_pair


def _split(text: str) -> list[str]:
    """Into clusters, with each control character alone."""
    cells: list[str] = []
    for index, piece in enumerate(clusters.controls().split(text)):
        if index % 2:
            cells.append(piece)
        elif clusters.leading_marks(piece):
            raise ValueError("a combining character needs a spacing character before it")
        else:
            cells += (cell for cell in clusters.cells_of(piece) if cell != clusters.RIGHT_HALF)
    return cells


class complexchar:
    """An unchanging cell: a character with its marks, attributes and a colour pair."""

    __slots__ = ("_value",)

    def __init__(self, text: str, /, attr: int = 0, pair: int = 0) -> None:
        if not isinstance(text, str):
            raise TypeError(f"complexchar() takes a str, not {type(text).__name__}")
        if len(_split(text)) != 1:
            raise ValueError(f"{text!r} is not one character")
        if attr < 0:
            raise OverflowError("attr cannot be negative")
        color_pair(pair)  # refuses a bad one
        self._value = text, attr & ~PAIR, pair

    @property
    def attr(self) -> int:
        return self._value[1]

    @property
    def pair(self) -> int:
        return self._value[2]

    def __str__(self) -> str:
        return self._value[0]

    def __repr__(self) -> str:
        return "curses.complexchar({!r}, attr={}, pair={})".format(*self._value)

    def __eq__(self, other: object) -> bool:
        return self._value == other._value if isinstance(other, complexchar) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._value)


class complexstr(Sequence[complexchar]):
    """An unchanging run of `complexchar`."""

    __slots__ = ("_cells",)

    def __init__(
        self, cells: str | Iterable[complexchar | str], /, attr: int | None = None, pair: int | None = None
    ) -> None:
        if isinstance(cells, str):
            cells = [complexchar(text, attr or 0, pair or 0) for text in _split(cells)]
        elif attr is not None or pair is not None:
            raise TypeError("attr and pair can be given only with a str")
        self._cells = tuple(cell if isinstance(cell, complexchar) else complexchar(cell) for cell in cells)

    def __len__(self) -> int:
        return len(self._cells)

    @overload
    def __getitem__(self, index: int) -> complexchar: ...
    @overload
    def __getitem__(self, index: slice) -> complexstr: ...
    def __getitem__(self, index: int | slice) -> complexchar | complexstr:
        return complexstr(self._cells[index]) if isinstance(index, slice) else self._cells[index]

    def __add__(self, other: complexstr) -> complexstr:
        return complexstr(self._cells + other._cells) if isinstance(other, complexstr) else NotImplemented

    def __str__(self) -> str:
        return "".join(map(str, self._cells))

    def __repr__(self) -> str:
        return f"curses.complexstr({list(self._cells)!r})"

    def __eq__(self, other: object) -> bool:
        return self._cells == other._cells if isinstance(other, complexstr) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._cells)
