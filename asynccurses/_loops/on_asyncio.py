"""The seam on asyncio."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from typing import Any, TypeVar

from .seam import Job

_T = TypeVar("_T")


class AsyncioAlarm:
    __slots__ = ("_future", "_loop")

    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self._loop = loop
        self._future: asyncio.Future[None] | None = None

    def ring(self) -> None:
        if self._future and not self._future.done():
            self._future.set_result(None)

    async def wait(self, deadline: float | None = None) -> None:
        self._future = self._loop.create_future()
        timer = None if deadline is None else self._loop.call_at(deadline, self.ring)
        try:
            await self._future
        finally:
            if timer:
                timer.cancel()


class AsyncioLoop:
    def __init__(self) -> None:
        try:
            self._loop = asyncio.get_running_loop()
        except RuntimeError:
            raise RuntimeError("open_terminal needs a running trio or asyncio task") from None
        self._tasks: set[asyncio.Task[None]] = set()

    def now(self) -> float:
        return self._loop.time()

    def alarm(self) -> AsyncioAlarm:
        return AsyncioAlarm(self._loop)

    async def checkpoint(self) -> None:
        await asyncio.sleep(0)

    async def at_checkpoint(self, function: Callable[..., _T], *args: Any) -> _T:
        try:
            return function(*args)
        finally:
            await asyncio.sleep(0)

    def call_soon(self, function: Callable[[], None]) -> None:
        with suppress(RuntimeError):  # the loop has closed
            self._loop.call_soon_threadsafe(function)

    def grace(self, seconds: float) -> float:
        return self.now() + seconds

    async def wait_readable(self, fd: int) -> None:
        await self._wait_ready(fd, self._loop.add_reader, self._loop.remove_reader)

    async def wait_writable(self, fd: int) -> None:
        await self._wait_ready(fd, self._loop.add_writer, self._loop.remove_writer)

    async def _wait_ready(self, fd: int, add: Callable[..., None], remove: Callable[[int], object]) -> None:
        alarm = self.alarm()
        add(fd, alarm.ring)
        try:
            await alarm.wait()
        finally:
            remove(fd)

    @asynccontextmanager
    async def owning(self, finish: Job) -> AsyncIterator[None]:
        try:
            yield
        finally:
            # asyncio has no shield for the running task, so another one finishes while this one waits.
            closing, cancelled = self._loop.create_task(self._close(finish)), None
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
