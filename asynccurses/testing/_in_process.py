"""An asynccurses program in the test's own process, over a real pty or in memory."""

import contextlib
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from typing import Any

from .._api.opening import StandIn, open_terminal, stand_in
from .._api.terminal import Terminal
from .._cells.grid import LARGEST_SCREEN, check_size
from .._loops.current import current_loop
from .._loops.seam import settle
from ._app import DEFAULT_TIMEOUT, App
from ._wires import MemoryWire, PtyWire


@contextlib.asynccontextmanager
async def _wired(
    size: tuple[int, int], term: str, env: Mapping[str, str | None] | None, pty: bool, timeout: float, answers: bool
) -> AsyncIterator[App]:
    """Inside it, `open_terminal` with no tty gets the emulator."""
    check_size(*size, LARGEST_SCREEN, "terminal")
    loop = current_loop()
    wire = PtyWire(loop, *size) if pty else MemoryWire(loop)
    variables = {"TERM": term, "COLORTERM": "truecolor", "LANG": "C.UTF-8", **(env or {})}

    def opened(terminal: Terminal) -> None:
        app.terminal = terminal

    async with loop.owning(wire.hang_up):
        app = App(loop, wire, size, term, timeout, answers)
        if isinstance(wire, PtyWire):
            wire.start()
        outer = stand_in.get()
        stand_in.set(
            StandIn(
                wire.program_end if isinstance(wire, PtyWire) else wire,
                {name: value for name, value in variables.items() if value is not None},
                lambda: None if pty else app.screen.getmaxyx(),
                opened,
            )
        )
        try:
            yield app
        finally:
            stand_in.set(outer)


@contextlib.asynccontextmanager
async def start(
    main: Callable[..., Awaitable[object]],
    *args: object,
    size: tuple[int, int] = (24, 80),
    term: str = "xterm-256color",
    env: Mapping[str, str | None] | None = None,
    pty: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    answers: bool = True,
) -> AsyncIterator[App]:
    """Run ``main(*args)`` as a task whose ``open_terminal()`` gets the emulator. The block's end cancels it.

    In memory (the default) it needs no real time, so it runs under trio's mock clock.
    What `main` raises comes out of `App.wait_exit`, or else out of the block.
    """
    async with _wired(size, term, env, pty, timeout, answers) as app:
        loop = current_loop()

        async def run() -> None:
            status = 0
            try:
                await main(*args)
            except SystemExit as request:
                status = request.code if isinstance(request.code, int) else int(request.code is not None)
            except Exception as failure:
                app._failure, status = failure, 1
            finally:
                app._exited(status)

        async with loop.owning(lambda: settle(loop)):
            loop.start(run)
            await settle(loop)
            yield app
    if app._failure:
        raise app._failure


@contextlib.asynccontextmanager
async def attach(
    *,
    size: tuple[int, int] = (24, 80),
    term: str = "xterm-256color",
    env: Mapping[str, str | None] | None = None,
    pty: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    answers: bool = True,
    **options: Any,
) -> AsyncIterator[tuple[Terminal, App]]:
    """Both ends at once, for a test that draws and reads by itself. `options` go to `open_terminal`.

    A terminal that `answers` has answered the questions about its features by the time the block begins.
    """
    async with _wired(size, term, env, pty, timeout, answers) as app, open_terminal(**options) as terminal:
        if answers:
            await terminal.detect_features(timeout=timeout)
            await terminal.query_cursor(timeout=timeout)  # its answer comes after the modes have been switched
        yield terminal, app
