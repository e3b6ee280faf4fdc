"""The seam on asyncio."""

import asyncio
import os
import selectors
import sys
import types
from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine, Generator
from contextlib import AbstractContextManager, asynccontextmanager, nullcontext, suppress
from threading import get_ident
from typing import Any, TypeVar

from .seam import Job

_T = TypeVar("_T")


class AsyncioAlarm:
    __slots__ = ("_future", "_loop", "_seam")

    def __init__(self, seam: "AsyncioLoop", loop: asyncio.AbstractEventLoop) -> None:
        self._seam = seam
        self._loop = loop
        self._future: asyncio.Future[None] | None = None

    def ring(self) -> None:
        if self._seam.in_task():
            self.ring_in_loop()
        else:
            self._seam.call_soon(self.ring_in_loop)

    def ring_in_loop(self) -> None:
        if self._future and not self._future.done():
            self._future.set_result(None)

    async def wait(self, deadline: float | None = None) -> None:
        self._future = self._loop.create_future()
        timer = None if deadline is None else self._loop.call_at(deadline, self.ring_in_loop)
        try:
            await self._future
        finally:
            if timer:
                timer.cancel()


class AsyncioInterruption:
    """It cuts a wait short only while that is blocked.

    asyncio would also cancel a task that has been given its bytes and has not run yet, and anyio's streams drop those.
    """

    def __init__(self) -> None:
        self._task: asyncio.Task[Any] | None = None
        self._blocked_on: asyncio.Future[Any] | None = None
        self._wanted = self._cancelled = False

    def interrupt(self) -> None:
        self._wanted = True
        if self._task and self._blocked_on and not (self._blocked_on.done() or self._cancelled):
            self._cancelled = self._task.cancel()

    async def run(self, wait: Callable[[], Awaitable[_T]]) -> _T | None:
        async def waiting() -> _T:
            return await wait()

        task = self._task = asyncio.current_task()
        assert task
        self._wanted = self._cancelled = False
        by_others = task.cancelling()
        try:
            return await self._step_through(waiting())
        except asyncio.CancelledError:
            if not self._cancelled or task.cancelling() > by_others + 1:
                raise
            return None
        finally:
            self._task = self._blocked_on = None
            if self._cancelled:
                task.uncancel()

    @types.coroutine
    def _step_through(self, wait: Coroutine[Any, Any, _T]) -> Generator[Any, None, _T]:
        """What `await` does, with an eye on each future that passes. A bare checkpoint passes as None."""
        thrown: BaseException | None = None
        while True:
            try:
                self._blocked_on = wait.throw(thrown) if thrown else wait.send(None)
            except StopIteration as done:
                result: _T = done.value
                return result
            finally:
                thrown = None
            if self._wanted:
                self.interrupt()
            try:
                yield self._blocked_on
            except BaseException as raised:
                thrown = raised


def _shield_from_anyio() -> AbstractContextManager[object]:
    """A cancelled scope of anyio's cancels its task again on every turn of the loop, unless it is shielded."""
    anyio = sys.modules.get("anyio")
    return anyio.CancelScope(shield=True) if anyio else nullcontext()


class AsyncioLoop:
    interruption = staticmethod(AsyncioInterruption)

    def __init__(self) -> None:
        try:
            self._loop = asyncio.get_running_loop()
        except RuntimeError:
            raise RuntimeError("open_terminal needs a running trio or asyncio task") from None
        self.identity: object = self._loop
        self._thread, self._process = get_ident(), os.getpid()
        self._tasks: set[asyncio.Task[None]] = set()
        self._posted: set[Callable[[], None]] = set()

    def now(self) -> float:
        return self._loop.time()

    def in_task(self) -> bool:
        """False in another thread, and in a signal handler that may have found the loop asleep."""
        return get_ident() == self._thread and asyncio.current_task(self._loop) is not None

    def alarm(self) -> AsyncioAlarm:
        return AsyncioAlarm(self, self._loop)

    async def checkpoint(self) -> None:
        await asyncio.sleep(0)

    async def at_checkpoint(self, function: Callable[..., _T], *args: Any) -> _T:
        try:
            return function(*args)
        finally:
            await asyncio.sleep(0)

    def call_soon(self, function: Callable[[], None]) -> None:
        if function not in self._posted:
            self._posted.add(function)
            with suppress(RuntimeError):  # the loop has closed
                self._loop.call_soon_threadsafe(self._call_posted, function)

    def _call_posted(self, function: Callable[[], None]) -> None:
        self._posted.discard(function)
        function()

    def uninterrupted(self, work: Callable[..., None], *args: Any) -> None:
        work(*args)  # asyncio.run makes Ctrl-C a cancellation

    def grace(self, seconds: float) -> float:
        return self.now() + seconds

    async def wait_readable(self, fd: int) -> None:
        await self._wait_ready(fd, selectors.EVENT_READ)

    async def whenever_readable(self, fd: int, read: Callable[[], None]) -> None:
        alarm = self.alarm()
        self._loop.add_reader(fd, alarm.ring_in_loop)
        try:
            while True:
                await alarm.wait()
                read()
        finally:
            self._loop.remove_reader(fd)

    async def wait_writable(self, fd: int) -> None:
        await self._wait_ready(fd, selectors.EVENT_WRITE)

    async def _wait_ready(self, fd: int, event: int) -> None:
        if not os.get_blocking(fd):
            await self._watch(fd, event)
            return
        # uvloop makes what it watches non-blocking, and this flag is the shell's too. So it gets a go-between.
        with selectors.DefaultSelector() as go_between:
            go_between.register(fd, event)
            await self._watch(go_between.fileno(), selectors.EVENT_READ)

    async def _watch(self, fd: int, event: int) -> None:
        loop, alarm = self._loop, self.alarm()
        reading = event == selectors.EVENT_READ
        (loop.add_reader if reading else loop.add_writer)(fd, alarm.ring_in_loop)
        try:
            await alarm.wait()
        finally:
            (loop.remove_reader if reading else loop.remove_writer)(fd)

    @asynccontextmanager
    async def owning(self, finish: Job) -> AsyncIterator[None]:
        try:
            yield
        finally:
            if os.getpid() == self._process:  # asyncio refuses to run in a forked child
                await self._wait_out(self._loop.create_task(self._close(finish)))

    async def _wait_out(self, closing: asyncio.Task[None]) -> None:
        """asyncio has no shield for the running task, so another one finishes while this one waits."""
        cancelled = None
        with _shield_from_anyio():
            while not closing.done():
                try:
                    await asyncio.wait([closing])
                except asyncio.CancelledError as again:
                    cancelled = again
        closing.result()
        if cancelled:
            raise cancelled

    async def _close(self, finish: Job) -> None:
        try:
            await finish()
        finally:
            for task in self._tasks:
                task.cancel()
            if self._tasks:
                await asyncio.wait(self._tasks)

    def start(self, job: Job) -> Callable[[], None]:
        task = self._loop.create_task(job(), name="asynccurses")
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

        def stop() -> None:
            task.cancel()

        return stop
