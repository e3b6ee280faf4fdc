"""The driver for tests with no event loop."""

import functools
from collections.abc import Callable, Coroutine
from contextlib import AbstractAsyncContextManager, AbstractContextManager
from types import TracebackType
from typing import Any, Concatenate, ParamSpec, Protocol, TypeVar, cast

from .._api.terminal import Terminal
from ._app import App
from ._screen import BlockingScreen

_P = ParamSpec("_P")
_T = TypeVar("_T")


class Server(Protocol):
    """What keeps the terminal going between a test's calls, and so must be the one to make them."""

    def call(self, function: Callable[[], _T]) -> _T: ...

    def run(self, function: Callable[[], Coroutine[Any, Any, _T]]) -> _T: ...


class BlockingApp:
    """An `App` whose calls block: the same names and arguments, with no ``await``."""

    def __init__(self, server: Server, app: App) -> None:
        self._server, self._app = server, app

    @staticmethod
    def _awaited(
        method: Callable[Concatenate[App, _P], Coroutine[Any, Any, _T]],
    ) -> "Callable[Concatenate[BlockingApp, _P], _T]":
        @functools.wraps(method)
        def call(self: "BlockingApp", /, *args: _P.args, **options: _P.kwargs) -> _T:
            __tracebackhide__ = True
            return self._server.run(functools.partial(method, self._app, *args, **options))

        return call

    @staticmethod
    def _plain(method: Callable[Concatenate[App, _P], _T]) -> "Callable[Concatenate[BlockingApp, _P], _T]":
        @functools.wraps(method)
        def call(self: "BlockingApp", /, *args: _P.args, **options: _P.kwargs) -> _T:
            __tracebackhide__ = True
            return self._server.call(functools.partial(method, self._app, *args, **options))

        return call

    wait_for = _awaited(App.wait_for)
    wait_gone = _awaited(App.wait_gone)
    wait_idle = _awaited(App.wait_idle)
    wait_exit = _awaited(App.wait_exit)
    wait_stopped = _awaited(App.wait_stopped)
    expect = _awaited(App.expect)
    send = _awaited(App.send)
    press = _awaited(App.press)
    type = _awaited(App.type)
    paste = _awaited(App.paste)
    click = _awaited(App.click)
    hover = _awaited(App.hover)
    drag = _awaited(App.drag)
    scroll = _awaited(App.scroll)
    resize = _awaited(App.resize)
    resume = _awaited(App.resume)
    hang_up = _awaited(App.hang_up)
    mode = _plain(App.mode)
    send_signal = _plain(App.send_signal)
    assert_restored = _plain(App.assert_restored)
    save_cast = _plain(App.save_cast)

    @property
    def timeout(self) -> float:
        """The seconds that a wait may take unless it is told otherwise."""
        return self._app.timeout

    @timeout.setter
    def timeout(self, seconds: float) -> None:
        self._app.timeout = seconds

    @property
    def screen(self) -> BlockingScreen:
        """What the terminal shows, as a window that can only be read."""
        return cast(BlockingScreen, self._server.call(lambda: self._app.screen))

    @property
    def transcript(self) -> str:
        """All the text that the main screen has shown: no escapes, soft wraps joined, no trailing blanks."""
        __tracebackhide__ = True
        return self._server.call(lambda: self._app.transcript)

    @property
    def output(self) -> bytearray:
        """A copy of everything that the program has written."""
        return self._app.output.copy()

    @property
    def title(self) -> str:
        """The window's title."""
        return self._server.call(lambda: self._app.title)

    @property
    def returncode(self) -> int | None:
        """None while it runs. A negative status is the signal that ended it."""
        return self._app.returncode

    @property
    def pid(self) -> int | None:
        """The process id of a spawned program."""
        return self._app.pid

    @property
    def terminal(self) -> Terminal | None:
        """The terminal that a program in this process has opened. It belongs to the program's event loop."""
        return self._app.terminal


class Launch:
    """A program about to be run: ``async with`` gives an `App`, and ``with`` a `BlockingApp`."""

    def __init__(
        self,
        awaited: Callable[[], AbstractAsyncContextManager[App]],
        blocking: Callable[[], AbstractContextManager[BlockingApp]],
    ) -> None:
        self._awaited, self._blocking = awaited, blocking
        self._entered = False

    def _check_first(self) -> None:
        if self._entered:
            raise RuntimeError("this has run its program already; call spawn or start again")
        self._entered = True

    async def __aenter__(self) -> App:
        __tracebackhide__ = True
        self._check_first()
        self._async_block = self._awaited()
        return await self._async_block.__aenter__()

    async def __aexit__(
        self, kind: type[BaseException] | None, failure: BaseException | None, traceback: TracebackType | None
    ) -> None:
        __tracebackhide__ = True
        await self._async_block.__aexit__(kind, failure, traceback)

    def __enter__(self) -> BlockingApp:
        __tracebackhide__ = True
        self._check_first()
        self._block = self._blocking()
        return self._block.__enter__()

    def __exit__(
        self, kind: type[BaseException] | None, failure: BaseException | None, traceback: TracebackType | None
    ) -> None:
        __tracebackhide__ = True
        self._block.__exit__(kind, failure, traceback)
