"""Commands for one frame, with the terminal's cursor and look kept track of."""

from collections.abc import Sequence
from typing import Final, final

from .._cells.clustered import Cells, frozen, joined, shape_of
from .._cells.clusters import RIGHT_HALF, start_of, text_of
from .._cells.constants import A_ALTCHARSET
from .._cells.even import Even
from .._cells.native import Attr
from .._cells.palette import Palette
from .._cells.row import has_lines
from .._terminfo.quirks import speaks_ansi
from . import sequences
from .abilities import Abilities
from .glyphs import Glyphs
from .layout import Layout, Stretch
from .motion import LOST, Motion
from .pens import Pens
from .pictures import Pictures
from .scrolls import Scroll
from .widths import widths_for

PLAIN: Final = -1
# Erasing and then moving past this many blanks is shorter than writing them.
_WORTH_ERASING: Final = " " * 12
# The columns of the two characters that `_paint_last_cell` shuffles.
_CORNER: Final = 4
_NONE_KNOWN: Final[dict[Attr, str]] = {}


@final
class Painter:
    def __init__(self, abilities: Abilities, palette: Palette, floats: bool) -> None:
        """A screen that `floats` lies at an unknown row of the terminal, and `Region` blanks it."""
        self.floats = floats
        self.abilities = abilities
        self.pens = Pens(abilities, palette)
        self.output: list[str] = []
        self.rows = self.cols = 0
        # The terminal's size, which may be more than the screen's.
        self._all_rows = self._all_cols = 0
        self.y = self.x = LOST
        self.attr: Attr = PLAIN
        self._motion = Motion(abilities, floats)
        self._glyphs = Glyphs(abilities)
        self._widths = widths_for(abilities.habits)
        self._pictures = Pictures(self._widths)
        flags = abilities.entry.flags
        self._wraps_late = "xenl" in flags or "am" not in flags
        self._moves_in_any_look = "msgr" in flags
        self._has_el = bool(abilities.command("el"))
        self._no_wrap = _way_to_stop_wrapping(abilities)
        #: Writing to the lower right cell would scroll, so the last row may be shown only in part.
        self.fears_corner = not (self._wraps_late or self._no_wrap)

    def adopt_habits(self) -> None:
        """More has been learned of how the terminal measures text."""
        self._widths = widths_for(self.abilities.habits)
        self._pictures = Pictures(self._widths)

    def fit(self, rows: int, cols: int) -> None:
        self._all_rows, self._all_cols = rows, cols

    def lose_place(self, likely_row: int) -> None:
        """Only a screen that floats, and so has no other way back, relies on the row."""
        self.y, self.x = likely_row if self.floats else LOST, LOST

    def move(self, y: int, x: int) -> None:
        if y != self.y or x != self.x:
            if not self._moves_in_any_look:
                self.use(PLAIN)
            self.output.append(self._motion.cheapest(self.y, self.x, y, x))
            self.y, self.x = y, x

    def use(self, attr: Attr) -> None:
        if attr != self.attr:
            self.output.append(self.pens.change(self.attr, attr))
            self.attr = attr

    def clear(self, attr: Attr) -> bool:
        """Blank the screen with a look that `erases`. False if the terminal has no way."""
        command = self.abilities.command
        self.output += self.pens.reset, "" if self._glyphs.unicode else command("enacs")
        self.attr = PLAIN
        if self.floats:
            self.y = self.x = 0
            return True
        self.use(attr)
        self.output.append(command("clear"))
        self.y = self.x = 0 if command("clear") else LOST
        return bool(command("clear"))

    def erase(self, y: int, x: int, attr: Attr, capability: str, *count: int) -> bool:
        """Erase from a place with el, ed or ech, if the terminal has it and it shows what blanks would."""
        command = self.abilities.command(capability, *count)
        if not command or not self.erases(attr, capability):
            return False
        self.move(y, x)
        self.use(attr)
        self.output.append(command)
        return True

    def erases(self, attr: Attr, capability: str) -> bool:
        """Whether el, ed or ech with this look shows what blanks would, and colours nothing outside the screen."""
        if self.floats:  # a terminal rewraps only the cells that were written
            return capability == "el" and attr == PLAIN
        spills = (self._all_cols > self.cols and capability != "ech") or (
            self._all_rows > self.rows and capability == "ed"
        )
        return self.pens.erases(attr) and not (spills and self.pens.marks_blanks(attr))

    def can_erase_row(self, attr: Attr) -> bool:
        return self._has_el and not self.floats and self.erases(attr, "el")

    def scroll(self, scroll: Scroll, attr: Attr) -> bool:
        """Move rows, uncovering blanks with the look `attr`. False if the terminal has no way."""
        top, bottom, count = scroll
        abilities, distance = self.abilities, abs(count)
        if abilities.entry.flags & {"da", "db"}:  # it may bring back old text instead of blanks
            return False
        if self.floats:  # its first row may be the terminal's, and xterm saves what is deleted there as scrollback
            return False
        last = max(self.rows, self._all_rows) - 1
        index = abilities.repeated(*(("ind", "indn") if count > 0 else ("ri", "rin")), distance)
        delete, insert = abilities.repeated("dl1", "dl", distance), abilities.repeated("il1", "il", distance)
        whole = top == 0 and bottom == last
        region = "" if whole else abilities.command("csr", top, bottom)
        if not whole and delete and insert:
            self.use(attr)
            # Deleting first keeps the rows below the region from falling off the screen.
            steps = [(top, delete), (bottom - distance + 1, insert)]
            if count < 0:
                steps = [(bottom - distance + 1, delete), (top, insert)]
            for y, command in steps:
                if y == top or bottom < last:
                    self.move(y, 0)
                    self.output.append(command)
        elif index and (whole or region):
            self.use(attr)
            self._set_region(region)
            self.move(bottom if count > 0 else top, 0)
            self.output.append(index)
            self._set_region(region and abilities.command("csr", 0, last))
        else:
            return False
        return True

    def clip_since(self, index: int) -> None:
        """Have the commands from this one on cut what passes the terminal's edge, and not wrap it."""
        if self._no_wrap and self._wraps_late:
            self.output.insert(index, self._no_wrap.on)
            self.output.append(self._no_wrap.off)

    def _set_region(self, command: str) -> None:
        if command:
            self.output.append(command)
            self.y = self.x = LOST

    def doubts(self, cells: Cells) -> list[int]:
        """The columns of the cells that cannot go straight to `paint`."""
        return self._pictures.doubtful(cells) if self._glyphs.unicode else []

    def lay_out(
        self, y: int, cells: Sequence[str], attrs: list[Attr], doubts: list[int]
    ) -> tuple[Sequence[str], list[Attr], list[Stretch]]:
        """A row as it is sent, and the stretches of it that are for `paint_stretch` and not for `paint`."""
        if not doubts:
            return cells, attrs, []
        if not self.fears_corner and (usual := self._pictures.stretches(cells, attrs, doubts)) is not None:
            return cells, attrs, usual
        widths, cells = self._widths, list(cells)
        if has_lines(attrs):
            lines = widths.line_drawing
            cells = [c.translate(lines) if attr & A_ALTCHARSET else c for c, attr in zip(cells, attrs, strict=True)]
            attrs = [attr & ~A_ALTCHARSET for attr in attrs]
        cells = widths.with_sure_borders(cells)
        stretches = Layout(widths, cells, attrs, self._no_wrap is not None).stretches()
        if self.fears_corner and y == self.rows - 1 and stretches and stretches[-1].end > self.cols - _CORNER:
            # The row goes as one stretch with no words, and so is painted whole, with stand-ins.
            return self._without_doubts(cells), attrs, [Stretch(0, self.cols, (), False)]
        return cells, attrs, stretches

    def _without_doubts(self, cells: Sequence[str]) -> list[str]:
        safe = [cell if self._widths.is_sure(cell) else "?" for cell in cells]
        return [" " if cell == RIGHT_HALF and safe[x - 1] == "?" else cell for x, cell in enumerate(safe)]

    def paint_stretch(self, y: int, stretch: Stretch, cells: Sequence[str], attrs: list[Attr]) -> int:
        """Returns the column before which the terminal may have drawn."""
        if not stretch.is_covered:
            self.paint(y, stretch.start, stretch.end, " " * stretch.end if stretch.words else cells, attrs)
        for word in stretch.words:
            guard = self._no_wrap if word.reach + (not self._wraps_late) > self.cols else None
            # With wrapping off, Ghostty gives a mark to the last column if that holds anything, even a blank.
            if guard and not self.erase(y, self.cols - 1, attrs[-1], "el"):
                self.erase(y, self.cols - 1, PLAIN, "el")
            self.move(y, word.x)
            if guard:
                self.output.append(guard.on)
            for attr, text in word.runs:
                self.use(attr)
                self.output.append(text)
            if guard:
                self.output.append(guard.off)
            self.x = LOST
            if word.reach >= self.cols:
                self.lose_place(y)
        return max([word.reach for word in stretch.words], default=0)

    def paint(self, y: int, start: int, end: int, cells: Sequence[str], attrs: list[Attr]) -> None:
        """Show columns `start` to `end` of a row, in which every width is certain."""
        if end == self.cols and y == self.rows - 1 and not self._wraps_late and self._all_cols <= end:
            self._paint_last_cell(y, start, cells, attrs)
            return
        text = cells[start:end] if isinstance(cells, str) else joined(cells, start, end)
        by_column = len(text) == end - start
        if RIGHT_HALF in text:
            text, by_column = text.replace(RIGHT_HALF, ""), False
        attr = attrs[start]
        if type(attrs) is Even:
            self._run(y, start, end, cells, text, attr)
            return
        looks = attrs[start:end]
        if looks[-1] == attr and looks.count(attr) == end - start:
            self._run(y, start, end, cells, text, attr)
            return
        # A plain loop is as quick as `groupby`, and far quicker compiled.
        looks.append(None)
        is_simple = by_column and (self._glyphs.unicode or text.isascii()) and _WORTH_ERASING not in text
        output, changes, first, shown = self.output, self.pens.changes, 0, self.attr
        for at, following in enumerate(looks):
            if following is not attr and following != attr:
                if is_simple and first and following is not None and not attr & A_ALTCHARSET:
                    # The cursor is there, and the margin is not reached.
                    output.append(changes.get(shown, _NONE_KNOWN).get(attr) or self.pens.change(shown, attr))
                    output.append(text[first:at])
                    shown = attr
                else:
                    if is_simple and first:
                        self.x, self.attr = start + first, shown
                    part = text[first:at] if by_column else text_of(cells[start + first : start + at])
                    self._run(y, start + first, start + at, cells, part, attr)
                    shown = self.attr
                first, attr = at, following

    def _run(self, y: int, start: int, end: int, cells: Sequence[str], text: str, attr: Attr) -> None:
        """Cells of one look."""
        if not self._glyphs.unicode and (attr & A_ALTCHARSET or not text.isascii()):
            text = self._glyphs.spell(cells[start:end], bool(attr & A_ALTCHARSET))
        elif attr & A_ALTCHARSET:
            text = text.translate(self._widths.line_drawing)
        elif _WORTH_ERASING in text:
            start = self._erase_blanks(y, start, end, cells, attr)
            text = text_of(cells[start:end])
        self._write(y, start, end, text, attr)

    def _erase_blanks(self, y: int, start: int, end: int, cells: Sequence[str], attr: Attr) -> int:
        """Erase the long runs of blanks, and write what lies before them. Returns where the rest starts."""
        shape, offset = shape_of(frozen(cells[start:end])), start
        at = shape.find(_WORTH_ERASING)
        while at >= 0:
            x, count = offset + at, len(shape) - at - len(shape[at:].lstrip(" "))
            self._write(y, start, x, text_of(cells[start:x]), attr)
            start = x + count if self.erase(y, x, attr, "ech", count) else x
            at = shape.find(_WORTH_ERASING, at + count)
        return start

    def _write(self, y: int, start: int, end: int, text: str, attr: Attr) -> None:
        if start == end:
            return
        if y != self.y or start != self.x:
            self.move(y, start)
        if attr != self.attr:
            self.output.append(self.pens.change(self.attr, attr))
            self.attr = attr
        self.output.append(text)
        if end < self.cols:
            self.x = end
        elif self._wraps_late:
            self.x = LOST
        else:
            self.lose_place(y if self._all_cols > end else y + 1)

    def _paint_last_cell(self, y: int, start: int, cells: Sequence[str], attrs: list[Attr]) -> None:
        """On this terminal, writing to the lower right cell would scroll."""
        command = self.abilities.command
        if self._no_wrap:
            self.output.append(self._no_wrap.on)
            self._wraps_late = True
            self.paint(y, start, self.cols, cells, attrs)
            self._wraps_late = False
            self.output.append(self._no_wrap.off)
            self.lose_place(y)
            return
        last = start_of(cells, self.cols - 1)
        before = start_of(cells, last - 1)
        insert = self.abilities.repeated("ich1", "ich", last - before)
        if not insert and command("smir"):
            insert = command("smir") + " " * (last - before) + command("rmir")
        safe = self._without_doubts(cells) if self._glyphs.unicode else cells
        if insert and before >= 0:
            # Write the last character one place early, and push it into the corner.
            early = before + self.cols - last
            self.paint(y, before, early, [*safe[:before], *safe[last:], " "], attrs[:before] + attrs[last:])
            self.move(y, before)
            self.output.append(insert)
            self.lose_place(y)
            start = min(start, before)
        if start < last:
            self.paint(y, start, last, safe, attrs)


def _way_to_stop_wrapping(abilities: Abilities) -> sequences.Switch | None:
    command, entry = abilities.command, abilities.entry
    if "am" not in entry.flags:
        return sequences.Switch("", "")
    if command("rmam") and command("smam"):
        return sequences.Switch(command("rmam"), command("smam"))
    # Whatever wraps late as a VT100 does has its switch too, though tmux's, screen's and st's entries leave it out.
    return sequences.NO_WRAP if "xenl" in entry.flags and speaks_ansi(entry) else None
