"""The process's current screen, which curses keeps for its module functions."""

import os
import termios
import threading

from .._api.terminal import Terminal
from .._device.tty import Settings, Tty
from .._errors import error
from .._service.loop_blocking import BlockingLoop
from .._service.options import resolve
from .._service.session import Session
from .._service.signals import Signals

#: C makes each curses call atomic by holding the GIL; this does the same.
lock = threading.RLock()


class Screen:
    def __init__(self, escdelay: int | None, one_line: bool) -> None:
        options = resolve(os.environ, stream=False, term=None, encoding=None, escdelay=escdelay)
        tty = Tty(None)
        # What is not asked for stays in the tty, for select() and for the next program.
        tty.read_size = 1
        try:
            size = (1, (tty.size() or (1, 80))[1]) if one_line else None
            self.loop = BlockingLoop(lock)
            self.session = self.loop.session = Session(
                tty,
                self.loop,
                options._replace(like_ncurses=True, size=size, one_line=one_line),
                Settings(flush_on_signal=True, flow_control=True, output_off=termios.ONLCR),
            )
        except BaseException:
            tty.close()
            raise
        self.session.outflow.write = self.loop.write
        self.terminal = Terminal(self.session, None)
        self.terminal.echo()
        self.colours_started = self.default_colours = False
        self.session.abilities.colour = False
        signals = Signals(self.session)
        signals.install()
        self.loop.is_ours = signals.handles
        self.session.enter()


current: Screen | None = None


def screen() -> Screen:
    if current is None:
        raise error("must call initscr() first")
    return current


def coloured_screen() -> Screen:
    if not screen().colours_started:
        raise error("must call start_color() first")
    return screen()
