"""The next key or line, as the curses reads give it: cooked mode, echo, clicks, and keys that are pushed back."""

import codecs
from collections.abc import Callable
from weakref import ref

from .._cells.buffer import Buffer
from .._cells.echo import WindowEcho
from .._input.constants import KEY_RESIZE
from .._input.keyview import KeyView
from .._input.line import Limit
from .._input.mouse import MouseReport
from .._input.queue import InputQueue
from .._input.strokes import Key, Stroke
from .echo import Echo, LineEcho, PlainEcho
from .inflow import Inflow
from .input_modes import InputModes
from .link import Link
from .outflow import Outflow
from .reading import UNFINISHED, Reading, Step
from .turns import Turns

_CHARACTERS_IN_A_STEP = 500
_CHARACTERS_A_STROKE = 3  # what a key costs beyond a character in a pasted run


def encoded(text: str, encoding: str) -> bytes:
    """What was typed, as bytes. Those that were part of no character are given back as they came."""
    try:
        return text.encode(encoding, "surrogateescape")
    except UnicodeEncodeError:
        return text.encode(encoding, "replace")


class Keys:
    def __init__(
        self,
        link: Link,
        queue: InputQueue,
        view: KeyView,
        turns: Turns,
        inflow: Inflow,
        outflow: Outflow,
        modes: InputModes,
        reading: Reading,
        start_frame: Callable[[], None],
    ) -> None:
        self._link = link
        self._queue, self._line = queue, queue.line
        self._view = view
        self._turns = turns
        self._inflow = inflow
        self._modes = modes
        self._reading = reading
        self._start_frame = start_frame
        self._plain_echo = None if link.options.screen else PlainEcho(outflow, link.options.encoding)
        self._line_echo = LineEcho(queue.line)
        self.echoes = False
        self._last_mouse: MouseReport | None = None
        self._splits_characters = link.options.conduct.gives_bytes_as_they_come
        # Of the bytes that were given before their character was whole.
        self._split = codecs.getincrementaldecoder(link.options.encoding)("replace")

    def set_echo(self, flag: bool) -> None:
        self.echoes = flag

    def push(self, key: Key | MouseReport) -> None:
        if isinstance(key, MouseReport):
            self._last_mouse = key
        if [key] == [*self._split.getstate()[0]] and not self._queue:
            # The rest of its character is still in the tty, and `get_wch` may be about to ask for the whole.
            self._inflow.receive(self._split.getstate()[0])
            self._split.reset()
        else:
            self._queue.push(key)
        self._turns.wake_first()

    def take_mouse(self) -> MouseReport | None:
        report, self._last_mouse = self._last_mouse, None
        return report

    def show(self, buffer: Buffer) -> None:
        """Refresh a window that has changed, without waiting for a slow terminal."""
        if buffer.needs_showing() and not self._link.tenure.closed:
            buffer.stage()
            self._start_frame()

    def _echo(self, buffer: Buffer) -> Echo:
        return self._plain_echo or WindowEcho(buffer)

    # Keys

    def take_stroke(self, buffer: Buffer, keypad: bool, most_pasted: int = 1) -> Stroke | Step | None:
        if self._modes.settings.mode != "cooked":
            is_plain = keypad and not self.echoes and not self._splits_characters
            if is_plain and (stroke := self._queue.take_known(self._view.known)):
                return stroke
            stroke = self._queue.take_ahead() or self._next_typed(keypad, most_pasted)
        elif not (stroke := self._queue.take_pushed()):
            outcome = None if self._line.finished else self._edit(buffer, keypad, None, moves_down=False)
            if outcome or not self._line.finished:
                return outcome
            stroke = self._line.take_stroke()
        if stroke:
            if stroke.report:
                self._last_mouse = stroke.report
            elif stroke.needs_echo and isinstance(text := stroke.key, str):
                if self._splits_characters:
                    text = self._split.decode(self._encoded(text))
                if self.echoes and text and not buffer.is_pad:
                    self._echo(buffer).show(text)
                    self.show(buffer)
        return stroke

    def _encoded(self, text: str) -> bytes:
        return encoded(text, self._link.options.encoding)

    def take_byte(self, buffer: Buffer, keypad: bool) -> int | Step | None:
        """A key as `getch` gives it: the other bytes of a character come from the next calls."""
        if (byte := self._queue.take_byte()) is not None:
            return byte
        if self._splits_characters and self._modes.settings.mode != "cooked":
            self._inflow.release_character()
        stroke = self.take_stroke(buffer, keypad)
        if not isinstance(stroke, Stroke):
            return stroke
        if isinstance(stroke.key, int):
            return stroke.key
        first, *others = self._encoded(stroke.key)
        for byte in reversed(others):
            self._queue.push(byte)
        return first

    def _next_typed(self, keypad: bool, most_pasted: int = 1) -> Stroke | None:
        view, link = self._view, self._link
        if stroke := view.take(keypad, not view.mouse_mask, most_pasted):
            return stroke
        if not keypad:
            self._inflow.release_sequence()
        elif not (view.holds_click and (link.tenure.hung_up or link.loop.now() >= self._reading.click_ends)):
            return None
        return view.take(keypad, True, most_pasted)

    # Lines

    def take_line(self, buffer: Buffer, keypad: bool, limit: Limit | None) -> str | Stroke | Step | None:
        """The text of a finished line, or a KEY_RESIZE that came in the middle of one."""
        # As in curses, the cursor goes to the next row even without echo.
        outcome = self._edit(buffer, keypad, limit, moves_down=self._link.options.screen)
        return self._line.take_text() if self._line.finished else outcome

    def _edit(self, buffer: Buffer, keypad: bool, limit: Limit | None, *, moves_down: bool) -> Stroke | Step | None:
        """Move what has been typed into the line, up to its end, a resize, or as much as one step may."""
        line, cursor = self._line, buffer.cursor
        echo = self._echo(buffer) if self.echoes else None
        self._line_echo.resume((ref(buffer), cursor.y, cursor.x))
        line.set_limit(limit)
        if echo:
            self._line_echo.follow(echo)
        outcome = self._feed_line(keypad, echo)
        if line.finished and (echo or moves_down):
            self._echo(buffer).end_line()
        self._line_echo.leave((ref(buffer), cursor.y, cursor.x) if echo and not line.finished else None)
        if outcome is None and self._link.tenure.hung_up:
            line.cut_off()  # so that what was typed is not lost
        self.show(buffer)
        return outcome

    def _feed_line(self, keypad: bool, echo: Echo | None) -> Stroke | Step | None:
        line, tty, left = self._line, self._link.tty, _CHARACTERS_IN_A_STEP
        while not line.finished:
            if left <= 0:
                return UNFINISHED
            stroke = self._queue.take_pushed() or self._next_typed(keypad, min(left, line.room))
            if stroke is None or stroke.key == KEY_RESIZE:
                return stroke
            left -= _CHARACTERS_A_STROKE + (len(stroke.key) if isinstance(stroke.key, str) else 1)
            if tty and not stroke.pasted and (send_signal := tty.signal_for(stroke.key)):
                send_signal()
            else:
                self._last_mouse = stroke.report or self._last_mouse
                line.feed(stroke)
                if echo:
                    self._line_echo.follow(echo)
        return None
