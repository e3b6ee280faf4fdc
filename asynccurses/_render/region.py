"""A screen of a few rows that lies under the shell's output, wherever that has got to.

Nothing is known of its place but the cursor's, so every move is relative. Text is printed by erasing the region,
writing the text where it was, and making room for it again below.
"""

from collections.abc import Sequence

from .._cells.ansi import Run
from .._cells.clusters import RIGHT_HALF
from .._cells.screen import Screen
from .abilities import Abilities
from .open_line import OpenLine
from .printout import Passage, Printout
from .renderer import Renderer
from .sequences import Switch
from .widths import widths_for

_MOST_UNSEEN_RUNS = 4096


def _wraps_before(cells: Sequence[str], x: int, cols: int) -> int:
    """How often a row that is wrapped to `cols` columns breaks before column `x`, or before its last cell."""
    start = wraps = 0
    while (end := start + cols) < len(cells):
        is_cut = cols > 1 and cells[end] == RIGHT_HALF
        if x < end + is_cut:  # Ghostty leaves the cursor behind when the wide character under it goes to the next row
            break
        start, wraps = end - is_cut, wraps + 1
    return wraps


class Region:
    def __init__(self, screen: Screen, abilities: Abilities, renderer: Renderer, printout: Printout) -> None:
        self._screen = screen
        self._abilities = abilities
        self._renderer = renderer
        self._printout = printout
        # The terminal's size now, and when the region was put in its place.
        self._size = self._placed_at = screen.rows, screen.cols
        self._line = OpenLine()
        # An unfinished line is kept back while it could not be reached again.
        self._unseen: list[Run] = []
        self._is_first_place = False
        # The terminal may take the first row, or the unfinished line, for the rest of a line that is not ours.
        self._may_be_joined = False
        self._seam = self._rows_climbed = 0
        self._frames_only = Switch("", "")
        self._hides_cursor = self._is_parked = False
        self._has_company = self._is_typed_in = False
        # It gives way by resting the cursor above itself, on a spare row if there is room, and starting each frame
        # wherever the cursor has got to. So another process's lines push it down, and are never erased.
        self._gives_way, self._spare_rows = False, 0
        #: How many times it has been put in a place. 0 while it is not on the terminal.
        self.placings = 0

    def fit(self, rows: int, cols: int) -> None:
        """The terminal has this size now."""
        if (rows, cols) != self._size:
            self._size = rows, cols
            self._screen.request_clear()

    def hide_cursor(self, flag: bool) -> None:
        self._hides_cursor = flag

    def expect_company(self) -> None:
        """Another process may write to the terminal at any time."""
        self._has_company = True

    def expect_typing(self) -> None:
        """A visible cursor must be in its place from now on, even in company."""
        self._is_typed_in = True

    def print_without(self, mode: Switch) -> None:
        """This mode is on for the region's sake, and does not suit printed text."""
        self._frames_only = mode

    def abandon(self) -> None:
        """Others may have written since it was drawn, so the next frame starts at the cursor."""
        self._line, self.placings, self._seam = OpenLine(), 0, 0

    @property
    def cursor_row(self) -> int:
        return self._renderer.cursor[0] - self._spare_rows

    @property
    def lowest_top(self) -> int:
        return max(self._size[0] - self._screen.rows, 0)

    # Frames

    def frame(self) -> bytes:
        screen, before = self._screen, ""
        # From the first cell, the way to the top is the same however the terminal rewraps.
        was_parked, self._is_parked = self._is_parked, self._hides_cursor or not screen.cursor
        self._is_parked |= self._has_company and not self._is_typed_in
        if was_parked and not self._is_parked:  # its rows may have been clipped, and now they will be counted
            screen.request_clear()
        gives_way = self._has_company and self._is_parked
        if self._printout.size or screen.needs_clear or screen.corrupted or not self.placings or gives_way:
            before = self._place(self._printout.take(), gives_way)
            screen.request_clear()
        frame = self._renderer.frame(before, self._is_parked)
        return frame + self._up(self._spare_rows).encode(self._abilities.encoding, "surrogateescape")

    def _place(self, passage: Passage, gives_way: bool) -> str:
        rows, has_text = self._screen.rows, bool(passage.finished or passage.unfinished)
        stays = not self.placings or (self._is_first_place and self._size == self._placed_at)
        self._may_be_joined |= not self.placings
        commands = self._erase() if self.placings else self._arrive()
        self._gives_way, self._spare_rows = gives_way, int(gives_way and rows < self._size[0])
        self._is_first_place = stays and not has_text and self._can_reach_above
        if self._seam and stays:
            commands += self._erase_from_seam()
            self._may_be_joined = False
        self._seam = 0
        if has_text or self._unseen:
            commands += self._frames_only.off + self._print(passage) + self._frames_only.on
        if not self._can_reach_above:
            self._line = OpenLine()
        self._placed_at = self._size
        self.placings += 1
        return commands + "\r\n" * (self._spare_rows + rows - 1) + self._up(rows - 1)

    @property
    def _can_reach_above(self) -> bool:
        """Whether the row above will still be on the screen, and ours, at the next frame."""
        return self._screen.rows < self._size[0] and not self._gives_way

    def _up(self, rows: int) -> str:
        return self._abilities.repeated("cuu1", "cuu", rows) if rows else ""

    def _arrive(self) -> str:
        """A row of blanks wraps only if it began in the middle of a row, so this reaches an empty row either way."""
        blanks = self._size[1] - ("xenl" not in self._abilities.entry.flags)
        return self._abilities.command("sgr0") + " " * blanks + self._erase_below()

    def _erase_below(self) -> str:
        # tmux copies the screen to its scrollback when an erase starts in the very first cell.
        command = self._abilities.command
        return "\r" + command("el") + (command("cuf", 1) or command("cuf1")) + command("ed") + "\r"

    def _erase(self) -> str:
        """It leaves the cursor where the region's first cell was."""
        if self._gives_way:
            return self._arrive()
        (rows, cols), (y, x), abilities = self._size, self._renderer.cursor, self._abilities
        used, is_resized = self._renderer.used_cells, cols != self._placed_at[1]
        above, heights = y, [1] * len(used)
        if is_resized and abilities.rewraps:
            heights = [1 + _wraps_before(row, len(row), cols) for row in used]
            above = sum(heights[:y]) + _wraps_before(used[y], x, cols)
        if is_resized:
            self._rows_climbed = above + bool(self._line.last_row)
        if is_resized and self._may_be_joined and self._line.last_row:  # it cannot be written again from its start
            self._line, self._may_be_joined = OpenLine(), False
        if is_resized and self._may_be_joined:
            return self._erase_sparing_first_row(above - heights[0] if y else None)
        # A terminal may rewrap before it grows, and not bring back what that pushed into the scrollback.
        spare_rows = min(rows, self._placed_at[0]) - sum(heights)
        if spare_rows <= 0 or (
            is_resized and not self._line.follow_resize(cols, widths_for(abilities.habits), rewraps=abilities.rewraps)
        ):
            self._line = OpenLine()
        # Half of a rewrapped row may stay behind there. It must end, or it would be part of the next printed line.
        # Ghostty forgets an end that has nothing before it on its row.
        return self._up(above) + self._erase_below() + " \r\n" * (spare_rows < 0 and max(heights) > 1)

    def _erase_sparing_first_row(self, to_second_row: int | None) -> str:
        """That row may now begin with another's output. None if the cursor is in it."""
        if to_second_row is None:
            return self._arrive()
        self._may_be_joined = False
        return self._up(to_second_row) + self._erase_below()

    @property
    def has_been_rewrapped(self) -> bool:
        return bool(self.placings) and self._abilities.rewraps and self._size[1] != self._placed_at[1]

    def note_row_after_rewrapping(self, row: int) -> None:
        """If the way up ended at the terminal's top, the next line may have begun as the rest of a stray row."""
        if row <= self._rows_climbed:
            self._line.doubt_start()

    # Printed text

    def _rejoin(self, replaces: bool) -> str:
        """From the region's first cell to the end of the unfinished line."""
        unseen, self._unseen = [] if replaces else self._unseen, []
        commands = self._up(1) if self._line.last_row else ""
        if replaces:
            self._line.erase_last_row()
            commands += self._abilities.command("el")
        commands += self._printout.spelled(self._line.last_row + unseen)
        self._extend_line(unseen)
        return commands

    def _extend_line(self, runs: list[Run]) -> None:
        self._line.extend(runs, self._size[1], widths_for(self._abilities.habits))

    def _print(self, passage: Passage) -> str:
        replaces, finished, unfinished = passage
        can_wait = not self._can_reach_above and len(self._unseen) < _MOST_UNSEEN_RUNS
        if can_wait and not (finished or self._line.last_row):
            self._unseen = ([] if replaces else self._unseen) + unfinished
            return ""
        commands = self._rejoin(replaces) + finished
        if finished:
            self._line, self._may_be_joined = OpenLine(), False
            if can_wait:
                self._unseen, unfinished = unfinished, []
        self._extend_line(unfinished)
        commands += self._printout.spelled(unfinished)
        if not self._line.last_row:
            return commands
        # A wrap that scrolled has filled the row with the text's background, which would count as part of the line.
        return commands + self._abilities.command("el") * self._line.has_coloured_room + "\r\n"

    # The row above, if the region began after unfinished output

    def note_seam(self, column: int) -> bool:
        """The cursor was in this column before the region arrived. Returns whether a frame should follow.

        The blanks that wrapped have made that row and the region's first into one line, which a wider terminal
        would put on one row.
        """
        self._may_be_joined &= column > 0
        if self.placings and self._is_first_place and 0 < column < self._placed_at[1] - 1:
            self._seam = column
            self._screen.request_clear()
        return bool(self._seam)

    def _erase_from_seam(self) -> str:
        return self._up(1) + self._abilities.command("cuf", self._seam) + self._abilities.command("el") + "\r\n"

    # Leaving

    def _shows(self, y: int, cells: Sequence[str]) -> bool:
        """The cursor's row has blanks up to the cursor."""
        return bool("".join(cells).strip(" ") if y == self.cursor_row else cells)

    def farewell(self, *, keep: bool) -> str:
        """Put the cursor where other output should go on: under what is kept, or where the printed text ends."""
        if not self.placings:
            commands = self._rejoin(False)
        elif keep and (shown := [y for y, cells in enumerate(self._renderer.used_cells) if self._shows(y, cells)]):
            below = shown[-1] + 1 - self.cursor_row
            self._line = OpenLine()
            commands = ("\r\n" * below if below > 0 else "\r" + self._up(-below)) + self._rejoin(False)
        else:
            commands = self._erase() + self._rejoin(False)
        self.abandon()
        return commands
