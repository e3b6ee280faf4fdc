"""The life of the program under test."""

import signal

from .._api.terminal import Terminal
from ._display import Display
from ._pacing import Pacer
from ._wires import Wire


def signal_name(number: int) -> str:
    return signal.Signals(number).name if number in set(signal.Signals) else f"signal {number}"


class Program:
    """What a process and a task have in common."""

    pacer: Pacer
    pid: int | None = None
    terminal: Terminal | None = None
    returncode: int | None = None
    #: The signal that has stopped it, for as long as it is stopped.
    stopped_by: int | None = None
    #: What it raised, until the test has been told.
    failure: Exception | None = None

    def __init__(self, wire: Wire, display: Display) -> None:
        self.wire, self.display = wire, display

    def ended(self, returncode: int, failure: Exception | None = None) -> None:
        self.display.finish()
        self.returncode, self.failure, self.stopped_by = returncode, failure, None
        self.display.changed.wake()
        self.wire.moved.wake()

    def raise_failure(self) -> None:
        __tracebackhide__ = True
        if failure := self.failure:
            self.failure = None
            raise failure

    @property
    def status(self) -> str:
        if self.returncode is None:
            return f"stopped by {signal_name(self.stopped_by)}" if self.stopped_by else "still running"
        return f"exit status {self.returncode}" + (f" ({signal_name(-self.returncode)})" if self.returncode < 0 else "")

    def resized(self, rows: int, cols: int) -> None:
        """Tell it, if the tty does not."""

    def send_signal(self, number: int) -> None:
        raise TypeError("only a spawned program can be sent a signal")

    def resume(self) -> None:
        self.send_signal(signal.SIGCONT)

    async def hang_up(self) -> None:
        await self.wire.hang_up()
