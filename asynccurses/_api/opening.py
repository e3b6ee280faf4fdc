"""`open_terminal`."""

from __future__ import annotations

import os
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import ExitStack, asynccontextmanager, closing
from contextvars import ContextVar
from typing import NamedTuple, cast

from .._device.streams import StreamSource, TtySource, as_stream
from .._device.tty import Mode, Settings, Tty, has_piped_output
from .._input.events import Event, KeyEvent, PasteEvent
from .._loops.current import current_loop
from .._service.options import Keyboard, Mouse, check_choice, check_inline, check_max_size, resolve
from .terminal import Terminal

#: The terminal of the innermost `open_terminal` around the calling task.
innermost: ContextVar[Terminal | None] = ContextVar("asynccurses.innermost", default=None)

# A program that opens its terminal once for each key must not lose those typed ahead.
_typed_ahead: list[Event] = []


def _is_typed(event: Event) -> bool:
    return isinstance(event, KeyEvent | PasteEvent)


class StandIn(NamedTuple):
    """What a test harness puts in the place of the process's terminal."""

    tty: TtySource | StreamSource
    env: Mapping[str, str]
    size: Callable[[], tuple[int, int] | None]
    #: It is also given the way to tell the terminal of a new size, since no signal will.
    on_open: Callable[[Terminal, Callable[[int, int], None]], None]


stand_in: ContextVar[StandIn | None] = ContextVar("asynccurses.stand_in", default=None)


@asynccontextmanager
async def open_terminal(
    tty: TtySource | StreamSource | None = None,
    *,
    term: str | None = None,
    size: tuple[int, int] | None = None,
    max_size: tuple[int, int] | None = None,
    mode: Mode = "cbreak",
    escdelay: int | None = None,
    mouse: Mouse = False,
    focus: bool = False,
    paste: bool = True,
    keyboard: Keyboard = "auto",
    screen: bool = True,
    inline: int | None = None,
    keep: bool = False,
    capture: bool | None = None,
    encoding: str | None = None,
    env: Mapping[str, str] | None = None,
) -> AsyncIterator[Terminal]:
    """Take a terminal for the length of an ``async with`` block, and give it back however that ends.

    - `tty`: None for the process's terminal, also when stdin or stdout is a pipe. Or a descriptor, file or path of a
      tty. Or a byte stream. What is passed stays open.
    - `term`: a terminfo name, never a path; by default ``$TERM``. One that the host lacks gets a built-in entry.
    - `size`: ``(rows, cols)``; by default the tty's, or 24 by 80. Tell a stream's later sizes to `Terminal.resizeterm`.
    - `max_size`: the largest size that `size`, the tty, a client's report or `resizeterm` can bring. A screen smaller
      than the terminal keeps to its upper left corner.
    - `mode`: ``"cbreak"``; ``"raw"``, where Ctrl-C and Ctrl-Z are keys; or ``"cooked"``, for whole lines.
    - `escdelay`: the milliseconds that a lone ESC waits; by default ``$ESCDELAY``, else 50, or 100 over ssh or a
      stream.
    - `mouse`: report ``"buttons"``, ``"drag"`` as well (True), or all ``"motion"``.
    - `focus`, `paste`: ask for each `FocusEvent`; have a paste come as one `PasteEvent`.
    - `keyboard`: the protocol to ask for: ``"legacy"``, ``"distinct"``, ``"full"`` (with releases), or ``"auto"``,
      which is distinct in raw mode and else legacy.
    - `screen`: False reads input only. Nothing is cleared or drawn, and `print` and logging work.
    - `inline`, `keep`: draw in so many rows under the shell's output; leave their last frame there.
    - `capture`: pass what others write to stdout and stderr through `Terminal.print`; by default only with `inline`.
    - `encoding`: any stateless one that includes ASCII; by default the locale's.
    - `env`: where ``TERM``, ``COLORTERM``, ``NO_COLOR``, ``ESCDELAY`` and the locale are looked up; by default the
      process's environment for a tty, and an empty one for a stream.

    Raises `error` if there is no terminal, it is open already, its terminfo entry is damaged or the encoding will not
    do; and `ValueError` for a choice that is not listed, or arguments that contradict each other.
    """
    from .._service.owner import Owner
    from .._service.session import Session

    check_choice("mode", mode, Mode)
    check_choice("keyboard", keyboard, Keyboard)
    check_max_size(max_size)
    check_inline(inline, keep, screen)
    harness = stand_in.get() if tty is None else None
    if harness:
        tty, size, env = harness.tty, size or harness.size(), harness.env if env is None else env
    loop, stream = current_loop(), as_stream(tty)
    if env is None:
        env = {} if stream else os.environ
    options = resolve(env, stream=bool(stream) and not harness, term=term, encoding=encoding, escdelay=escdelay)
    options = options._replace(size=size, max_size=max_size, screen=screen, keyboard=keyboard, inline=inline, keep=keep)
    with ExitStack() as stack:
        device = None if stream else Tty(cast(TtySource | None, tty))
        if device:
            stack.callback(device.close)
        captured = None
        if device and (inline if capture is None else capture):
            from .._device.capture import Capture

            captured = stack.enter_context(closing(Capture(device)))
        options = options._replace(
            is_piped=bool(inline and device and device.is_process_terminal and has_piped_output())
        )
        settings = Settings(mode) if screen and not options.is_piped else Settings(mode, output_off=0)
        session = Session(device, loop, options, settings, capture=captured)
        owner = Owner(session, loop, stream)
        terminal = Terminal(session, owner)
        terminal.stdscr.keypad(True)
        terminal.set_mouse(mouse)
        terminal.set_focus_reports(focus)
        terminal.set_bracketed_paste(paste)
        # Set back, not reset with a token: a test fixture may leave the block in another context.
        stack.callback(innermost.set, innermost.get())
        innermost.set(terminal)
        if harness:
            harness.on_open(terminal, session.sizing.follow)
        if device and device.is_process_terminal:
            queue = session.queue
            queue.extend(_typed_ahead)
            _typed_ahead.clear()
            if not options.is_full_screen:
                stack.callback(lambda: _typed_ahead.extend(filter(_is_typed, queue.take_events() or ())))
        async with owner.running():
            yield terminal
