"""The standard library's `curses.ascii`, run on `asynccurses.compat`."""

from typing import TYPE_CHECKING

# By its full name, since `curses` looks for this file again if the first try has failed.
from asynccurses.compat._stdlib import run_helper

if TYPE_CHECKING:
    from curses.ascii import *  # noqa: F403

run_helper("ascii", globals())
