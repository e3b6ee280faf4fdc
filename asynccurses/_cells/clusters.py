"""Text as cells. A cell is a grapheme cluster; the right half of a wide one is `RIGHT_HALF`."""

import re
from codecs import utf_16_le_decode, utf_32_le_encode
from collections.abc import Callable, Sequence
from functools import cache
from itertools import takewhile
from typing import Any, Final

from wcwidth import iter_graphemes, wcswidth

from .._memo import Memo
from .clustered import Cells, Clustered, frozen, joined

#: No text can put a control character in a cell, so this one is free.
RIGHT_HALF: Final = "\0"
LONGEST_CLUSTER: Final = 32
_MOST_REMEMBERED = 1 << 15


# Common characters, which never join one another. The wide ones are those from U+3000 on.
NARROW = r" -~\xa0-\xac\xae-\u02ff\u0391-\u03a1\u03a3-\u0482\u2010-\u2027\u2190-\u21ff\u2500-\u259f"
WIDE = r"\u3000-\u3029\u3041-\u3096\u30a1-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff60"
_NOTHING: Final = "\1"
_HALF_BY_HIGH_BYTE: Final = (_NOTHING * 0x30 + RIGHT_HALF * 0xD0).encode()
# Text up to this long is remembered whole.
_SHORT: Final = 16

#: What each VT100 letter shows with A_ALTCHARSET, and its stand-in where the terminal cannot.
_LETTERS = "lmkjtuvwqxnoprs`afg~,+.-hi0yz{|}"
LINE_DRAWING = str.maketrans(_LETTERS, "┌└┐┘├┤┴┬─│┼⎺⎻⎼⎽◆▒°±·←→↓↑▒☃▮≤≥π≠£")
LINE_DRAWING_ASCII = str.maketrans(_LETTERS, "++++++++-|+~--_+:'#o<>v^###<>*!f")


@cache  # like `_common_run`
def controls() -> re.Pattern[str]:
    """What must never be stored in a cell."""
    return re.compile(r"([\0-\x1f\x7f-\x9f\ud800-\udfff])")


class Joins(Exception):
    """This text is no cell by itself: it has no width, or may be part of a neighbour's cluster."""


def _measure(cluster: str) -> tuple[str, ...]:
    width = wcswidth(cluster)
    if width < 1:
        raise Joins
    return (cluster,) if width == 1 else (cluster, RIGHT_HALF)


def _measure_alone(code: int) -> str:
    character = chr(code)
    # Beside a letter, beside itself (flags, jamo), and beside a Hangul syllable.
    if any(len(list(iter_graphemes(other + character + other))) < 3 for other in ("a", character, "가")):
        raise Joins
    return "".join(_measure(character))


_cells_of_cluster: Final = Memo(_measure, _MOST_REMEMBERED).__getitem__
_CELLS_OF_LONE: Final = Memo(_measure_alone, _MOST_REMEMBERED)


@cache  # compiling it takes milliseconds, and many programs never need it
def _common_run() -> Callable[[str, int], Any]:
    return re.compile(f"[{NARROW}{WIDE}]*").match


def _cells_of_common(text: str) -> str:
    if text.isascii():
        return text
    # Read as UTF-16, UTF-32 has a spare unit after each character. So no step is per character.
    data = bytearray(utf_32_le_encode(text)[0])
    halves = data[1::4].translate(_HALF_BY_HIGH_BYTE)
    if 0 not in halves:
        return text
    data[2::4] = halves
    return utf_16_le_decode(data)[0].replace(_NOTHING, "")


def cells_of(text: str) -> Cells:
    """The cells of text that has no controls. Marks at its very start have no cell, and are left out."""
    size = len(text)
    if size <= _SHORT:
        return _cells_of_short(text)
    common = _common_run()
    stop: int = common(text, 0).end()
    if stop == size:
        return _cells_of_common(text)
    # No cluster spans two common characters, so each unusual spot is split alone, with one of those on each side.
    shapes: list[str] = []
    clusters: list[str] = []
    done = 0
    while stop < size:
        start = end = stop - 1 if stop > done else stop
        while stop - end < 2 and stop < size and stop - start < _SHORT:
            end = stop + 1
            stop = common(text, end).end()
        if stop - end < 2:
            end = stop = size  # the text ends, or the unusual is usual in it
        spot = text[start : end + 1]
        cells = _cells_of_short(spot) if len(spot) <= _SHORT else _cells_of_any(spot)
        shapes.append(_cells_of_common(text[done:start]))
        if isinstance(cells, str):
            shapes.append(cells)
        else:
            shapes.append(cells.shape)
            clusters += cells.clusters
        done = end + 1
    shapes.append(_cells_of_common(text[done:]))
    return Clustered("".join(shapes), clusters) if clusters else "".join(shapes)


def never_join(cell: str, text: str) -> bool:
    """A quick way to know, most of the time, that no part of `text` continues a cell."""
    return bool(_common_run()(cell[-1] + text[0], 0).end() == 2)


def _cells_of_any(text: str) -> Cells:
    try:
        return text.translate(_CELLS_OF_LONE)
    except Joins:
        pass
    cells: list[str] = []
    for cluster in iter_graphemes(text):
        try:
            cells += _cells_of_cluster(cluster[:LONGEST_CLUSTER])
        except Joins:
            if cells:
                start = start_of(cells, len(cells) - 1)
                cells[start:] = extended(cells[start], cluster, len(cells) - start)
    return frozen(cells)


_cells_of_short: Final = Memo(_cells_of_any, _MOST_REMEMBERED // 4).__getitem__


def start_of(cells: Sequence[str], x: int) -> int:
    """The first column of the character that covers column `x`."""
    return x - (cells[x] == RIGHT_HALF)


def text_of(cells: Sequence[str]) -> str:
    return joined(cells, 0, len(cells)).replace(RIGHT_HALF, "")


def leading_marks(text: str) -> str:
    """The clusters without width that `text` starts with."""
    return "".join(takewhile(lambda cluster: wcswidth(cluster[:LONGEST_CLUSTER]) < 1, iter_graphemes(text)))


def extended(cell: str, more: str, width: int) -> tuple[str, ...]:
    """The cells of a cluster once `more` has joined it."""
    try:
        return _cells_of_cluster((cell + more)[:LONGEST_CLUSTER])
    except Joins:
        return (cell, RIGHT_HALF)[:width]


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
    return controls().sub(lambda control: visible(control[0]), text)
