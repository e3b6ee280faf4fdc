"""Which cells a terminal can be trusted with, and what stands in for the rest."""

import codecs
import re
import unicodedata
from collections.abc import Sequence

from wcwidth import wcswidth, wcwidth

from .._cells.clusters import LINE_DRAWING, LINE_DRAWING_ASCII
from .._memo import Memo
from .abilities import Abilities

# Latin, Greek, Cyrillic, boxes and blocks, kana, ideographs and Hangul need no look at each cell.
_COMMON = (
    r"[ -\xac\xae-\u0220\u03a3-\u03ce\u0400-\u0482\u2500-\u259f\u3041-\u3096\u30a1-\u30ff\u4e00-\u9fa5\uac00-\ud7a3]*"
)
_LETTER_OF_LINE = {shown: chr(letter) for letter, shown in reversed(LINE_DRAWING.items())}
_OLD_UNICODE = unicodedata.ucd_3_2_0


def _all_agree(character: str) -> bool:
    """Whether every terminal gives it the width that we do: it is old, and its width has never changed."""
    if character < "\xad":
        return True
    category = _OLD_UNICODE.category(character)
    if category in ("Mn", "Me"):
        return not "\ufe00" <= character <= "\ufe0f" and character != "\u20e3" and wcwidth(character) == 0
    if category[0] == "C" or category in ("Mc", "Zl", "Zp") or "\u1100" <= character <= "\u11ff":
        return False
    return wcwidth(character) == (2 if _OLD_UNICODE.east_asian_width(character) in "WF" else 1)


def _is_trusted(cell: str) -> bool:
    return all(map(_all_agree, cell)) and not any(map(wcwidth, cell[1:]))


#: Whether a cell takes the same columns on every terminal that speaks UTF-8.
is_trusted = Memo(_is_trusted, 1 << 14).__getitem__


def all_trusted(text: str, cells: Sequence[str], start: int, end: int) -> bool:
    """`text` is those cells, joined."""
    return bool(re.fullmatch(_COMMON, text)) or all(map(is_trusted, cells[start:end]))


def overflow(cell: str, width: int) -> int:
    """How many columns after a doubtful cell a terminal might draw on."""
    return max(sum(2 if character > "\u02ff" else 1 for character in cell), wcswidth(cell)) - width


class Glyphs:
    """Spells cells in the terminal's encoding."""

    def __init__(self, abilities: Abilities) -> None:
        self._abilities = abilities
        self.unicode = codecs.lookup(abilities.encoding).name == "utf-8"
        pairs = abilities.command("acsc") if abilities.command("smacs") else ""
        self._alternates = dict(zip(pairs[::2], pairs[1::2], strict=False))

    def spell(self, cell: str, width: int, line_drawing: bool) -> str:
        """What to send for one cell where the encoding is not UTF-8. It takes exactly `width` columns."""
        if line_drawing and ord(cell[0]) in LINE_DRAWING:
            return self._line(cell[0])
        composed = unicodedata.normalize("NFC", cell)
        base = unicodedata.normalize("NFD", cell)[0]
        for candidate in (composed, base) if wcwidth(base) == width else (composed,):
            try:
                size = len(candidate.encode(self._abilities.encoding))
            except UnicodeEncodeError:
                continue
            # In the East Asian encodings a character of two bytes takes two columns.
            if len(candidate) == 1 and min(size, 2) == width:
                return candidate
        return self._line(_LETTER_OF_LINE[ord(cell)]) if _is_line(cell) else "?" * width

    def _line(self, letter: str) -> str:
        if letter in self._alternates:
            return self._abilities.command("smacs") + self._alternates[letter] + self._abilities.command("rmacs")
        return letter.translate(LINE_DRAWING_ASCII)


def _is_line(cell: str) -> bool:
    return len(cell) == 1 and ord(cell) in _LETTER_OF_LINE
