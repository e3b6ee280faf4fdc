"""`curses.screen`: one of several terminals."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Concatenate, ParamSpec, Protocol, TypeVar

from .._errors import error
from . import _description, _screen
from ._screen import Screen, lock
from ._window import parts_of, window, wrap

_P = ParamSpec("_P")
_T = TypeVar("_T")


class HasFileno(Protocol):
    def fileno(self) -> int: ...


class screen:
    """A terminal. Get one from `newterm`. It is given back once it is not current, and it and its windows are freed."""

    __slots__ = ("__weakref__", "stdscr")
    #: The window that covers it.
    stdscr: window | None

    def __init__(self) -> None:
        raise TypeError("cannot create 'curses.screen' instances")

    def close(self) -> None:
        """Let go of `stdscr`."""
        self.stdscr = None

    def use(self, func: Callable[Concatenate[screen, _P], _T], /, *args: _P.args, **kwargs: _P.kwargs) -> _T:
        """Call ``func(screen, ...)`` while no other thread can use curses."""
        with lock:
            return func(self, *args, **kwargs)


# Kept, since no program can name it to come back to, and its stdscr must last.
_of_initscr: screen | None = None
_current: screen | None = None


def descriptor(file: int | HasFileno) -> int:
    fd = operator.index(file.fileno() if hasattr(file, "fileno") else file)
    if fd < 0:
        raise ValueError(f"file descriptor cannot be a negative integer ({fd})")
    return fd


def current_stdscr() -> window | None:
    return _current.stdscr if _current else None


def open_first() -> window:
    global _of_initscr
    _description.setupterm()
    _of_initscr = _face_of(Screen(_screen.process_tty))
    switch_to(_of_initscr)
    assert _of_initscr.stdscr
    return _of_initscr.stdscr


def open_another(term: str | None, output: int, keys: int) -> screen:
    _description.find(term)
    face = _face_of(Screen(lambda: _screen.tty_of(output, keys), term))
    switch_to(face)
    return face


def _face_of(inner: Screen) -> screen:
    face = object.__new__(screen)
    face.stdscr = wrap(inner.terminal.stdscr, inner)
    return face


def switch_to(face: screen) -> screen | None:
    """Returns the one that was current, unless `initscr` made that."""
    global _current
    if not isinstance(face, screen):
        raise TypeError(f"expected a curses screen, not {type(face).__name__}")
    if face.stdscr is None:
        raise error("this screen has been closed")
    previous, _current = _current, face
    _screen.current = parts_of(face.stdscr)[1]
    if previous or face is not _of_initscr:
        _description.use(_screen.current.session.entry)
    return None if previous is _of_initscr else previous
