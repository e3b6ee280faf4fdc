"""The seam on trio."""

import math
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from threading import get_ident
from typing import Any, TypeVar

import trio

from .seam import Job

_T = TypeVar("_T")


class TrioAlarm:
    __slots__ = ("_loop", "_sleeper")

    def __init__(self, loop: "TrioLoop") -> None:
        self._loop = loop
        self._sleeper: trio.lowlevel.Task | None = None

    def ring(self) -> None:
        if self._loop.in_task():
            self._ring_in_loop()
        else:
            self._loop.call_soon(self._ring_in_loop)

    @trio.lowlevel.enable_ki_protection
    def _ring_in_loop(self) -> None:
        if task := self._sleeper:
            self._sleeper = None
            trio.lowlevel.reschedule(task)

    def _abort(self, _: object) -> trio.lowlevel.Abort:
        self._sleeper = None
        return trio.lowlevel.Abort.SUCCEEDED

    @trio.lowlevel.enable_ki_protection
    async def wait(self, deadline: float | None = None) -> None:
        self._sleeper = trio.lowlevel.current_task()
        if deadline is None:
            await trio.lowlevel.wait_task_rescheduled(self._abort)
        else:
            with trio.move_on_at(deadline):
                await trio.lowlevel.wait_task_rescheduled(self._abort)


class TrioInterruption:
    def __init__(self) -> None:
        self._scope = trio.CancelScope()

    def interrupt(self) -> None:
        self._scope.cancel()

    async def run(self, wait: Callable[[], Awaitable[_T]]) -> _T | None:
        with trio.CancelScope() as self._scope:
            return await wait()
        return None


class TrioLoop:
    interruption = staticmethod(TrioInterruption)
    checkpoint = staticmethod(trio.lowlevel.checkpoint)
    wait_readable = staticmethod(trio.lowlevel.wait_readable)
    wait_writable = staticmethod(trio.lowlevel.wait_writable)

    def __init__(self) -> None:
        self._token = trio.lowlevel.current_trio_token()
        self.identity: object = self._token
        self._clock = trio.lowlevel.current_clock()
        self._thread = get_ident()
        self._scopes: set[trio.CancelScope] = set()

    def now(self) -> float:
        return self._clock.current_time()

    def in_task(self) -> bool:
        """False in another thread, and in a signal handler that has interrupted trio's scheduler."""
        return get_ident() == self._thread and trio.lowlevel.in_trio_task()

    def alarm(self) -> TrioAlarm:
        return TrioAlarm(self)

    async def at_checkpoint(self, function: Callable[..., _T], *args: Any) -> _T:
        await trio.lowlevel.checkpoint_if_cancelled()
        try:
            return function(*args)
        finally:
            await trio.lowlevel.cancel_shielded_checkpoint()

    async def whenever_readable(self, fd: int, read: Callable[[], None]) -> None:
        while True:
            await trio.lowlevel.wait_readable(fd)
            read()

    def call_soon(self, function: Callable[[], None]) -> None:
        with suppress(trio.RunFinishedError):
            self._token.run_sync_soon(function, idempotent=True)

    @trio.lowlevel.enable_ki_protection
    def uninterrupted(self, work: Callable[..., None], *args: Any) -> None:
        work(*args)

    def grace(self, seconds: float) -> float:
        # Under a mock clock that stands still, such a wait would never end.
        clock = self._clock
        frozen = getattr(clock, "rate", 1) == 0 and getattr(clock, "autojump_threshold", 0) == math.inf
        return self.now() + (0 if frozen else seconds)

    @asynccontextmanager
    async def owning(self, finish: Job) -> AsyncIterator[None]:
        # The exception is carried past the nursery, which would wrap it in a group.
        failure: BaseException | None = None
        async with trio.open_nursery() as self._nursery:
            try:
                try:
                    yield
                finally:
                    self._nursery.cancel_scope.shield = True
                    await finish()
            except BaseException as raised:
                failure = raised
            for scope in self._scopes:
                scope.cancel()
        if failure is not None:
            try:
                raise failure
            finally:
                del failure  # it refers to this frame

    def start(self, job: Job) -> Callable[[], None]:
        scope = trio.CancelScope(shield=True)
        self._scopes.add(scope)
        self._nursery.start_soon(self._run, job, scope, name="asynccurses")
        return scope.cancel

    # Ctrl-C then goes to the program's main task, and never interrupts a half-decoded read.
    @trio.lowlevel.enable_ki_protection
    async def _run(self, job: Job, scope: trio.CancelScope) -> None:
        with scope:
            await job()
        self._scopes.discard(scope)
