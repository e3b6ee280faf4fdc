"""`curses.panel`."""

from __future__ import annotations

from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

from .._api.panel import Panel
from .._api.window import Window
from .._errors import error as error
from ._calls import like_c
from ._screen import lock, opened
from ._window import parts_of
from ._window import window as _Window

__all__ = ["bottom_panel", "error", "new_panel", "panel", "top_panel", "update_panels", "version"]
version = __version__ = "1.0"

_P = ParamSpec("_P")
_T = TypeVar("_T")


def _method(function: Callable[_P, _T], name: str = "") -> Callable[_P, _T]:
    return like_c("panel", function, name)


def _function(function: Callable[_P, _T]) -> Callable[_P, _T]:
    return like_c("_curses_panel", function)


class panel(Panel[Window]):
    """A window with a place in the stack. Get one from `new_panel`."""

    _takes_pads = True

    above = _method(Panel.above)
    below = _method(Panel.below)
    bottom = _method(Panel.bottom)
    hidden = _method(Panel.hidden)
    hide = _method(Panel.hide)
    move = _method(Panel.move)
    set_userptr = _method(Panel.set_userptr)
    show = _method(Panel.top, "show")
    top = _method(Panel.top)
    userptr = _method(Panel.userptr)

    @_method
    def window(self) -> _Window:  # type: ignore[override]
        """The window that it shows."""
        return self._face

    @_method
    def replace(self, win: _Window, /) -> None:  # type: ignore[override]
        """Show another window."""
        super().replace(parts_of(win)[0])
        self._face = win


@_function
def new_panel(win: _Window, /) -> panel:
    """Put a window on top of the stack."""
    return panel(parts_of(win)[1].deck, lock, cast(Window, win))


@_function
def top_panel() -> panel | None:
    """The panel above all others."""
    return opened().deck.end(top=True)


@_function
def bottom_panel() -> panel | None:
    """The panel below all others."""
    return opened().deck.end(top=False)


@_function
def update_panels() -> None:
    """Stage the panels, in order, for `doupdate`."""
    opened().deck.update()
