"""`Driver`: the terminal, for a framework that writes its own escape sequences."""

from collections.abc import Iterator
from contextlib import contextmanager

from .._render.sequences import Switch
from .._service.driving import Driving
from .._service.session import Session


def _check_text(*values: object) -> None:
    for value in values:
        if not isinstance(value, str):
            raise TypeError(f"a driver takes str, not {type(value).__name__}")


class Driver:
    """Get one from `Terminal.drive`. Input is still read from the `Terminal`."""

    def __init__(self, driving: Driving, session: Session) -> None:
        self._driving = driving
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

        A newline also returns the carriage. Each call should end between sequences.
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

        A mode of the same name is replaced. With the name alone, the mode is switched off and forgotten.
        """
        _check_text(name, on, off)
        with self._in_force() as driving:
            driving.set_mode(name, Switch(on, off) if on or off else None)

    def set_alternate_screen(self, flag: bool, /) -> None:
        """A mode with a call of its own, since the keyboard protocol must move to the other screen too."""
        with self._in_force() as driving:
            driving.use_alternate_screen(flag)

    def release(self) -> None:
        """Give the terminal back until `retake`, without an await. Reads wait, and `write` still goes out."""
        with self._in_force() as driving:
            driving.release()

    def retake(self) -> None:
        """Undo `release`. The caller repaints; `wait_for_repaint` does not ask it to."""
        with self._in_force() as driving:
            driving.retake()

    async def wait_for_repaint(self) -> None:
        """Wait until the terminal has been somebody else's, as after Ctrl-Z, and has come back with its modes on.

        A return that came while no task was waiting is not missed.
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
