"""The wanted screen against the believed one."""

from collections.abc import Sequence
from typing import Final, TypeVar, final

from .._cells.attributes import pair_number
from .._cells.clustered import Cells, shape_against, shape_of
from .._cells.clusters import RIGHT_HALF
from .._cells.native import Attr
from .._cells.screen import Screen
from . import sequences
from .abilities import Abilities
from .changes import changed_runs, is_same, start_of_trailing_blanks
from .layout import Stretch
from .painter import PLAIN, Painter
from .scrolls import Scroll, find_scroll

# No cell has this attribute, so a believed cell that has it is always painted.
_UNKNOWN: Final = -2
_NO_COLUMNS: Final[list[int]] = []
_MOST_SCROLLS: Final = 8
_FITS_ONE_READ: Final = 1024
_Item = TypeVar("_Item")


@final
class Renderer:
    def __init__(self, screen: Screen, abilities: Abilities, floats: bool = False) -> None:
        self._screen = screen
        self._abilities = abilities
        self._painter = Painter(abilities, screen.palette, floats)
        # What the terminal is believed to show. These are the wanted screen's own rows, from earlier frames.
        self._text: list[Cells] = []
        self._attrs: list[list[Attr]] = []
        # The rows that have doubtful cells, and where those were put.
        self._stretches: dict[int, list[Stretch]] = {}
        self._habits = abilities.habits
        #: Of each row of a screen that floats, the cells that the terminal holds, and would rewrap.
        self.used_cells: list[Cells] = []

    @property
    def cursor(self) -> tuple[int, int]:
        return self._painter.y, self._painter.x

    def fit(self, rows: int, cols: int) -> None:
        """The terminal has this size, which may be more than the screen's."""
        self._painter.fit(rows, cols)

    def lose_cursor(self) -> None:
        """Something else was written to the terminal."""
        self._painter.lose_place(self._painter.y)

    def restyle(self) -> bool:
        """The terminal has turned out to do more. Returns whether any cell may now look better."""
        self._painter.pens.forget()
        doubted = {attr for attr in set[int]().union(*self._attrs) if attr >> 32 > 0}
        self._doubt(doubted)
        return self._adopt_habits() or bool(doubted)

    def _adopt_habits(self) -> bool:
        old, new = self._habits, self._abilities.habits
        if old == new:
            return False
        self._habits = new
        self._painter.adopt_habits()
        has_moved = new.is_multiplexer and not old.is_multiplexer and bool(self._stretches)
        if has_moved or (new.wide_ambiguous and not old.wide_ambiguous) or new.wide_lines != old.wide_lines:
            self._screen.request_clear()  # rows that ran over may have wrapped, and scrolled the screen
            return bool(self._text)
        for y in self._stretches:
            if y < self._screen.rows:
                self._attrs[y] = [_UNKNOWN] * len(self._attrs[y])
                self._screen.changed[y] = [0, self._screen.cols]
        return bool(self._stretches)

    def farewell(self) -> str:
        """Put the cursor where a shell's prompt should go."""
        command = self._abilities.command
        if not self._text:  # without an alternate screen, what is shown is still the shell's
            return command("sgr0") + command("op")
        return command("sgr0") + command("op") + command("cup", self._screen.rows - 1, 0) + command("el")

    def frame(self, before: str = "", parks: bool = False) -> bytes:
        """What to send so that the terminal shows the wanted screen. `before` goes in the same synchronized update.

        A frame that `parks` leaves the cursor in the first cell, even if the terminal has become narrower unawares.
        """
        screen, painter = self._screen, self._painter
        if before:
            painter.output.append(before)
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
        cursor, first_command = (0, 0) if parks else screen.cursor, len(painter.output)
        if painter.floats and cursor:
            for y in sorted({*screen.changed, painter.y, cursor[0]}):
                self._trim(y, cursor[1] + 1 if y == cursor[0] and cursor[1] else 0)

        rows = sorted(screen.changed)
        moved = len(rows) > 2 and self._move_rows(rows[0], rows[-1] + 1)
        painted = self._paint_rows(sorted(screen.changed) if moved else rows)
        screen.changed = {}
        painter.use(PLAIN)
        # With wrapping off, Ghostty can misplace a mark, so only rows of single code points are clipped.
        if parks and painted and all(isinstance(row, str) for row in screen.text):
            painter.clip_since(first_command)
        if cursor:
            painter.move(*cursor)

        commands = "".join(painter.output)
        painter.output.clear()
        if self._abilities.synchronized and (cleared or moved or painted > 1 or len(commands) > _FITS_ONE_READ):
            commands = sequences.SYNCHRONIZED.on + commands + sequences.SYNCHRONIZED.off
        return commands.encode(self._abilities.encoding, "surrogateescape")

    def _clear(self) -> None:
        screen, painter = self._screen, self._painter
        painter.rows, painter.cols = screen.rows, screen.cols
        attr = self._erasing_attr(screen.rows // 2, "ed")
        if not painter.clear(max(attr, PLAIN)):
            attr = _UNKNOWN
        self._text = [" " * screen.cols] * screen.rows
        self._attrs = [[attr] * screen.cols] * screen.rows
        self._stretches = {}
        self.used_cells = [""] * screen.rows
        screen.changed = {y: [0, screen.cols] for y in range(screen.rows)}
        screen.needs_clear = False

    def _trim(self, y: int, fewest: int) -> None:
        """Have a row written in one piece, as a line of text is, up to its last visible cell or the cursor.

        Terminals differ in which other blanks they count when they rewrap.
        """
        screen = self._screen
        cells, attrs, start = screen.text[y], screen.attrs[y], screen.changed.get(y, [screen.cols])[0]
        end, had = len(cells), len(self.used_cells[y])
        while end > fewest and cells[end - 1] == " " and not self._painter.pens.marks_blanks(attrs[end - 1]):
            end = start_of_trailing_blanks(shape_of(cells)[:end], attrs[:end], fewest)
        believed = self._attrs[y][:end]
        if end < had:  # tmux goes on counting cells that were erased, unless the whole row was
            self._painter.erase(y, 0, PLAIN, "el")
            self._stretches.pop(y, None)
            self._text[y], had = " " * screen.cols, 0
        believed[had:] = [_UNKNOWN] * (end - had)
        self._attrs[y], self.used_cells[y] = believed + attrs[end:], cells[:end]
        screen.changed[y] = [min(start, had), end]

    def _erasing_attr(self, y: int, capability: str) -> int:
        """The look that uncovered blanks will have: that of a row's last blank, if the terminal can erase with it."""
        painter = self._painter
        wanted: int = self._screen.attrs[y][shape_of(self._screen.text[y]).rfind(" ")]
        return wanted if painter.erases(wanted, capability) else 0 if painter.erases(0, capability) else PLAIN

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

    def _move_rows(self, first: int, last: int) -> bool:
        """Scroll what has moved among these rows."""
        moved = False
        for _ in range(_MOST_SCROLLS):
            found = find_scroll(self._text[first:last], self._screen.text[first:last])
            if not found or not self._scroll(Scroll(found.top + first, found.bottom + first, found.distance)):
                break
            moved = True
        return moved

    def _scroll(self, scroll: Scroll) -> bool:
        screen = self._screen
        top, end, count = scroll.top, scroll.bottom + 1, scroll.distance
        attr = self._erasing_attr(end - 1 if count > 0 else top, "el")
        if not self._painter.scroll(scroll, attr):
            return False
        if self._painter.fears_corner and end == screen.rows:
            self._attrs[-1] = [_UNKNOWN] * screen.cols
        _shift(self._text, top, end, count, " " * screen.cols)
        _shift(self._attrs, top, end, count, [attr] * screen.cols)
        if self._stretches:
            self._stretches = {
                y - count if top <= y < end else y: stretches
                for y, stretches in self._stretches.items()
                if not top <= y < end or top <= y - count < end
            }
        screen.changed.update({y: [0, screen.cols] for y in range(top, end)})
        return True

    def _paint_rows(self, rows: list[int]) -> int:
        """Returns how many rows differed."""
        screen, believed_text, believed_attrs = self._screen, self._text, self._attrs
        blank_from = self._erase_bottom(rows) if len(rows) > 1 else screen.rows
        painted = screen.rows - blank_from
        for y in rows:
            cells, attrs, had = screen.text[y], screen.attrs[y], believed_attrs[y]
            if y < blank_from and (cells != believed_text[y] or (attrs is not had and attrs != had)):
                self._paint_row(y, cells, attrs)
                painted += 1
            believed_text[y], believed_attrs[y] = cells, attrs
        return painted

    def _erase_bottom(self, rows: list[int]) -> int:
        """Erase the rows at the bottom in one command, if several became blank. Returns the first of them."""
        screen = self._screen
        attr, top, blank = screen.attrs[-1][-1], screen.rows, " " * screen.cols
        if screen.text[-1] != blank:
            return top
        plain = [attr] * screen.cols
        while top > rows[0] and screen.text[top - 1] == blank and screen.attrs[top - 1] == plain:
            top -= 1
        stale = [y for y in rows if y >= top and (self._text[y] != blank or self._attrs[y] != plain)]
        if len(stale) < 2 or not self._painter.erase(stale[0], 0, attr, "ed"):
            return screen.rows
        for y in stale:
            self._stretches.pop(y, None)
        return stale[0]

    def _paint_row(self, y: int, cells: Cells, attrs: list[Attr]) -> None:
        span, believed = self._screen.changed[y], self._text[y]
        old = believed if isinstance(believed, str) else shape_against(believed, cells)
        new = cells if isinstance(cells, str) else cells.shape
        doubts = _NO_COLUMNS if new is cells and new.isascii() else self._painter.doubts(cells)
        if doubts or y in self._stretches:
            self._paint_with_care(y, span[0], span[1], old, new, doubts)
        else:
            self._paint_changes(y, span[0], span[1], old, new, cells, attrs)

    def _paint_with_care(self, y: int, start: int, end: int, old: str, new: str, doubts: list[int]) -> None:
        """A row that has doubtful cells, or had. Between their stretches it is painted like any other."""
        painter, wanted, wanted_attrs = self._painter, self._screen.text[y], self._screen.attrs[y]
        cells, attrs, stretches = painter.lay_out(y, wanted, wanted_attrs, doubts)
        before = self._stretches.pop(y, [])
        moved = set(stretches).symmetric_difference(before)
        if moved:
            self._forget(y, [(stretch.start, stretch.end) for stretch in moved])
            for stretch in moved:
                start, end = min(start, stretch.start), max(end, stretch.end)
        x = start
        for stretch in stretches:
            self._paint_changes(y, x, min(stretch.start, end), old, new, cells, attrs)
            x = max(stretch.end, start)
            if not is_same(old, new, self._attrs[y], wanted_attrs, stretch.start, stretch.end):
                reach = painter.paint_stretch(y, stretch, cells, attrs)
                if reach > stretch.end:
                    # One more, since drawing over half of a wide character takes its other half too.
                    self._forget(y, [(stretch.end, reach + 1)])
                    end = max(end, min(reach + 1, len(cells)))
        self._paint_changes(y, x, end, old, new, cells, attrs)
        if stretches:
            self._stretches[y] = stretches

    def _forget(self, y: int, spans: list[tuple[int, int]]) -> None:
        """Stop believing that these columns are shown."""
        believed = self._attrs[y] = self._attrs[y].copy()
        for start, end in spans:
            believed[start:end] = [_UNKNOWN] * (min(end, len(believed)) - start)

    def _paint_changes(
        self, y: int, start: int, end: int, old: str, new: str, cells: Sequence[str], attrs: list[Attr]
    ) -> None:
        """Paint what differs in a span of two shapes. `cells` and `attrs` are the wanted row as it is to be sent."""
        if start >= end:
            return
        painter, cols = self._painter, len(attrs)
        old_attrs, new_attrs = self._attrs[y], self._screen.attrs[y]

        # Blanks that reach the right margin go in one command.
        tail = end
        if end - start > 3 and new[end - 1] == " " == new[-1] == new[end - 4] and painter.can_erase_row(attrs[-1]):
            blanks = start_of_trailing_blanks(new, new_attrs, start)
            if end - blanks > 3:
                tail = blanks

        done = 0
        edges = changed_runs(old, new, old_attrs, new_attrs, start, tail)
        for index in range(0, len(edges), 2):
            left, right = edges[index] if edges[index] > done else done, edges[index + 1]
            if left < right:
                if new[left] == RIGHT_HALF:
                    left -= 1
                done = right + 1 if right < cols and new[right] == RIGHT_HALF else right
                painter.paint(y, left, done, cells, attrs)
        if tail < end and not is_same(old, new, old_attrs, new_attrs, tail, end):
            painter.erase(y, tail, attrs[-1], "el")


def _shift(rows: list[_Item], top: int, end: int, count: int, blank: _Item) -> None:
    uncovered = [blank] * abs(count)
    rows[top:end] = rows[top + count : end] + uncovered if count > 0 else uncovered + rows[top : end + count]
