"""A stack of overlapping windows."""

from __future__ import annotations

from typing import Generic, TypeVar
from weakref import ReferenceType, ref

from .._errors import error
from .grid import Spans, widen
from .region import Region

_Window = TypeVar("_Window", bound=Region)
# A window's id, its corner and its size.
_Area = tuple[int, int, int, int, int]
_UNSET = object()


class Panel(Generic[_Window]):
    """A window with a place in the stack. As in curses, it leaves the stack when nothing refers to it."""

    def __init__(self, deck: Deck[_Window], window: _Window) -> None:
        self._deck = deck
        self._user_object = _UNSET
        self.replace(window)
        self.top()

    def window(self) -> _Window:
        """The window that it shows."""
        return self._window

    def replace(self, win: _Window, /) -> None:
        """Show another window."""
        if not isinstance(win, Region):
            raise TypeError(f"a panel needs a window, not {type(win).__name__}")
        if win._is_pad or win._screen is not self._deck.base._screen:
            raise error("a panel needs a window of the same terminal, and not a pad")
        self._window = win
        win.touchwin()

    def move(self, y: int, x: int, /) -> None:
        """Move its window on the screen."""
        self._window.mvwin(y, x)

    def top(self) -> None:
        """Put it above all others."""
        self.hide()
        self._deck.stack.append(ref(self))

    show = top

    def bottom(self) -> None:
        """Put it below all others."""
        self.hide()
        self._deck.stack.insert(0, ref(self))

    def hide(self) -> None:
        """Take it out of the stack."""
        self._deck.stack = [ref(panel) for panel in self._deck.panels() if panel is not self]
        self._window.touchwin()

    def hidden(self) -> bool:
        """Whether it is out of the stack."""
        return self not in self._deck.panels()

    def above(self) -> Panel[_Window] | None:
        """The next panel up."""
        return self._after(self._deck.panels())

    def below(self) -> Panel[_Window] | None:
        """The next panel down."""
        return self._after(self._deck.panels()[::-1])

    def _after(self, panels: list[Panel[_Window]]) -> Panel[_Window] | None:
        return panels[panels.index(self) + 1] if self in panels[:-1] else None

    def set_userptr(self, obj: object, /) -> None:
        """Keep any object with the panel."""
        self._user_object = obj

    def userptr(self) -> object:
        """The object given to `set_userptr`."""
        if self._user_object is _UNSET:
            raise error("no userptr set")
        return self._user_object


class Deck(Generic[_Window]):
    def __init__(self, base: _Window) -> None:
        self.base = base
        self.stack: list[ReferenceType[Panel[_Window]]] = []
        self._covered: set[_Area] = set()

    def panels(self) -> list[Panel[_Window]]:
        """From the bottom up."""
        return [panel for reference in self.stack if (panel := reference())]

    def update(self) -> None:
        """Stage what changed in each window, and whatever lies over that."""
        windows = [self.base, *(panel._window for panel in self.panels())]
        covered = {(id(window), *window.getbegyx(), *window.getmaxyx()) for window in windows[1:]}
        damage: Spans = {}
        for _, top, left, rows, cols in self._covered - covered:
            for y in range(top, top + rows):
                widen(damage, y, left, left + cols)
        self._covered = covered
        for window in windows:
            top, left = window.getbegyx()
            for y, (start, end) in damage.items():
                # A column more on each side: a wide character there may have been cut.
                window._touch_area(y - top, start - left - 1, end - left + 1)
            window.syncdown()
            for y, (start, end) in window._touched.items():
                widen(damage, y + top, start + left, end + left)
            window.noutrefresh()
