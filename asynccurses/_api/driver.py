"""`Driver`: the terminal, for a framework that writes its own escape sequences."""

from __future__ import annotations

from collections.abc import Callable, Coroutine, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from .._input import queries
from .._render.sequences import Switch
from .._terminfo.quirks import speaks_ansi

if TYPE_CHECKING:
    from .._service.driving import Driving
    from .._service.session import Session


def _check_text(*values: object) -> None:
    for value in values:
        if not isinstance(value, str):
            raise TypeError(f"a driver takes str, not {type(value).__name__}")


class Driver:
    """The display, for a framework that writes its own escape sequences. Get one from `Terminal.drive`.

    Input is still read from the `Terminal`. After the block, calls that would send anything raise `error`.
    """

    def __init__(self, driving: Driving, session: Session) -> None:
        self._driving = driving
        self._session = session
        self._lock = session.lock
        #: Whether this is the process's own terminal. If not, its user must not stop the process or reach its stdio.
        self.is_process_terminal = driving.is_process_terminal

    @contextmanager
    def _in_force(self) -> Iterator[Driving]:
        with self._lock:
            self._driving.check_in_force()
            yield self._driving

    def write(self, text: str, /) -> None:
        """Send text and commands, without waiting. They are obeyed, so a user's text must be made safe first.

        A newline also returns the carriage. Each call should end between sequences. Text is held while the terminal is
        somebody else's, and dropped after a hang-up. There is no limit to what may wait, so use `unsent` or `drain`.
        """
        _check_text(text)
        with self._in_force() as driving:
            driving.write(text)

    @property
    def unsent(self) -> int:
        """How many bytes the terminal has not taken yet."""
        with self._lock:
            return self._driving.unsent

    async def drain(self) -> None:
        """Wait until the terminal has taken all that was written."""
        await self._driving.drain()

    def set_mode(self, name: str, /, on: str = "", off: str = "") -> None:
        """Send `on` now and whenever the terminal comes back, and `off` whenever it is given back.

        A mode of the same name is replaced. With the name alone, the mode is switched off and forgotten. The terminal
        is given back on exit, Ctrl-Z and SIGTERM, among others.
        """
        _check_text(name, on, off)
        with self._in_force() as driving:
            driving.set_mode(name, Switch(on, off) if on or off else None)

    def set_alternate_screen(self, flag: bool, /) -> None:
        """A mode with a call of its own, since the keyboard protocol must move to the other screen too."""
        with self._in_force() as driving:
            driving.use_alternate_screen(flag)

    def ask_cursor(self, *, timeout: float = 1.0) -> Callable[[], Coroutine[object, None, tuple[int, int] | None]]:
        """`Terminal.query_cursor` for this very place in the output, so that drawing can go on meanwhile.

        Returns an async function that waits for the answer, and gives ``(y, x)`` or None.
        """
        session = self._session
        with self._in_force():
            can_ask = session.link.tenure.ours and speaks_ansi(session.entry)
            report = session.negotiation.ask_now(queries.cursor_position(), timeout) if can_ask else None

        async def answer() -> tuple[int, int] | None:
            await session.link.loop.checkpoint()
            found = await report() if report else None
            return queries.place_in(found) if found else None

        return answer

    def release(self) -> None:
        """Give the terminal back until `retake`, without an await. Reads wait, and `write` still goes out.

        On the process's terminal this and `retake` block, as `print` would, until earlier output is written.
        """
        with self._in_force() as driving:
            driving.release()

    def retake(self) -> None:
        """Undo `release`, if there was one. The caller paints next, so `wait_for_repaint` forgets earlier returns."""
        with self._in_force() as driving:
            driving.retake()

    async def wait_for_repaint(self) -> None:
        """Wait until the terminal has been somebody else's, and has come back with its modes on.

        That follows Ctrl-Z, `Terminal.suspended` or a debugger; a resize is a `ResizeEvent`, as always. A return that
        came while no task was waiting is not missed.
        """
        await self._driving.wait_for_repaint()


@contextmanager
def drive(session: Session) -> Iterator[Driver]:
    with session.lock:
        session.link.tenure.check_open()
        driving = session.start_driving()
    try:
        yield Driver(driving, session)
    finally:
        with session.lock:
            driving.end()
