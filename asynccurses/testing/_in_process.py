"""An asynccurses program in the test's own process, over a real pty or in memory."""

import contextlib
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Mapping
from typing import Any, cast

from .._api.opening import StandIn, open_terminal, stand_in
from .._api.terminal import Terminal
from .._cells.grid import LARGEST_SCREEN, check_size
from .._loops.current import current_loop
from .._loops.seam import TaskLoop, settle
from ._app import DEFAULT_TIMEOUT, App
from ._blocking import BlockingApp, Launch
from ._display import Display
from ._evidence import kept_for_pytest
from ._pacing import TaskPacer
from ._portal import Library, Portal
from ._program import Program
from ._screen import BlockingScreen, Screen
from ._transcript import DEFAULT_LIMIT
from ._wires import MemoryWire, PtyWire, Wire


class Task(Program):
    def __init__(self, loop: TaskLoop, wire: Wire, display: Display) -> None:
        super().__init__(wire, display)
        self.pacer = TaskPacer(loop, wire, display)
        self._tell_size: Callable[[int, int], None] | None = None

    def opened(self, terminal: Terminal, tell_size: Callable[[int, int], None]) -> None:
        self.terminal, self._tell_size = terminal, tell_size

    def resized(self, rows: int, cols: int) -> None:
        if self._tell_size:
            self._tell_size(rows, cols)

    async def run(self, main: Callable[[], Awaitable[object]]) -> None:
        status, failure = 0, None
        try:
            await main()
        except SystemExit as request:
            status = request.code if isinstance(request.code, int) else int(request.code is not None)
        except Exception as raised:
            status, failure = 1, raised
        finally:
            self.ended(status, failure)


@contextlib.asynccontextmanager
async def _wired(
    size: tuple[int, int],
    term: str,
    env: Mapping[str, str | None] | None,
    pty: bool,
    answers: bool,
    limit: int,
    screen: type[Screen] = Screen,
) -> AsyncIterator[Task]:
    """Inside it, `open_terminal` with no tty gets the emulator."""
    check_size(*size, LARGEST_SCREEN, "terminal")
    loop = current_loop()
    wire = PtyWire(loop, *size) if pty else MemoryWire(loop)
    variables = {"TERM": term, "COLORTERM": "truecolor", "LANG": "C.UTF-8", **(env or {})}
    async with loop.owning(wire.hang_up):
        task = Task(loop, wire, Display(loop, wire, screen(loop, *size), term, answers, limit))
        if isinstance(wire, PtyWire):
            wire.start(loop)
        outer = stand_in.get()
        stand_in.set(
            StandIn(
                wire.program_end if isinstance(wire, PtyWire) else wire,
                {name: value for name, value in variables.items() if value is not None},
                lambda: None if pty else task.display.emulator.shape[:2],
                task.opened,
            )
        )
        try:
            yield task
        finally:
            stand_in.set(outer)


def start(
    main: Callable[..., Awaitable[object]],
    *arguments: object,
    size: tuple[int, int] = (24, 80),
    term: str = "xterm-256color",
    env: Mapping[str, str | None] | None = None,
    pty: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    answers: bool = True,
    max_transcript: int = DEFAULT_LIMIT,
    loop: Library = "trio",
) -> Launch:
    """Run ``main(*arguments)`` as a task whose ``open_terminal()`` gets the emulator. The block's end cancels it.

    In memory (the default) it needs no real time, so it runs under trio's mock clock.
    What `main` raises comes out of `App.wait_exit`, or else out of the block.
    `loop` is the event loop that a plain ``with`` starts for it; ``async with`` uses the test's own.
    """

    @contextlib.asynccontextmanager
    async def running(screen: type[Screen]) -> AsyncIterator[App]:
        async with _wired(size, term, env, pty, answers, max_transcript, screen) as task:
            tasks = current_loop()
            app = App(tasks, task, term, timeout)
            async with tasks.owning(lambda: settle(tasks)):
                tasks.start(lambda: task.run(lambda: main(*arguments)))
                await settle(tasks)
                with kept_for_pytest(task.display):
                    yield app
        task.raise_failure()

    @contextlib.contextmanager
    def blocking() -> Iterator[BlockingApp]:
        __tracebackhide__ = True
        portal = Portal(running(BlockingScreen), loop)
        with portal.opened() as app:
            yield BlockingApp(portal, app)

    return Launch(lambda: running(Screen), blocking)


@contextlib.asynccontextmanager
async def attach(
    *,
    size: tuple[int, int] = (24, 80),
    term: str = "xterm-256color",
    env: Mapping[str, str | None] | None = None,
    pty: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    answers: bool = True,
    max_transcript: int = DEFAULT_LIMIT,
    **options: object,
) -> AsyncIterator[tuple[Terminal, App]]:
    """Both ends at once, for a test that draws and reads by itself. `options` go to `open_terminal`.

    A terminal that `answers` has answered the questions about its features by the time the block begins.
    """
    async with _wired(size, term, env, pty, answers, max_transcript) as task:
        app = App(current_loop(), task, term, timeout)
        async with open_terminal(**cast("dict[str, Any]", options)) as terminal:
            if answers:
                await terminal.detect_features(timeout=timeout)
                await terminal.query_cursor(timeout=timeout)  # its answer comes after the modes have been switched
            with kept_for_pytest(task.display):
                yield terminal, app
