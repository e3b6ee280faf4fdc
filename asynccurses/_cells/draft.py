"""Text that is being edited: a string and a cursor, apart from any window or key."""

from collections.abc import Callable, Sequence

from wcwidth import grapheme_boundary_before, iter_graphemes

from .._memo import Memo
from . import clusters

_LONGEST_STEP = 64
# A long line is measured in blocks, whose widths are remembered.
_BLOCK = 4096


def shown_cells(text: str) -> Sequence[str]:
    """A control character is shown as ``^A``, a tab as one blank."""
    return clusters.cells_of(clusters.shown_safely(text.replace("\t", " ")))


def is_word(character: str) -> bool:
    return character.isalnum() or character == "_"


def is_not_blank(character: str) -> bool:
    return not character.isspace()


class Draft:
    """A place is an index into the text. The methods that find one never split a cluster."""

    def __init__(self, text: str) -> None:
        self._block_widths = Memo[str, int](lambda block: len(shown_cells(block)), 1 << 13)
        self._cut = ""
        self.replace(text)

    def replace(self, text: str) -> None:
        self._set(text, len(text))

    def _set(self, text: str, cursor: int) -> None:
        self._text, self.cursor, self._gap = text, cursor, cursor
        # What has gone in at the gap since the text was last read. To copy the text for each would be quadratic.
        self._inserted: list[str] = []

    @property
    def text(self) -> str:
        if self._inserted:
            self._set("".join([self._text[: self._gap], *self._inserted, self._text[self._gap :]]), self.cursor)
        return self._text

    # Changes

    def move(self, place: int) -> None:
        self._set(self.text, place)

    def insert(self, text: str) -> None:
        self._inserted.append(text)
        self.cursor += len(text)

    def overwrite(self, text: str) -> None:
        if shown_cells(text) and self._text[self._gap : self._gap + 1] not in ("", "\n"):
            self.delete(self.after(self.cursor))
        self.insert(text)

    def delete(self, place: int) -> str:
        """Remove and return what lies between the cursor and a place."""
        text, (start, end) = self.text, sorted((place, self.cursor))
        self._set(text[:start] + text[end:], start)
        return text[start:end]

    def cut(self, place: int) -> None:
        self._cut = self.delete(place) or self._cut

    def put_back(self) -> None:
        self.insert(self._cut)

    # Places

    def line_start(self, place: int) -> int:
        return self.text.rfind("\n", 0, place) + 1

    def line_end(self, place: int) -> int:
        end = self.text.find("\n", place)
        return len(self._text) if end < 0 else end

    def before(self, place: int) -> int:
        return place - 1 if self.text[place - 1 : place] == "\n" else place and self._cluster_start(place - 1)

    def after(self, place: int) -> int:
        following = self.text[place : place + _LONGEST_STEP]
        return place + len(next(iter_graphemes(following.partition("\n")[0]), following[:1]))

    def _cluster_start(self, place: int) -> int:
        start = max(place - _LONGEST_STEP, 0)
        return start + grapheme_boundary_before(self._text[start : place + 1], place + 1 - start)

    def snapped(self, place: int) -> int:
        return place if self.text[place : place + 1] in ("", "\n") else self._cluster_start(place)

    def word_start(self, belongs: Callable[[str], bool]) -> int:
        text, place = self.text, self.cursor
        for inside in (False, True):
            while place and belongs(text[earlier := self.before(place)]) == inside:
                place = earlier
        return place

    def word_end(self) -> int:
        text, place = self.text, self.cursor
        for inside in (False, True):
            while place < len(text) and is_word(text[place]) == inside:
                place = self.after(place)
        return place

    def above(self) -> int | None:
        start = self.line_start(self.cursor)
        return self.at_column(self.line_start(start - 1), self.column)[0] if start else None

    def below(self) -> int | None:
        end = self.line_end(self.cursor)
        return self.at_column(end + 1, self.column)[0] if end < len(self._text) else None

    # Columns

    @property
    def column(self) -> int:
        place, column = self._skip_blocks(self.line_start(self.cursor), self.cursor, None)
        return column + len(shown_cells(self._text[place : self.cursor]))

    def at_column(self, start: int, wanted: int) -> tuple[int, int]:
        """In the line that begins at `start`, the place and first column of what covers a column, or of the end."""
        end = self.line_end(start)
        place, column = self._skip_blocks(start, end, wanted)
        for cluster in iter_graphemes(self._text[place : min(end, place + _BLOCK)]):
            if column + (width := len(shown_cells(cluster))) > wanted:
                break
            place, column = place + len(cluster), column + width
        return place, column

    def _skip_blocks(self, place: int, end: int, most_columns: int | None) -> tuple[int, int]:
        column = 0
        while end - place > _BLOCK:
            stop = self._cluster_start(place + _BLOCK)
            width = self._block_widths[self._text[place:stop]]
            if most_columns is not None and column + width > most_columns:
                break
            place, column = stop, column + width
        return place, column


class Viewport:
    """The part of a draft that a window has room for. It scrolls no more than it must to show the cursor."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._top = self._left = 0

    def show(self, rows: int, cols: int) -> tuple[list[str], int, int]:
        """The text of each row, and the cursor's row and column."""
        draft = self._draft
        text, column = draft.text, draft.column
        row = text.count("\n", 0, draft.cursor)
        self._top = min(max(self._top, row - rows + 1), row)
        self._left = 0 if column < cols else min(max(self._left, column - cols + 1), column)
        start = draft.line_start(draft.cursor)
        for _ in range(row - self._top):
            start = draft.line_start(start - 1)
        shown: list[str] = []
        while len(shown) < rows and start <= len(text):
            end = draft.line_end(start)
            place, first = draft.at_column(start, self._left)
            cells = shown_cells(text[place : min(end, place + cols * clusters.LONGEST_CLUSTER)])
            cells = cells[self._left - first :][:cols]
            shown.append(" " * (clusters.RIGHT_HALF in cells[:1]) + clusters.text_of(cells))
            start = end + 1
        return shown, row - self._top, column - self._left
