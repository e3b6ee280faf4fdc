"""Integration tests without sleeps: start a program, press keys, wait for the screen, read it back.

It needs the ``testing`` extra, which brings the terminal emulator.
"""

try:
    import pyghostty  # noqa: F401
except ImportError as missing:
    raise ImportError(
        "asynccurses.testing needs the terminal emulator pyghostty: install the 'testing' extra "
        "(pip install '.[testing]' in a checkout), or pip install pyghostty"
    ) from missing

from ._app import App
from ._blocking import BlockingApp
from ._in_process import attach, start
from ._matching import Match
from ._process import spawn
from ._screen import BlockingScreen, Screen
from ._snapshots import assert_snapshot
from ._svg import to_svg

__all__ = [
    "App",
    "BlockingApp",
    "BlockingScreen",
    "Match",
    "Screen",
    "assert_snapshot",
    "attach",
    "spawn",
    "start",
    "to_svg",
]
