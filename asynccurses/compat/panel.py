"""`curses.panel`."""

from __future__ import annotations

from typing import cast

from .._api.panel import Panel
from .._api.window import Window
from .._errors import error as error
from ._screen import lock, screen
from ._window import inner_of
from ._window import window as _Window

__all__ = ["bottom_panel", "error", "new_panel", "panel", "top_panel", "update_panels", "version"]
version = __version__ = "1.0"


class panel(Panel[Window]):
    """A window with a place in the stack. Get one from `new_panel`."""

    def window(self) -> _Window:  # type: ignore[override]
        """The window that it shows."""
        return self._face

    def replace(self, win: _Window, /) -> None:  # type: ignore[override]
        """Show another window."""
        super().replace(inner_of(win))
        self._face = win


def new_panel(win: _Window, /) -> panel:
    """Put a window on top of the stack."""
    with lock:
        deck = screen().terminal._deck  # noqa: SLF001 (`Terminal.new_panel` cannot make this subclass)
        return panel(deck, screen().session.lock, cast(Window, win))


def top_panel() -> panel | None:
    """The panel above all others."""
    return cast(panel | None, screen().terminal.top_panel())


def bottom_panel() -> panel | None:
    """The panel below all others."""
    return cast(panel | None, screen().terminal.bottom_panel())


def update_panels() -> None:
    """Stage the panels, in order, for `doupdate`."""
    with lock:
        screen().terminal.update_panels()
