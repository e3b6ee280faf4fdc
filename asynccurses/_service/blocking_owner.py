"""The owner's work where there are no tasks: the blocking loop does it while it waits."""

from .._loops.blocking import BlockingLoop
from .process import ProcessTies
from .session import Session


class BlockingOwner:
    """It takes the terminal at once, and has it until the process ends."""

    def __init__(self, session: Session, loop: BlockingLoop) -> None:
        self._session = session
        self.tick, self.handles = session.tick, session.signals.handles
        loop.adopt(self)
        ProcessTies(session).tie()
        session.handover.end_loan()

    @property
    def deadline(self) -> float | None:
        return self._session.deadline

    @property
    def awaited_fd(self) -> int | None:
        session = self._session
        return session.link.tty.fd if session.link.tty and session.turns and session.inflow.listening else None

    def take_input(self) -> None:
        self._session.inflow.pump()
