"""The process's current screen, which curses keeps for its module functions."""

import os
import termios
import threading

from .._api.terminal import Terminal
from .._device.redirected import RedirectedTty
from .._device.tty import Settings
from .._errors import error
from .._loops.blocking import BlockingLoop
from .._service.blocking_owner import BlockingOwner
from .._service.options import Conduct, resolve
from .._service.session import Session

#: C makes each curses call atomic by holding the GIL; this does the same.
lock = threading.RLock()

_AS_NCURSES = Conduct(
    obeys_no_color=False,
    asks_for_features=False,
    asks_for_motion=False,
    reads_pastes=False,
    translates_newer_keys=False,
    reads_ahead=False,
    newest_reader_first=True,
    blocks_to_write=True,
    repaints_after_resize=False,
    repaints_in_handler=True,
    forked_child_may_draw=True,
)


class Screen:
    def __init__(self, escdelay: int | None, one_line: bool) -> None:
        options = resolve(os.environ, stream=False, term=None, encoding=None, escdelay=escdelay)
        tty = RedirectedTty(None, keys=None, output=None, is_terminal=True)
        try:
            size = (1, (tty.size() or (1, 80))[1]) if one_line else None
            self.loop = BlockingLoop(lock)
            self.session = Session(
                tty,
                self.loop,
                options._replace(conduct=_AS_NCURSES, size=size, one_line=one_line),
                Settings(flush_on_signal=True, flow_control=True, output_off=termios.ONLCR),
                lock,
            )
        except BaseException:
            tty.close()
            raise
        self.terminal = Terminal(self.session, None)
        self.terminal.echo()
        self.colours_started = self.default_colours = False
        self.session.abilities.colour = False
        BlockingOwner(self.session, self.loop, tty)


current: Screen | None = None


def screen() -> Screen:
    if current is None:
        raise error("must call initscr() first")
    return current


def coloured_screen() -> Screen:
    if not screen().colours_started:
        raise error("must call start_color() first")
    return screen()
