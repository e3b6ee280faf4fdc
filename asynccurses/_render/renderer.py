"""The wanted screen against the believed one."""

import re
from itertools import groupby
from operator import ne
from typing import TypeVar

from .._cells.attributes import pair_number
from .._cells.screen import Screen
from . import sequences
from .abilities import Abilities
from .glyphs import is_trusted
from .motion import LOST
from .painter import PLAIN, Painter
from .scrolls import Scroll, find_scroll

# No cell has this attribute, so a believed cell that has it is always painted.
_UNKNOWN = -2
# Fewer unchanged cells than this cost less to write again than to jump over.
_GAP = b"\0" * 5
_CHANGED_RUN = re.compile(rb"[^\0]+(?:\0{1,4}[^\0]+)*")
_MOST_SCROLLS = 8
_FITS_ONE_READ = 1024
_Row = TypeVar("_Row")


def _differences(old: str, new: str, old_cells: list[str], new_cells: list[str]) -> bytes:
    """A byte for each cell, zero where its text is the same. `old` and `new` are the cells joined."""
    if old.isascii() and new.isascii() and len(old) == len(new) == len(new_cells):
        return (int.from_bytes(old.encode()) ^ int.from_bytes(new.encode())).to_bytes(len(new))
    return bytes(map(ne, old_cells, new_cells))


class Renderer:
    def __init__(self, screen: Screen, abilities: Abilities) -> None:
        self._screen = screen
        self._abilities = abilities
        self._painter = Painter(abilities, screen.palette)
        # What the terminal is believed to show. These are the wanted screen's own rows, from earlier frames.
        self._text: list[list[str]] = []
        self._attrs: list[list[int]] = []
        self._joined: list[str | None] = []
        self._wanted_text: dict[int, str] = {}  # rows of this frame that have been joined already

    def lose_cursor(self) -> None:
        """Something else was written to the terminal."""
        self._painter.y = self._painter.x = LOST

    def restyle(self) -> bool:
        """The terminal has turned out to do more. Returns whether any cell may now look better."""
        self._painter.pens.forget()
        doubted = {attr for attr in set[int]().union(*self._attrs) if attr >> 32 > 0}
        if self._abilities.graphemes:
            for cells, attrs in zip(self._text, self._attrs, strict=True):
                if not all(map(is_trusted, set(cells))):
                    doubted.update(attrs)
        self._doubt(doubted)
        return bool(doubted)

    def farewell(self) -> str:
        """Put the cursor where a shell's prompt should go."""
        command = self._abilities.command
        return command("sgr0") + command("op") + command("cup", self._screen.rows - 1, 0) + command("el")

    def frame(self) -> bytes:
        """What to send so that the terminal shows the wanted screen."""
        screen, painter = self._screen, self._painter
        cleared = screen.needs_clear or not self._text
        if screen.palette.changed:
            self._recolour()
        if cleared:
            self._clear()
        if screen.corrupted:
            for y, (start, end) in screen.corrupted.items():
                self._attrs[y] = self._attrs[y][:start] + [_UNKNOWN] * (end - start) + self._attrs[y][end:]
                screen.changed[y] = [0, screen.cols]
            screen.corrupted = {}

        rows = sorted(screen.changed)
        moved = len(rows) > 2 and self._move_rows(rows)
        painted = self._paint_rows(sorted(screen.changed) if moved else rows)
        screen.changed = {}
        painter.use(PLAIN)
        if screen.cursor:
            painter.move(*screen.cursor)

        commands = "".join(painter.output)
        painter.output.clear()
        if self._abilities.synchronized and (cleared or moved or painted > 1 or len(commands) > _FITS_ONE_READ):
            commands = sequences.SYNCHRONIZED.on + commands + sequences.SYNCHRONIZED.off
        return commands.encode(self._abilities.encoding, "surrogateescape")

    def _clear(self) -> None:
        screen, painter = self._screen, self._painter
        painter.rows, painter.cols = screen.rows, screen.cols
        attr = self._erasing_attr(screen.grid.attrs[-1][-1])
        if not painter.clear(max(attr, PLAIN)):
            attr = _UNKNOWN
        self._text = [[" "] * screen.cols] * screen.rows
        self._attrs = [[attr] * screen.cols] * screen.rows
        self._joined = [" " * screen.cols] * screen.rows
        screen.changed = {y: [0, screen.cols] for y in range(screen.rows)}
        screen.needs_clear = False

    def _erasing_attr(self, wanted: int) -> int:
        """The look that uncovered blanks will have: `wanted` if the terminal can erase with it."""
        erases = self._painter.pens.erases
        return wanted if erases(wanted) else 0 if erases(0) else PLAIN

    def _recolour(self) -> None:
        pairs = self._screen.palette.changed
        self._painter.pens.forget()
        shown = set[int]().union(*self._attrs)
        # Pair 0 says what "default" means, so it can change any cell.
        self._doubt({attr for attr in shown if 0 in pairs or pair_number(attr) in pairs})
        pairs.clear()

    def _doubt(self, attrs: set[int]) -> None:
        for y, row in enumerate(self._attrs[: self._screen.rows]):
            if not attrs.isdisjoint(row):
                self._attrs[y] = [_UNKNOWN if attr in attrs else attr for attr in row]
                self._screen.changed[y] = [0, self._screen.cols]

    def _believed_text(self, y: int) -> str:
        text = self._joined[y]
        if text is None:
            text = self._joined[y] = "".join(self._text[y])
        return text

    def _move_rows(self, rows: list[int]) -> bool:
        """Scroll what has moved. Leaves the text of the changed rows in `_wanted_text`."""
        screen = self._screen
        first, last = rows[0], rows[-1] + 1
        wanted = self._wanted_text
        for y in rows:
            wanted[y] = "".join(screen.grid.text[y])
        if not {self._believed_text(y) for y in rows}.intersection(wanted.values()):
            return False
        moved = False
        new = [wanted.get(y) or self._believed_text(y) for y in range(first, last)]
        for _ in range(_MOST_SCROLLS):
            old = list(map(self._believed_text, range(first, last)))
            found = find_scroll(old, new, [y for y in range(last - first) if old[y] != new[y]])
            if not found or not self._scroll(Scroll(found.top + first, found.bottom + first, found.distance)):
                break
            moved = True
        return moved

    def _scroll(self, scroll: Scroll) -> bool:
        screen = self._screen
        top, end, count = scroll.top, scroll.bottom + 1, scroll.distance
        attr = self._erasing_attr(screen.grid.attrs[end - 1 if count > 0 else top][-1])
        if not self._painter.scroll(scroll, attr):
            return False
        _shift(self._text, top, end, count, [" "] * screen.cols)
        _shift(self._attrs, top, end, count, [attr] * screen.cols)
        _shift(self._joined, top, end, count, " " * screen.cols)
        screen.changed.update({y: [0, screen.cols] for y in range(top, end)})
        return True

    def _paint_rows(self, rows: list[int]) -> int:
        """Returns how many rows differed."""
        screen, grid, wanted = self._screen, self._screen.grid, self._wanted_text
        blank_from = self._erase_bottom(rows) if len(rows) > 1 else screen.rows
        painted = screen.rows - blank_from
        for y in rows:
            cells, attrs, text = grid.text[y], grid.attrs[y], wanted.get(y)
            same_text = text == self._joined[y] if text and text.isascii() else cells == self._text[y]
            if y < blank_from and not (same_text and attrs == self._attrs[y]):
                self._paint_row(y, cells, attrs, text)
                painted += 1
            self._text[y], self._attrs[y], self._joined[y] = cells, attrs, text
        wanted.clear()
        return painted

    def _erase_bottom(self, rows: list[int]) -> int:
        """Erase the rows at the bottom in one command, if several became blank. Returns the first of them."""
        screen, grid = self._screen, self._screen.grid
        attr, top = grid.attrs[-1][-1], screen.rows
        blank, plain = [" "] * screen.cols, [attr] * screen.cols
        while top > rows[0] and grid.text[top - 1] == blank and grid.attrs[top - 1] == plain:
            top -= 1
        stale = [y for y in rows if y >= top and (self._text[y] != blank or self._attrs[y] != plain)]
        return stale[0] if len(stale) > 1 and self._painter.erase(stale[0], 0, attr, "ed") else screen.rows

    def _paint_row(self, y: int, cells: list[str], attrs: list[int], text: str | None) -> None:
        painter, cols = self._painter, self._screen.cols
        start, end = self._screen.changed[y]
        if end - start == cols:
            text = text or "".join(cells)
            mask = _differences(self._believed_text(y), text, self._text[y], cells)
        else:
            mask = bytes(map(ne, self._text[y][start:end], cells[start:end]))
        if 0 in mask and attrs != self._attrs[y]:
            mask = _with_attr_differences(mask, self._attrs[y][start:end], attrs[start:end])
        last = start + len(mask.rstrip(b"\0"))

        # Blanks that reach the right margin go in one command, from the first of them that changed.
        tail = cols
        if cells[-1] == " " == cells[last - 1] and self._abilities.command("el") and painter.pens.erases(attrs[-1]):
            blanks = max(_start_of_trailing_blanks(cells, attrs), start)
            first_changed = end - len(mask[blanks - start :].lstrip(b"\0"))
            if last - first_changed > 3:
                tail = first_changed
        mask = mask[: tail - start]

        if _GAP in mask:
            runs = [run.span() for run in _CHANGED_RUN.finditer(mask)]
        else:
            runs = [(len(mask) - len(mask.lstrip(b"\0")), len(mask.rstrip(b"\0")))]
        done = 0
        for left, right in runs:
            left, right = max(left + start, done), right + start
            if left < right:
                left -= not cells[left]
                right += right < cols and not cells[right]
                done = painter.paint(y, left, right, cells, attrs, text if right - left == cols else None)
        if max(tail, done) < last:
            painter.erase(y, max(tail, done), attrs[-1], "el")


def _start_of_trailing_blanks(cells: list[str], attrs: list[int]) -> int:
    text = "".join(cells)
    start = len(cells) - (len(text) - len(text.rstrip(" ")))
    if start < len(cells) and cells[start] != " ":  # the first space ends a cluster
        start += 1
    if attrs[start:].count(attrs[-1]) < len(cells) - start:
        start = len(cells) - len(list(next(groupby(reversed(attrs)))[1]))
    return start


def _with_attr_differences(mask: bytes, old: list[int], new: list[int]) -> bytes:
    size = len(mask)
    if old[0] != new[0] and old.count(old[0]) == new.count(new[0]) == size:
        return b"\1" * size
    return (int.from_bytes(mask) | int.from_bytes(bytes(map(ne, old, new)))).to_bytes(size)


def _shift(rows: list[_Row], top: int, end: int, count: int, blank: _Row) -> None:
    uncovered = [blank] * abs(count)
    rows[top:end] = rows[top + count : end] + uncovered if count > 0 else uncovered + rows[top : end + count]
