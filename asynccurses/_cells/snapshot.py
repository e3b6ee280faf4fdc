"""Values that reads give back: a cell, and a copy of a whole window."""

from __future__ import annotations

import operator
import re
from collections.abc import Awaitable, Callable, Coroutine, Iterator, Mapping, Sequence
from dataclasses import dataclass
from inspect import iscoroutinefunction
from typing import Any, TypeAlias

from .._errors import error
from . import attributes
from .clusters import RIGHT_HALF, start_of
from .constants import A_UNDERLINE
from .row import Line, line_of

Pairs: TypeAlias = Mapping[int, tuple[int, int]]


@dataclass(frozen=True, slots=True)
class Cell:
    """One character as it is shown. ``cell.attr | color_pair(cell.pair)`` draws in the same look.

    `fg` and `bg` are a palette number, "#rrggbb", or None for the terminal's default.
    """

    text: str
    attr: int
    pair: int
    width: int
    fg: int | str | None
    bg: int | str | None

    def __str__(self) -> str:
        return self.text

    @property
    def underline(self) -> attributes.Underline | None:
        """The kind of underline, or None."""
        kind = min(self.attr >> attributes.UNDERLINE_SHIFT & 7, len(attributes.UNDERLINES) - 1)
        return attributes.UNDERLINES[kind] if self.attr & A_UNDERLINE else None

    @property
    def underline_color(self) -> int | str | None:
        """The underline's own colour, or None."""
        return attributes.colour_at(self.attr, attributes.UNDERLINE_COLOUR_SHIFT)

    @property
    def strike(self) -> bool:
        """Whether it is struck through."""
        return bool(self.attr & attributes.STRIKE)

    @property
    def link(self) -> str | None:
        """The URL that it links to, or None."""
        return attributes.link_of(self.attr)


def cell_at(cells: Sequence[str], attrs: Sequence[int], x: int, pairs: Pairs) -> Cell:
    """The character that covers column `x` of a shown row."""
    x = start_of(cells, x)
    attr, pair = attrs[x] & ~attributes.PAIR, attributes.pair_number(attrs[x])
    colours = []
    for side, shift in enumerate((attributes.FG_SHIFT, attributes.BG_SHIFT)):
        colour = attributes.colour_at(attr, shift)
        if colour is None and (colour := pairs.get(pair, pairs[0])[side]) == -1:
            colour = pairs[0][side]
        colours.append(None if colour == -1 else colour)
    width = 2 if x + 1 < len(cells) and cells[x + 1] == RIGHT_HALF else 1
    return Cell(cells[x], attributes.Style(attr) if attr >> 32 else attr, pair, width, *colours)


class Snapshot:
    """An unchanging copy of a window. ``"text" in snapshot`` searches it; equal ones have equal cells."""

    __slots__ = ("_cursor", "_lines", "_pairs", "_rows")

    def __init__(self, cells: list[Any], attrs: list[list[int]] | None, cursor: tuple[int, int], pairs: Pairs) -> None:
        # With no `attrs`, the rows are lines already. Snapshots share those of the rows that did not change.
        self._rows: list[Line] = cells if attrs is None else list(map(line_of, cells, attrs))
        self._lines: tuple[str, ...] = ()
        self._cursor = cursor
        self._pairs = dict(pairs)

    def __getstate__(self) -> tuple[None, dict[str, Any]]:
        """Plain lists, so that a pickle does not depend on how rows are held."""
        cells, attrs = [list(row.cells) for row in self._rows], [list(row.attrs) for row in self._rows]
        return None, {"_cells": cells, "_attrs": attrs, "_cursor": self._cursor, "_pairs": self._pairs}

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        Snapshot.__init__(self, *operator.itemgetter("_cells", "_attrs", "_cursor", "_pairs")(state[1]))

    @property
    def lines(self) -> tuple[str, ...]:
        """The text of each row, trailing blanks included."""
        if not self._lines:
            self._lines = tuple([row.text for row in self._rows])
        return self._lines

    @property
    def text(self) -> str:
        """The lines, joined by newlines."""
        return "\n".join(self.lines)

    @property
    def cursor(self) -> tuple[int, int]:
        """The cursor's row and column."""
        return self._cursor

    @property
    def size(self) -> tuple[int, int]:
        """Rows and columns."""
        return len(self._rows), len(self._rows[0].cells)

    def cell(self, y: int, x: int) -> Cell:
        """The character that covers a place. Raises `error` if that is outside the snapshot."""
        rows, cols = self.size
        y, x = operator.index(y), operator.index(x)
        if not (0 <= y < rows and 0 <= x < cols):
            raise error(f"row {y}, column {x} is outside a snapshot of {rows}x{cols}")
        return cell_at(self._rows[y].cells, self._rows[y].attrs, x, self._pairs)

    def find(self, wanted: str | re.Pattern[str], /) -> tuple[int, int] | None:
        """The row and column at which a text or a compiled regex is first shown, or None."""
        return min(self._places(wanted), default=None)

    def find_all(self, wanted: str | re.Pattern[str], /) -> list[tuple[int, int]]:
        """The row and column of each match, in reading order."""
        return sorted(set(self._places(wanted)))

    def _places(self, wanted: str | re.Pattern[str]) -> Iterator[tuple[int, int]]:
        if not isinstance(wanted, str | re.Pattern):
            raise TypeError(f"find takes text or a compiled regex, not {wanted!r}")
        pattern = re.compile(re.escape(wanted)) if isinstance(wanted, str) else wanted
        # Rows are tried without their trailing blanks too, for the sake of `$` and of newlines.
        for text in (self.text, str(self)):
            y = counted = 0
            for found in pattern.finditer(text):
                y += text.count("\n", counted, found.start())
                counted = found.start()
                yield y, self._column(y, counted - text.rfind("\n", 0, counted) - 1)

    def _column(self, y: int, index: int) -> int:
        """Of the character that holds a code point of a row's text."""
        for x, cell in enumerate(self._rows[y].cells):
            if cell != RIGHT_HALF and (index := index - len(cell)) < 0:
                return x
        return len(self._rows[y].cells) - 1

    def __contains__(self, text: str) -> bool:
        return text in self.text or ("\n" in text and text in str(self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Snapshot) and self._rows == other._rows

    def __hash__(self) -> int:
        return hash(self.lines)

    def __str__(self) -> str:
        return "\n".join(line.rstrip(" ") for line in self.lines)

    def __repr__(self) -> str:
        return f"<Snapshot of {self.size[0]}x{self.size[1]}: {str(self).rstrip()[:200]!r}>"


Condition: TypeAlias = str | re.Pattern[str] | Callable[[Snapshot], object]
_READ_THE_SNAPSHOT = "look at the snapshot that it is given, or use a `_nowait` call"


def as_predicate(condition: Condition) -> Callable[[Snapshot], object]:
    if isinstance(condition, str):
        return lambda snapshot: condition in snapshot
    if isinstance(condition, re.Pattern):
        return lambda snapshot: condition.search(snapshot.text)
    if not callable(condition):
        raise TypeError(f"wait for text, a compiled regex or a predicate, not {condition!r}")
    if iscoroutinefunction(condition):
        raise TypeError(f"a predicate cannot be an async function, whose result is always true: {_READ_THE_SNAPSHOT}")

    def checked(snapshot: Snapshot) -> object:
        result = condition(snapshot)
        if isinstance(result, Awaitable):
            if isinstance(result, Coroutine):
                result.close()  # or Python would also warn that it was never awaited
            raise TypeError(f"the predicate returned an awaitable, which is always true: {_READ_THE_SNAPSHOT}")
        return result

    return checked
