"""Reading keys through one window."""

from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from .._cells.buffer import Buffer
from .._input.line import Limit
from .._input.strokes import Stroke
from .reading import UNFINISHED, Step, Take
from .session import Session


class KeySettings(NamedTuple):
    #: Function keys come as `KEY_*` codes.
    keypad: bool = False
    #: The most milliseconds that a read waits; for ever if negative.
    delay: int = -1
    #: The rest of an escape sequence is awaited for ever.
    notimeout: bool = False


class WindowKeys:
    """A read gives None when its delay ends. The waits are not coroutines here: each would add to every key."""

    __slots__ = ("_buffer", "_modes", "_session", "settings")

    def __init__(self, session: Session, buffer: Buffer) -> None:
        self._session, self._modes = session, session.input_modes
        self._buffer = buffer
        self.settings = KeySettings()

    def adopt(self, settings: KeySettings) -> None:
        """Take another window's settings. The terminal hears of them at the next read."""
        self.settings = settings

    def set_keypad(self, flag: bool) -> None:
        self.settings = self.settings._replace(keypad=flag)
        self._modes.use_keypad(flag)

    def set_delay(self, milliseconds: int) -> None:
        self.settings = self.settings._replace(delay=milliseconds)

    def set_notimeout(self, flag: bool) -> None:
        self.settings = self.settings._replace(notimeout=flag)
        self._session.inflow.use_timer(not flag)

    def show(self) -> None:
        """Refresh the window if it has changed."""
        with self._session.lock:
            self._session.keys.show(self._buffer)

    def _prepare(self) -> float | None:
        """Do what comes before every read, and return its delay in seconds."""
        session, modes = self._session, self._modes
        keypad, delay, notimeout = self.settings
        # Between the keys of a burst there is nothing to do, and looking needs no lock.
        if (
            keypad != modes.keypad
            or notimeout == session.inflow.uses_timer
            or session.link.tenure.closed
            or self._buffer.needs_showing()
        ):
            with session.lock:
                session.link.tenure.check_open()
                modes.use_keypad(keypad)
                session.inflow.use_timer(not notimeout)
                session.keys.show(self._buffer)
        return None if delay < 0 and not modes.half_delay else self.delay

    @property
    def delay(self) -> float | None:
        delay = self.settings.delay
        return self._modes.half_delay or (delay / 1000 if delay >= 0 else None)

    # Keys

    def _take_stroke(self, most_pasted: int = 1) -> Stroke | Step | None:
        return self._session.keys.take_stroke(self._buffer, self.settings.keypad, most_pasted)

    def _take_byte(self) -> int | Step | None:
        return self._session.keys.take_byte(self._buffer, self.settings.keypad)

    def stroke(self, idle: Callable[[], None] | None = None, most_pasted: int = 1) -> Awaitable[Stroke | None]:
        """`idle` is called whenever no key is ready. A paste may come in runs of `most_pasted` characters."""
        take = self._take_stroke if most_pasted == 1 else partial(self._take_stroke, most_pasted)
        return self._session.reading.wait(take, self._prepare(), idle)

    def stroke_nowait(self) -> Stroke | None:
        self._prepare()
        return self._session.reading.poll(self._take_stroke)

    def byte(self) -> Awaitable[int | None]:
        return self._session.reading.wait(self._take_byte, self._prepare())

    def byte_nowait(self) -> int | None:
        self._prepare()
        return self._session.reading.poll(self._take_byte)

    # Lines

    async def line(self, limit: Limit | None) -> str | None:
        with self._taking_line(limit) as take:
            return await self._session.reading.wait(take, self._prepare(), delay_restarts=True)

    def line_nowait(self, limit: Limit | None) -> str | None:
        self._prepare()
        with self._taking_line(limit) as take:
            return self._session.reading.poll(take)

    @contextmanager
    def _taking_line(self, limit: Limit | None) -> Iterator[Take[str]]:
        """A line has no place for a resize, so the next read is told of it."""
        session, resized = self._session, False
        with session.lock:
            if not session.turns:
                session.queue.put_line_behind_pushed()

        def take() -> str | Step | None:
            nonlocal resized
            outcome = session.keys.take_line(self._buffer, self.settings.keypad, limit)
            if isinstance(outcome, Stroke):
                resized = True
                return UNFINISHED
            return outcome

        try:
            yield take
        finally:
            if resized:
                with session.lock:
                    session.sizing.announce()
