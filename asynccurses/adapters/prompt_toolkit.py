"""Input and output for prompt_toolkit, under asyncio. It needs the ``prompt_toolkit`` extra."""

from __future__ import annotations

import asyncio
import contextlib
import itertools
import sys
from collections import deque
from collections.abc import AsyncIterator, Callable, Coroutine, Iterator
from contextlib import AbstractContextManager
from contextvars import copy_context
from functools import partial
from io import UnsupportedOperation
from typing import Any, Literal, TextIO, TypeVar, cast

from prompt_toolkit.application import get_app, get_app_or_none, run_in_terminal
from prompt_toolkit.application.current import AppSession
from prompt_toolkit.cursor_shapes import CursorShape
from prompt_toolkit.data_structures import Size
from prompt_toolkit.input import Input
from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.output.vt100 import Vt100_Output

from .. import Driver, Event, ResizeEvent, Terminal, TerminalClosed
from ._driver_file import DriverFile
from ._prompt_toolkit_keys import key, key_presses
from ._prompt_toolkit_process import adopting_session
from ._stdio import on_behalf_of
from ._tasks import asyncio_loop, background_tasks

__all__ = ["key", "session"]

_T = TypeVar("_T")
_Mode = Literal["raw", "cooked", "between prompts"]
# Past this, keys are not read until the terminal has caught up with their echo.
_MOST_UNSENT = 1 << 16
# prompt_toolkit gives up on a cursor report after as long.
_REPORT_SECONDS = 2
# prompt_toolkit keeps keys typed ahead by name for the whole process, and an `id` could be reused by the next client.
_numbers = itertools.count()


class _Attachment:
    """Feeds one running application. It lives on that application's loop, which may be another thread's."""

    def __init__(self, source: _Input, input_ready: Callable[[], None]) -> None:
        self._source = source
        self._input_ready = input_ready
        self._app = get_app()
        self._loop, self._context = asyncio.get_running_loop(), copy_context()
        self._reading: asyncio.Task[None] | None = None
        self.presses: list[KeyPress] = []

    def resume(self) -> None:
        self._reading = self._app.create_background_task(self._read())

    def pause(self) -> None:
        if self._reading:
            self._reading.cancel()
        self._reading = None

    async def _read(self) -> None:
        # An event at a time, so that what is typed after the accepting key stays in the terminal's queue.
        while not self._app.is_done:
            event = await self._source.next_event()
            if isinstance(event, ResizeEvent):
                self._app.renderer.erase(leave_alternate_screen=False)
                self._draw_afresh()
            elif event is None:
                self._feed([])  # it then sees that we are closed
            elif presses := key_presses(event, self._is_bound):
                self._feed(presses)

    def _feed(self, presses: list[KeyPress]) -> None:
        self.presses += presses
        try:
            self._input_ready()
        except Exception as failure:  # the loop's handler is shared, and would show it to some other client
            if self._app.is_done:
                raise
            self._app.exit(exception=failure)

    def _is_bound(self, exact: str) -> bool:
        processor = self._app.key_processor
        bindings = processor._bindings  # noqa: SLF001  # no public name has just those that are in force
        return any(
            binding.keys[len(before)] == exact and binding.filter()
            for before in {(), tuple(press.key for press in processor.key_buffer)}
            for find in (bindings.get_bindings_for_keys, bindings.get_bindings_starting_with_keys)
            for binding in find((*before, exact))
        )

    def await_cursor_report(self, answer: Callable[[], Coroutine[Any, Any, tuple[int, int] | None]]) -> None:
        async def report() -> None:
            if place := await self._source.on_terminals_loop(answer()):
                self._feed([KeyPress(Keys.CPRResponse, f"\x1b[{place[0] + 1};{place[1] + 1}R")])

        self._app.create_background_task(report())

    def run_above_soon(self, function: Callable[[], object]) -> None:
        self._loop.call_soon_threadsafe(run_in_terminal, function, context=self._context)

    def repaint_soon(self) -> None:
        self._loop.call_soon_threadsafe(self._repaint, context=self._context)

    def _repaint(self) -> None:
        if self._reading and not self._app.is_done:
            self._app.renderer.reset(leave_alternate_screen=False)  # not `erase`: the rows above are the shell's now
            self._draw_afresh()

    def _draw_afresh(self) -> None:
        self._app.renderer.request_absolute_cursor_position()
        self._app.invalidate()


class _Input(Input):
    def __init__(self, terminal: Terminal, driver: Driver, loop: asyncio.AbstractEventLoop) -> None:
        self._terminal = terminal
        self._driver = driver
        self._loop = loop
        self._mode: _Mode = "between prompts"
        self._fetched: deque[Event] = deque()
        self._closed = False
        self._number = next(_numbers)
        self.attachment: _Attachment | None = None

    # Reading

    async def on_terminals_loop(self, job: Coroutine[Any, Any, _T]) -> _T:
        if asyncio.get_running_loop() is self._loop:
            return await job
        return await asyncio.wrap_future(asyncio.run_coroutine_threadsafe(job, self._loop))

    async def next_event(self) -> Event | None:
        """None after a hang-up."""
        if not self._fetched:
            await self.on_terminals_loop(self._fetch())
        return self._fetched.popleft() if self._fetched else None

    async def _fetch(self) -> None:
        """The event is stored, not returned: a cancellation between two loops would lose a result."""
        try:
            if self._driver.unsent > _MOST_UNSENT:
                with contextlib.suppress(TerminalClosed):  # the keys that came before a hang-up still count
                    await self._driver.drain()
            self._fetched.append(await self._terminal.get_event())
        except TerminalClosed:
            self._closed = True

    def read_keys(self) -> list[KeyPress]:
        if not self.attachment:
            return []
        presses, self.attachment.presses = self.attachment.presses, []
        return presses

    @property
    def closed(self) -> bool:
        return self._closed

    def attach(self, input_ready_callback: Callable[[], None]) -> AbstractContextManager[None]:
        if not self._driver.is_process_terminal:
            # A client's Ctrl-Z would stop the server.
            app = get_app()
            app.suspend_to_background = lambda suspend_group=True: app.output.bell()  # type: ignore[method-assign]
        return self._attached(_Attachment(self, input_ready_callback))

    def detach(self) -> AbstractContextManager[None]:
        return self._attached(None)

    @contextlib.contextmanager
    def _attached(self, attachment: _Attachment | None) -> Iterator[None]:
        outer = self.attachment
        self._switch_to(attachment)
        try:
            yield
        finally:
            self._switch_to(outer)

    def _switch_to(self, attachment: _Attachment | None) -> None:
        if self.attachment:
            self.attachment.pause()
        self.attachment = attachment
        if attachment:
            attachment.resume()

    async def follow_returns(self) -> None:
        with contextlib.suppress(TerminalClosed):
            while True:
                await self._driver.wait_for_repaint()
                if self.attachment:
                    self.attachment.repaint_soon()

    # Modes

    def raw_mode(self) -> AbstractContextManager[None]:
        return self._in_mode("raw")

    def cooked_mode(self) -> AbstractContextManager[None]:
        return self._in_mode("cooked")

    @contextlib.contextmanager
    def _in_mode(self, mode: _Mode) -> Iterator[None]:
        outer = self._mode
        self._set_mode(mode)
        try:
            yield
        finally:
            self._set_mode(outer)

    def _set_mode(self, mode: _Mode) -> None:
        self._mode = mode
        if mode == "between prompts":
            self._terminal.cbreak()
        else:
            self._terminal.raw()
        # Only the process's terminal can be reached by `input` or a child.
        if mode == "cooked" and self._driver.is_process_terminal:
            self._driver.release()
        else:
            self._driver.retake()

    def fileno(self) -> int:
        return _stdio_number(self._driver, sys.__stdin__)

    def typeahead_hash(self) -> str:
        return f"asynccurses-{self._number}"


def _stdio_number(driver: Driver, file: TextIO | None) -> int:
    if not (driver.is_process_terminal and file):
        raise UnsupportedOperation("a command can be run only on the process's own terminal")
    return file.fileno()


class _File(DriverFile):
    def __init__(self, driver: Driver, source: _Input) -> None:
        super().__init__(driver)
        self._source = source

    def write(self, text: str, /) -> int:
        # `patch_stdout` writes from a context without the session, and so does not find the prompt to move it.
        if (attachment := self._source.attachment) and not get_app_or_none():
            attachment.run_above_soon(partial(super().write, text))
            return len(text)
        return super().write(text)


class _Output(Vt100_Output):
    """prompt_toolkit's own sequences, but for the modes, which the terminal must know of to undo them."""

    def __init__(self, terminal: Terminal, driver: Driver, source: _Input) -> None:
        super().__init__(cast(TextIO, _File(driver, source)), self.get_size, term=terminal.features.term)
        self._terminal = terminal
        self._driver = driver
        self._source = source
        # Every frame switches these, so only their undo is a mode.
        driver.set_mode("frame", off="\x1b[0m\x1b[?7h\x1b[?25h")

    def get_size(self) -> Size:
        self._terminal.update_lines_cols()  # prompt_toolkit takes SIGWINCH from us while it runs
        return Size(self._terminal.LINES, self._terminal.COLS)

    def fileno(self) -> int:
        return _stdio_number(self._driver, sys.__stdout__)

    def encoding(self) -> str:
        return self._terminal.features.encoding

    def get_default_color_depth(self) -> ColorDepth:
        features = self._terminal.features
        if self._driver.is_process_terminal and (chosen := ColorDepth.from_env()):
            return chosen
        if features.colors >= 256 or features.truecolor:
            return ColorDepth.DEFAULT
        return ColorDepth.DEPTH_4_BIT if features.colors else ColorDepth.DEPTH_1_BIT

    def set_title(self, title: str) -> None:
        self._terminal.set_title(title)

    def enter_alternate_screen(self) -> None:
        self.flush()
        self._driver.set_alternate_screen(True)
        self.write_raw("\x1b[H")

    def quit_alternate_screen(self) -> None:
        self.flush()
        self._driver.set_alternate_screen(False)

    def enable_mouse_support(self) -> None:
        self._terminal.set_mouse("motion")

    def disable_mouse_support(self) -> None:
        self._terminal.set_mouse(False)

    def enable_bracketed_paste(self) -> None:
        self._terminal.set_bracketed_paste(True)

    def disable_bracketed_paste(self) -> None:
        """It stays on, so that a paste between two prompts is still one."""

    def reset_cursor_key_mode(self) -> None:
        """Cursor keys are decoded in either mode."""

    def set_cursor_shape(self, cursor_shape: CursorShape) -> None:
        if cursor_shape.name != "_NEVER_CHANGE":
            self._driver.set_mode("cursor shape", off="\x1b[0 q")
        super().set_cursor_shape(cursor_shape)

    def ask_for_cpr(self) -> None:
        self.flush()
        if attachment := self._source.attachment:
            attachment.await_cursor_report(self._driver.ask_cursor(timeout=_REPORT_SECONDS))


@contextlib.asynccontextmanager
async def session(terminal: Terminal) -> AsyncIterator[AppSession]:
    """Prompts and applications that run in the block, or in tasks started there, use `terminal`, wherever built.

    After a hang-up they raise `EOFError`. An exception in a key binding comes out of the prompt.
    """
    loop = asyncio_loop("prompt_toolkit")
    with terminal.drive() as driver, on_behalf_of(driver):
        terminal.set_mouse(False)
        source = _Input(terminal, driver, loop)
        async with background_tasks() as start:
            start(source.follow_returns())
            with adopting_session(source, _Output(terminal, driver, source)) as app_session:
                yield app_session
