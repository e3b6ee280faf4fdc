"""The standard library's `curses.textpad`, run on `asynccurses.compat`."""

from typing import TYPE_CHECKING

from ._stdlib import run_helper

if TYPE_CHECKING:
    from curses.textpad import *  # noqa: F403

run_helper("textpad", globals())
