"""The emulator's rows as lines of text, with soft wraps joined."""

import weakref
from typing import Any

from pyghostty import ffi, lib
from pyghostty.core import init_sized, union_fn

from ._emulator import Emulator

# What the emulator keeps of the rows that have been read, for a terminal that grows to show again.
_ROWS_KEPT = 1000
_locate = union_fn("ghostty_terminal_grid_ref", "GhosttyResult(*)(GhosttyTerminal, GhosttyPointS, GhosttyGridRef*)")
_track = union_fn(
    "ghostty_terminal_grid_ref_track", "GhosttyResult(*)(GhosttyTerminal, GhosttyPointS, GhosttyTrackedGridRef*)"
)


class Scrollback:
    """Hands over each line that scrolls off the main screen, once. Rows count from the oldest that is kept."""

    def __init__(self, emulator: Emulator) -> None:
        self._emulator = emulator  # the handle lives as long as it does
        self._handle = handle = emulator.handle
        # The emulator must drop no row by itself: one that went unread would be lost.
        lib.ghostty_terminal_set(handle, lib.GHOSTTY_TERMINAL_OPT_SCROLLBACK_MAX_BYTES, ffi.NULL)
        emulator.keep_rows(None)
        #: The first cell that has not been handed over, and the rows before it of a line that is still open.
        self._start = (0, 0)
        self._open_line: list[str] = []
        self._pin: Any = None
        self._point = ffi.new("GhosttyPointS*", {"tag": lib.GHOSTTY_POINT_TAG_SCREEN})
        self._ref = init_sized("GhosttyGridRef")
        self._selection = init_sized("GhosttySelection")
        self._format = init_sized("GhosttyTerminalSelectionFormatOptions")
        self._format.emit, self._format.unwrap = lib.GHOSTTY_FORMATTER_FORMAT_PLAIN, True
        self._format.selection = self._selection
        self._buffer = ffi.new("uint8_t[]", 1 << 14)
        self._size, self._packed, self._flag = ffi.new("size_t*"), ffi.new("uint64_t*"), ffi.new("bool*")
        self._code, self._width = ffi.new("uint32_t*"), ffi.new("GhosttyCellWide*")

    @property
    def on_main_screen(self) -> bool:
        return not self._emulator.shape.active_screen

    @property
    def has_taken_from_screen(self) -> bool:
        return self._start > (self._history, 0)

    @property
    def _history(self) -> int:
        return self._emulator.shape.scrollback_rows

    @property
    def is_long(self) -> bool:
        return self._history > 3 * _ROWS_KEPT

    def take(self) -> str:
        """The whole lines that have scrolled off since the last call, with their trailing blanks."""
        shape = self._emulator.shape
        if shape.active_screen:
            return ""
        self._follow_pin()
        history = shape.scrollback_rows
        if self._start[0] > history + shape.cursor_y:
            self._start = (history, 0)  # rows that a resize brought back are being written over
        if self._start[0] >= history:
            return ""
        lines, newline, rest = self._rows(self._start, history - 1, shape.cols).rpartition("\n")
        if newline:
            lines, self._open_line = "".join([*self._open_line, lines, newline]), []
        self._open_line.append(rest)
        if self.is_long:
            self._emulator.keep_rows(_ROWS_KEPT)
            self._emulator.keep_rows(None)
        self._start = (self._history, 0)
        return lines

    def lines(self) -> list[str]:
        """What `take` has left, down to the cursor or the last text. Only the cursor's line has trailing blanks."""
        rows, cols, y, x, pending_wrap, history, alternate, *_ = self._emulator.shape
        last = y = y + history
        while last < history + rows - 1 and self._wraps(last):
            last += 1
        before, start = ("", (0, 0)) if alternate else ("".join(self._open_line), self._start)
        upper = before + self._rows(start, last, cols)
        lines = [line.rstrip(" ") for line in upper.removesuffix("\n").split("\n")]
        x += pending_wrap
        if x and y == last and (x == cols or not self._text((y, x), (y, cols - 1)).strip(" ")):
            lines[-1] += " " * self._blanks_before(y, x, (0, 32))
        if last < history + rows - 1 and (lower := self._text((last + 1, 0), (history + rows - 1, cols - 1)).rstrip()):
            lines += [line.rstrip(" ") for line in lower.split("\n")]
        return lines

    def start_afresh(self) -> None:
        """The screen or the scrollback has been erased."""
        self._follow_pin()
        self._start, self._open_line = (self._history, 0), []

    def rebase(self) -> None:
        """The scrollback has been erased, and the screen is as it was."""
        self._start = (self._history, 0)

    def pin(self) -> None:
        """Have the emulator follow our place through a resize, which wraps every line anew."""
        self._follow_pin()
        pin = ffi.new("GhosttyTrackedGridRef*")
        self._point.value.y, self._point.value.x = self._start
        if not _track(self._handle, self._point[0], pin):
            self._pin = pin[0], weakref.finalize(self, lib.ghostty_tracked_grid_ref_free, pin[0])

    def _follow_pin(self) -> None:
        if self._pin:
            (pin, free), self._pin = self._pin, None
            place = ffi.new("GhosttyPointCoordinate*")
            lost = lib.ghostty_tracked_grid_ref_point(pin, lib.GHOSTTY_POINT_TAG_SCREEN, place)
            self._start = (self._history, 0) if lost else (place.y, place.x)
            free()
            if self._cell(*self._start)[1] == lib.GHOSTTY_CELL_WIDE_SPACER_HEAD:
                self._start = (self._start[0] + 1, 0)  # its wide character has gone to the next row

    def _rows(self, start: tuple[int, int], bottom: int, cols: int) -> str:
        """With every line end, which the emulator leaves out after the last text."""
        right, last = cols - 1, bottom
        while last >= start[0] and not self._text(max(start, (last, 0)), (last, right)):
            last -= 1
        empty_rows = "\n" * (bottom - last)
        if last < start[0]:
            return empty_rows
        if not self._wraps(last):
            return self._text(start, (last, right)) + "\n" + empty_rows
        # The gap that a wide character left would be read as that character, which is on the next row.
        right -= self._cell(last, right)[1] == lib.GHOSTTY_CELL_WIDE_SPACER_HEAD
        return self._text(start, (last, right)) + " " * self._blanks_before(last, right + 1, (0,)) + empty_rows

    def _blanks_before(self, y: int, x: int, codes: tuple[int, ...]) -> int:
        for count in range(x):
            code, width = self._cell(y, x - 1 - count)
            if code not in codes or width == lib.GHOSTTY_CELL_WIDE_SPACER_TAIL:
                return count
        return x

    def _at(self, y: int, x: int) -> Any:
        self._point.value.y, self._point.value.x = y, x
        if _locate(self._handle, self._point[0], self._ref):
            raise IndexError(f"the emulator has no row {y}, column {x}")
        return self._ref

    def _cell(self, y: int, x: int) -> tuple[int, int]:
        code, width = self._code, self._width
        lib.ghostty_grid_ref_cell(self._at(y, x), self._packed)
        lib.ghostty_cell_get(self._packed[0], lib.GHOSTTY_CELL_DATA_CODEPOINT, code)
        lib.ghostty_cell_get(self._packed[0], lib.GHOSTTY_CELL_DATA_WIDE, width)
        return code[0], width[0]

    def _wraps(self, y: int) -> bool:
        lib.ghostty_grid_ref_row(self._at(y, 0), self._packed)
        lib.ghostty_row_get(self._packed[0], lib.GHOSTTY_ROW_DATA_WRAP, self._flag)
        return bool(self._flag[0])

    def _text(self, start: tuple[int, int], end: tuple[int, int]) -> str:
        self._selection.start = self._at(*start)[0]
        self._selection.end = self._at(*end)[0]
        write = lib.ghostty_terminal_selection_format_buf
        while write(self._handle, self._format[0], self._buffer, len(self._buffer), self._size):
            if self._size[0] <= len(self._buffer):
                raise MemoryError("the emulator could not give its text")
            self._buffer = ffi.new("uint8_t[]", 2 * self._size[0])
        return str(ffi.buffer(self._buffer, self._size[0]), "utf-8", "replace")
