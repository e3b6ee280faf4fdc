"""Python's `curses`, blocking, on asynccurses. It never loads ncurses.

Use ``from asynccurses import compat as curses``, or call `install` to make ``import curses`` give it.
"""

import functools as _functools
import importlib as _importlib
import os as _os
import sys as _sys
import time as _time
import typing as _t
from collections.abc import Callable as _Callable

from .._api.terminal import Terminal as _Terminal
from .._cells import constants as _cell_constants
from .._cells.attributes import color_pair as _color_pair
from .._cells.clusters import unctrl as _unctrl
from .._cells.constants import *  # noqa: F403
from .._errors import error as error
from .._input.constants import *  # noqa: F403
from .._input.decoder import load_entry as _load_entry
from .._input.keynames import keyname as keyname
from .._terminfo import lookup as _lookup
from .._terminfo.entry import Entry as _Entry
from .._terminfo.expand import pad as _pad
from . import _arguments, _screen
from ._complex import complexchar as complexchar
from ._complex import complexstr as complexstr
from ._screen import lock as _lock
from ._window import window as window
from ._window import wrap as _wrap

_P = _t.ParamSpec("_P")
_T = _t.TypeVar("_T")


class _Version(_t.NamedTuple):
    major: int
    minor: int
    patch: int


ERR = -1
OK = 0
version = __version__ = b"2.2"
#: The ncurses whose behaviour this module follows.
ncurses_version = _Version(6, 4, 20221231)

# As in curses, these exist only after `initscr` and `start_color`; so do the ACS_* constants.
LINES: int
COLS: int
COLORS: int
COLOR_PAIRS: int
_LINE_DRAWING = {name: globals().pop(name) for name in vars(_cell_constants) if name.startswith("ACS_")}

# What is set before `initscr`.
_terminfo: _Entry | None = None
_escdelay: int | None = None
_tabsize = 8
_one_line = False
_stdscr: window


def install() -> None:
    """Make ``import curses`` and its submodules give this package. Call it before they are imported."""
    for ours, names in (
        ("", ("curses", "_curses")),
        (".ascii", ("curses.ascii",)),
        (".textpad", ("curses.textpad",)),
        (".panel", ("curses.panel", "_curses_panel")),
    ):
        _sys.modules.update(dict.fromkeys(names, _importlib.import_module(__name__ + ours)))


def _same(method: _Callable[_t.Concatenate[_Terminal, _P], _T]) -> _Callable[_P, _T]:
    @_functools.wraps(method)
    def forward(*args: _P.args, **kwargs: _P.kwargs) -> _T:
        with _lock:
            return method(_screen.screen().terminal, *args, **kwargs)

    return forward


baudrate = _same(_Terminal.baudrate)
beep = _same(_Terminal.beep)
can_change_color = _same(_Terminal.can_change_color)
cbreak = _same(_Terminal.cbreak)
def_prog_mode = _same(_Terminal.def_prog_mode)
def_shell_mode = _same(_Terminal.def_shell_mode)
echo = _same(_Terminal.echo)
endwin = _same(_Terminal.endwin)
erasechar = _same(_Terminal.erasechar)
flushinp = _same(_Terminal.flushinp)
getmouse = _same(_Terminal.getmouse)
getsyx = _same(_Terminal.getsyx)
has_colors = _same(_Terminal.has_colors)
has_ic = _same(_Terminal.has_ic)
has_il = _same(_Terminal.has_il)
has_key = _same(_Terminal.has_key)
intrflush = _same(_Terminal.intrflush)
is_term_resized = _same(_Terminal.is_term_resized)
isendwin = _same(_Terminal.isendwin)
killchar = _same(_Terminal.killchar)
longname = _same(_Terminal.longname)
meta = _same(_Terminal.meta)
mousemask = _same(_Terminal.mousemask)
nl = _same(_Terminal.nl)
nocbreak = _same(_Terminal.nocbreak)
noecho = _same(_Terminal.noecho)
nonl = _same(_Terminal.nonl)
noqiflush = _same(_Terminal.noqiflush)
noraw = _same(_Terminal.noraw)
qiflush = _same(_Terminal.qiflush)
raw = _same(_Terminal.raw)
reset_prog_mode = _same(_Terminal.reset_prog_mode)
reset_shell_mode = _same(_Terminal.reset_shell_mode)
resetty = _same(_Terminal.resetty)
savetty = _same(_Terminal.savetty)
termname = _same(_Terminal.termname)
typeahead = _same(_Terminal.typeahead)
unget_wch = _same(_Terminal.unget_wch)
ungetmouse = _same(_Terminal.ungetmouse)


# Starting and stopping


def setupterm(term: str | None = None, fd: int = -1) -> None:
    """Load a terminal's description for the `tiget*` calls. Only the first call has an effect."""
    global _terminfo
    if _terminfo is None:
        own = _os.environ.get("TERM", "unknown")
        entry, source = _load_entry(term or own)
        if source == "built-in" and term not in (None, own):
            raise error("setupterm: could not find terminal")
        _terminfo = entry


def initscr() -> window:
    """Take the process's terminal, and return the window that covers it."""
    global _stdscr
    with _lock:
        if _screen.current:
            _stdscr.refresh()
        else:
            setupterm()
            _screen.current = _screen.Screen(_escdelay, _one_line)
            _screen.current.terminal.set_tabsize(_tabsize)
            _stdscr = _wrap(_screen.current.terminal.stdscr)
            globals().update(_LINE_DRAWING)
        update_lines_cols()
        return _stdscr


def wrapper(func: _Callable[_t.Concatenate[window, _P], _T], /, *args: _P.args, **kwds: _P.kwargs) -> _T:
    """Call ``func(stdscr, ...)`` in cbreak mode with keypad and colours, and give the terminal back after."""
    stdscr = initscr()
    try:
        noecho()
        cbreak()
        stdscr.keypad(True)
        start_color()
        return func(stdscr, *args, **kwds)
    finally:
        endwin()
        stdscr.keypad(False)
        echo()
        nocbreak()


def filter() -> None:
    """Before `initscr`: use only the line that the cursor is on."""
    global _one_line
    _one_line = True


def use_env(flag: bool, /) -> None:
    """Accepted for curses programs: the tty's own size always comes before LINES and COLUMNS."""


def update_lines_cols() -> None:
    """Set `LINES` and `COLS` to the screen's size."""
    rows, cols = (_screen.current.terminal.LINES, _screen.current.terminal.COLS) if _screen.current else (0, 0)
    globals().update(LINES=rows, COLS=cols)


def resizeterm(nlines: int, ncols: int, /) -> None:
    """Take a new size, and queue `KEY_RESIZE`."""
    _same(_Terminal.resizeterm)(nlines, ncols)
    update_lines_cols()


def resize_term(nlines: int, ncols: int, /) -> None:
    """Take a new size."""
    _same(_Terminal.resize_term)(nlines, ncols)
    update_lines_cols()


# Windows and output


def newwin(nlines: int, ncols: int, *begin: int) -> window:
    """newwin(nlines, ncols, [begin_y, begin_x]): a new window."""
    if len(begin) not in (0, 2):
        raise TypeError("_curses.newwin requires 2 or 4 arguments")
    return _wrap(_same(_Terminal.newwin)(nlines, ncols, *begin))


def newpad(nlines: int, ncols: int, /) -> window:
    """A new pad."""
    return _wrap(_same(_Terminal.newpad)(nlines, ncols))


def getwin(file: _t.IO[bytes], /) -> window:
    """A new window, from what `putwin` wrote."""
    return _wrap(_same(_Terminal.getwin)(file))


def doupdate() -> None:
    """Show what the windows have staged."""
    with _lock:
        _screen.screen().loop.serve()
        _screen.screen().terminal.doupdate_nowait()


def setsyx(y: int, x: int, /) -> None:
    """Set where the next update leaves the cursor. A place outside the screen is ignored."""
    terminal = _screen.screen().terminal
    if (y, x) == (-1, -1) or (0 <= y < terminal.LINES and 0 <= x < terminal.COLS):
        terminal.setsyx(y, x)


def curs_set(visibility: int, /) -> int:
    """Set the cursor's visibility, and return the old one. An error if the terminal cannot."""
    terminal = _screen.screen().terminal
    capability = {0: "civis", 1: "cnorm", 2: "cvvis"}.get(visibility, "")
    if not terminal.tigetstr(capability):
        raise error(f"this terminal has no cursor visibility {visibility}")
    return _same(_Terminal.curs_set)(visibility)


def flash() -> None:
    """Flash the screen."""
    with _lock:
        current = _screen.screen()
        current.terminal.flash()
        while ends := current.session.display.deadline:
            _time.sleep(max(ends - current.loop.now(), 0))
            current.loop.serve()


def napms(ms: int, /) -> int:
    """Sleep for `ms` milliseconds."""
    _screen.screen()
    _time.sleep(max(ms, 0) / 1000)
    return OK


def delay_output(ms: int, /) -> None:
    """Pause the output for `ms` milliseconds."""
    napms(ms)


def termattrs() -> int:
    """The `A_*` attributes that the terminal can show."""
    current = _screen.screen()
    return current.terminal.termattrs() & ~(0 if current.colours_started else _cell_constants.A_COLOR)


def get_tabsize() -> int:
    """The columns between tab stops."""
    return _tabsize


def set_tabsize(size: int, /) -> None:
    """Set the columns between tab stops."""
    global _tabsize
    if size <= 0:
        raise ValueError("size must be > 0")
    if _screen.current:
        _screen.current.terminal.set_tabsize(size)
    _tabsize = size


# Input


def get_escdelay() -> int:
    """How many milliseconds a lone ESC waits."""
    return _screen.current.terminal.get_escdelay() if _screen.current else _escdelay or 50


def set_escdelay(ms: int, /) -> None:
    """Set how many milliseconds a lone ESC waits."""
    global _escdelay
    if ms <= 0:
        raise ValueError("ms must be > 0")
    if _screen.current:
        _screen.current.terminal.set_escdelay(ms)
    _escdelay = ms


def halfdelay(tenths: int, /) -> None:
    """cbreak mode in which a key read gives up after 1 to 255 tenths of a second."""
    if not 0 <= tenths <= 255:
        raise OverflowError("unsigned byte integer is outside 0 to 255")
    _same(_Terminal.halfdelay)(tenths)


def mouseinterval(interval: int, /) -> None:
    """Set the most milliseconds between the parts of a click."""
    _same(_Terminal.mouseinterval)(interval)


def ungetch(ch: int | str | bytes, /) -> None:
    """Push back a byte or a `KEY_*` code."""
    _same(_Terminal.ungetch)(_arguments.chtype(ch, _screen.screen().session.link.options.encoding))


def unctrl(ch: int | str | bytes, /) -> bytes:
    """A printable form of a character."""
    return _unctrl(_arguments.chtype(ch, _screen.screen().session.link.options.encoding))


# Colour


def start_color() -> None:
    """Start colours: pair 0 is white on black until `use_default_colors`."""
    with _lock:
        current = _screen.screen()
        terminal = current.terminal
        if not current.colours_started:
            current.colours_started = True
            current.session.abilities.colour = terminal.has_colors()
            current.session.screen.palette.set_undefined(0, 0)
            terminal.assume_default_colors(_cell_constants.COLOR_WHITE, _cell_constants.COLOR_BLACK)
        globals().update(COLORS=terminal.COLORS, COLOR_PAIRS=terminal.COLOR_PAIRS)


def use_default_colors() -> None:
    """Let -1 stand for the terminal's own colours, and give them to pair 0."""
    with _lock:
        current = _screen.coloured_screen()
        if not (tigetstr("op") or tigetstr("oc")):
            raise error("this terminal has no default colours")
        current.default_colours = True
        current.terminal.use_default_colors()


def has_extended_color_support() -> bool:
    """True: pairs and colours may pass 255."""
    return True


def color_pair(pair_number: int, /) -> int:
    """The attribute for a pair. As in curses, only the low eight bits of the number count."""
    _screen.coloured_screen()
    return _color_pair(pair_number & 0xFF)


def pair_number(attr: int, /) -> int:
    """The pair in an attribute."""
    _screen.coloured_screen()
    return attr >> 8 & 0xFF


def _colour(number: int) -> int:
    return _arguments.in_range(number, 0, globals().get("COLORS", 0) - 1, "Color number", "COLORS-1")


def _pair(number: int) -> int:
    highest = _screen.coloured_screen().terminal.COLOR_PAIRS - 1
    return _arguments.in_range(number, 0, highest, "Color pair number", "COLOR_PAIRS-1")


def init_pair(pair_number: int, fg: int, bg: int, /) -> None:
    """Define a colour pair."""
    colours, pair = [-1 if colour < 0 else _colour(colour) for colour in (fg, bg)], _pair(pair_number)
    current = _screen.screen()
    if not current.default_colours and (-1 in colours or pair == 0):
        raise error("pair 0 and the colour -1 need use_default_colors() first")
    if pair:  # ncurses accepts pair 0 here, and draws as before
        _same(_Terminal.init_pair)(pair, *colours)


def pair_content(pair_number: int, /) -> tuple[int, int]:
    """A pair's foreground and background."""
    return _screen.screen().terminal.pair_content(_pair(pair_number))


def init_color(color_number: int, r: int, g: int, b: int, /) -> None:
    """Redefine a palette colour."""
    parts = [_arguments.in_range(part, 0, 1000, "Color component") for part in (r, g, b)]
    _same(_Terminal.init_color)(_colour(color_number), *parts)


def color_content(color_number: int, /) -> tuple[int, int, int]:
    """A palette colour's red, green and blue, from 0 to 1000."""
    return _screen.screen().terminal.color_content(_colour(color_number))


# The terminal's description


def _entry() -> _Entry:
    if _terminfo is None:
        raise error("must call (at least) setupterm() first")
    return _terminfo


def tigetflag(capname: str, /) -> int:
    """A boolean capability: 1 or 0; -1 if the name is not one."""
    return _lookup.flag(_entry(), capname)


def tigetnum(capname: str, /) -> int:
    """A numeric capability; -1 if it is absent, -2 if the name is not one."""
    described = _lookup.number(_entry(), capname)
    if capname not in ("lines", "cols"):
        return described
    import shutil  # slow to import, and seldom needed

    return shutil.get_terminal_size((described, described))[capname == "lines"]


def tigetstr(capname: str, /) -> bytes | None:
    """A string capability, or None."""
    return _entry().strings.get(capname)


def tparm(string: bytes, /, *parameters: int) -> bytes:
    """Fill in the parameters of a string capability."""
    _entry()
    return _lookup.tparm(string, *parameters)


def putp(string: bytes, /) -> None:
    """Send a command to standard output."""
    _os.write(1, _pad(string, _entry(), 0))
