"""A terminal as curses treats it, and the current one, which the module functions use."""

import os
import termios
import threading
import weakref
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from .._api.terminal import Terminal
from .._api.view import buffer_of
from .._cells.constants import COLOR_BLACK, COLOR_WHITE
from .._cells.deck import Deck
from .._device.redirected import RedirectedTty
from .._device.tty import Settings, has_process_terminal, same_device
from .._errors import error
from .._loops.blocking import BlockingLoop
from .._service.blocking_owner import BlockingOwner
from .._service.options import Conduct, encoding_of, resolve
from .._service.session import Session
from .._service.sizing import described_size, size_variables
from .._terminfo.lookup import load_entry

#: C makes each curses call atomic by holding the GIL; this does the same.
lock = threading.RLock()

AS_NCURSES = Conduct(
    obeys_no_color=False,
    asks_for_features=False,
    asks_for_motion=False,
    reads_pastes=False,
    translates_newer_keys=False,
    reads_ahead=False,
    newest_reader_first=True,
    numbers_keys_by_entry=True,
    gives_bytes_as_they_come=True,
    overruns_delay=True,
    kernel_edits_between_reads=True,
    escdelay=1000,
    obeys_size_variables=True,
    announces_every_resize_signal=True,
    blocks_to_write=True,
    repaints_after_resize=False,
    repaints_in_handler=True,
    forked_child_may_draw=True,
)


@dataclass
class Presets:
    """What a program may choose before it opens a screen."""

    escdelay: int | None = None
    tabsize: int = 8
    one_line: bool = False
    uses_env: bool = True


def process_tty() -> RedirectedTty:
    """For `initscr`. The process's terminal is drawn on even where stdout is redirected, or nobody could see it."""
    is_terminal = has_process_terminal()
    keys = None if os.isatty(0) else 0
    return RedirectedTty(None, keys=keys, output=None if is_terminal else 1, is_terminal=is_terminal)


def tty_of(output: int, keys: int) -> RedirectedTty:
    """For `newterm`."""
    for fd in (output, keys):
        os.fstat(fd)
    source = next((fd for fd in (output, keys) if os.isatty(fd)), None)
    return RedirectedTty(
        source,
        keys=None if source is not None and same_device(source, keys) else keys,
        output=None if source == output else output,
        is_terminal=source is not None,
    )


def _environment(term: str | None) -> Mapping[str, str]:
    if presets.uses_env:
        return os.environ
    rows, cols = described_size(load_entry(term or os.environ.get("TERM") or "unknown")[0])
    return {**os.environ, "LINES": str(rows), "COLUMNS": str(cols)}


class Screen:
    """The terminal is given back when this is freed, which its windows prevent."""

    def __init__(self, open_tty: Callable[[], RedirectedTty], term: str | None = None) -> None:
        env = _environment(term)
        options = resolve(env, stream=False, term=term, encoding=None, escdelay=presets.escdelay, conduct=AS_NCURSES)
        for other in _screens:  # curses lets several screens share a device
            other.tty.disown()
        tty = open_tty()
        self.tty: RedirectedTty = tty
        try:
            size = (1, size_variables(env, tty.size() or (1, 80))[1]) if presets.one_line else None
            self.loop = BlockingLoop(lock)
            self.session = Session(
                tty,
                self.loop,
                options._replace(size=size, one_line=presets.one_line),
                Settings(flush_on_signal=True, flow_control=True, output_off=termios.ONLCR),
                lock,
            )
        except BaseException:
            tty.close()
            raise
        self.terminal = Terminal(self.session, None)
        self.deck: Deck[Any] = Deck(buffer_of(self.terminal.stdscr))
        self.terminal.echo()
        self.terminal.set_tabsize(presets.tabsize)
        self.colours_started = self.default_colours = self.mouse_started = False
        #: What `init_pair` was told of pair 0, which ncurses remembers and does not draw with.
        self.pair_zero: tuple[int, int] | None = None
        self._has_told_of_end = False
        self.session.abilities.allow_colour(False)
        self.owner = BlockingOwner(self.session, self.loop, tty)
        weakref.finalize(self, self.owner.close).atexit = False
        _screens.add(self)

    @property
    def colours(self) -> int:
        return self.terminal.COLORS if self.colours_started else 0

    @property
    def pairs(self) -> int:
        return self.session.entry.numbers.get("pairs", 65536) if self.colours else 0

    def start_colours(self) -> None:
        if not self.colours_started:
            self.colours_started = True
            self.session.abilities.allow_colour(self.terminal.has_colors())
            palette = self.session.screen.palette
            palette.set_undefined(0, 0)
            palette.add_pairs(2 * self.colours + 1)  # past COLOR_PAIRS, ncurses has room for those with a default
            self.terminal.assume_default_colors(COLOR_WHITE, COLOR_BLACK)

    def assume_default_colours(self, fg: int, bg: int) -> None:
        self.terminal.assume_default_colors(fg, bg)
        self.default_colours, self.pair_zero = True, None

    def remember_pair_zero(self, colours: tuple[int, int]) -> None:
        self.pair_zero = colours

    def mask_mouse(self, mask: int) -> tuple[int, int]:
        masks = self.terminal.mousemask(mask)
        self.mouse_started |= bool(mask)
        return masks

    def update(self) -> None:
        """Even after a hang-up: a job that has outlived its terminal, or read all its keys, goes on."""
        self.session.start_frame()

    def may_tell_of_end(self) -> bool:
        """Whether a read that would wait for ever may say "no input". Only once, or a key loop would spin."""
        has_told, self._has_told_of_end = self._has_told_of_end, True
        return not has_told


presets = Presets()
current: Screen | None = None
_screens: weakref.WeakSet[Screen] = weakref.WeakSet()


def too_early(function: str) -> error:
    problem = error(f"must call {function}() first")
    problem.__notes__ = []  # the mark of an error that is in C's words already
    return problem


def opened() -> Screen:
    if current is None:
        raise too_early("initscr")
    return current


def coloured() -> Screen:
    if not opened().colours_started:
        raise too_early("start_color")
    return opened()


def encoding() -> str:
    return current.session.screen.encoding if current else encoding_of(os.environ, True)
