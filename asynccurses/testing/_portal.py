"""An event loop in a thread of its own, for a plain test of a program that runs in this process."""

import contextlib
import contextvars
import threading
from collections.abc import Callable, Coroutine, Iterator
from contextlib import AbstractAsyncContextManager
from queue import SimpleQueue
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from .._loops.current import current_loop
from .._loops.seam import TaskLoop, Waiters

Library: TypeAlias = Literal["trio", "asyncio"]
_T = TypeVar("_T")
_Held = TypeVar("_Held")


class _Outcome(Generic[_T]):
    """Made in one thread, and waited for in another."""

    def __init__(self) -> None:
        self._box: SimpleQueue[tuple[Any, BaseException | None]] = SimpleQueue()

    def succeed(self, value: _T) -> None:
        self._box.put((value, None))

    def fail(self, failure: BaseException) -> None:
        self._box.put((None, failure))

    def get(self) -> _T:
        __tracebackhide__ = True
        value: _T
        value, failure = self._box.get()
        if failure is not None:
            raise failure
        return value


class Portal(Generic[_Held]):
    """Holds an ``async with`` block open, for the length of a plain one."""

    def __init__(self, block: AbstractAsyncContextManager[_Held], library: Library) -> None:
        if library not in ("trio", "asyncio"):
            raise ValueError(f"loop must be 'trio' or 'asyncio', not {library!r}")
        self._block, self._library = block, library
        self._opened: _Outcome[_Held] = _Outcome()
        self._closed: _Outcome[None] = _Outcome()
        self._closing = False
        self._loop: TaskLoop | None = None
        self._thread = threading.Thread(
            target=contextvars.copy_context().run, args=[self._run], name="asynccurses.testing", daemon=True
        )

    def _run(self) -> None:
        try:
            if self._library == "trio":
                import trio

                trio.run(self._hold)
            else:
                import asyncio

                asyncio.run(self._hold())
        except BaseException as failure:
            self._opened.fail(failure)
            self._closed.fail(failure)
        else:
            self._closed.succeed(None)

    async def _hold(self) -> None:
        loop = current_loop()
        self._asked_to_close = Waiters(loop)
        async with self._block as held, loop.owning(self._refuse_calls):
            self._loop = loop
            self._opened.succeed(held)
            await self._asked_to_close.until(lambda: self._closing)

    async def _refuse_calls(self) -> None:
        self._loop = None

    @contextlib.contextmanager
    def opened(self) -> Iterator[_Held]:
        __tracebackhide__ = True
        held = self._open()
        try:
            yield held
        except BaseException:
            with contextlib.suppress(Exception):  # the test's own failure comes first, as it does with `async with`
                self._close()
            raise
        self._close()

    def _open(self) -> _Held:
        __tracebackhide__ = True
        self._thread.start()
        try:
            return self._opened.get()
        except BaseException:  # the program could not be started, or the wait was interrupted
            with contextlib.suppress(Exception):
                self._close()
            raise

    def _close(self) -> None:
        __tracebackhide__ = True
        self._closing = True
        if loop := self._loop:
            loop.call_soon(self._asked_to_close.wake)
        self._thread.join()
        self._closed.get()

    def call(self, function: Callable[[], _T]) -> _T:
        """Run a plain function in the loop's thread, or here once that has ended."""
        __tracebackhide__ = True
        if threading.current_thread() is self._thread:  # from a predicate
            return function()

        async def plainly() -> _T:
            __tracebackhide__ = True
            return function()

        return self.run(plainly)

    def run(self, function: Callable[[], Coroutine[Any, Any, _T]]) -> _T:
        __tracebackhide__ = True
        if threading.current_thread() is self._thread:
            raise RuntimeError("a predicate can look at the program, but cannot wait for it or send it input")
        if self._closing or not (loop := self._loop):
            self._thread.join()
            return self._run_after_the_end(function)
        outcome: _Outcome[_T] = _Outcome()
        stops: list[Callable[[], None]] = []

        async def job() -> None:
            __tracebackhide__ = True
            try:
                outcome.succeed(await function())
            except BaseException as failure:
                outcome.fail(failure)

        def begin() -> None:
            if self._loop:
                stops.append(loop.start(job))
            else:
                outcome.fail(RuntimeError("another thread has left the program's block"))

        try:
            loop.call_soon(begin)
            return outcome.get()
        except BaseException:  # after Ctrl-C or pytest-timeout's alarm, the call must not go on by itself
            loop.call_soon(lambda: stops[0]() if stops else None)
            raise

    def _run_after_the_end(self, function: Callable[[], Coroutine[Any, Any, _T]]) -> _T:
        """Nothing is left to wait for, but a checkpoint still needs a loop."""
        __tracebackhide__ = True
        portal = Portal(contextlib.nullcontext(), self._library)
        with portal.opened():
            return portal.run(function)
