"""Finding rows that have moved, however they were drawn."""

from collections.abc import Sequence
from itertools import compress
from operator import ne
from typing import NamedTuple

from .._cells.screen import Row

# About what moving rows costs in bytes, and what it costs to reach a row that must be painted.
_SCROLL_COST = 20
_ROW_COST = 6


class Scroll(NamedTuple):
    top: int
    bottom: int  # the last row of the region
    distance: int  # upward; negative is downward


def find_scroll(old: Sequence[Row], new: Sequence[Row]) -> Scroll | None:
    """The one scroll that saves the most, given each row's text before and after."""
    changed = list(compress(range(len(new)), map(ne, old, new)))
    where = {old[y]: y for y in changed}
    best, most = None, _SCROLL_COST
    explored = -1
    for y in changed:
        if y <= explored or (source := where.get(new[y])) is None or new[y].count(" ") == len(new[y]):
            continue
        count = source - y
        first = last = y
        while first > max(0, -count) and new[first - 1] == old[first - 1 + count]:
            first -= 1
        while last + 1 < len(new) - max(0, count) and new[last + 1] == old[last + 1 + count]:
            last += 1
        explored = last
        uncovered = range(last + 1, last + count + 1) if count > 0 else range(first + count, first)
        saved = _cost([new[row] for row in changed if first <= row <= last])
        saved -= _cost([new[row] for row in uncovered if new[row] == old[row]])
        if saved > most:
            best, most = Scroll(first + min(count, 0), last + max(count, 0), count), saved
    return best


def _cost(rows: list[Row]) -> int:
    return sum([len(row) - row.count(" ") + _ROW_COST for row in rows])
