"""Text as cells. A cell is a grapheme cluster; the right half of a wide one is the empty string."""

import re
from itertools import chain, takewhile

from wcwidth import iter_graphemes, wcswidth

LONGEST_CLUSTER = 32
_MOST_REMEMBERED = 1 << 15

#: What must never be stored in a cell.
CONTROL = re.compile(r"([\0-\x1f\x7f-\x9f\ud800-\udfff])")

#: What each VT100 letter shows with A_ALTCHARSET, and its stand-in where the terminal cannot.
_LETTERS = "lmkjtuvwqxnoprs`afg~,+.-hi0yz{|}"
LINE_DRAWING = str.maketrans(_LETTERS, "┌└┐┘├┤┴┬─│┼⎺⎻⎼⎽◆▒°±·←→↓↑▒☃▮≤≥π≠£")
LINE_DRAWING_ASCII = str.maketrans(_LETTERS, "++++++++-|+~--_+:'#o<>v^###<>*!f")


class ZeroWidth(Exception):
    """The text has a cluster with no width, which needs a cell before it to live in."""


class _Cells(dict[str, tuple[str, ...]]):
    """Besides saving work, this makes equal cells one object, so a cell costs one pointer."""

    def __missing__(self, cluster: str) -> tuple[str, ...]:
        if len(cluster) > LONGEST_CLUSTER:
            return self[cluster[:LONGEST_CLUSTER]]
        width = wcswidth(cluster)
        if width < 1:
            raise ZeroWidth
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        self[cluster] = cells = (cluster,) if width == 1 else (cluster, "")
        return cells


_cells_of_cluster = _Cells().__getitem__


def cells_of(text: str) -> list[str]:
    """The cells of text that has no controls. Marks at its very start have no cell, and are left out."""
    try:
        return list(chain.from_iterable(map(_cells_of_cluster, iter_graphemes(text))))
    except ZeroWidth:
        pass
    cells: list[str] = []
    for cluster in iter_graphemes(text):
        try:
            cells += _cells_of_cluster(cluster)
        except ZeroWidth:
            if cells:
                start = len(cells) - (1 if cells[-1] else 2)
                cells[start:] = extended(cells[start], cluster, len(cells) - start)
    return cells


def leading_marks(text: str) -> str:
    """The clusters without width that `text` starts with."""
    return "".join(takewhile(lambda cluster: wcswidth(cluster[:LONGEST_CLUSTER]) < 1, iter_graphemes(text)))


def extended(cell: str, more: str, width: int) -> tuple[str, ...]:
    """The cells of a cluster once `more` has joined it."""
    try:
        return _cells_of_cluster(cell + more)
    except ZeroWidth:
        return (cell, "")[:width]


def continuation(cell: str, text: str) -> int:
    """How many code points at the start of `text` belong to the cluster in `cell`."""
    # A cell may end in invisible characters that are clusters of their own.
    *_, last = iter_graphemes(cell)
    return len(next(iter_graphemes(last + text))) - len(last)


def visible(control: str) -> str:
    """How a control character is shown: ``^A``, ``~A`` for C1, U+FFFD for a lone surrogate."""
    code = ord(control)
    if code < 0x80:
        return "^" + chr(code ^ 64)
    return "~" + chr(code - 64) if code < 0xA0 else "\ufffd"


def shown_safely(text: str) -> str:
    return CONTROL.sub(lambda control: visible(control[0]), text)


def unctrl(ch: int | str | bytes) -> bytes:
    """A printable form of a character's low byte: ``b"A"``, ``b"^C"``, ``b"M-a"``."""
    code = (ch if isinstance(ch, int) else ord(ch)) & 0xFF
    if code >= 0xA0:
        return b"~?" if code == 0xFF else b"M-%c" % (code - 128)
    return shown_safely(chr(code)).encode()
