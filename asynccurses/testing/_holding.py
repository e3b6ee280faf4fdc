"""Keeping a program running for a fixture that does not know which event loop the test will have, if any."""

import asyncio
import contextlib
import contextvars
import sys
from collections.abc import Coroutine
from typing import Any

from .._loops.current import current_loop, in_trio_task
from .._loops.seam import Waiters
from ._app import App
from ._blocking import BlockingApp, Launch


def held(launch: Launch, stack: contextlib.ExitStack) -> BlockingApp | Coroutine[Any, Any, App]:
    """The program ends when `stack` is closed, or the caller's event loop before that."""
    in_trio = in_trio_task()
    if not in_trio:
        try:
            asyncio.get_running_loop()
        except RuntimeError:
            return stack.enter_context(launch)
    return _Holder(launch).start(stack, in_trio)


class _Holder:
    """A task that outlives its caller, since the fixture is torn down outside the loop."""

    def __init__(self, launch: Launch) -> None:
        self._launch = launch
        self._loop = current_loop()
        self._changed = Waiters(self._loop)
        self._app: App | None = None
        self._failure: Exception | None = None
        self._released = False
        self._task: asyncio.Task[None] | None = None

    async def start(self, stack: contextlib.ExitStack, in_trio: bool) -> App:
        __tracebackhide__ = True
        if in_trio:
            sys.modules["trio"].lowlevel.spawn_system_task(self._hold, context=contextvars.copy_context())
        else:
            self._task = asyncio.create_task(self._hold())
        stack.callback(self._release)
        await self._changed.until(lambda: self._app or self._failure)
        self._raise_failure()
        assert self._app
        return self._app

    async def _hold(self) -> None:
        try:
            async with self._launch as self._app:
                self._changed.wake()
                # The loop's end cancels us. Leaving in the ordinary way lets the program's own failure out.
                with contextlib.suppress(BaseException):
                    await self._changed.until(lambda: self._released)
        except Exception as failure:
            self._failure = failure
            self._changed.wake()

    def _release(self) -> None:
        __tracebackhide__ = True
        self._released = True
        self._loop.call_soon(self._changed.wake)
        if self._task and not self._task.done() and not (loop := self._task.get_loop()).is_running():
            loop.run_until_complete(self._task)
        self._raise_failure()

    def _raise_failure(self) -> None:
        __tracebackhide__ = True
        if failure := self._failure:
            self._failure = None
            raise failure
