"""Taking input from the queue: whose turn it is, delays, echo, and lines."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from .._cells.canvas import Canvas
from .._cells.region import MOVED
from .._input.constants import KEY_RESIZE
from .._input.events import ResizeEvent
from .._input.line import LineEditor
from .._input.queue import Key
from .echo import echo_for
from .loop import settle
from .session import Session

_T = TypeVar("_T")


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
        self.click_interval = 166
        #: How many keys at the head of the queue belong to a finished line of cooked mode.
        self.cooked_keys = 0

    def poll(self, take: Callable[[], _T | None]) -> _T | None:
        """Read without waiting. A task that already waits comes first."""
        self._session.check_open()
        if self._inflow.readers:
            return None
        self._session.tick()
        return self._attempt(take)

    async def wait(self, take: Callable[[], _T | None], delay: float | None = None) -> _T | None:
        """Read when it is this task's turn. None once `delay` seconds have passed."""
        session, readers, loop = self._session, self._inflow.readers, self._session.loop
        deadline = None if delay is None else loop.now() + delay
        turn = loop.alarm()
        # A blocking read may be made by a signal handler, in the middle of another that must then wait.
        (readers.appendleft if session.options.like_ncurses else readers.append)(turn)
        try:
            if self._inflow.on_demand:
                self._inflow.resumed.ring()
            await loop.checkpoint()
            settled = False
            while True:
                if session.closed:
                    raise session.closed_error()
                if readers[0] is turn and (item := self._attempt(take, deadline is not None)) is not None:
                    return item
                if deadline is None or loop.now() < deadline:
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

    def _attempt(self, take: Callable[[], _T | None], pump: bool = True) -> _T | None:
        inflow = self._inflow
        self._queue.click_open = False
        item = take()
        while item is None and pump and inflow.pump():
            item = take()
            # A flood that yields no key must not keep the loop here.
            pump = inflow.ended or self._session.options.like_ncurses
        if inflow.paused and not self._queue.full:
            inflow.resume()
        if item is None and inflow.ended:
            raise self._session.closed_error()
        return item

    def _click_ends(self) -> float:
        return self._inflow.last_arrival + self.click_interval / 1000

    # Reading through a window

    def use_keypad(self, flag: bool) -> None:
        if flag != self._keypad:
            self._keypad = flag
            self._session.outflow.set_mode("keypad", self._keypad_switch if flag else None)

    def use_timer(self, flag: bool) -> None:
        if self._inflow.timer_off == flag:
            self._inflow.timer_off = not flag
            self._inflow.rescheduled.ring()

    def prepare(self, window: Canvas) -> float | None:
        """Do what comes before every key read, and return the window's delay in seconds."""
        if self._session.closed:
            raise self._session.closed_error()
        if window._keypad != self._keypad or window._no_timer != self._inflow.timer_off:
            self.use_keypad(window._keypad)
            self.use_timer(not window._no_timer)
        if window._touched or window._state == MOVED:
            self.show(window)
        if self.half_delay:
            return self.half_delay / 10
        return window._delay / 1000 if window._delay >= 0 else None

    def show(self, window: Canvas) -> None:
        """Refresh a window that has changed, without waiting for a slow terminal."""
        if (window._touched or window._state == MOVED) and not window._is_pad:
            window.noutrefresh()
            if self._inflow.on_demand:
                self._session.enter()
            self._session.request_frame()

    def next_key(self, window: Canvas) -> Key | None:
        queue = self._queue
        key = queue.take_key(window._keypad, not queue.mouse_mask)
        if key is None:
            if queue.click_open and (self._inflow.ended or self._session.loop.now() >= self._click_ends()):
                return queue.take_key(window._keypad)
            if not window._keypad:
                self._inflow.release_introducer()
                return queue.take_key(False)
        return key

    def take_key(self, window: Canvas) -> Key | None:
        """The next key outside cooked mode, or of a line that has been finished."""
        key = self.next_key(window)
        if key is not None and not self._queue.was_pushed:
            if self.cooked_keys:
                self.cooked_keys -= 1
            elif self.echo and isinstance(key, str) and not window._is_pad:
                echo_for(self._session, window).show(key)
                self.show(window)
        return key

    def needs_line(self) -> bool:
        return self._session.settings.mode == "cooked" and not self.cooked_keys and not self._queue.has_pushed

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

    def __init__(self, session: Session, reading: Reading, window: Canvas, editor: LineEditor) -> None:
        self._session = session
        self._reading = reading
        self._window = window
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
        self._queue.put_back(self._editor.keys)
        self._editor.keys = []
        if not self._session.closed:
            self._take_back_echo()

    def _take_back_echo(self) -> None:
        kept = len(self._editor.keys)
        if self._echo and len(self._columns) > kept:
            self._echo.take_back(sum(self._columns[kept:]))
            del self._columns[kept:]

    def _edit(self, stop_at_resize: bool) -> None:
        editor, reading, tty = self._editor, self._reading, self._session.tty
        while not editor.finished and (key := reading.next_key(self._window)) is not None:
            pasted = self._queue.was_pasted
            if key == KEY_RESIZE:
                self._resized = True
                if stop_at_resize:
                    break
            elif pasted or not (tty and isinstance(key, str) and key < " " and tty.send_signal(key)):
                reading.cooked_keys = max(reading.cooked_keys - 1, 0)
                editor.feed(key, pasted)
                self._take_back_echo()
                if self._echo and len(editor.keys) > len(self._columns):
                    self._columns.append(self._echo.show(key) if isinstance(key, str) else 0)
        if editor.finished and self._echo:
            self._echo.end_line()
        elif editor.finished and not stop_at_resize and self._session.options.screen:
            echo_for(self._session, self._window).end_line()
        reading.show(self._window)

    def take_text(self) -> str | None:
        """For `getstr`. A hang-up ends the line, so that what was typed is not lost."""
        self._edit(stop_at_resize=False)
        if self._session.inflow.ended and self._editor.keys:
            self._editor.finished = True
        return self._editor.text if self._editor.finished else None

    def take_key(self) -> Key | None:
        """For a key read in cooked mode: the first key of the line, once there is a whole one."""
        editor, reading = self._editor, self._reading
        if not reading.needs_line():
            self._give_back()
            return reading.take_key(self._window)
        self._edit(stop_at_resize=True)
        if self._resized:
            self._resized = False
            return KEY_RESIZE
        keys = [*editor.keys, "\n"] if editor.finished else editor.keys
        if not editor.finished and not (self._session.inflow.ended and keys):
            return None
        editor.finished = True
        self._queue.put_back(keys)
        reading.cooked_keys = len(keys)
        return reading.take_key(self._window)
