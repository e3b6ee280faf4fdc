"""curses that you can await, for trio and asyncio.

    async with asynccurses.open_terminal() as term:
        term.stdscr.addstr(0, 0, "Press a key")
        key = await term.stdscr.get_wch()

Ask for help on `open_terminal`, then on `Terminal` and `Window`. `asynccurses.testing` drives programs in tests,
and `asynccurses.compat` is the blocking `curses`.
"""

from ._api.arguments import unctrl as unctrl
from ._api.arguments import wunctrl as wunctrl
from ._api.driver import Driver as Driver
from ._api.opening import open_terminal as open_terminal
from ._api.panel import Panel as Panel
from ._api.terminal import Terminal as Terminal
from ._api.textbox import Textbox as Textbox
from ._api.window import Window as Window
from ._cells.attributes import Style as Style
from ._cells.attributes import color_pair as color_pair
from ._cells.attributes import pair_number as pair_number
from ._cells.attributes import style as style
from ._cells.constants import *  # noqa: F403
from ._cells.snapshot import Cell as Cell
from ._cells.snapshot import Snapshot as Snapshot
from ._errors import NoInput as NoInput
from ._errors import TerminalClosed as TerminalClosed
from ._errors import error as error
from ._input.constants import *  # noqa: F403
from ._input.decoder import Decoder as Decoder
from ._input.events import Event as Event
from ._input.events import FocusEvent as FocusEvent
from ._input.events import KeyEvent as KeyEvent
from ._input.events import MouseEvent as MouseEvent
from ._input.events import PasteEvent as PasteEvent
from ._input.events import ResizeEvent as ResizeEvent
from ._input.events import UnknownEvent as UnknownEvent
from ._input.keynames import keyname as keyname
from ._service.features import Features as Features

ERR = -1
OK = 0
KEY_CODE_YES = 256
