"""urwid's asyncio event loop, for one program among others on a loop that is already running."""

import asyncio
import inspect
from collections.abc import Awaitable, Callable
from typing import Any

import urwid

from ._tasks import Start


class SharedLoop(urwid.AsyncioEventLoop):
    """urwid's own hears of an exception, `ExitMainLoop` included, through the handler of the whole loop."""

    def __init__(self, start: Start) -> None:
        super().__init__()
        self._start = start
        self._ended: asyncio.Future[BaseException] = asyncio.Future()
        self._watched: set[int] = set()

    def alarm(self, seconds: float, callback: Callable[[], Any]) -> asyncio.TimerHandle:
        return super().alarm(seconds, self._guarded(callback))

    def enter_idle(self, callback: Callable[[], Any]) -> int:
        return super().enter_idle(self._guarded(callback))

    def watch_file(self, fd: int, callback: Callable[[], Any]) -> int:
        self._watched.add(fd)
        return super().watch_file(fd, self._guarded(callback))

    def remove_watch_file(self, handle: int) -> bool:
        self._watched.discard(handle)
        return super().remove_watch_file(handle)

    def _guarded(self, callback: Callable[[], Any]) -> Callable[[], None]:
        def call() -> None:
            try:
                if not self._ended.done() and inspect.iscoroutine(result := callback()):
                    self._start(self._finish(result)).add_done_callback(lambda _: result.close())
            except Exception as failure:
                self._end(failure)

        return call

    async def _finish(self, job: Awaitable[object]) -> None:
        try:
            await job
        except Exception as failure:
            self._end(failure)

    def _end(self, failure: Exception) -> None:
        if not self._ended.done():
            self._ended.set_result(failure)

    async def run_async(self) -> None:
        """Until a callback raises."""
        try:
            failure = await self._ended
        finally:
            for fd in list(self._watched):
                self.remove_watch_file(fd)
        if not isinstance(failure, urwid.ExitMainLoop):
            raise failure
