"""A display for urwid, under trio or asyncio. It needs the ``urwid`` extra."""

from __future__ import annotations

import asyncio
import unicodedata
from collections.abc import Awaitable, Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice, takewhile
from typing import Any

import trio
import urwid

from .. import (
    A_ALTCHARSET,
    Event,
    FocusEvent,
    KeyEvent,
    MouseEvent,
    PasteEvent,
    ResizeEvent,
    Terminal,
    error,
    style,
)
from ._tasks import background_tasks
from ._urwid_asyncio import SharedLoop

__all__ = ["Screen", "run"]

_Input = str | tuple[str, int, int, int]
_OnInput = Callable[[list[_Input], list[int]], Any]
_KEY_NAMES = {"escape": "esc", "pageup": "page up", "pagedown": "page down", "space": " ", "begin": "5"}
_CONTROL_NAMES = {"j": "enter", "h": "backspace", "space": "<0>"}
_PASTED_NAMES = {"\n": "enter", "\t": "tab"}
_MODIFIERS = {"shift": "shift ", "alt": "meta ", "ctrl": "ctrl ", "super": "super "}
_BUTTONS = (None, "left", "middle", "right", "wheel_up", "wheel_down", "wheel_left", "wheel_right", "back", "forward")
_CONTROLS = b"?" * 32 + bytes(range(32, 127)) + b"?" + bytes(range(128, 256))
# urwid takes a paste a key at a time, so other tasks get a turn after this many.
_MOST_AT_ONCE = 256
# Places in one of urwid's palette entries.
_BASIC, _MONO, _HIGH, _TRUE = 0, 1, 3, 4


def _prefix(mods: frozenset[str]) -> str:
    return "".join(name for mod, name in _MODIFIERS.items() if mod in mods)


def _inputs(event: Event) -> Iterator[_Input]:
    match event:
        case KeyEvent(kind="release"):
            pass
        case KeyEvent(text=text) if text:
            yield from text
        case KeyEvent(key=key, mods=mods):
            if len(key) == 1 and mods == {"alt", "shift"}:
                key, mods = key.upper(), mods - {"shift"}
            if mods - {"alt"} == {"ctrl"} and key in _CONTROL_NAMES:
                key, mods = _CONTROL_NAMES[key], mods - {"ctrl"}
            yield _prefix(mods) + _KEY_NAMES.get(key, key)
        case MouseEvent(action=action, button=button) if action != "motion" and button in _BUTTONS:
            name = f"{_prefix(event.mods)}mouse {'press' if action == 'wheel' else action}"
            yield name, _BUTTONS.index(button), event.x, event.y
        case PasteEvent(text):
            yield "begin paste"
            for character in text.replace("\r\n", "\n").replace("\r", "\n"):
                if character in _PASTED_NAMES or not (character < " " or "\x7f" <= character < "\xa0"):
                    yield _PASTED_NAMES.get(character, character)
            yield "end paste"
        case FocusEvent(focused):
            yield "focus in" if focused else "focus out"
        case ResizeEvent():
            yield "window resize"


def _colour(basic: bool, high: bool, true: bool, number: int) -> int | str | None:
    return f"#{number:06x}" if true else number if basic or high else None


def _attribute(spec: urwid.AttrSpec) -> int:
    return style(
        fg=_colour(spec.foreground_basic, spec.foreground_high, spec.foreground_true, spec.foreground_number),
        bg=_colour(spec.background_basic, spec.background_high, spec.background_true, spec.background_number),
        bold=spec.bold,
        dim=spec.faint,
        italic=spec.italics,
        underline=spec.underline_style or False,
        underline_color=spec.underline_rgb_values(),
        blink=spec.blink,
        reverse=spec.standout,
        strike=spec.strikethrough,
        link=spec.hyperlink.uri if spec.hyperlink else None,
    )


class Screen(urwid.BaseScreen):
    """Pass it as `screen` to a `urwid.MainLoop` whose event loop is urwid's for trio or for asyncio."""

    def __init__(self, terminal: Terminal) -> None:
        super().__init__()
        self.terminal = terminal
        self._stop_reading: Callable[[], object] = lambda: None
        self._unread: Iterator[_Input] = iter(())  # it outlasts a reader that is stopped in the middle of a paste
        self.register_palette_entry(None, "default", "default")
        features = terminal.features
        self.colors = 1 << 24 if features.truecolor else 256 if features.colors >= 256 else 16 if features.colors else 1

    def _stop(self) -> None:
        # urwid programs stop the screen to run a subprocess; the next frame takes the terminal again.
        self.terminal.endwin()

    def set_terminal_properties(self, colors: int | None = None, *args: Any, **kwargs: Any) -> None:
        """Choose which colours of the palette to use: 1, 16, 256 or 2**24."""
        self.colors = colors or self.colors

    def set_mouse_tracking(self, enable: bool = True) -> None:
        self.terminal.set_mouse(enable)

    def get_cols_rows(self) -> tuple[int, int]:
        return self.terminal.COLS, self.terminal.LINES

    def clear(self) -> None:
        self.terminal.stdscr.clearok(True)

    def hook_event_loop(self, event_loop: urwid.EventLoop, callback: _OnInput) -> None:
        if isinstance(event_loop, urwid.TrioEventLoop):
            scope = trio.CancelScope()
            self._stop_reading = scope.cancel

            async def read() -> None:
                with scope:
                    await self._read(callback, trio.lowlevel.checkpoint)

            event_loop.alarm(0, read)
        elif isinstance(event_loop, urwid.AsyncioEventLoop):
            self._stop_reading = event_loop.alarm(0, partial(self._read_on_asyncio, event_loop, callback)).cancel
        else:
            raise error("this screen needs event_loop=urwid.TrioEventLoop() or urwid.AsyncioEventLoop()")

    async def _read_on_asyncio(self, event_loop: urwid.EventLoop, callback: _OnInput) -> None:
        task = asyncio.current_task()
        assert task
        self._stop_reading = task.cancel

        async def checkpoint() -> None:
            event_loop.alarm(0, lambda: None)  # urwid draws after a callback of its own
            await asyncio.sleep(0)

        await self._read(callback, checkpoint)

    async def _read(self, callback: _OnInput, checkpoint: Callable[[], Awaitable[None]]) -> None:
        while True:
            await checkpoint()
            inputs, raw = list(islice(self._unread, _MOST_AT_ONCE)), []
            if not inputs:
                events = await self.terminal.get_events()
                self._unread = (item for event in events for item in _inputs(event))
                inputs, raw = list(islice(self._unread, _MOST_AT_ONCE)), list(b"".join(e.raw for e in events))
            callback(inputs, raw)

    def unhook_event_loop(self, event_loop: urwid.EventLoop) -> None:
        self._stop_reading()

    def draw_screen(self, size: tuple[int, int], canvas: urwid.Canvas) -> None:
        if size != self.get_cols_rows():
            return  # a resize is waiting in the queue, and brings another frame
        window, encoding = self.terminal.stdscr, urwid.util.get_encoding()
        depth = {1: _MONO, 16: _BASIC, 1 << 24: _TRUE}.get(self.colors, _HIGH)
        attributes: dict[Hashable, int] = {}
        window.erase()
        for y, row in enumerate(canvas.content()):
            # Inserted from the right: a row can then never wrap, however urwid has measured it.
            marks = ""
            for name, charset, text in reversed(row):
                if name not in attributes:
                    attributes[name] = _attribute(self.resolve_attr(name, depth))
                shown = text.translate(_CONTROLS).decode("cp437" if charset == "U" else encoding, "replace") + marks
                # A mark belongs to the character before it, even where its attribute differs.
                marks = "".join(takewhile(lambda character: unicodedata.category(character) in ("Mn", "Me"), shown))
                window.insstr(y, 0, shown, attributes[name] | (A_ALTCHARSET if charset == "0" else 0))
        self.terminal.curs_set(1 if canvas.cursor else 0)
        x, y = canvas.cursor or (0, 0)
        if window.enclose(y, x):
            window.move(y, x)
        window.refresh_nowait()


async def run(
    terminal: Terminal, widget: urwid.Widget, palette: Iterable[Sequence[object]] = (), **options: object
) -> None:
    """Show `widget` until `urwid.ExitMainLoop` is raised. `options` go to `urwid.MainLoop`."""
    async with background_tasks() as start:
        event_loop = urwid.TrioEventLoop() if trio.lowlevel.in_trio_task() else SharedLoop(start)
        passed_on: dict[str, Any] = {"palette": palette, **options}
        with urwid.MainLoop(widget, screen=Screen(terminal), event_loop=event_loop, **passed_on).start():
            await event_loop.run_async()
