"""What stands in for a cell where the encoding is not UTF-8."""

import codecs
import unicodedata
from collections.abc import Sequence

from wcwidth import wcswidth, wcwidth

from .._cells.clusters import LINE_DRAWING, LINE_DRAWING_ASCII, RIGHT_HALF
from .._memo import Memo
from .abilities import Abilities

_LETTER_OF_LINE = {shown: chr(letter) for letter, shown in reversed(LINE_DRAWING.items())}
_MOST_REMEMBERED = 4096


class Glyphs:
    """Spells cells in the terminal's encoding."""

    def __init__(self, abilities: Abilities) -> None:
        self._abilities = abilities
        self.unicode = codecs.lookup(abilities.encoding).name == "utf-8"
        pairs = abilities.command("acsc") if abilities.command("smacs") else ""
        self._alternates = dict(zip(pairs[::2], pairs[1::2], strict=False))
        self._spellings = Memo(self._spell, _MOST_REMEMBERED)

    def spell(self, cells: Sequence[str], line_drawing: bool) -> str:
        """What to send for these cells. It takes exactly their columns."""
        if line_drawing:
            return "".join([self._line(c[0]) if ord(c[0]) in LINE_DRAWING else self._spellings[c] for c in cells])
        return "".join(map(self._spellings.__getitem__, cells))

    def _spell(self, cell: str) -> str:
        if cell == RIGHT_HALF:
            return ""
        width = 2 if wcswidth(cell) > 1 else 1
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
