"""Text entry, awaited or fed with events."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, MutableSequence

from .._cells import clusters
from .._cells.draft import Draft, Viewport, is_not_blank, is_word
from .._input.events import Event, KeyEvent, PasteEvent
from .._input.history import History
from .._input.keynames import NAME_OF_CODE
from .._input.sequences import character_key
from .._input.strokes import Key, Stroke
from .window import Window, keys_of

_KEYS = {
    "home": "home ctrl+a",
    "end": "end ctrl+e",
    "left": "left ctrl+b",
    "right": "right ctrl+f",
    "up": "up ctrl+p",
    "down": "down ctrl+n",
    "word left": "ctrl+left alt+left alt+b",
    "word right": "ctrl+right alt+right alt+f",
    "backspace": "backspace shift+backspace ctrl+h",
    "delete": "delete ctrl+d",
    "cut": "ctrl+k",
    "cut back": "ctrl+u",
    "cut word": "ctrl+delete alt+delete alt+d",
    "cut word back": "ctrl+backspace alt+backspace ctrl+alt+h",
    "cut to blank": "ctrl+w",
    "put back": "ctrl+y",
    "open": "ctrl+o",
    "redraw": "ctrl+l",
    "enter": "enter shift+enter ctrl+j ctrl+m",
    "finish": "ctrl+g",
}
_COMMANDS = {name: command for command, names in _KEYS.items() for name in names.split()}
_LINE_END = re.compile(r"\r\n?|\n")
_MOST_PASTED_IN_A_STEP = 1 << 16


def _name_of(key: Key) -> str:
    if isinstance(key, str):
        return character_key(key, b"").name if len(key) == 1 else ""
    return NAME_OF_CODE.get(key, "")


class Textbox:
    """Edits text in a window, with the keys of `curses.textpad.Textbox` and a shell's keys for words.

    The text is kept apart from the cells and scrolls, so none is lost to the window's size, a resize or a cancelled
    `edit`. In a window of one row Enter finishes; Ctrl-G always does. Up and Down go through `history`, a list to which
    each finished text is added. Without `insert_mode`, typing replaces what is under the cursor.
    """

    def __init__(
        self, win: Window, text: str = "", *, insert_mode: bool = True, history: MutableSequence[str] | None = None
    ) -> None:
        if not isinstance(history, MutableSequence | None):
            raise TypeError(f"history is a list of texts, which is added to, not {type(history).__name__}")
        self._win = win
        self._insert_mode = insert_mode
        self._draft = Draft(_checked(text))
        self._viewport = Viewport(self._draft)
        self._history = None if history is None else History(history)
        self._after_return = self._after_escape = False
        win.keypad(True)

    @property
    def text(self) -> str:
        """The text. Setting it puts the cursor at its end, and draws it."""
        return self._draft.text

    @text.setter
    def text(self, text: str) -> None:
        self._draft.replace(_checked(text))
        if self._history:
            self._history.start_afresh()
        self.draw()

    @property
    def cursor(self) -> int:
        """An index into `text`. One that is set inside a cluster moves to the cluster's start."""
        return self._draft.cursor

    @cursor.setter
    def cursor(self, index: int) -> None:
        if not 0 <= operator.index(index) <= len(self.text):
            raise ValueError(f"the cursor is an index from 0 to {len(self.text)}, not {index}")
        self._draft.move(self._draft.snapped(operator.index(index)))
        self.draw()

    def gather(self) -> str:
        """The text."""
        return self.text

    def draw(self) -> None:
        """Put the text and the cursor in the window, without refreshing it."""
        win = self._win
        rows, y, x = self._viewport.show(*win.getmaxyx())
        win.erase()
        for number, row in enumerate(rows):
            win.insstr(number, 0, row)  # inserting never wraps or scrolls, and blanks a wide character that is cut
        win.move(y, x)

    # Three ways to be given keys

    async def edit(self, validate: Callable[[str | int], str | int | None] | None = None) -> str:
        """Edit until the user finishes, and return the text.

        `validate` may replace each key, or drop it with None. Raises `TerminalClosed` after a hang-up.
        """
        keys = keys_of(self._win)
        while True:
            stroke = await keys.stroke(self._idle, 1 if validate else _MOST_PASTED_IN_A_STEP)
            key = stroke and (validate(stroke.key) if validate else stroke.key)
            if stroke and stroke.pasted and isinstance(key, str):
                self._paste_part(key, stroke)
            elif key is not None and not self._obey_typed(key):
                self._idle()
                return self.text

    def do_command(self, key: str | int) -> bool:
        """Act on one key, as `get_wch` gives it. False if it finishes the editing."""
        going_on = self._obey(_name_of(key), key)
        self.draw()
        return going_on

    def handle(self, event: Event) -> str | None:
        """Act on an event, and `draw`. Returns the text if that finishes the editing, and otherwise None."""
        if not isinstance(event, Event):
            raise TypeError(f"handle takes an event, not {event!r}; do_command takes what get_wch gives")
        going_on = True
        if isinstance(event, PasteEvent):
            self._paste(event.text)
        elif isinstance(event, KeyEvent) and event.kind != "release":
            going_on = self._obey(event.name, event.text)
        self.draw()
        return None if going_on else self.text

    def _idle(self) -> None:
        """One frame for all the keys that came together."""
        self._after_escape = False
        self.draw()
        keys_of(self._win).show()

    def _obey_typed(self, key: Key) -> bool:
        """As a key, Alt is an ESC with another key straight behind it."""
        name = _name_of(key)
        with_alt = "ctrl+alt+" + name[5:] if name.startswith("ctrl+") else "alt+" + name
        if self._after_escape and with_alt in _COMMANDS:
            name = with_alt
        self._after_escape = key == "\x1b"
        return self._obey(name, key)

    def _paste_part(self, text: str, stroke: Stroke) -> None:
        if stroke.was_return or not (self._after_return and text == "\n"):  # CR LF is one line end
            self._paste(text)
        self._after_return = stroke.was_return

    # What keys do

    @property
    def _has_one_row(self) -> bool:
        return self._win.getmaxyx()[0] == 1

    def _paste(self, text: str) -> None:
        self._draft.insert(_LINE_END.sub(" " if self._has_one_row else "\n", text))

    def _obey(self, name: str, typed: Key) -> bool:
        command = _COMMANDS.get(name)
        if command == "finish" or (command == "enter" and self._has_one_row):
            if self._history:
                self._history.record(self.text)
            return False
        if command:
            self._carry_out(command)
        elif isinstance(typed, str) and not clusters.controls().search(typed):
            (self._draft.insert if self._insert_mode else self._draft.overwrite)(typed)
        return True

    def _carry_out(self, command: str) -> None:
        draft, here = self._draft, self._draft.cursor
        match command:
            case "home":
                draft.move(draft.line_start(here))
            case "end":
                draft.move(draft.line_end(here))
            case "left":
                draft.move(draft.before(here))
            case "right":
                draft.move(draft.after(here))
            case "up":
                self._change_row(draft.above(), -1)
            case "down":
                self._change_row(draft.below(), 1)
            case "word left":
                draft.move(draft.word_start(is_word))
            case "word right":
                draft.move(draft.word_end())
            case "backspace":
                draft.delete(draft.before(here))
            case "delete":
                draft.delete(draft.after(here))
            case "cut":
                draft.cut(max(draft.line_end(here), draft.after(here)))
            case "cut back":
                draft.cut(draft.line_start(here))
            case "cut word":
                draft.cut(draft.word_end())
            case "cut word back":
                draft.cut(draft.word_start(is_word))
            case "cut to blank":
                draft.cut(draft.word_start(is_not_blank))
            case "put back":
                draft.put_back()
            case "enter":
                draft.insert("\n")
            case "open" if not self._has_one_row:
                draft.move(start := draft.line_start(here))
                draft.insert("\n")
                draft.move(start)
            case "redraw":
                self._win.redrawwin()

    def _change_row(self, place: int | None, direction: int) -> None:
        if place is not None:
            self._draft.move(place)
        elif self._history and (recalled := self._history.step(direction, self.text)) is not None:
            self._draft.replace(recalled)


def _checked(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError(f"a Textbox's text is a str, not {type(text).__name__}")
    return text
