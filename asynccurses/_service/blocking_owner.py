"""The owner's work where there are no tasks: the blocking loop does it while it waits."""

import atexit
import os
import select
from collections.abc import Coroutine
from typing import Any, TypeVar

from .._device.redirected import RedirectedTty
from .._loops.blocking import BlockingLoop, run
from .process import ProcessTies
from .session import Session

_T = TypeVar("_T")


class BlockingOwner:
    """It takes the terminal at once, and has it until it is closed or the process ends."""

    def __init__(self, session: Session, loop: BlockingLoop, tty: RedirectedTty) -> None:
        self._session = session
        self._tty = tty
        self.handles = session.signals.handles
        loop.adopt(self)
        self._ties = ProcessTies(session)
        self._ties.tie()
        self._pid = os.getpid()
        if not tty.is_process_terminal:  # the ties see to that one
            atexit.register(self._leave)
        session.handover.end_loan()

    def _leave(self) -> None:
        if os.getpid() == self._pid:
            self._session.handover.leave_for_good()

    def close(self) -> None:
        atexit.unregister(self._leave)
        if os.getpid() == self._pid:
            self._session.handover.close()
        self._ties.untie()
        self._tty.close()

    def read(self, reading: Coroutine[Any, Any, _T]) -> _T:
        """Block for a key or a line."""
        session = self._session
        session.input_modes.edit_line(True)
        try:
            return run(reading)
        finally:
            # The kernel could not erase what we hold of a line.
            line = session.queue.line
            session.input_modes.edit_line(bool(session.turns) or (bool(line) and not line.finished))

    @property
    def deadline(self) -> float | None:
        return self._session.deadline

    @property
    def awaited(self) -> dict[int, int]:
        is_wanted = self._session.turns and self._session.inflow.listening
        return dict.fromkeys(self._tty.input_fds, select.POLLIN) if is_wanted else {}

    def tick(self) -> None:
        if self._session.deadline is not None:
            self._session.tick()

    def take_input(self, ready: list[int]) -> None:
        self._session.inflow.pump()
