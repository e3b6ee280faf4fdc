"""The seam: all that the service needs from an event loop."""

from collections.abc import Awaitable, Callable, Coroutine
from contextlib import AbstractAsyncContextManager
from typing import Any, Protocol, TypeAlias, TypeVar

Job: TypeAlias = Callable[[], Coroutine[Any, Any, None]]
_T = TypeVar("_T")
_SETTLING_STEPS = 8


class Alarm(Protocol):
    """One task sleeps on it. Check a condition and `wait` with no await in between."""

    def ring(self) -> None:
        """Safe from any thread."""

    async def wait(self, deadline: float | None = None) -> None:
        """It may also end for a ring that was meant for an earlier wait."""


class Interruption(Protocol):
    """A way to cut one task's waits short without ending the task."""

    def interrupt(self) -> None:
        """End the `run` in progress, if there is one. A result that is already on its way is not lost."""

    async def run(self, wait: Callable[[], Awaitable[_T]]) -> _T | None: ...


class Loop(Protocol):
    def now(self) -> float:
        """Safe from any thread."""

    def alarm(self) -> Alarm: ...

    def checkpoint(self) -> Awaitable[None]: ...

    async def at_checkpoint(self, function: Callable[..., _T], *args: Any) -> _T:
        """A full checkpoint, at which `function` runs before any other task does."""

    def call_soon(self, function: Callable[[], None]) -> None:
        """Safe from any thread, and in a signal handler. Calls of one function that have not run yet merge."""

    def uninterrupted(self, work: Callable[..., None], *args: Any) -> None:
        """Do `work` with no KeyboardInterrupt in the middle, where the loop can put one off."""

    def grace(self, seconds: float) -> float:
        """The deadline for a wait that only time will end if the terminal is silent."""


class TaskLoop(Loop, Protocol):
    """A loop that can run the owner's tasks."""

    #: The same for all terminals on one event loop.
    identity: object

    def wait_readable(self, fd: int) -> Awaitable[None]: ...

    async def whenever_readable(self, fd: int, read: Callable[[], None]) -> None:
        """Until it is cancelled. The descriptor must be non-blocking."""

    def wait_writable(self, fd: int) -> Awaitable[None]: ...

    def interruption(self) -> Interruption: ...

    def owning(self, finish: Job) -> AbstractAsyncContextManager[None]:
        """However the block ends, run `finish` uncancelled, stop the started jobs, and raise what it raised."""

    def start(self, job: Job) -> Callable[[], None]:
        """Run a job that the block's cancellation does not reach. Returns the way to stop it."""


async def settle(loop: Loop) -> None:
    """Let bytes that have already arrived work their way up through a stream's layers."""
    for _ in range(_SETTLING_STEPS):
        await loop.checkpoint()


class Waiters:
    """Any number of tasks, each waiting for a condition of its own."""

    def __init__(self, loop: Loop) -> None:
        self._loop = loop
        self._alarms: list[Alarm] = []

    def wake(self, *_: object) -> None:
        if self._alarms:
            for alarm in self._alarms[:]:  # the loop may change it while another thread is here
                alarm.ring()

    async def until(self, condition: Callable[[], object], deadline: float | None = None) -> bool:
        """Returns whether the condition came true in time. Not a checkpoint if it already is."""
        alarm = self._loop.alarm()
        self._alarms.append(alarm)
        try:
            while not condition():
                if deadline is not None and self._loop.now() >= deadline:
                    return False
                await alarm.wait(deadline)
            return True
        finally:
            self._alarms.remove(alarm)
