"""Finding rows that have moved, however they were drawn."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import compress
from operator import ne
from typing import Final, NamedTuple

from .._cells.clustered import Cells, shape_of

# About what moving rows costs in bytes, and what it costs to reach a row that must be painted.
_SCROLL_COST: Final = 20
_ROW_COST: Final = 6


class Scroll(NamedTuple):
    top: int
    bottom: int  # the last row of the region
    distance: int  # upward; negative is downward


def find_scroll(old: Sequence[Cells], new: Sequence[Cells]) -> Scroll | None:
    """The one scroll that saves the most, given each row's text before and after."""
    changed = list(compress(range(len(new)), map(ne, old, new)))
    where = {old[y]: y for y in changed}
    best, most = None, _SCROLL_COST
    explored = -1
    for y in changed:
        if y <= explored or (source := where.get(new[y])) is None or not shape_of(new[y]).strip(" "):
            continue
        count = source - y
        first = last = y
        while first > max(0, -count) and new[first - 1] == old[first - 1 + count]:
            first -= 1
        while last + 1 < len(new) - max(0, count) and new[last + 1] == old[last + 1 + count]:
            last += 1
        explored = last
        uncovered = range(last + 1, last + count + 1) if count > 0 else range(first + count, first)
        spared = changed[bisect_left(changed, first) : bisect_right(changed, last)]
        is_alone = len(changed) - len(spared) <= 1  # no other scroll can compete, so enough is enough
        saved = -sum([_cost(new[row]) for row in uncovered if new[row] == old[row]])
        for row in spared:
            saved += _cost(new[row])
            if is_alone and saved > most:
                break
        if saved > most:
            best, most = Scroll(first + min(count, 0), last + max(count, 0), count), saved
    return best


def _cost(row: Cells) -> int:
    shape = shape_of(row)
    return len(shape) - shape.count(" ") + _ROW_COST
