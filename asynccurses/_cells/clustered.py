"""Cells that never change, held so that they cost by their clusters and not by their number."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import Final, TypeAlias, final, overload

#: In a shape, the place of a cell of several code points. No cell can hold a control character.
CLUSTER: Final = "\1"
_OTHER_CLUSTER: Final = "\2"
_is_not_one: Final = (1).__ne__


@final
class Clustered(Sequence[str]):
    """Cells of which at least one has several code points. Without one they are a `str`, so equal cells are equal.

    `shape` has a code point a cell, and is searched, compared and spliced at memory speed. `clusters` fill its gaps.
    """

    __slots__ = ("_counted", "clusters", "shape")

    def __init__(self, shape: str, clusters: list[str]) -> None:
        self.shape = shape
        self.clusters = clusters
        self._counted = 0, 0

    def __len__(self) -> int:
        return len(self.shape)

    def __eq__(self, other: object) -> bool:
        return type(other) is Clustered and self.shape == other.shape and self.clusters == other.clusters

    def __hash__(self) -> int:
        return hash(self.shape)

    def __iter__(self) -> Iterator[str]:
        cells, x = list(self.shape), -1
        for cluster in self.clusters:
            x = self.shape.find(CLUSTER, x + 1)
            cells[x] = cluster
        return iter(cells)

    @overload
    def __getitem__(self, at: int) -> str: ...
    @overload
    def __getitem__(self, at: slice) -> Cells: ...
    def __getitem__(self, at: int | slice) -> Cells:
        if isinstance(at, slice):
            start, end, step = at.indices(len(self.shape))
            return self.part(start, end) if step == 1 else frozen(list(self)[at])
        cell = self.shape[at]
        return self.clusters[self.before(at % len(self.shape))] if cell == CLUSTER else cell

    def before(self, x: int) -> int:
        """How many clusters come before a column. It counts on from last time, so that a long text flows quickly."""
        known, count = self._counted
        if x < known:
            known = count = 0
        count += self.shape.count(CLUSTER, known, x)
        self._counted = x, count
        return count

    def part(self, start: int, end: int) -> Cells:
        shape = self.shape[start:end]
        if CLUSTER not in shape:
            return shape
        first = self.before(start)
        return Clustered(shape, self.clusters[first : first + shape.count(CLUSTER)])

    def joined(self, start: int, end: int) -> str:
        """The code points of some cells."""
        shape = self.shape[start:end]
        if CLUSTER not in shape:
            return shape
        between, first = shape.split(CLUSTER), self.before(start)
        if len(between) == 2:
            return f"{between[0]}{self.clusters[first]}{between[1]}"
        pieces = [""] * (2 * len(between) - 1)
        pieces[::2], pieces[1::2] = between, self.clusters[first : first + len(between) - 1]
        return "".join(pieces)


Cells: TypeAlias = str | Clustered


def frozen(cells: Sequence[str]) -> Cells:
    if isinstance(cells, str) or type(cells) is Clustered:
        return cells
    text = "".join(cells)
    if len(text) == len(cells):
        return text
    singles, clusters = list(cells), []
    for x in compress(range(len(cells)), map(_is_not_one, map(len, cells))):
        clusters.append(singles[x])
        singles[x] = CLUSTER
    return Clustered("".join(singles), clusters)


def shape_of(cells: Cells) -> str:
    return cells if isinstance(cells, str) else cells.shape


def joined(cells: Sequence[str], start: int, end: int) -> str:
    """The code points of some cells, however they are held."""
    if isinstance(cells, str):
        return cells[start:end]
    return cells.joined(start, end) if type(cells) is Clustered else "".join(cells[start:end])


def spliced(old: Cells, start: int, end: int, left: str, new: Cells, right: str) -> Cells:
    """`old`, with `new` in the place of some cells. `left` and `right` are single code points to put around it."""
    clusters: list[str] = [] if isinstance(new, str) else new.clusters
    if isinstance(old, str):
        before, after = old[:start], old[end:]
    else:
        before, after, gone = old.shape[:start], old.shape[end:], old.shape.count(CLUSTER, start, end)
        if gone or clusters:
            kept = before.count(CLUSTER)
            clusters = old.clusters[:kept] + clusters + old.clusters[kept + gone :]
        else:
            clusters = old.clusters
    shape = f"{before}{left}{new if isinstance(new, str) else new.shape}{right}{after}"
    return Clustered(shape, clusters) if clusters else shape


def shape_against(old: Cells, new: Cells) -> str:
    """The shape of `old`, which equals that of `new` in just the columns where their cells are equal."""
    if isinstance(old, str):
        return old
    shape, x = old.shape, -1
    if isinstance(new, str):
        return shape
    for cluster in old.clusters:
        x = shape.find(CLUSTER, x + 1)
        if new.shape[x] == CLUSTER and new.clusters[new.before(x)] != cluster:
            shape = f"{shape[:x]}{_OTHER_CLUSTER}{shape[x + 1 :]}"
    return shape
