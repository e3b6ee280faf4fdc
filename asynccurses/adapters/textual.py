"""A driver for Textual, under asyncio. It needs the ``textual`` extra."""

from __future__ import annotations

import asyncio
import contextlib
import functools
import io
import sys
from collections.abc import Callable
from typing import IO, Any, BinaryIO, TextIO, TypeVar, cast

import textual.app
import textual.driver
from rich.console import Console
from textual import events, messages
from textual.app import App
from textual.message import Message

from .. import Driver, ResizeEvent, Terminal, TerminalClosed
from . import _stdio
from ._driver_file import DriverFile
from ._tasks import Start, asyncio_loop, background_tasks
from ._textual_colours import in_colours_of
from ._textual_events import Translator

__all__ = ["run"]

_T = TypeVar("_T")
# Past this, frames are dropped, and one whole frame follows when the terminal has caught up.
_MOST_UNSENT = 1 << 18
# Textual's queues have no limit, so input waits in ours while an app has this many messages in hand.
_MOST_UNHANDLED = 64
_BUSY_APP_SECONDS = 0.01

# Each app would take the process's stdio, and as it ends put back what it found, which may be another's and dead.
vars(textual.app).update(
    redirect_stdout=_stdio.stdout.redirected_unless_for_client,
    redirect_stderr=_stdio.stderr.redirected_unless_for_client,
)


class _Driver(textual.driver.Driver):
    def __init__(
        self,
        terminal: Terminal,
        driver: Driver,
        start: Start,
        hung_up: Callable[[TerminalClosed], None],
        app: App[Any],
        **options: Any,
    ) -> None:
        super().__init__(app, **{**options, "size": (terminal.COLS, terminal.LINES)})
        self._terminal = terminal
        self._driver = driver
        self._start = start
        self._hung_up = hung_up
        self._tasks: list[asyncio.Task[None]] = []
        self._catching_up: asyncio.Task[None] | None = None
        self._showing = False
        self._wants_mouse = options.get("mouse", True)

    # Starting and stopping

    def start_application_mode(self) -> None:
        terminal, driver = self._terminal, self._driver
        terminal.raw()
        driver.set_alternate_screen(True)
        # A synchronized frame is three writes, and a signal may come between them.
        driver.set_mode("look", "\x1b[?25l\x1b[?7l", "\x1b[?2026l\x1b[0m\x1b[?7h\x1b[?25h")
        terminal.set_mouse("motion" if self._wants_mouse else False)
        terminal.set_focus_reports(True)
        terminal.set_bracketed_paste(True)
        self._showing = True
        self._tasks = [self._start(job()) for job in (self._read, self._follow_returns, self._follow_features)]

    def disable_input(self) -> None:
        for task in self._tasks:
            task.cancel()

    def stop_application_mode(self) -> None:
        self.disable_input()
        self._showing = False
        self._driver.set_mode("look")
        self._driver.set_alternate_screen(False)

    @property
    def can_suspend(self) -> bool:
        # Else a client's Ctrl-Z would stop the server.
        return self._driver.is_process_terminal

    def suspend_application_mode(self) -> None:
        self._showing = False
        self._driver.release()

    def resume_application_mode(self) -> None:
        self._driver.retake()
        self._showing = True
        self._repaint()

    # Input

    async def _read(self) -> None:
        translator = Translator()
        try:
            event = ResizeEvent(self._terminal.LINES, self._terminal.COLS)
            self._post(translator.messages(event))
            while True:
                while self._app_is_behind():  # noqa: ASYNC110  # Textual does not say when it has caught up
                    await asyncio.sleep(_BUSY_APP_SECONDS)
                self._post(translator.messages(await self._terminal.get_event()))
        except TerminalClosed as closed:
            self._hung_up(closed)

    def _post(self, news: list[Message]) -> None:
        for message in news:
            self.process_message(message)

    def _app_is_behind(self) -> bool:
        app = self._app
        pumps = [app, *app.screen_stack[-1:], *([app.focused] if app.screen_stack and app.focused else [])]
        return any(pump.message_queue_size > _MOST_UNHANDLED for pump in pumps)

    # Output

    def write(self, data: str) -> None:
        if not self._showing:
            return
        if data.startswith("\x1b]22;"):
            self._driver.set_mode("pointer", data, "\x1b]22;default\a")
        elif not (self._catching_up and _is_frame(data)):
            self._driver.write(in_colours_of(self._terminal.features, data))

    def flush(self) -> None:
        if self._showing and not self._catching_up and self._driver.unsent > _MOST_UNSENT:
            self._catching_up = self._start(self._catch_up())

    async def _catch_up(self) -> None:
        with contextlib.suppress(TerminalClosed):
            await self._driver.drain()
            self._catching_up = None
            self._repaint()

    async def _follow_returns(self) -> None:
        with contextlib.suppress(TerminalClosed):
            while True:
                await self._driver.wait_for_repaint()
                self._repaint()
                self.send_message(self.SignalResume())

    async def _follow_features(self) -> None:
        assumed = self._terminal.features
        found = await self._terminal.detect_features(timeout=float("inf"))
        if found.synchronized_output:
            self.send_message(messages.TerminalSupportsSynchronizedOutput())
        if (found.truecolor, found.colors) != (assumed.truecolor, assumed.colors):
            self._repaint()

    def _repaint(self) -> None:
        if self._app.screen_stack:
            self._app.screen.refresh()

    # What Textual would do on this machine, which is not a client's to ask for

    def open_url(self, url: str, new_tab: bool = True) -> None:
        if self._driver.is_process_terminal:
            super().open_url(url, new_tab)
        else:
            self._terminal.set_clipboard(url)
            self._app.notify(url, title="Link copied", markup=False)

    def deliver_binary(self, binary: BinaryIO | TextIO, *, delivery_key: str, **options: Any) -> None:
        if self._driver.is_process_terminal:
            super().deliver_binary(binary, delivery_key=delivery_key, **options)
        else:
            binary.close()
            refusal = io.UnsupportedOperation("a file cannot be delivered to a remote terminal")
            self._app.post_message(events.DeliveryFailed(delivery_key, refusal, options.get("name")))


def _is_frame(data: str) -> bool:
    """All but the clipboard."""
    return not data.startswith("\x1b]52;")


class _LastWords(io.TextIOBase):
    """What an app prints as it ends. A traceback shows local variables, and is not for a client's eyes."""

    def __init__(self, app: App[Any], client: DriverFile) -> None:
        self._app = app
        self._client = client

    def write(self, text: str, /) -> int:
        return sys.stderr.write(text) if self._app.return_code else self._client.write(text)


def _fit_to_terminal(app: App[Any], terminal: Terminal, driver: Driver) -> None:
    """An app is made for the process's environment and its stdio."""
    app.console = Console(
        file=app.console.file,
        color_system="truecolor",
        force_terminal=True,
        no_color=False,
        highlight=False,
        emoji=False,
        safe_box=False,
    )
    app.no_color = app.no_color or not terminal.features.colors
    if not driver.is_process_terminal:
        last_words = cast(IO[str], _LastWords(app, DriverFile(driver)))
        app.error_console = Console(file=last_words, width=terminal.COLS, markup=False, highlight=False)


async def run(terminal: Terminal, app: App[_T], /, **options: object) -> _T | None:
    """Run `app` on `terminal`, and give its result. `options` go to ``App.run_async``.

    After a hang-up the app is shut down, and `TerminalClosed` is raised.
    """
    asyncio_loop("Textual")
    if refused := [name for name in ("inline", "headless", "size") if options.get(name)]:
        raise ValueError(f"{refused[0]} cannot be used here: the app has the whole of this terminal")
    hang_ups: list[TerminalClosed] = []

    def hung_up(closed: TerminalClosed) -> None:
        hang_ups.append(closed)
        app.exit()

    with terminal.drive() as driver, _stdio.on_behalf_of(driver):
        async with background_tasks() as start:
            _fit_to_terminal(app, terminal, driver)
            app.driver_class = cast(Any, functools.partial(_Driver, terminal, driver, start, hung_up))
            result = await _run_to_the_end(app, options)
    if hang_ups:
        raise hang_ups[0]
    return result


async def _run_to_the_end(app: App[_T], options: dict[str, Any]) -> _T | None:
    """In a task of its own, since Textual swallows a cancellation, or leaves its shutdown running after one."""
    running = asyncio.create_task(app.run_async(**options))
    try:
        return await asyncio.shield(running)
    except asyncio.CancelledError:
        running.cancel()
        await asyncio.wait([running])
        raise
