"""A stack of overlapping windows."""

from __future__ import annotations

from collections import OrderedDict
from typing import Generic, TypeVar
from weakref import ReferenceType, ref

from .._errors import error
from .buffer import Buffer
from .marks import Spans, widen

# A buffer's id, its corner and its size.
_Place = tuple[int, int, int, int, int]
_Owner = TypeVar("_Owner")
_SWEEP_FROM = 16


class Deck(Generic[_Owner]):
    """Buffers in order, each under the name of an owner. One leaves the stack when its owner is freed."""

    def __init__(self, base: Buffer) -> None:
        self.base = base
        # From the bottom up. Keys are ids, since an owner need not be hashable.
        self._stack: OrderedDict[int, tuple[ReferenceType[_Owner], ReferenceType[Buffer]]] = OrderedDict()
        self._sweep_at = _SWEEP_FROM
        # The keys below and above each, worked out when first wanted after a change.
        self._neighbours: dict[int, tuple[int | None, int | None]] = {}
        self._covered: set[_Place] = set()

    def put(self, owner: _Owner, buffer: Buffer, on_top: bool) -> None:
        # Not in a callback of the reference, which could run on any thread and in the middle of anything.
        if len(self._stack) >= self._sweep_at:
            self._stack = OrderedDict((key, entry) for key, entry in self._stack.items() if entry[0]() is not None)
            self._sweep_at = 2 * len(self._stack) + _SWEEP_FROM
        self._stack[id(owner)] = ref(owner), ref(buffer)
        self._stack.move_to_end(id(owner), last=on_top)
        self._neighbours = {}

    def replace(self, owner: _Owner, buffer: Buffer) -> None:
        if self.holds(owner):
            self._stack[id(owner)] = ref(owner), ref(buffer)

    def remove(self, owner: _Owner) -> None:
        self._stack.pop(id(owner), None)
        self._neighbours = {}

    def holds(self, owner: _Owner) -> bool:
        entry = self._stack.get(id(owner))
        return entry is not None and entry[0]() is owner

    def end(self, top: bool) -> _Owner | None:
        """The owner at the top, or at the bottom."""
        entries = reversed(self._stack.values()) if top else self._stack.values()
        return next((owner for reference, _ in entries if (owner := reference()) is not None), None)

    def beside(self, owner: _Owner, above: bool) -> _Owner | None:
        if not self.holds(owner):
            return None
        if not self._neighbours:
            keys = list(self._stack)
            self._neighbours = dict(zip(keys, zip([None, *keys[:-1]], [*keys[1:], None], strict=True), strict=True))
        key: int | None = id(owner)
        while key is not None and (key := self._neighbours[key][above]) is not None:
            if (neighbour := self._stack[key][0]()) is not None:
                return neighbour
        return None

    def update(self) -> None:
        """Stage what changed in each window, and whatever lies over that."""
        buffers = [buffer for owner, shown in self._stack.values() if owner() is not None and (buffer := shown())]
        covered = {(id(b), b.placement.top, b.placement.left, b.area.rows, b.area.cols) for b in buffers}
        damage: Spans = {}
        for _, top, left, rows, cols in self._covered - covered:
            for y in range(top, top + rows):
                widen(damage, y, left, left + cols)
        self._covered = covered
        for buffer in (self.base, *buffers):
            buffer.claim()
            if buffer.is_pad:
                _stage_pad(buffer, damage)
                continue
            top, left, marks = buffer.placement.top, buffer.placement.left, buffer.area.marks
            for y in damage.keys() & range(top, top + buffer.area.rows):
                # A column more on each side: a wide character there may have been cut.
                marks.touch(y - top, damage[y][0] - left - 1, damage[y][1] - left + 1)
            buffer.sync_down()
            for y, (start, end) in marks.changed().items():
                widen(damage, y + top, start + left, end + left)
            buffer.stage()


def _stage_pad(pad: Buffer, damage: Spans) -> None:
    """Where it was last shown, if it has been and still fits."""
    view = pad.placement.pad_view
    if view:
        try:
            pad.placement.stage_pad(view)
        except error:
            return
        for y in range(pad.placement.top, min(view[4] + 1, pad.screen.rows)):
            widen(damage, y, pad.placement.left, view[5] + 1)
