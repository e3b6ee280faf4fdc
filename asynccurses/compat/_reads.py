"""Key reads that block. As in C, a place outside the window, or a signal that the program handles, gives no input."""

import re
from collections.abc import Awaitable, Callable
from typing import TypeVar

from .._api.arguments import after_moving
from .._api.view import buffer_of
from .._api.window import Window, keys_of
from .._errors import NoInput, TerminalClosed
from .._input.line import Limit
from .._loops.blocking import Interrupted
from .._service.keys import encoded
from . import _arguments
from ._screen import Screen

_T = TypeVar("_T")
_UNDECODABLE = re.compile("[\udc80-\udcff]")


async def _outcome(screen: Screen, win: Window, read: Callable[[], Awaitable[_T | None]]) -> _T | None:
    try:
        return await read()
    except TerminalClosed:
        delay = keys_of(win).delay
        if delay is None and not screen.may_tell_of_end():
            raise
    await screen.loop.alarm().wait(screen.loop.now() + (delay or 0))
    return None


def _blocking(
    screen: Screen, win: Window, place: tuple[int, ...], read: Callable[[], Awaitable[_T | None]]
) -> _T | None:
    buffer = buffer_of(win).claim()
    if len(place) >= 2 and not (0 <= place[0] < buffer.area.rows and 0 <= place[1] < buffer.area.cols):
        return None
    after_moving(buffer, place, 0, 0)
    try:
        return screen.owner.read(_outcome(screen, win, read))
    except Interrupted:
        return None


def byte(screen: Screen, win: Window, place: tuple[int, ...]) -> int:
    code = _blocking(screen, win, place, keys_of(win).byte)
    return -1 if code is None else code


def name(screen: Screen, win: Window, place: tuple[int, ...]) -> str:
    if (code := byte(screen, win, place)) < 0:
        raise NoInput("no input")
    return chr(code) if code < 256 else screen.session.bindings.name_of(code).decode()


def key(screen: Screen, win: Window, place: tuple[int, ...]) -> str | int:
    if not (stroke := _blocking(screen, win, place, keys_of(win).stroke)):
        raise NoInput("no input")
    return _UNDECODABLE.sub("\ufffd", stroke.key) if isinstance(stroke.key, str) else stroke.key


def _line(screen: Screen, win: Window, args: tuple[int, ...], encoding: str | None) -> str:
    _arguments.count(args)
    place, limit = (args[:-1], Limit(args[-1], encoding)) if len(args) % 2 else (args, None)
    return _blocking(screen, win, place, lambda: keys_of(win).line(limit)) or ""


def line_of_bytes(screen: Screen, win: Window, args: tuple[int, ...]) -> bytes:
    return encoded(_line(screen, win, args, win.encoding), win.encoding)


def line_of_text(screen: Screen, win: Window, args: tuple[int, ...]) -> str:
    return _UNDECODABLE.sub("\ufffd", _line(screen, win, args, None))
