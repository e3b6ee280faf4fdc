"""Awaited text entry."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from wcwidth import grapheme_boundary_before, iter_graphemes

from .._cells import clusters
from .._input import constants as k
from .._input.strokes import Key
from .window import Window, keys_of

# fmt: off
_COMMANDS: dict[Key, str] = {
    "\x01": "home", k.KEY_HOME: "home", "\x05": "end", k.KEY_END: "end",
    "\x02": "left", k.KEY_LEFT: "left", "\x06": "right", k.KEY_RIGHT: "right",
    "\x10": "up", k.KEY_UP: "up", "\x0e": "down", k.KEY_DOWN: "down",
    "\b": "backspace", "\x7f": "backspace", k.KEY_BACKSPACE: "backspace", "\x04": "delete", k.KEY_DC: "delete",
    "\n": "enter", "\r": "enter", k.KEY_ENTER: "enter",
    "\x07": "finish", "\x0b": "kill", "\x15": "kill back", "\x0f": "open", "\x0c": "redraw",
}
# fmt: on


def _cells(text: str) -> Sequence[str]:
    """As it is shown: a control character as ``^A``, a tab as one blank."""
    return clusters.cells_of(clusters.shown_safely(text.replace("\t", " ")))


class Textbox:
    """Edits text in a window, with the keys of `curses.textpad.Textbox`.

    The text is kept apart from the cells and scrolls, so none is lost to the window's size, a resize
    or a cancelled `edit`. In a window of one row Enter finishes; Ctrl-G always does.
    """

    def __init__(self, win: Window, text: str = "", *, insert_mode: bool = True) -> None:
        self._win = win
        self._insert_mode = insert_mode
        self._lines = text.split("\n")
        self._row = len(self._lines) - 1
        self._index = len(self._lines[-1])
        self._top = self._left = 0
        self._after_return = False
        win.keypad(True)

    def gather(self) -> str:
        """The text."""
        return "\n".join(self._lines)

    async def edit(self, validate: Callable[[str | int], str | int | None] | None = None) -> str:
        """Edit until the user finishes. `validate` may replace each key, or drop it with None."""
        keys = keys_of(self._win)
        while True:
            stroke = await keys.stroke(idle=self._show)  # one frame for a whole paste
            key = stroke and (validate(stroke.key) if validate else stroke.key)
            if stroke and stroke.pasted and isinstance(key, str):
                self._paste(key, stroke.was_return)
            elif key is not None and not self._obey(key):
                self._show()
                return self.gather()

    def _show(self) -> None:
        self._draw()
        keys_of(self._win).show()

    def do_command(self, key: str | int) -> bool:
        """Act on one key, as `get_wch` gives it. False if it finishes the editing."""
        going_on = self._obey(key)
        self._draw()
        return going_on

    def _paste(self, character: str, was_return: bool) -> None:
        if character not in "\r\n":
            self._insert(character)
        elif was_return or not self._after_return:  # CR LF is one line end
            if self._win.getmaxyx()[0] == 1:
                self._insert(" ")
            else:
                self._break_line()
        self._after_return = was_return

    def _insert(self, text: str, replaced: int = 0) -> None:
        line = self._lines[self._row]
        self._lines[self._row] = line[: self._index] + text + line[self._index + replaced :]
        self._index += len(text)

    def _break_line(self) -> None:
        line = self._lines[self._row]
        self._lines[self._row : self._row + 1] = line[: self._index], line[self._index :]
        self._row, self._index = self._row + 1, 0

    def _next_size(self) -> int:
        return len(next(iter_graphemes(self._lines[self._row][self._index : self._index + 64]), ""))

    def _step_left(self) -> bool:
        if self._index:
            self._index = grapheme_boundary_before(self._lines[self._row], self._index)
        elif self._row:
            self._row -= 1
            self._index = len(self._lines[self._row])
        else:
            return False
        return True

    def _delete(self) -> None:
        if size := self._next_size():
            self._insert("", size)
        else:
            self._lines[self._row : self._row + 2] = ["".join(self._lines[self._row : self._row + 2])]

    def _go_to_row(self, row: int) -> None:
        if 0 <= row < len(self._lines):
            column = len(_cells(self._lines[self._row][: self._index]))
            self._row, self._index = row, 0
            for cluster in iter_graphemes(self._lines[row]):
                column -= len(_cells(cluster))
                if column < 0:
                    break
                self._index += len(cluster)

    def _obey(self, key: Key) -> bool:
        line, one_row = self._lines[self._row], self._win.getmaxyx()[0] == 1
        match _COMMANDS.get(key):
            case "finish":
                return False
            case "enter" if one_row:
                return False
            case "enter":
                self._break_line()
            case "open" if not one_row:
                self._lines.insert(self._row, "")
                self._index = 0
            case "home":
                self._index = 0
            case "end":
                self._index = len(line)
            case "left":
                self._step_left()
            case "right" if self._index < len(line):
                self._index += self._next_size()
            case "right" if self._row + 1 < len(self._lines):
                self._row, self._index = self._row + 1, 0
            case "up":
                self._go_to_row(self._row - 1)
            case "down":
                self._go_to_row(self._row + 1)
            case "backspace" if self._step_left():
                self._delete()
            case "kill" if self._index < len(line):
                self._lines[self._row] = line[: self._index]
            case "delete" | "kill":
                self._delete()
            case "kill back":
                self._lines[self._row], self._index = line[self._index :], 0
            case "redraw":
                self._win.redrawwin()
            case None if isinstance(key, str) and not clusters.CONTROL.search(key):
                overwrites = not self._insert_mode and _cells(key)
                self._insert(key, self._next_size() if overwrites else 0)
        return True

    def _draw(self) -> None:
        win = self._win
        rows, cols = win.getmaxyx()
        column = len(_cells(self._lines[self._row][: self._index]))
        self._top = min(max(self._top, self._row - rows + 1), self._row)
        self._left = 0 if column < cols else min(max(self._left, column - cols + 1), column)
        win.erase()
        for y, line in enumerate(self._lines[self._top : self._top + rows]):
            cells = _cells(line)[self._left : self._left + cols]
            # Inserting never wraps or scrolls, and blanks a wide character that the edge cuts.
            win.insstr(y, 0, " " * (clusters.RIGHT_HALF in cells[:1]) + clusters.text_of(cells))
        win.move(self._row - self._top, column - self._left)
