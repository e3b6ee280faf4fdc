"""Which cells of a row must be painted. A mask has a byte for each cell, which is zero where it is shown already."""

from collections.abc import Sequence
from operator import ne
from typing import Final

from .._cells.native import Attr
from .._cells.screen import Row

# Fewer unchanged cells than this cost less to write again than to jump over.
_GAP: Final = b"\0" * 5
# In a longer change, a few cells at the ends are not worth finding.
_SHORT: Final = 100
# Text that is not ASCII is compared in every fourth cell, and wholly only where two of those in a row are the same.
_STRIDE: Final = 4
_FEW: Final = 16


def differences(old: Row, new: Row, old_attrs: list[Attr], attrs: list[Attr], start: int, end: int) -> bytes:
    """The mask of a span. It may count cells as changed where too few are the same to be worth skipping."""
    size = end - start
    if isinstance(old, str) and isinstance(new, str) and old.isascii() and new.isascii():
        was, now = old[start:end].encode(), new[start:end].encode()
        before: Attr = int.from_bytes(was)
        mask: bytes = (before ^ int.from_bytes(now)).to_bytes(size)
    elif size <= _FEW:
        mask = bytes(map(ne, old[start:end], new[start:end]))
    else:
        mask = _probed(old[start:end], new[start:end])
    if size > _SHORT and mask.find(_GAP) < 0:
        return b"\1" * size
    return mask if old_attrs is attrs else _with_looks(mask, old_attrs, attrs, start)


def _probed(old: Row, new: Row) -> bytes:
    size = len(new)
    probes = bytes(map(ne, old[::_STRIDE], new[::_STRIDE])) + b"\1"
    mask, done = b"", 0
    first = probes.find(b"\0\0")
    while first >= 0:
        after = probes.find(b"\1", first)
        start, end = first * _STRIDE, (after - 1) * _STRIDE + 1
        was, now = old[start:end], new[start:end]
        same = was == now if type(was) is type(now) else tuple(was) == tuple(now)
        if same or end - start > 2 * _STRIDE + 1:
            between = bytes(end - start) if same else bytes(map(ne, was, now))
            left, right = start, end
            while left > done and old[left - 1] == new[left - 1]:
                left -= 1
            while right < size and old[right] == new[right]:
                right += 1
            mask += b"\1" * (left - done) + bytes(start - left) + between + bytes(right - end)
            done = right
        first = probes.find(b"\0\0", after)
    return mask + b"\1" * (size - done)


def _with_looks(mask: bytes, old_attrs: list[Attr], attrs: list[Attr], start: int) -> bytes:
    """Attributes matter only in the cells that would be skipped for their text."""
    edges = [0, *changed_runs(mask), len(mask)]
    for index in range(0, len(edges), 2):
        left, right = edges[index], edges[index + 1]
        if left < right:
            was, now = old_attrs[start + left : start + right], attrs[start + left : start + right]
            if was != now:
                repainted = was.count(was[0]) == len(was) == now.count(now[0])
                mask = mask[:left] + (b"\1" * len(now) if repainted else bytes(map(ne, was, now))) + mask[right:]
        if index + 2 < len(edges):
            # The few same cells within a run were not looked at, so they must never be skipped.
            mask = marked(mask, right, edges[index + 2])
    return mask


def marked(mask: bytes, start: int, end: int) -> bytes:
    return mask[:start] + b"\1" * (end - start) + mask[end:]


def changed_runs(mask: bytes) -> list[int]:
    """The start and the end of each run of cells to paint."""
    edges: list[int] = []
    last = len(mask.rstrip(b"\0"))
    end = 0
    while end < last:
        start = len(mask) - len(mask[end:].lstrip(b"\0"))
        end = mask.find(_GAP, start, last)
        if end < 0:
            end = last
        edges += start, end
    return edges


def start_of_trailing_blanks(cells: Sequence[str], attrs: list[Attr], lowest: int) -> int:
    """Where the blanks that end a row begin to have one look, or `lowest` if that is further on."""
    size = len(cells)
    text = cells if isinstance(cells, str) else "".join(cells[lowest:])
    start = size - (len(text) - len(text.rstrip(" ")))
    if start < size and cells[start] != " ":  # the first space ends a cluster
        start += 1
    start = max(start, lowest)
    look = attrs[-1]
    others = size - start - attrs[start:].count(look)
    while others:
        if attrs[start] != look:
            others -= 1
        start += 1
    return start
