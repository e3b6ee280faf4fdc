"""`Panel`: a window in a stack."""

from __future__ import annotations

from threading import RLock
from typing import Generic, TypeVar

from .._cells.deck import Deck
from .._errors import error
from .view import View, buffer_of

_Window = TypeVar("_Window", bound=View)
_UNSET = object()


class Panel(Generic[_Window]):
    """A window with a place in the stack. Get one from `Terminal.new_panel`.

    As in curses, it leaves the stack when nothing refers to it.
    """

    _takes_pads = False

    def __init__(self, deck: Deck[Panel[_Window]], lock: RLock, window: _Window) -> None:
        self._deck = deck
        self._lock = lock
        self._user_object = _UNSET
        self.replace(window)
        self.top()

    def window(self) -> _Window:
        """The window that it shows."""
        return self._window

    def replace(self, win: _Window, /) -> None:
        """Show another window. Raises `error` for a pad, or another terminal's window."""
        if not isinstance(win, View):
            raise TypeError(f"a panel needs a window, not {type(win).__name__}")
        buffer = buffer_of(win)
        if (buffer.is_pad and not self._takes_pads) or buffer.screen is not self._deck.base.screen:
            raise error("a panel needs a window of the same terminal, and not a pad")
        with self._lock:
            self._window = win
            self._deck.replace(self, buffer)
            win.touchwin()

    def move(self, y: int, x: int, /) -> None:
        """Move its window on the screen. Raises `error` if it would leave the screen."""
        self._window.mvwin(y, x)

    def top(self) -> None:
        """Put it above all others."""
        self._put(on_top=True)

    show = top

    def bottom(self) -> None:
        """Put it below all others."""
        self._put(on_top=False)

    def _put(self, on_top: bool) -> None:
        with self._lock:
            self._deck.put(self, buffer_of(self._window), on_top)
            self._window.touchwin()

    def hide(self) -> None:
        """Take it out of the stack."""
        with self._lock:
            self._deck.remove(self)
            self._window.touchwin()

    def hidden(self) -> bool:
        """Whether it is out of the stack."""
        with self._lock:
            return not self._deck.holds(self)

    def above(self) -> Panel[_Window] | None:
        """The next panel up."""
        with self._lock:
            return self._deck.beside(self, above=True)

    def below(self) -> Panel[_Window] | None:
        """The next panel down."""
        with self._lock:
            return self._deck.beside(self, above=False)

    def set_userptr(self, obj: object, /) -> None:
        """Keep any object with the panel."""
        self._user_object = obj

    def userptr(self) -> object:
        """The object given to `set_userptr`. Raises `error` if there is none."""
        if self._user_object is _UNSET:
            raise error("no userptr set")
        return self._user_object
