"""Commands for one frame, with the terminal's cursor and look kept track of."""

from collections.abc import Sequence
from itertools import groupby

from .._cells.clusters import LINE_DRAWING, RIGHT_HALF, continuation, start_of, text_of
from .._cells.constants import A_ALTCHARSET
from .._cells.palette import Palette
from .abilities import Abilities
from .glyphs import Glyphs, all_trusted, is_trusted, overflow
from .motion import LOST, Motion
from .pens import Pens
from .scrolls import Scroll

PLAIN = -1
# Erasing and then moving past this many blanks is shorter than writing them.
_WORTH_ERASING = " " * 12


class Painter:
    def __init__(self, abilities: Abilities, palette: Palette) -> None:
        self.abilities = abilities
        self.pens = Pens(abilities, palette)
        self.output: list[str] = []
        self.rows = self.cols = 0
        self.y = self.x = LOST
        self.attr = PLAIN
        self._motion = Motion(abilities)
        self._glyphs = Glyphs(abilities)
        flags = abilities.entry.flags
        self._wraps = "am" in flags
        self._wraps_late = "xenl" in flags or "am" not in flags
        self._moves_in_any_look = "msgr" in flags

    def move(self, y: int, x: int) -> None:
        if y != self.y or x != self.x:
            if not self._moves_in_any_look:
                self.use(PLAIN)
            self.output.append(self._motion.moves[self.y, self.x, y, x])
            self.y, self.x = y, x

    def use(self, attr: int) -> None:
        if attr != self.attr:
            self.output.append(self.pens.changes[self.attr, attr])
            self.attr = attr

    def clear(self, attr: int) -> bool:
        """Blank the screen with a look that `Pens.erases`. False if the terminal has no way."""
        command = self.abilities.command
        self.output += self.pens.reset, "" if self._glyphs.unicode else command("enacs")
        self.attr = PLAIN
        self.use(attr)
        self.output.append(command("clear"))
        self.y = self.x = 0 if command("clear") else LOST
        return bool(command("clear"))

    def erase(self, y: int, x: int, attr: int, capability: str, *count: int) -> bool:
        """Erase from a place with el, ed or ech, if the terminal has it and it shows what blanks would."""
        command = self.abilities.command(capability, *count)
        if not command or not self.pens.erases(attr):
            return False
        self.move(y, x)
        self.use(attr)
        self.output.append(command)
        return True

    def scroll(self, scroll: Scroll, attr: int) -> bool:
        """Move rows, uncovering blanks with the look `attr`. False if the terminal has no way."""
        top, bottom, count = scroll
        abilities, distance = self.abilities, abs(count)
        if abilities.entry.flags & {"da", "db"}:  # it may bring back old text instead of blanks
            return False
        index = abilities.repeated(*(("ind", "indn") if count > 0 else ("ri", "rin")), distance)
        delete, insert = abilities.repeated("dl1", "dl", distance), abilities.repeated("il1", "il", distance)
        whole = top == 0 and bottom == self.rows - 1
        region = "" if whole else abilities.command("csr", top, bottom)
        if not whole and delete and insert:
            self.use(attr)
            # Deleting first keeps the rows below the region from falling off the screen.
            steps = [(top, delete), (bottom - distance + 1, insert)]
            if count < 0:
                steps = [(bottom - distance + 1, delete), (top, insert)]
            for y, command in steps:
                if y == top or bottom < self.rows - 1:
                    self.move(y, 0)
                    self.output.append(command)
        elif index and (whole or region):
            self.use(attr)
            self._set_region(region)
            self.move(bottom if count > 0 else top, 0)
            self.output.append(index)
            self._set_region(region and abilities.command("csr", 0, self.rows - 1))
        else:
            return False
        return True

    def _set_region(self, command: str) -> None:
        if command:
            self.output.append(command)
            self.y = self.x = LOST

    def paint(self, y: int, start: int, end: int, cells: Sequence[str], attrs: list[int]) -> int:
        """Show columns `start` to `end` of a row.

        Returns where painting ended, which is further on if the terminal may have drawn too much.
        """
        if end == self.cols and y == self.rows - 1 and not self._wraps_late:
            return self._paint_last_cell(y, start, cells, attrs)
        text = text_of(cells[start:end])
        is_ascii = text.isascii()
        if not is_ascii and not (self._glyphs.unicode and all_trusted(text, cells, start, end)):
            return self._paint_with_care(y, start, end, cells, attrs)
        looks, attr = attrs[start:end], attrs[start]
        if looks[-1] == attr and looks.count(attr) == end - start:
            self._run(y, start, end, cells, text, attr)
            return end
        x = start
        for attr, run in groupby(looks):
            stop = x + len(list(run))
            self._run(y, x, stop, cells, text[x - start : stop - start] if is_ascii else text_of(cells[x:stop]), attr)
            x = stop
        return end

    def _run(self, y: int, start: int, end: int, cells: Sequence[str], text: str, attr: int) -> None:
        """Cells of one look, all of whose widths are certain."""
        if attr & A_ALTCHARSET:
            if not self._glyphs.unicode:
                self._paint_with_care(y, start, end, cells, [attr] * end)
                return
            text = text.translate(LINE_DRAWING)
        elif _WORTH_ERASING in text:
            x = start
            for blank, run in groupby(cells[start:end], " ".__eq__):
                count = len(list(run))
                if blank and count >= len(_WORTH_ERASING):
                    self._write(y, start, x, text_of(cells[start:x]), attr)
                    start = x + count if self.erase(y, x, attr, "ech", count) else x
                x += count
            text = text_of(cells[start:end])
        self._write(y, start, end, text, attr)

    def _write(self, y: int, start: int, end: int, text: str, attr: int) -> None:
        if start == end:
            return
        if y != self.y or start != self.x:
            self.move(y, start)
        if attr != self.attr:
            self.output.append(self.pens.changes[self.attr, attr])
            self.attr = attr
        self.output.append(text)
        if end < self.cols:
            self.x = end
        elif self._wraps_late:
            self.x = LOST
        else:
            self.y = self.x = LOST

    def _paint_with_care(self, y: int, x: int, end: int, cells: Sequence[str], attrs: list[int]) -> int:
        """A cell at a time: for other encodings, and for clusters that terminals disagree about."""
        while x < end:
            cell, attr = cells[x], attrs[x]
            stop = x + (2 if x + 1 < self.cols and cells[x + 1] == RIGHT_HALF else 1)
            if not self._glyphs.unicode:
                self._write(y, x, stop, self._glyphs.spell(cell, stop - x, bool(attr & A_ALTCHARSET)), attr)
            elif is_trusted(cell):
                self._write(y, x, stop, cell.translate(LINE_DRAWING) if attr & A_ALTCHARSET else cell, attr)
            else:
                reach = stop + self._write_doubtful(y, x, stop, cells, attr)
                end = max(end, min(reach, self.cols))
            x = stop
        return x

    def _write_doubtful(self, y: int, x: int, stop: int, cells: Sequence[str], attr: int) -> int:
        """Returns how many of the following columns must be painted again."""
        cell, command = cells[x], self.abilities.command
        # Neighbours that would form one cluster (two lone flag letters) must not reach the terminal so.
        previous = text_of(cells[start_of(cells, x - 1) : x]) if x else ""
        if previous and continuation(previous, cell):
            self._write(y, x, stop, "\ufffd".ljust(stop - x), attr)
            return 0
        if self.abilities.graphemes and continuation(cell[0], cell[1:]) == len(cell) - 1:
            self._write(y, x, stop, cell, attr)
            self.x = LOST
            return 0
        cell = cell.rstrip("\u200d")  # tmux would join the next character to it, wherever that is written
        spill = overflow(cell, stop - x)
        if stop + spill >= self.cols and self._wraps:
            if not command("rmam"):
                cell = cell[0] if x + 2 <= self.cols and self._wraps_late else "?"
            else:
                cell = command("rmam") + cell + command("smam")
        # Blanks first, in case the terminal draws it narrower than we think.
        if stop + 1 < self.cols or not self.erase(y, x, attr if self.pens.erases(attr) else PLAIN, "el"):
            self._write(y, x, stop, " " * (stop - x), attr)
        self._write(y, x, stop, cell, attr)
        self.y = self.x = LOST
        return spill + 1

    def _paint_last_cell(self, y: int, start: int, cells: Sequence[str], attrs: list[int]) -> int:
        """On this terminal, writing to the lower right cell would scroll."""
        command = self.abilities.command
        if command("rmam") and command("smam"):
            self.output.append(command("rmam"))
            self._wraps, self._wraps_late = False, True
            self.paint(y, start, self.cols, cells, attrs)
            self._wraps, self._wraps_late = True, False
            self.output.append(command("smam"))
            self.y = LOST
            return self.cols
        last = start_of(cells, self.cols - 1)
        before = start_of(cells, last - 1)
        insert = self.abilities.repeated("ich1", "ich", last - before)
        if not insert and command("smir"):
            insert = command("smir") + " " * (last - before) + command("rmir")
        # A doubtful cluster here could reach the corner, so it is not sent.
        safe = [cell if is_trusted(cell) else "?" for cell in cells]
        safe = [" " if cell == RIGHT_HALF and safe[x - 1] == "?" else cell for x, cell in enumerate(safe)]
        if insert and before >= 0:
            # Write the last character one place early, and push it into the corner.
            early = before + self.cols - last
            self.paint(y, before, early, [*safe[:before], *safe[last:], " "], attrs[:before] + attrs[last:])
            self.move(y, before)
            self.output.append(insert)
            self.y = self.x = LOST
            start = min(start, before)
        if start < last:
            self.paint(y, start, last, safe, attrs)
        return self.cols
