"""How many columns a terminal will give a cell, where that may differ from what the cell has."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Any, Literal, NamedTuple, final

from wcwidth import list_term_programs, wcstwidth, wcswidth, wcwidth

from .._cells.clusters import LINE_DRAWING, LINE_DRAWING_ASCII, RIGHT_HALF, continuation
from .._memo import Memo
from .multiplexed import counted_alike, without_new_marks

# The kinds of cell, a character each, so that a row of them can be searched by a regular expression.
BLANK, SURE, HALF = " ", "a", ">"
#: Part of a line or a frame. It never moves.
BORDER = "|"
#: A doubtful letter. It takes the room that it needs, and pushes what follows.
LETTER = "l"
#: Any other doubtful cell. It keeps to its own columns, and what it draws beyond them is painted over.
PICTURE = "p"

# Latin, Greek, Cyrillic, punctuation, arrows, boxes and blocks; kana, ideographs and Hangul.
# These need no look at each cell.
_WESTERN = r"\xa0-\xac\xae-\u0220\u03a3-\u03ce\u0400-\u0482\u2010-\u2027\u2190-\u21ea\u2500-\u259f"
_EASTERN = r"\u3041-\u3096\u30a1-\u30ff\u4e00-\u9fa5\uac00-\ud7a3"
_EMOJI_PARTS = frozenset("\ufe0e\ufe0f\u20e3")
_OLD_UNICODE = unicodedata.ucd_3_2_0
_MOST_REMEMBERED = 1 << 14


class Habits(NamedTuple):
    """How a terminal measures text. The defaults are those of the C library, which most terminals follow."""

    #: wcwidth's name for the terminal, if it has measured it.
    program: str = ""
    #: "summed": each code point has its own columns. "joined": vowel signs, and perhaps more, join their letter.
    #: "promised": a cluster is measured as one, by the rules of grapheme mode.
    clusters: Literal["summed", "joined", "promised"] = "summed"
    #: Whether an emoji of several pictures is drawn as one, though letters may be summed.
    whole_emoji: bool = False
    #: Whether East Asian Ambiguous characters take two columns. None: they may.
    wide_ambiguous: bool | None = False
    #: The same for lines and blocks, which some of those terminals keep narrow.
    wide_lines: bool = False
    #: Whether it draws on another terminal, whose habits are unknown.
    is_multiplexer: bool = False
    #: Whether it gives a column to marks newer than Unicode 5.0, which the terminal around it does not.
    lacks_new_marks: bool = False


def habits_of(program: str, *, grapheme_mode: bool) -> Habits:
    """By wcwidth's measurements of a terminal."""
    if program not in list_term_programs():
        return Habits(clusters="promised" if grapheme_mode else "summed")
    sums = wcstwidth("\u0937\u094d\u091f\u094d\u0930\u0940", term_program=program) > 3
    whole_emoji = wcstwidth("\U0001f468\u200d\U0001f469\u200d\U0001f467", term_program=program) == 2
    return Habits(program, "promised" if grapheme_mode else "summed" if sums else "joined", whole_emoji)


class Fit(NamedTuple):
    """A cell as it is sent."""

    text: str
    #: The columns that it is expected to take, and the most that any terminal gives it.
    likely: int
    most: int


def _all_agree(character: str) -> bool:
    """Whether every terminal gives it the width that we do: it is old, and its width has never changed."""
    if character < "\xad":
        return True
    category = _OLD_UNICODE.category(character)
    if category in ("Mn", "Me"):
        return character not in _EMOJI_PARTS and not "\ufe00" <= character <= "\ufe0f" and wcwidth(character) == 0
    # The soft hyphen was a dash once, and some letters have become marks.
    categories = category, unicodedata.category(character)
    if any(name[0] in "CM" or name in ("Zl", "Zp") for name in categories) or _is_jamo(character):
        return False
    return wcwidth(character) == (2 if _OLD_UNICODE.east_asian_width(character) in "WF" else 1)


def _is_jamo(character: str) -> bool:
    return "\u1100" <= character <= "\u11ff"


def _is_line(character: str) -> bool:
    return "\u2500" <= character <= "\u259f"


def _is_ambiguous(character: str) -> bool:
    return wcwidth(character, ambiguous_width=2) > wcwidth(character)


def _ascii_line(character: str) -> str:
    if character >= "\u2580":
        return "#"
    name = unicodedata.name(character)
    return "+" if " AND " in name else "-" if "HORIZONTAL" in name else "|" if "VERTICAL" in name else "+"


@final
class Widths:
    def __init__(self, habits: Habits) -> None:
        self.habits = habits
        self.fits = Memo(self._fit, _MOST_REMEMBERED)
        #: Whether two neighbouring cells (two lone flag letters) would reach the terminal as one cluster.
        self.join = Memo[tuple[str, str], int](lambda cells: continuation(*cells), _MOST_REMEMBERED)
        self._kinds = Memo(self._kind, _MOST_REMEMBERED)
        #: Whether a cell can be sent as it is, and will take its own columns.
        self.is_sure = Memo(self._sure, _MOST_REMEMBERED).__getitem__

    @cached_property
    def common_run(self) -> Callable[[str, int], Any]:
        """Matches code points that are sure, and cells of their own, from a place on. It is slow to compile."""
        western = _WESTERN if self.habits.wide_ambiguous is False and not self.habits.wide_lines else ""
        return re.compile(f"[\0 -~{western}{_EASTERN}]*").match

    @cached_property
    def line_drawing(self) -> dict[int, int]:
        """What each letter shows with A_ALTCHARSET."""
        return {
            letter: shown if self.fits[chr(shown)][:2] == (chr(shown), 1) else LINE_DRAWING_ASCII[letter]
            for letter, shown in LINE_DRAWING.items()
        }

    def kinds(self, cells: Sequence[str]) -> str:
        return "".join(map(self._kinds.__getitem__, cells))

    def with_sure_borders(self, cells: Sequence[str]) -> Sequence[str]:
        changed = {cell: self.fits[cell].text for cell in set(cells) if _is_line(cell[0]) and not self.is_sure(cell)}
        return list(map(changed.get, cells, cells)) if changed else cells

    def _sure(self, cell: str) -> bool:
        return self._kinds[cell] not in (LETTER, PICTURE) and self.fits[cell].text == cell

    def _kind(self, cell: str) -> str:
        base = cell[0]
        if cell in (BLANK, RIGHT_HALF):
            return BLANK if cell == BLANK else HALF
        if cell == "|" or _is_line(base):
            return BORDER
        if not _EMOJI_PARTS.isdisjoint(cell):
            return PICTURE
        if self.habits.wide_ambiguous is not False and _is_ambiguous(base) and base != "\xad":
            return LETTER
        if all(map(_all_agree, cell)) and not any(map(wcwidth, cell[1:])) and self.fits[cell].text == cell:
            return SURE
        if unicodedata.category(base)[0] not in "LM":
            return PICTURE
        spacing = any(wcwidth(part) or unicodedata.category(part) == "Mc" for part in cell[1:])
        return LETTER if spacing or self.fits[cell].likely > wcswidth(cell) else PICTURE

    def _fit(self, cell: str) -> Fit:
        if cell == RIGHT_HALF:
            return Fit(cell, 0, 0)
        habits = self.habits
        if habits.is_multiplexer:
            cell = counted_alike(cell)
        if habits.lacks_new_marks:
            cell = without_new_marks(cell)
        base = cell[0]
        if _is_line(base):
            # Nothing may cast doubt on a border, so it goes without what has joined it, unless that is certain.
            line = _ascii_line(base) if habits.wide_lines else base
            return Fit(line + "".join(m for m in cell[1:] if _all_agree(m) and not wcwidth(m)), 1, 1)
        if habits.clusters == "promised" and continuation(base, cell[1:]) == len(cell) - 1:
            likely = self._as_one(cell)
            # The first code point is drawn before a selector can make it narrow.
            return Fit(cell, likely, max(likely, self._alone(base), self._ambiguous_most(base)))
        cell = cell.rstrip("\u200d") or cell  # tmux would join the next character to it, wherever that is written
        if _is_jamo(base):
            cell = unicodedata.normalize("NFC", cell)  # kitty gives each of a syllable's jamo columns of its own
        if habits.wide_ambiguous:  # such an xterm gives a column to what is invisible
            cell = cell[0] + "".join(part for part in cell[1:] if unicodedata.category(part) != "Cf")
        if habits.clusters == "promised" or (habits.whole_emoji and unicodedata.category(base)[0] == "S"):
            likely = self._as_one(cell)
        else:
            # wcwidth measured one release of each terminal, so it is believed only where that can lose nothing.
            likely = max(sum(map(self._alone, cell)), self._as_one(cell) if habits.clusters == "joined" else 0)
        return Fit(cell, likely, max(likely, wcswidth(cell), sum(map(self._most, cell))))

    def _as_one(self, text: str) -> int:
        ambiguous_width = 2 if self.habits.wide_ambiguous else 1
        return wcstwidth(text, ambiguous_width=ambiguous_width, term_program=self.habits.program or False)

    def _alone(self, character: str) -> int:
        """The columns of a code point where clusters are not formed."""
        if unicodedata.category(character) == "Mc":
            return int(self.habits.clusters != "joined")
        if "\U0001f1e6" <= character <= "\U0001f1ff":  # half a flag
            return 1
        return max(wcwidth(character), self._as_one(character))

    def _ambiguous_most(self, character: str) -> int:
        return 2 if self.habits.wide_ambiguous is not False and _is_ambiguous(character) else 0

    def _most(self, character: str) -> int:
        if _all_agree(character):
            return max(wcwidth(character), self._ambiguous_most(character))
        return 1 if unicodedata.category(character) in ("Mc", "Mn", "Me", "Cf") else 2


#: Terminals with the same habits share what has been worked out.
widths_for = lru_cache(16)(Widths)
