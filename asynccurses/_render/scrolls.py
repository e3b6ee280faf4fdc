"""Finding rows that have moved, however they were drawn."""

from collections.abc import Sequence
from typing import NamedTuple

# About what moving rows costs in bytes, and what it costs to reach a row that must be painted.
_SCROLL_COST = 20
_ROW_COST = 6


class Scroll(NamedTuple):
    top: int
    bottom: int  # the last row of the region
    distance: int  # upward; negative is downward


def find_scroll(old: Sequence[str], new: Sequence[str], changed: Sequence[int]) -> Scroll | None:
    """The one scroll that saves the most, given each row's text before and after."""
    where = {old[y]: y for y in changed}
    best, most = None, _SCROLL_COST
    explored = -1
    for y in changed:
        source = where.get(new[y])
        if source is None or source == y or y <= explored or new[y].isspace():
            continue
        count = source - y
        first = last = y
        while first > max(0, -count) and new[first - 1] == old[first - 1 + count]:
            first -= 1
        while last + 1 < len(new) - max(0, count) and new[last + 1] == old[last + 1 + count]:
            last += 1
        explored = last
        uncovered = range(last + 1, last + count + 1) if count > 0 else range(first + count, first)
        saved = sum(_cost(new[row]) for row in range(first, last + 1) if new[row] != old[row])
        saved -= sum(_cost(new[row]) for row in uncovered if new[row] == old[row])
        if saved > most:
            best, most = Scroll(first + min(count, 0), last + max(count, 0), count), saved
    return best


def _cost(text: str) -> int:
    return len(text.strip(" ")) + _ROW_COST
