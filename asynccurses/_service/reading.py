"""Taking input from the queue: whose turn it is, delays, echo, and lines."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from .._cells.buffer import Buffer
from .._input.constants import KEY_MOUSE, KEY_RESIZE
from .._input.events import ResizeEvent
from .._input.key_settings import KeySettings
from .._input.line import LineEditor
from .._input.queue import Key, Pasted, Taken
from .._loops.seam import settle
from .echo import echo_for

if TYPE_CHECKING:
    from .session import Session

_T = TypeVar("_T")
_KEYS_IN_A_STEP = 2000


class Reading:
    """A `take` function gives the next item, or None. It is called only in the step that returns the item."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._inflow = session.inflow
        self._queue = session.inflow.queue
        self._keypad_switch = session.capability_switch("smkx", "rmkx")
        self._keypad = False
        self.echo = False
        self.half_delay: int | None = None
        #: A `take` function has stopped early to let other tasks run, and must be called again.
        self.unfinished_step = False
        #: The echo of a line that was put back: its window, the cursor after it, and each key's columns.
        self.line_shown: tuple[Buffer, tuple[int, int], list[int]] | None = None

    def poll(self, take: Callable[[], _T | None]) -> _T | None:
        """Read without waiting. A task that already waits comes first."""
        self._session.check_open()
        if self._inflow.readers:
            return None
        self._session.tick()
        while (item := self._attempt(take)) is None and self.unfinished_step:
            pass
        return item

    async def wait(self, take: Callable[..., _T | None], delay: float | None = None, *args: object) -> _T | None:
        """Read when it is this task's turn. None once `delay` seconds have passed."""
        session, readers, loop = self._session, self._inflow.readers, self._session.loop
        deadline = None if delay is None else loop.now() + delay
        turn = loop.alarm()
        # A blocking read may be made by a signal handler, in the middle of another that must then wait.
        (readers.appendleft if session.options.like_ncurses else readers.append)(turn)
        try:
            if self._inflow.on_demand:
                self._inflow.resume()
            await loop.checkpoint()
            settled = False
            while True:
                if session.closed:
                    raise session.closed_error()
                if readers[0] is turn and (item := self._attempt(take, deadline is not None, args)) is not None:
                    return item
                if self.unfinished_step:
                    await loop.checkpoint()
                elif deadline is None or loop.now() < deadline:
                    wake_at = self._click_ends() if self._queue.click_open else None
                    await turn.wait(min(filter(None, (deadline, wake_at)), default=None))
                elif settled or (session.tty and readers[0] is turn):
                    return None
                else:
                    await settle(loop)
                    settled = True
        finally:
            readers.remove(turn)
            if readers:
                readers[0].ring()

    def _attempt(self, take: Callable[..., _T | None], pump: bool = True, args: tuple[object, ...] = ()) -> _T | None:
        inflow = self._inflow
        self._queue.click_open = self.unfinished_step = False
        item = take(*args)
        while item is None and pump and inflow.pump():
            item = take(*args)
            # A flood that yields no key must not keep the loop here.
            pump = inflow.ended or self._session.options.like_ncurses
        if inflow.paused and not self._queue.full:
            inflow.resume()
        if item is None and inflow.ended and not self.unfinished_step:
            raise self._session.closed_error()
        return item

    def _click_ends(self) -> float:
        return self._inflow.last_arrival + self._queue.click_interval / 1000

    # Reading through a window

    def use_keypad(self, flag: bool) -> None:
        if flag != self._keypad:
            self._keypad = flag
            self._session.outflow.set_mode("keypad", self._keypad_switch if flag else None)

    def use_timer(self, flag: bool) -> None:
        if self._inflow.timer_off == flag:
            self._inflow.timer_off = not flag
            self._inflow.rescheduled.ring()

    def prepare(self, window: Buffer, keys: KeySettings) -> float | None:
        """Do what comes before every key read, and return the window's delay in seconds."""
        if self._session.closed:
            raise self._session.closed_error()
        if keys.keypad != self._keypad or keys.notimeout != self._inflow.timer_off:
            self.use_keypad(keys.keypad)
            self.use_timer(not keys.notimeout)
        if window.needs_showing():
            self.show(window)
        if self.half_delay:
            return self.half_delay / 10
        return keys.delay / 1000 if keys.delay >= 0 else None

    def show(self, window: Buffer) -> None:
        """Refresh a window that has changed, without waiting for a slow terminal."""
        with self._session.lock:
            if window.needs_showing() and not self._session.closed:
                window.stage()
                if self._inflow.on_demand:
                    self._session.enter()
                self._session.request_frame()

    def next_key(self, keypad: bool) -> Key | None:
        queue = self._queue
        key = queue.take_key(keypad, not queue.mouse_mask)
        if key is None:
            if queue.click_open and (self._inflow.ended or self._session.loop.now() >= self._click_ends()):
                return queue.take_key(keypad)
            if not keypad:
                self._inflow.release_sequence()
                return queue.take_key(False)
        return key

    def take_key(self, window: Buffer, keypad: bool) -> Key | None:
        """The next key as `get_wch` gives it."""
        if self._session.settings.mode == "cooked" and self.needs_line():
            with Line(self._session, self, window, keypad, LineEditor(self._session.controls)) as line:
                return line.take_key()
        key = self.next_key(keypad)
        if self.echo and isinstance(key, str) and not self._queue.was_shown and not window.is_pad:
            echo_for(self._session, window).show(key)
            self.show(window)
        return key

    def needs_line(self) -> bool:
        return self._session.settings.mode == "cooked" and not (self._queue.finished_keys or self._queue.has_pushed)

    def as_byte(self, key: Key | None) -> int | None:
        """A key as `getch` gives it: the other bytes of a character come from the next calls."""
        if not isinstance(key, str):
            return key
        first, *others = key.encode(self._session.options.encoding, "replace")
        for byte in reversed(others):
            self._queue.push(byte)
        return first


class Line:
    """A line being typed. Unless it is finished, leaving the block puts its keys back in the queue."""

    def __init__(self, session: Session, reading: Reading, window: Buffer, keypad: bool, editor: LineEditor) -> None:
        self._session = session
        self._reading = reading
        self._window = window
        self._keypad = keypad
        self._editor = editor
        self._queue = session.inflow.queue
        self._echo = echo_for(session, window) if reading.echo else None
        self._columns: list[int] = []  # that each key's echo took
        self._resized = False

    def __enter__(self) -> Line:
        return self

    def __exit__(self, *_: object) -> None:
        if not self._editor.finished:
            self._give_back()
        if self._resized:
            self._queue.add_resize(ResizeEvent(*self._queue.size))

    def _give_back(self) -> None:
        if self._editor.keys:
            self._queue.put_back(self._editor.keys)
            self._reading.line_shown = self._window, (self._window.cursor.y, self._window.cursor.x), self._columns
            self._editor.clear()
            self._columns = []

    def _adopt_echo(self) -> None:
        """Keys that were put back are still on the screen, and are not echoed again."""
        if shown := self._reading.line_shown:
            self._reading.line_shown = None
            if (
                shown[:2] == (self._window, (self._window.cursor.y, self._window.cursor.x))
                and len(shown[2]) <= self._queue.returned_count
            ):
                self._columns = shown[2]

    def _feed(self, key: Key) -> None:
        editor, queue, before = self._editor, self._queue, len(self._editor.keys)
        taken: Taken = Pasted(key) if queue.was_pasted else key
        editor.feed(queue.last_mouse or key if key == KEY_MOUSE else taken)
        if self._echo and len(editor.keys) < before:
            self._echo.take_back(sum(self._columns[len(editor.keys) :]))
            del self._columns[len(editor.keys) :]
        elif self._echo and len(editor.keys) > len(self._columns):
            self._columns.append(self._echo.show(key) if isinstance(key, str) else 0)

    def _edit(self, stop_at_resize: bool) -> None:
        editor, reading, tty = self._editor, self._reading, self._session.tty
        self._adopt_echo()
        for _ in range(_KEYS_IN_A_STEP):
            if editor.finished or (key := reading.next_key(self._keypad)) is None:
                break
            if key == KEY_RESIZE:
                self._resized = True
                if stop_at_resize:
                    break
            elif tty and not self._queue.was_pasted and (send_signal := tty.signal_for(key)):
                send_signal()
            else:
                self._feed(key)
        else:
            reading.unfinished_step = not editor.finished
        # As in curses, getstr moves to the next row even without echo.
        if editor.finished and (self._echo or (not stop_at_resize and self._session.options.screen)):
            echo_for(self._session, self._window).end_line()
        reading.show(self._window)

    def _is_cut_off(self) -> bool:
        """A hang-up ends the line, so that what was typed is not lost."""
        return self._session.inflow.ended and bool(self._editor.keys) and not self._reading.unfinished_step

    def take_text(self) -> str | None:
        """For `getstr`."""
        self._edit(stop_at_resize=False)
        self._editor.finished |= self._is_cut_off()
        return self._editor.text if self._editor.finished else None

    def take_key(self) -> Key | None:
        """For a key read in cooked mode: the first key of the line, once there is a whole one."""
        editor, reading = self._editor, self._reading
        if not reading.needs_line():
            self._give_back()
            return reading.take_key(self._window, self._keypad)
        self._edit(stop_at_resize=True)
        if self._resized:
            self._resized = False
            return KEY_RESIZE
        if not editor.finished and not self._is_cut_off():
            return None
        self._queue.put_back([*editor.keys, "\n"] if editor.finished else editor.keys, finished=True)
        editor.finished = True
        return reading.take_key(self._window, self._keypad)
