"""The standard library's `curses.has_key` module. As there, importing it hides the function of that name."""

# By its full name, since this file is also imported as part of `curses`.
from asynccurses.compat._stdlib import run_helper

run_helper("has_key", globals())
