"""The standard library's `curses.ascii`, run on `asynccurses.compat`."""

from typing import TYPE_CHECKING

from ._stdlib import run_helper

if TYPE_CHECKING:
    from curses.ascii import *  # noqa: F403

run_helper("ascii", globals())
