"""Python's `curses`, blocking, on asynccurses. It never loads ncurses.

Use ``from asynccurses import compat as curses``, or call `install` to make ``import curses`` give it.
"""

import contextlib as _contextlib
import importlib as _importlib
import sys as _sys
import time as _time
import typing as _t
from collections.abc import Callable as _Callable

from .._api.terminal import Terminal as _Terminal
from .._cells import constants as _cell_constants
from .._cells.constants import *  # noqa: F403
from .._errors import error as error
from .._input.constants import *  # noqa: F403
from .._input.constants import KEY_RESIZE as _KEY_RESIZE
from . import _calls, _screen, _screens
from ._colours import alloc_pair as alloc_pair
from ._colours import assume_default_colors as assume_default_colors
from ._colours import color_content as color_content
from ._colours import color_pair as color_pair
from ._colours import find_pair as find_pair
from ._colours import free_pair as free_pair
from ._colours import has_extended_color_support as has_extended_color_support
from ._colours import init_color as init_color
from ._colours import init_pair as init_pair
from ._colours import pair_content as pair_content
from ._colours import pair_number as pair_number
from ._colours import reset_color_pairs as reset_color_pairs
from ._colours import use_default_colors as use_default_colors
from ._complex import complexchar as complexchar
from ._complex import complexstr as complexstr
from ._description import putp as putp
from ._description import setupterm as setupterm
from ._description import tigetflag as tigetflag
from ._description import tigetnum as tigetnum
from ._description import tigetstr as tigetstr
from ._description import tparm as tparm
from ._keyboard import define_key as define_key
from ._keyboard import flushinp as flushinp
from ._keyboard import get_escdelay as get_escdelay
from ._keyboard import getmouse as getmouse
from ._keyboard import halfdelay as halfdelay
from ._keyboard import has_key as has_key
from ._keyboard import has_mouse as has_mouse
from ._keyboard import key_defined as key_defined
from ._keyboard import keyname as keyname
from ._keyboard import keyok as keyok
from ._keyboard import mouseinterval as mouseinterval
from ._keyboard import mousemask as mousemask
from ._keyboard import set_escdelay as set_escdelay
from ._keyboard import unctrl as unctrl
from ._keyboard import unget_wch as unget_wch
from ._keyboard import ungetch as ungetch
from ._keyboard import ungetmouse as ungetmouse
from ._keyboard import wunctrl as wunctrl
from ._screens import screen as screen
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

WA_ATTRIBUTES = _cell_constants.A_ATTRIBUTES
WA_NORMAL = _cell_constants.A_NORMAL
WA_STANDOUT = _cell_constants.A_STANDOUT
WA_UNDERLINE = _cell_constants.A_UNDERLINE
WA_REVERSE = _cell_constants.A_REVERSE
WA_BLINK = _cell_constants.A_BLINK
WA_DIM = _cell_constants.A_DIM
WA_BOLD = _cell_constants.A_BOLD
WA_ALTCHARSET = _cell_constants.A_ALTCHARSET
WA_INVIS = _cell_constants.A_INVIS
WA_PROTECT = _cell_constants.A_PROTECT
WA_HORIZONTAL = _cell_constants.A_HORIZONTAL
WA_LEFT = _cell_constants.A_LEFT
WA_LOW = _cell_constants.A_LOW
WA_RIGHT = _cell_constants.A_RIGHT
WA_TOP = _cell_constants.A_TOP
WA_VERTICAL = _cell_constants.A_VERTICAL
WA_ITALIC = _cell_constants.A_ITALIC


def install() -> None:
    """Make ``import curses`` and its submodules give this package, here and in `multiprocessing`'s children.

    Call it before they are imported.
    """
    from . import _children  # multiprocessing is slow to import

    _children.follow()
    for ours, names in (
        ("", ("curses", "_curses")),
        (".ascii", ("curses.ascii",)),
        (".textpad", ("curses.textpad",)),
        (".panel", ("curses.panel", "_curses_panel")),
    ):
        with _contextlib.suppress(ImportError):  # a helper that this Python lacks fails when the program imports it
            _sys.modules.update(dict.fromkeys(names, _importlib.import_module(__name__ + ours)))


baudrate = _calls.of_terminal(_Terminal.baudrate)
beep = _calls.of_terminal(_Terminal.beep)
can_change_color = _calls.of_terminal(_Terminal.can_change_color)
echo = _calls.of_terminal(_Terminal.echo)
erasechar = _calls.of_terminal(_Terminal.erasechar)
erasewchar = _calls.of_terminal(_Terminal.erasewchar)
getsyx = _calls.of_terminal(_Terminal.getsyx)
has_colors = _calls.of_terminal(_Terminal.has_colors)
has_ic = _calls.of_terminal(_Terminal.has_ic)
has_il = _calls.of_terminal(_Terminal.has_il)
is_cbreak = _calls.of_terminal(_Terminal.is_cbreak)
is_echo = _calls.of_terminal(_Terminal.is_echo)
is_nl = _calls.of_terminal(_Terminal.is_nl)
is_raw = _calls.of_terminal(_Terminal.is_raw)
is_term_resized = _calls.of_terminal(_Terminal.is_term_resized)
isendwin = _calls.of_terminal(_Terminal.isendwin)
killchar = _calls.of_terminal(_Terminal.killchar)
killwchar = _calls.of_terminal(_Terminal.killwchar)
longname = _calls.of_terminal(_Terminal.longname)
meta = _calls.of_terminal(_Terminal.meta)
nl = _calls.of_terminal(_Terminal.nl)
noecho = _calls.of_terminal(_Terminal.noecho)
nonl = _calls.of_terminal(_Terminal.nonl)
noqiflush = _calls.of_terminal(_Terminal.noqiflush)
qiflush = _calls.of_terminal(_Terminal.qiflush)
termname = _calls.of_terminal(_Terminal.termname)
typeahead = _calls.of_terminal(_Terminal.typeahead)
cbreak = _calls.of_tty(_Terminal.cbreak)
def_prog_mode = _calls.of_tty(_Terminal.def_prog_mode)
def_shell_mode = _calls.of_tty(_Terminal.def_shell_mode)
endwin = _calls.of_tty(_Terminal.endwin)
nocbreak = _calls.of_tty(_Terminal.nocbreak)
noraw = _calls.of_tty(_Terminal.noraw)
raw = _calls.of_tty(_Terminal.raw)
reset_prog_mode = _calls.of_tty(_Terminal.reset_prog_mode)
reset_shell_mode = _calls.of_tty(_Terminal.reset_shell_mode)
resetty = _calls.of_tty(_Terminal.resetty)
savetty = _calls.of_tty(_Terminal.savetty)
intrflush = _calls.of_tty(_Terminal.intrflush, "intrflush")


# Starting and stopping


def _note_size() -> None:
    rows, cols = (_screen.current.terminal.LINES, _screen.current.terminal.COLS) if _screen.current else (0, 0)
    globals().update(LINES=rows, COLS=cols)


def _note_screen() -> None:
    globals().update(_LINE_DRAWING)
    _note_size()
    if (current := _screen.opened()).colours_started:
        globals().update(COLORS=current.colours, COLOR_PAIRS=current.pairs)


def initscr() -> window:
    """Take the process's terminal, and return the window that covers it."""
    with _screen.lock:
        if stdscr := _screens.current_stdscr():
            stdscr.refresh()
        else:
            stdscr = _screens.open_first()
        _note_screen()
        return stdscr


@_calls.module_function
def newterm(
    type: str | None = None, fd: int | _screens.HasFileno | None = None, infd: int | _screens.HasFileno | None = None, /
) -> screen:
    """Take another terminal, and make it the current one. The files are stdout and stdin unless they are given."""
    output = _screens.descriptor(_sys.stdout if fd is None else fd)
    made = _screens.open_another(type, output, _screens.descriptor(_sys.stdin if infd is None else infd))
    _note_screen()
    return made


@_calls.module_function
def set_term(screen: screen, /) -> screen | None:
    """Make a screen the current one. Returns the one that was; None if `initscr` made that."""
    previous = _screens.switch_to(screen)
    _note_screen()
    return previous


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
        stdscr.keypad(False)
        echo()
        nocbreak()
        endwin()


def start_color() -> None:
    """Start colours: pair 0 is white on black until `use_default_colors`."""
    with _screen.lock:
        _screen.opened().start_colours()
        globals().update(COLORS=_screen.opened().colours, COLOR_PAIRS=_screen.opened().pairs)


@_calls.module_function
def filter() -> None:
    """Before `initscr`: use only the line that the cursor is on."""
    _screen.presets.one_line = True


@_calls.module_function
def nofilter() -> None:
    """Take `filter` back."""
    _screen.presets.one_line = False


@_calls.module_function
def use_env(flag: bool, /) -> None:
    """Before `initscr`: with False, the size is the entry's, whatever the tty and the environment say."""
    _screen.presets.uses_env = bool(flag)


@_calls.module_function
def update_lines_cols() -> None:
    """Set `LINES` and `COLS` to the screen's size."""
    _note_size()


@_calls.module_function
def resizeterm(nlines: int, ncols: int, /) -> None:
    """Take a new size, and queue `KEY_RESIZE`."""
    terminal = _screen.opened().terminal
    terminal.resize_term(nlines, ncols)
    terminal.ungetch(_KEY_RESIZE)  # so it comes first, and `flushinp` takes it away
    _note_size()


@_calls.module_function
def resize_term(nlines: int, ncols: int, /) -> None:
    """Take a new size."""
    _screen.opened().terminal.resize_term(nlines, ncols)
    _note_size()


# Windows and output


@_calls.module_function
def newwin(nlines: int, ncols: int, *begin: int) -> window:
    """newwin(nlines, ncols, [begin_y, begin_x]): a new window."""
    if len(begin) not in (0, 2):
        raise TypeError("a place is a row and a column")
    return _wrap(_screen.opened().terminal.newwin(nlines, ncols, *begin), _screen.opened())


@_calls.module_function
def newpad(nlines: int, ncols: int, /) -> window:
    """A new pad."""
    return _wrap(_screen.opened().terminal.newpad(nlines, ncols), _screen.opened())


@_calls.module_function
def getwin(file: _t.IO[bytes], /) -> window:
    """A new window, from what `putwin` wrote."""
    return _wrap(_screen.opened().terminal.getwin(file), _screen.opened(), has_background=True)


@_calls.module_function
def doupdate() -> None:
    """Show what the windows have staged."""
    _screen.opened().loop.serve()
    _screen.opened().update()


@_calls.module_function
def setsyx(y: int, x: int, /) -> None:
    """Set where the next update leaves the cursor. A place outside the screen is ignored."""
    terminal = _screen.opened().terminal
    if (y, x) == (-1, -1) or (0 <= y < terminal.LINES and 0 <= x < terminal.COLS):
        terminal.setsyx(y, x)


@_calls.module_function
def curs_set(visibility: int, /) -> int:
    """Set the cursor's visibility, and return the old one. An error if the terminal cannot."""
    terminal = _screen.opened().terminal
    capability = {0: "civis", 1: "cnorm", 2: "cvvis"}.get(visibility, "")
    if not terminal.tigetstr(capability):
        raise error(f"this terminal has no cursor visibility {visibility}")
    return terminal.curs_set(visibility)


@_calls.module_function
def flash() -> None:
    """Flash the screen."""
    current = _screen.opened()
    current.terminal.flash()
    while ends := current.session.display.deadline:
        _time.sleep(max(ends - current.loop.now(), 0))
        current.loop.serve()


def _napms(ms: int, /) -> int:
    """Sleep for `ms` milliseconds."""
    _screen.opened()
    if ms >= 1 << 31:
        raise OverflowError("that is more than 24 days")
    _time.sleep(max(ms, 0) / 1000)
    return OK


def _delay_output(ms: int, /) -> None:
    """Pause the output for `ms` milliseconds."""
    _napms(ms)


napms = _calls.like_c("_curses", _napms, "napms", locks=False)
delay_output = _calls.like_c("_curses", _delay_output, "delay_output", locks=False)


@_calls.module_function
def termattrs() -> int:
    """The `A_*` attributes that the terminal can show."""
    current = _screen.opened()
    return current.terminal.termattrs() & ~(0 if current.colours_started else _cell_constants.A_COLOR)


term_attrs = termattrs


@_calls.module_function
def get_tabsize() -> int:
    """The columns between tab stops."""
    return _screen.current.terminal.get_tabsize() if _screen.current else _screen.presets.tabsize


@_calls.module_function
def set_tabsize(size: int, /) -> None:
    """Set the columns between tab stops."""
    if size <= 0:
        raise ValueError("size must be > 0")
    if _screen.current:
        _screen.current.terminal.set_tabsize(size)
    _screen.presets.tabsize = size
