"""Where doubtful cells go on the terminal, so that no letter is lost and no border moves.

A word that the terminal draws wider than its cells takes the room that it needs. The words after it give way, one
blank apart, until spare blanks have taken up the difference. If a border or the margin comes first, the words
before it close up.
"""

import re
import unicodedata
from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple, final

from .._cells.clusters import RIGHT_HALF, start_of
from .widths import BORDER, HALF, LETTER, PICTURE, SURE, Fit, Widths

_DOUBTFUL = f"[{LETTER}{PICTURE}]"
# Blanks, and then what is sent without a move. The second group is empty at a border or the margin.
_WORD = f"( *)({PICTURE}{HALF}?|[{SURE}{LETTER}{HALF}]*)"
# Grapheme mode promises each cluster its own columns, so each is put there.
_CLUSTER = f"( *)([{PICTURE}{LETTER}]{HALF}?|[{SURE}{HALF}]*)"


class Word(NamedTuple):
    x: int
    #: (attribute, text)
    runs: tuple[tuple[int, str], ...]
    #: The column before which it ends on any terminal.
    reach: int


class Stretch(NamedTuple):
    """Columns that are painted together, because the terminal's cells there may not match ours one for one."""

    start: int
    end: int
    words: tuple[Word, ...]
    #: Whether the words are sure to cover all of it.
    is_covered: bool


class _Span(NamedTuple):
    """A word that has no place yet."""

    start: int
    end: int
    #: The blanks that it needs before it, and the columns that it needs for itself.
    gap: int
    room: int


@final
class Layout:
    """Of one row. `can_overrun` says whether the terminal can be kept from wrapping at the margin."""

    def __init__(self, widths: Widths, cells: Sequence[str], attrs: list[int], can_overrun: bool) -> None:
        self._fits, self._join = widths.fits, widths.join
        self._cells, self._attrs = cells, attrs
        self._kinds = widths.kinds(cells)
        self._is_promised = widths.habits.clusters == "promised"
        self._word = re.compile(_CLUSTER if self._is_promised else _WORD).match
        self._can_overrun = can_overrun

    def stretches(self) -> list[Stretch]:
        found: list[Stretch] = []
        next_doubtful = re.compile(_DOUBTFUL).search
        while doubtful := next_doubtful(self._kinds, found[-1].end if found else 0):
            stretch = self._pushing(doubtful.start())
            if stretch is None:
                stretch = self._closed_up(self._kinds.rfind(BORDER, 0, doubtful.start()) + 1)
                while found and found[-1].start >= stretch.start:
                    found.pop()
            found.append(stretch)
        return found

    def _span_at(self, x: int) -> _Span:
        match = self._word(self._kinds, x)
        assert match
        start, end = match.span(2)
        room = end - start
        if LETTER in match[2]:
            room = sum([self._fits[cell].likely for cell in self._cells[start:end]])
        return _Span(start, end, min(start - x, 1), room)

    def _pushing(self, start: int) -> Stretch | None:
        """From a doubtful cell to where the row is back in its columns. None if there is no room for that."""
        span = self._span_at(start)
        words, free = [], start
        while True:
            x = max(span.start, free + span.gap)
            words.append(self._spelled(span, x, len(self._cells)))
            free, last = x + span.room, span
            span = self._span_at(span.end)
            if span.start == span.end or free + span.gap <= span.start:
                break
        if free > span.start:
            return None
        if self._kinds[last.start] == PICTURE:
            # One that is drawn wide in a single column would vanish under the blank after it.
            is_cramped = last.room == 1 and self._fits[self._cells[last.start]].likely == 2
            end = min(max(free + is_cramped, last.end), span.start)
        else:  # a blank written over half of a letter would erase it
            end = min(max(free, last.end, words[-1].reach), span.start)
        is_covered = self._is_promised and len(words) == 1 and words[0].reach == end == last.end
        return Stretch(start, end, tuple(words), is_covered and self._fits[self._cells[start]].likely == end - start)

    def _closed_up(self, start: int) -> Stretch:
        """All from one border to the next, with as few blanks given up as will do."""
        spans = [self._span_at(start)]
        while spans[-1].start < spans[-1].end:
            spans.append(self._span_at(spans[-1].end))
        end = spans.pop().start
        spans[0] = spans[0]._replace(gap=0)
        spare = end - start - sum(span.gap + span.room for span in spans)
        if spare + sum(span.gap for span in spans) >= 0:
            for index in reversed(range(len(spans))):
                if spare < 0 and spans[index].gap:
                    spans[index] = spans[index]._replace(gap=0)
                    spare += 1
        words, free = [], start
        for span in spans:
            # If even that is not enough, the end is cut off, and the rest keeps its blanks.
            skipped = max(min(span.start - free - span.gap, spare), 0)
            spare -= skipped
            x = free + span.gap + skipped
            if x < end:
                words.append(self._spelled(span, x, end))
            free = x + span.room
        return Stretch(start, end, tuple(words), False)

    def _spelled(self, span: _Span, x: int, limit: int) -> Word:
        """The word that starts in column `x`, without the cells that would pass column `limit`."""
        cols = len(self._cells)
        parts, likely, reach = [], x, x
        for column in range(span.start, span.end):
            if (cell := self._cells[column]) == RIGHT_HALF:
                continue
            fit, kind = self._fits[cell], self._kinds[column]
            if kind != SURE and column and self._join[self._cells[start_of(self._cells, column - 1)], cell]:
                fit = Fit("\ufffd", 1, 2)
            if likely + (span.room if kind == PICTURE else fit.likely) > limit:
                break
            if reach + fit.most > cols:
                fit = self._at_margin(fit.text, cols - likely, cols - reach)
            parts.append((self._attrs[column], fit.text))
            likely, reach = likely + fit.likely, reach + fit.most
        runs = tuple([(attr, "".join([text for _, text in run])) for attr, run in groupby(parts, itemgetter(0))])
        return Word(x, runs, reach)

    def _at_margin(self, text: str, likely_room: int, sure_room: int) -> Fit:
        """As much of a cell as is safe to send. Past the margin, a terminal draws over what it has just drawn."""
        visible = "".join(part for part in text if unicodedata.category(part) != "Cf")
        if visible and "\u200d" not in text and self._fits[visible].most <= sure_room:
            return self._fits[visible]
        if self._can_overrun and likely_room >= 4:  # what is drawn over lies beyond the cell's own columns
            return self._fits[text]
        # With wrapping off, a mark that follows the last column lands on the cell before it.
        for length in range(len(text) if likely_room > 1 else 1, 0, -1):
            fit = self._fits[text[:length]]
            if fit.most <= sure_room or (self._can_overrun and max(fit.likely, 1) <= likely_room):
                return fit
        return Fit("?", 1, 1) if sure_room > 0 else Fit("", 0, 0)
