"""Which cells of a row must be painted, by the shapes of the old row and the new.

Most spans are either all new or the same but for a few cells, so they are compared in every fourth cell, and
wholly only where two of those in a row are the same.
"""

from collections.abc import Callable
from operator import ne
from typing import Final

from .._cells.even import Even
from .._cells.native import Attr

# Fewer unchanged cells than this cost less to write again than to jump over.
_GAP: Final = 5
_STRIDE: Final = 4
# In a longer change, a few cells at the ends are not worth finding.
_SHORT: Final = 100
_as_number: Final[Callable[[bytes], Attr]] = int.from_bytes


def changed_runs(old: str, new: str, old_attrs: list[Attr], attrs: list[Attr], start: int, end: int) -> list[int]:
    """The start and the end of each run of cells to paint, within a span."""
    edges = [start]
    if end - start > 2 * _STRIDE:
        probes = _unequal(old[start:end:_STRIDE], new[start:end:_STRIDE])
        first = probes.find(b"\0\0")
        while first >= 0:
            after = len(probes) - len(probes[first:].lstrip(b"\0"))
            left, right = start + first * _STRIDE, start + (after - 1) * _STRIDE + 1
            if after - first > 2 or old[left + 1] == new[left + 1]:
                while left > edges[-1] and old[left - 1] == new[left - 1]:
                    left -= 1
                while right < end and old[right] == new[right]:
                    right += 1
                _skip_same(edges, old, new, old_attrs, attrs, left, right)
            first = probes.find(b"\0\0", after)
    edges.append(end)
    if end - start <= _SHORT or len(edges) > 2:
        _trim(edges, old, new, old_attrs, attrs)
    return edges


def _unequal(old: str, new: str) -> bytes:
    """A byte for each cell, which is zero where the two are the same. Outside ASCII it may be zero elsewhere too."""
    # The low byte of each code point.
    was: Attr = _as_number(old.encode() if old.isascii() else old.encode("utf-32")[4::4])
    difference = was ^ _as_number(new.encode() if new.isascii() else new.encode("utf-32")[4::4])
    found: bytes = difference.to_bytes(len(new))
    return found


def _skip_same(
    edges: list[int], old: str, new: str, old_attrs: list[Attr], attrs: list[Attr], left: int, right: int
) -> None:
    """Compare some cells wholly, and add the edges of each gap among them."""
    was, now, size = old[left:right], new[left:right], right - left
    if was == now:
        mask = bytes(size)
    elif was.isascii() and now.isascii():
        mask = _unequal(was, now)
    else:
        mask = bytes(map(ne, was, now))
    gap = bytes(_GAP)
    at = mask.find(gap)
    if at >= 0 and old_attrs is not attrs and (had := old_attrs[left:right]) != (has := attrs[left:right]):
        if had.count(had[0]) == size == has.count(has[0]):
            return
        mask = (_as_number(mask) | _as_number(bytes(map(ne, had, has)))).to_bytes(size)
        at = mask.find(gap)
    while at >= 0:
        after = size - len(mask[at:].lstrip(b"\0"))
        edges += left + at, left + after
        at = mask.find(gap, after)


def _trim(edges: list[int], old: str, new: str, old_attrs: list[Attr], attrs: list[Attr]) -> None:
    """Leave out the same cells at the start of the first run, and at the end of the last."""
    while edges:
        x, end = edges[0], edges[1]
        while x < end and old[x] == new[x] and old_attrs[x] == attrs[x]:
            x += 1
        if x < end:
            edges[0] = x
            break
        del edges[:2]
    while edges:
        start, x = edges[-2], edges[-1] - 1
        while x >= start and old[x] == new[x] and old_attrs[x] == attrs[x]:
            x -= 1
        if x >= start:
            edges[-1] = x + 1
            break
        del edges[-2:]


def is_same(old: str, new: str, old_attrs: list[Attr], attrs: list[Attr], start: int, end: int) -> bool:
    return old[start:end] == new[start:end] and (old_attrs is attrs or old_attrs[start:end] == attrs[start:end])


def start_of_trailing_blanks(shape: str, attrs: list[Attr], lowest: int) -> int:
    """Where the blanks that end a row begin to have one look, or `lowest` if that is further on."""
    start, size = max(len(shape.rstrip(" ")), lowest), len(shape)
    if type(attrs) is Even:
        return start
    look = attrs[-1]
    others = size - start - attrs[start:].count(look)
    while others:
        if attrs[start] != look:
            others -= 1
        start += 1
    return start
