"""Text as cells. A cell is a grapheme cluster; the right half of a wide one is `RIGHT_HALF`."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from itertools import takewhile
from typing import Any, Final

from wcwidth import iter_graphemes, wcswidth

from .._memo import Memo

#: No text can put a control character in a cell, so this one is free.
RIGHT_HALF: Final = "\0"
LONGEST_CLUSTER = 32
_MOST_REMEMBERED = 1 << 15


# Common characters, which never join one another. All that is wide has a first byte in UTF-8 that nothing narrow has.
NARROW = r" -~\xa0-\xac\xae-\u02ff\u0391-\u03a1\u03a3-\u0482\u2010-\u2027\u2190-\u21ff\u2500-\u259f"
WIDE = r"\u3000-\u3029\u3041-\u3096\u30a1-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff60"
_WIDE_LEADS = [(bytes([lead]), bytes([0, lead])) for lead in (*range(0xE3, 0xEE), 0xEF)]
# Text up to this long is remembered whole.
_SHORT = 16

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


_cells_of_cluster = Memo(_measure, _MOST_REMEMBERED).__getitem__
_CELLS_OF_LONE = Memo(_measure_alone, _MOST_REMEMBERED)


@cache  # compiling it takes milliseconds, and many programs never need it
def _common_run() -> Callable[[str, int], Any]:
    return re.compile(f"[{NARROW}{WIDE}]*").match


def _cells_of_common(text: str) -> str:
    if text.isascii():
        return text
    # Backwards, a right half comes just before a first byte, so each kind is one search and no step is per character.
    data = text[::-1].encode()
    for lead, with_half in _WIDE_LEADS:
        data = data.replace(lead, with_half)
    return data.decode()[::-1]


def cells_of(text: str) -> Sequence[str]:
    """The cells of text that has no controls. Marks at its very start have no cell, and are left out."""
    size = len(text)
    if size <= _SHORT:
        return _cells_of_short(text)
    common = _common_run()
    stop = common(text, 0).end()
    if stop == size:
        return _cells_of_common(text)
    # No cluster spans two common characters, so each unusual spot is split alone, with one of those on each side.
    parts: list[Sequence[str]] = []
    done, are_strings = 0, True
    while stop < size:
        start = end = stop - 1 if stop > done else stop
        while stop - end < 2 and stop < size and stop - start < _SHORT:
            end = stop + 1
            stop = common(text, end).end()
        if stop - end < 2:
            end = stop = size  # the text ends, or the unusual is usual in it
        spot = text[start : end + 1]
        cells = _cells_of_short(spot) if len(spot) <= _SHORT else _cells_of_any(spot)
        parts += _cells_of_common(text[done:start]), cells
        done, are_strings = end + 1, are_strings and type(cells) is str
    parts.append(_cells_of_common(text[done:]))
    if are_strings:
        return "".join(parts)  # type: ignore[arg-type]
    joined: list[str] = []
    for part in parts:
        joined += part
    return joined


def never_join(cell: str, text: str) -> bool:
    """A quick way to know, most of the time, that no part of `text` continues a cell."""
    return bool(_common_run()(cell[-1] + text[0], 0).end() == 2)


def _cells_of_any(text: str) -> str | tuple[str, ...]:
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
    return tuple(cells)


_cells_of_short = Memo(_cells_of_any, _MOST_REMEMBERED // 4).__getitem__


def start_of(cells: Sequence[str], x: int) -> int:
    """The first column of the character that covers column `x`."""
    return x - (cells[x] == RIGHT_HALF)


def text_of(cells: Sequence[str]) -> str:
    return (cells if type(cells) is str else "".join(cells)).replace(RIGHT_HALF, "")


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


def unctrl(ch: int | str | bytes) -> bytes:
    """A printable form of a character's low byte: ``b"A"``, ``b"^C"``, ``b"M-a"``."""
    code = (ch if isinstance(ch, int) else ord(ch)) & 0xFF
    if code >= 0xA0:
        return b"~?" if code == 0xFF else b"M-%c" % (code - 128)
    return shown_safely(chr(code)).encode()
