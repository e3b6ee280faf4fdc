"""`Terminal`: what are module functions in curses, and what curses lacks."""

from __future__ import annotations

import functools
import operator
from collections.abc import AsyncIterator, Callable
from contextlib import AbstractAsyncContextManager, AbstractContextManager
from typing import IO, TYPE_CHECKING, Concatenate, Literal, ParamSpec, Self, TypeVar

from .._cells import attributes
from .._cells import constants as c
from .._cells.buffer import Buffer
from .._cells.deck import Deck
from .._device.tty import Argv
from .._errors import NoInput, error
from .._input import queries
from .._input.events import Event
from .._input.keynames import keyname
from .._input.mouse import MouseReport
from .._service.features import Features
from .._service.options import Mouse, check_choice, check_height
from .._service.tenure import Cause
from .._terminfo import lookup, quirks
from .arguments import unctrl, wunctrl
from .driver import Driver, drive
from .panel import Panel
from .view import buffer_of
from .window import Window

if TYPE_CHECKING:
    from .._service.owner import Owner
    from .._service.session import Session

_P = ParamSpec("_P")
_T = TypeVar("_T")
_ATTRIBUTE_CAPABILITIES = {
    "smso": c.A_STANDOUT,
    "smul": c.A_UNDERLINE,
    "rev": c.A_REVERSE,
    "blink": c.A_BLINK,
    "dim": c.A_DIM,
    "bold": c.A_BOLD,
    "smacs": c.A_ALTCHARSET,
    "invis": c.A_INVIS,
    "prot": c.A_PROTECT,
    "sitm": c.A_ITALIC,
}


def _while_open(method: Callable[Concatenate[Terminal, _P], _T]) -> Callable[Concatenate[Terminal, _P], _T]:
    """The call is made under the terminal's lock, so any thread may make it, and it fails once that is closed."""

    @functools.wraps(method)
    def guarded(self: Terminal, /, *args: _P.args, **kwargs: _P.kwargs) -> _T:
        with self._lock:
            self._tenure.check_open()
            return method(self, *args, **kwargs)

    return guarded


class Terminal:
    """An open terminal. Get one from `open_terminal`.

    What are module functions in `curses` are its methods. Once it is closed, those that need the terminal raise
    `TerminalClosed`.
    """

    def __init__(self, session: Session, owner: Owner | None) -> None:
        self._session = session
        self._owner = owner
        link = session.link
        self._lock, self._tenure, self._loop, self._tty = link.lock, link.tenure, link.loop, link.tty
        self._entry, self._screen, self._palette = session.entry, session.screen, session.screen.palette
        self._display, self._sizing, self._negotiation = session.display, session.sizing, session.negotiation
        self._modes, self._reading, self._keys = session.input_modes, session.reading, session.keys
        #: The window that covers the screen.
        self.stdscr = self.newwin(0, 0)
        self._deck: Deck[Panel[Window]] = Deck(buffer_of(self.stdscr))

    keyname = staticmethod(keyname)
    unctrl = staticmethod(unctrl)
    wunctrl = staticmethod(wunctrl)
    color_pair = staticmethod(attributes.color_pair)
    pair_number = staticmethod(attributes.pair_number)
    style = staticmethod(attributes.style)
    tparm = staticmethod(lookup.tparm)

    # Size

    @property
    def LINES(self) -> int:
        """The number of rows."""
        return self._screen.rows

    @property
    def COLS(self) -> int:
        """The number of columns."""
        return self._screen.cols

    def is_term_resized(self, nlines: int, ncols: int, /) -> bool:
        """Whether this size differs from the terminal's."""
        return nlines > 0 and ncols > 0 and (nlines, ncols) != (self.LINES, self.COLS)

    def resize_term(self, nlines: int, ncols: int, /) -> None:
        """Take a new size, and fit the windows to it. A size past the limit is clamped.

        Raises `error` for a size with no cells.
        """
        self._resize(nlines, ncols, announce=False)

    def resizeterm(self, nlines: int, ncols: int, /) -> None:
        """`resize_term`, and tell readers with `KEY_RESIZE` or a `ResizeEvent`.

        Raises `error` for a size with no cells.
        """
        self._resize(nlines, ncols, announce=True)

    @_while_open
    def _resize(self, rows: int, cols: int, announce: bool) -> None:
        if operator.index(rows) < 1 or operator.index(cols) < 1:
            raise error(f"a terminal of {rows} rows and {cols} columns has no cells")
        self._sizing.resize(operator.index(rows), operator.index(cols), announce=announce)

    @_while_open
    def set_inline_height(self, rows: int, /) -> None:
        """Give an inline region so many rows, or as many as the terminal has. The next frame shows it.

        Raises `error` if the terminal was opened without `inline`, and `ValueError` for less than one row.
        """
        if not self._session.link.options.inline:
            raise error("this terminal has no inline region; open it with inline=")
        check_height(rows)
        self._sizing.set_height(rows)

    @_while_open
    def update_lines_cols(self) -> None:
        """Look at the tty's size now. `LINES` and `COLS` follow it without this wherever signals work."""
        self._sizing.check()

    # Windows

    @_while_open
    def newwin(self, nlines: int, ncols: int, begin_y: int = 0, begin_x: int = 0, /) -> Window:
        """A window with cells of its own. A size of 0 reaches the screen's edge.

        Raises `error` for a negative place or size, or too many cells.
        """
        rows, cols = nlines or self.LINES - begin_y, ncols or self.COLS - begin_x
        return Window(self._session, Buffer(self._screen, rows, cols, begin_y, begin_x))

    @_while_open
    def newpad(self, nlines: int, ncols: int, /) -> Window:
        """A window of any size, of which `refresh` shows a part.

        Raises `error` for a size with no cells, or too many.
        """
        return Window(self._session, Buffer(self._screen, nlines, ncols, 0, 0, is_pad=True))

    def getwin(self, file: IO[bytes], /) -> Window:
        """A new window, from what `Window.putwin` wrote. Raises `error` if the file is not one, or is damaged."""
        from .._cells import dump

        saved = dump.read(file)
        with self._lock:
            self._tenure.check_open()
            buffer, keypad, delay, notimeout = dump.restored(saved, self._screen)
        window = Window(self._session, buffer)
        window.keypad(keypad)
        window.timeout(delay)
        window.notimeout(notimeout)
        return window

    def new_panel(self, win: Window, /) -> Panel[Window]:
        """Put a window on top of the stack of panels. Keep the result, or the panel goes.

        Raises `error` for a pad, or another terminal's window.
        """
        return Panel(self._deck, self._lock, win)

    def top_panel(self) -> Panel[Window] | None:
        """The panel above all others."""
        with self._lock:
            return self._deck.end(top=True)

    def bottom_panel(self) -> Panel[Window] | None:
        """The panel below all others."""
        with self._lock:
            return self._deck.end(top=False)

    def update_panels(self) -> None:
        """Stage `stdscr` and the panels, in order, for `doupdate`."""
        with self._lock:
            self._deck.update()

    @_while_open
    def get_tabsize(self) -> int:
        """The columns between tab stops."""
        return self._screen.tabsize

    @_while_open
    def set_tabsize(self, size: int, /) -> None:
        """Set the columns between tab stops. Raises `ValueError` unless it is from 1 to 65535."""
        if not 0 < operator.index(size) < 1 << 16:
            raise ValueError(f"size must be > 0 and < 65536, not {size}")
        self._screen.set_tabsize(operator.index(size))

    # Output

    async def doupdate(self) -> None:
        """Show what the windows have staged, and return once it is written. Raises `TerminalClosed` after a hang-up."""
        self.doupdate_nowait()
        await self._session.outflow.sent()

    @_while_open
    def doupdate_nowait(self) -> None:
        """`doupdate` as a plain call. What the terminal cannot take now follows by itself."""
        self._session.update()

    def print(
        self, *values: object, sep: str | None = " ", end: str | None = "\n", attr: int = 0, ansi: bool = False
    ) -> None:
        """Write lasting text: above an inline region, at once with ``screen=False``, and after a full screen.

        Controls other than tab and newline are shown, as ``^[``. With `ansi`, SGR colours and OSC 8 links count,
        text after a carriage return replaces the line, and other sequences are dropped.
        """
        if not (isinstance(sep, str | None) and isinstance(end, str | None)):
            raise TypeError(f"sep and end are each a str or None, not {sep!r} and {end!r}")
        text = (" " if sep is None else sep).join(map(str, values)) + ("\n" if end is None else end)
        with self._lock:
            self._tenure.check_open()
            self._session.printing.print(text, attr and attributes.normalised(attr), ansi)

    @_while_open
    def getsyx(self) -> tuple[int, int]:
        """Where the next frame leaves the cursor; (-1, -1) for anywhere."""
        return self._screen.cursor or (-1, -1)

    @_while_open
    def setsyx(self, y: int, x: int, /) -> None:
        """Set where the next frame leaves the cursor. Raises `error` if that is off the screen, and not -1, -1."""
        if (y, x) != (-1, -1) and not ((y | x) >= 0 and y < self.LINES and x < self.COLS):
            raise error(f"row {y}, column {x} is outside a screen of {self.LINES}x{self.COLS}")
        if y < 0:
            self._screen.release_cursor()
        else:
            self._screen.place_cursor(operator.index(y), operator.index(x))

    @_while_open
    def curs_set(self, visibility: int, /) -> int:
        """Hide the cursor (0), show it (1) or make it prominent (2), as far as possible. Returns the old value.

        Raises `error` for any other number.
        """
        if visibility not in (0, 1, 2):
            raise error(f"a cursor's visibility is 0, 1 or 2, not {visibility!r}")
        return self._display.show_cursor(int(visibility))

    @_while_open
    def beep(self) -> None:
        """Ring the bell, or flash the screen where there is none."""
        if not self._display.ring_bell():
            self._display.flash()

    @_while_open
    def flash(self) -> None:
        """Flash the screen, or ring the bell where it cannot."""
        if not self._display.flash():
            self._display.ring_bell()

    @_while_open
    def set_title(self, title: str, /) -> None:
        """Set the window's title until the terminal is given back. Control characters are shown, as ``^[``."""
        self._display.set_title(title)

    @_while_open
    def set_clipboard(self, text: str, /) -> None:
        """Ask the terminal to put text on the clipboard. Some refuse, and none says so."""
        self._display.set_clipboard(text)

    @_while_open
    def putp(self, string: bytes, /) -> None:
        """Send a command, such as one from `tigetstr`. These bytes are obeyed, so a `str` raises `TypeError`."""
        if not isinstance(string, bytes):
            raise TypeError(f"putp takes a command as bytes, not {type(string).__name__}")
        self._display.send_command(string)

    def drive(self) -> AbstractContextManager[Driver]:
        """Hand the display, for a ``with`` block, to a framework that writes its own escape sequences.

        The block starts on the shell's screen, and frames are held. Afterwards the driver's modes are undone, the input
        modes are as they were, and the windows are shown again. Raises `error` if there is a driver already.
        """
        return drive(self._session)

    async def napms(self, ms: int, /) -> None:
        """Sleep for `ms` milliseconds."""
        self._tenure.check_open()
        await self._loop.alarm().wait(self._loop.now() + max(ms, 0) / 1000)

    async def delay_output(self, ms: int, /) -> None:
        """Wait until pending output is written, and then for `ms` milliseconds."""
        self._tenure.check_open()
        await self._session.outflow.sent()
        await self.napms(ms)

    # Colour

    @property
    def COLORS(self) -> int:
        """The number of palette colours; 0 without colour."""
        return self._negotiation.features.colors

    @property
    def COLOR_PAIRS(self) -> int:
        """The number of colour pairs; 0 without colour."""
        return self._palette.pair_count if self.COLORS else 0

    @_while_open
    def has_colors(self) -> bool:
        """Whether colours will be shown. The colour calls work either way."""
        return self.COLORS > 0

    def has_extended_color_support(self) -> bool:
        """True: pairs and colours may pass 255."""
        return True

    def can_change_color(self) -> bool:
        """Whether `init_color` works."""
        return self.has_colors() and "ccc" in self._entry.flags and "initc" in self._entry.strings

    @_while_open
    def start_color(self) -> None:
        """Accepted for curses programs: colours are always started."""

    @_while_open
    def assume_default_colors(self, fg: int, bg: int, /) -> None:
        """Set the colours of pair 0, which -1 then stands for in other pairs.

        Raises `error` for a colour out of range.
        """
        self._palette.set_pair(0, fg, bg)

    def use_default_colors(self) -> None:
        """Give pair 0 the terminal's own colours, as it has at first."""
        self.assume_default_colors(-1, -1)

    @_while_open
    def init_pair(self, pair_number: int, fg: int, bg: int, /) -> None:
        """Define a pair; -1 is the default colour. Cells that have it change with the next frame.

        Raises `error` for pair 0, or a pair or colour out of range.
        """
        self._palette.check_pair(pair_number, 1)
        self._palette.set_pair(pair_number, fg, bg)

    @_while_open
    def pair_content(self, pair_number: int, /) -> tuple[int, int]:
        """A pair's foreground and background. Raises `error` for a pair out of range."""
        self._palette.check_pair(pair_number, 0)
        return self._palette.pairs.get(pair_number, self._palette.undefined)

    @_while_open
    def alloc_pair(self, fg: int, bg: int, /) -> int:
        """A pair with these colours, defined now if there is none. When all are taken, the oldest is redefined.

        Raises `error` for a colour out of range.
        """
        return self._palette.allocate(operator.index(fg), operator.index(bg))

    @_while_open
    def find_pair(self, fg: int, bg: int, /) -> int:
        """A pair with these colours; -1 if there is none."""
        return self._palette.find(operator.index(fg), operator.index(bg))

    @_while_open
    def free_pair(self, pair_number: int, /) -> None:
        """Let `alloc_pair` use a pair again. Until it does, the pair keeps its colours.

        Raises `error` if it has not been defined.
        """
        self._palette.free(operator.index(pair_number))

    @_while_open
    def reset_color_pairs(self) -> None:
        """Forget every pair but 0."""
        self._palette.reset_pairs()

    @_while_open
    def init_color(self, color_number: int, r: int, g: int, b: int, /) -> None:
        """Redefine a palette colour until the terminal is given back. Each part is from 0 to 1000.

        Raises `error` for a number out of range, or unless `can_change_color`.
        """
        self._palette.check_colour(color_number, 0)
        if not all(0 <= operator.index(part) <= 1000 for part in (r, g, b)):
            raise error(f"the parts of a colour are from 0 to 1000, not {r}, {g} and {b}")
        if not self.can_change_color():
            raise error(f"the terminal {self.features.term} cannot change its colours (see can_change_color)")
        self._display.redefine_colour(color_number, (r, g, b))

    @_while_open
    def color_content(self, color_number: int, /) -> tuple[int, int, int]:
        """A palette colour's red, green and blue, from 0 to 1000. Raises `error` for a colour out of range."""
        return self._palette.content(color_number)

    # Input modes

    @_while_open
    def cbreak(self, flag: bool = True, /) -> None:
        """Keys come at once; Ctrl-C and Ctrl-Z send signals."""
        self._modes.set_mode("cbreak" if flag else "cooked")

    @_while_open
    def nocbreak(self) -> None:
        """Cooked mode: key reads wait for a whole edited line."""
        self._modes.set_mode("cooked")

    @_while_open
    def raw(self, flag: bool = True, /) -> None:
        """Keys come at once, Ctrl-C and Ctrl-Z among them."""
        self._modes.set_mode("raw" if flag else "cooked")

    @_while_open
    def noraw(self) -> None:
        """Cooked mode, as `nocbreak`."""
        self._modes.set_mode("cooked")

    @_while_open
    def halfdelay(self, tenths: int, /) -> None:
        """cbreak mode in which every key read gives up after 1 to 255 tenths of a second.

        Raises `error` for any other number.
        """
        if not 1 <= operator.index(tenths) <= 255:
            raise error(f"halfdelay takes 1 to 255 tenths of a second, not {tenths}")
        self._modes.set_mode("cbreak", tenths / 10)

    @_while_open
    def echo(self, flag: bool = True, /) -> None:
        """Add each character that is read to the window that read it."""
        self._keys.set_echo(bool(flag))

    def noecho(self) -> None:
        """``echo(False)``."""
        self.echo(False)

    @_while_open
    def nl(self, flag: bool = True, /) -> None:
        """Key reads give Return as a newline."""
        self._session.view.translate_return(bool(flag))

    def nonl(self) -> None:
        """``nl(False)``."""
        self.nl(False)

    def is_cbreak(self) -> bool:
        """Whether keys come at once, as they do in raw mode too."""
        return self._modes.settings.mode != "cooked"

    def is_raw(self) -> bool:
        """Whether the mode is `raw`."""
        return self._modes.settings.mode == "raw"

    def is_echo(self) -> bool:
        """What `echo` set."""
        return self._keys.echoes

    def is_nl(self) -> bool:
        """What `nl` set."""
        return self._session.view.translates_return

    @_while_open
    def meta(self, flag: bool, /) -> None:
        """Whether input bytes keep their eighth bit."""
        self._modes.keep_eighth_bit(bool(flag))

    @_while_open
    def qiflush(self, flag: bool = True, /) -> None:
        """Whether Ctrl-C and Ctrl-Z make the tty discard what it holds. At first they do not."""
        self._modes.flush_on_signal(bool(flag))

    intrflush = qiflush

    def noqiflush(self) -> None:
        """``qiflush(False)``."""
        self.qiflush(False)

    @_while_open
    def typeahead(self, fd: int, /) -> None:
        """Accepted for curses programs: a frame is never cut short, and frames merge on a slow terminal."""

    @_while_open
    def get_escdelay(self) -> int:
        """How many milliseconds a lone ESC waits for the rest of a sequence."""
        return self._session.inflow.escdelay

    @_while_open
    def set_escdelay(self, ms: int, /) -> None:
        """Set how many milliseconds a lone ESC waits for the rest of a sequence.

        Raises `ValueError` if it is negative.
        """
        if operator.index(ms) < 0:
            raise ValueError(f"ms cannot be negative, and is {ms}")
        self._session.inflow.set_escdelay(ms)

    @_while_open
    def savetty(self) -> None:
        """Remember the input mode for `resetty`."""
        self._modes.save()

    @_while_open
    def resetty(self) -> None:
        """Go back to the input mode that `savetty` remembered."""
        self._modes.return_to_saved()

    @_while_open
    def def_prog_mode(self) -> None:
        """Keep changes that the program has made to the tty's settings by itself."""
        if self._tty and self._tenure.ours:
            self._tty.remember(as_shell=False)

    @_while_open
    def def_shell_mode(self) -> None:
        """Take the tty's present settings as those to leave it with."""
        if self._tty:
            self._tty.remember(as_shell=True)

    @_while_open
    def reset_prog_mode(self) -> None:
        """Give the tty the program's settings."""
        self._modes.apply()

    @_while_open
    def reset_shell_mode(self) -> None:
        """Give the tty the shell's settings."""
        if self._tty:
            self._tty.restore()

    # The input queue

    @_while_open
    def ungetch(self, ch: int | str | bytes, /) -> None:
        """Push back a byte, a character or a `KEY_*` code. The last pushed is the first read.

        Raises `error` for a negative code.
        """
        if isinstance(ch, str):
            self.unget_wch(ch)
        elif (code := ord(ch) if isinstance(ch, bytes) else operator.index(ch)) < 0:
            raise error(f"{code} is not a key")
        else:
            self._keys.push(code)

    @_while_open
    def unget_wch(self, ch: int | str, /) -> None:
        """Push back a character, or a code point."""
        self._keys.push(chr(ch if isinstance(ch, int) else ord(ch)))

    @_while_open
    def flushinp(self) -> None:
        """Discard all input that has not been read."""
        self._session.inflow.discard()

    @_while_open
    def has_key(self, ch: int, /) -> bool:
        """Whether the terminal's entry, or `define_key`, has a key with this code."""
        return self._session.bindings.has(ch)

    @_while_open
    def define_key(self, definition: str | bytes | None, keycode: int, /) -> None:
        """Have key reads give `keycode` for a sequence. With None, or a code of 0, unbind the other instead.

        Codes from 1024 up are free; a lower one may be a built-in key's. The event is never typed text.
        Raises `error` if the sequence is empty or could not be told from another key's, or there is nothing to unbind.
        """
        bindings, code = self._session.bindings, operator.index(keycode)
        if definition is None:
            bindings.unbind_code(code)
        elif code > 0:
            bindings.bind(self._sequence(definition), code)
        else:
            bindings.unbind_sequence(self._sequence(definition))

    @_while_open
    def key_defined(self, definition: str | bytes, /) -> int:
        """The code that a sequence gives; 0 if none, and -1 if it is only the start of a key."""
        return self._session.bindings.code_of(self._sequence(definition))

    @_while_open
    def keyok(self, keycode: int, enable: bool, /) -> None:
        """Switch one key off, so that it comes as characters, or on again.

        Raises `error` if there is no such key to switch.
        """
        self._session.bindings.switch(operator.index(keycode), bool(enable))

    def _sequence(self, definition: str | bytes) -> bytes:
        if not isinstance(definition, str | bytes):
            raise TypeError(f"a key's sequence is str or bytes, not {type(definition).__name__}")
        return definition if isinstance(definition, bytes) else definition.encode(self._screen.encoding)

    # Events

    async def get_event(self) -> Event:
        """The next event. It shares one queue with the key reads, and refreshes nothing.

        Cancelling never loses an event. Raises `TerminalClosed` after a hang-up.
        """
        return await self._reading.event()

    def get_event_nowait(self) -> Event:
        """The next event. Raises `NoInput` if there is none."""
        if event := self._reading.event_nowait():
            return event
        raise NoInput("no input")

    async def get_events(self) -> list[Event]:
        """All the events that wait, and at least one. Raises `TerminalClosed` after a hang-up."""
        return await self._reading.events()

    def get_events_nowait(self) -> list[Event]:
        """All the events that wait, which may be none."""
        return self._reading.events_nowait()

    def events(self) -> AsyncIterator[Event]:
        """`get_event`, for ``async for``. It ends only with `TerminalClosed`."""
        return _Events(self)

    @_while_open
    def set_mouse(self, tracking: Mouse, /) -> None:
        """Report ``"buttons"``, ``"drag"`` as well (True), all ``"motion"``, or nothing (False).

        Raises `ValueError` for anything else.
        """
        check_choice("mouse", tracking, Literal[False, True, "buttons", "drag", "motion"])
        self._modes.track_mouse(tracking)

    @_while_open
    def set_focus_reports(self, flag: bool, /) -> None:
        """Whether to get a `FocusEvent` when the terminal's window gains or loses the focus."""
        self._modes.report_focus(flag)

    @_while_open
    def set_bracketed_paste(self, flag: bool, /) -> None:
        """Whether a paste comes as one `PasteEvent`, and not as keys."""
        self._modes.bracket_pastes(flag)

    # The mouse, as in curses

    def has_mouse(self) -> bool:
        """Whether the terminal can report the mouse."""
        return self._modes.has_mouse

    @_while_open
    def mousemask(self, newmask: int, /) -> tuple[int, int]:
        """Choose the `BUTTON*` events that give `KEY_MOUSE`. Returns the mask now in force, and the old one."""
        return self._modes.mask_mouse(newmask)

    @_while_open
    def mouseinterval(self, interval: int, /) -> int:
        """Set the most milliseconds between the parts of a click, unless negative. Returns the old value."""
        view = self._session.view
        previous = view.click_interval
        if operator.index(interval) >= 0:
            view.set_click_interval(interval)
        return previous

    @_while_open
    def getmouse(self) -> tuple[int, int, int, int, int]:
        """``(id, x, y, z, bstate)`` for the last `KEY_MOUSE`. Note that x comes first.

        Raises `error` if none is waiting.
        """
        if report := self._keys.take_mouse():
            return report
        raise error("no mouse event is waiting; call getmouse once after each KEY_MOUSE")

    @_while_open
    def ungetmouse(self, id: int, x: int, y: int, z: int, bstate: int, /) -> None:
        """Push back a `KEY_MOUSE` with this report."""
        self._keys.push(MouseReport(id, x, y, z, bstate))

    # Asking the terminal

    @property
    def features(self) -> Features:
        """What is known so far. It never delays the first frame, so some of it comes a moment later."""
        return self._negotiation.features

    async def detect_features(self, *, timeout: float = 1.0) -> Features:
        """`features`, once the terminal has answered or `timeout` seconds have passed."""
        self._tenure.check_open()
        return await self._negotiation.detect(timeout)

    async def query_cursor(self, *, timeout: float = 1.0) -> tuple[int, int] | None:
        """The terminal's cursor, from 0; None if it does not say in time."""
        question = queries.cursor_position()
        answer = await self._negotiation.inquire(question, timeout, quirks.speaks_ansi(self._entry))
        return queries.place_in(answer) if answer else None

    async def query_background(self, *, timeout: float = 1.0) -> tuple[int, int, int] | None:
        """The default background's red, green and blue, from 0 to 255; None if it does not say in time."""
        answer = await self._negotiation.inquire(queries.background(), timeout, quirks.is_modern(self._entry))
        return queries.rgb_in(answer) if answer else None

    async def query_mode(self, mode: int, /, *, timeout: float = 1.0) -> bool | None:
        """Whether the terminal has a DEC private mode, such as 2026; None if it does not say in time."""
        answer = await self._negotiation.inquire(queries.private_mode(mode), timeout, self._negotiation.can_probe)
        return queries.has_mode(answer) if answer else None

    # Leaving for a while

    def suspended(self) -> AbstractAsyncContextManager[None]:
        """Give the terminal back for an ``async with`` block, in which other code may use it.

        Meanwhile reads wait, and frames are held. For a child process, use `run_process`.
        """
        assert self._owner
        return self._owner.suspended()

    async def run_process(self, argv: Argv, **options: object) -> int:
        """Give the terminal to a child until it ends, and return its exit status: negative for a signal.

        Ctrl-C and Ctrl-\\ go to the child alone. `options` go to `subprocess.Popen`; the child's stdin, stdout and
        stderr are the terminal unless they say otherwise. If the call is cancelled, the child is ended first.
        Raises `OSError` if it cannot be started, and `error` on a stream, which has no tty to give.
        """
        assert self._owner
        return await self._owner.run_process(argv, options)

    @_while_open
    def endwin(self) -> None:
        """Give the terminal back until the next refresh."""
        self._session.handover.give_back(Cause.ENDWIN)

    def isendwin(self) -> bool:
        """Whether the terminal has been given back."""
        return not self._tenure.held

    # The terminal's description

    def tigetflag(self, capname: str, /) -> int:
        """A boolean capability: 1 or 0; -1 if the name is not one."""
        return lookup.flag(self._entry, capname)

    def tigetnum(self, capname: str, /) -> int:
        """A numeric capability; -1 if it is absent, -2 if the name is not one."""
        return {"lines": self.LINES, "cols": self.COLS}.get(capname) or lookup.number(self._entry, capname)

    def tigetstr(self, capname: str, /) -> bytes | None:
        """A string capability, or None."""
        return self._entry.strings.get(capname)

    def termname(self) -> bytes:
        """The name that the terminal was opened with."""
        return self.features.term.encode(errors="replace")

    def longname(self) -> bytes:
        """The entry's description of the terminal."""
        return self._entry.names[-1].encode("latin-1")

    def termattrs(self) -> int:
        """The `A_*` attributes that the terminal can show."""
        attrs = sum(bit for name, bit in _ATTRIBUTE_CAPABILITIES.items() if name in self._entry.strings)
        return attrs | c.A_COLOR * (self.COLORS > 0)

    def has_ic(self) -> bool:
        """Whether the terminal can insert and delete characters."""
        return self._has_any("ich1", "ich", "smir") and self._has_any("dch1", "dch")

    def has_il(self) -> bool:
        """Whether the terminal can insert and delete lines."""
        return self._has_any("il1", "il") and self._has_any("dl1", "dl")

    def _has_any(self, *names: str) -> bool:
        return any(name in self._entry.strings for name in names)

    def baudrate(self) -> int:
        """The tty's speed in bits a second; 0 for a stream."""
        return self._session.abilities.baud

    def erasechar(self) -> bytes:
        """The user's erase character."""
        return self._session.controls.erase.encode("latin-1") or b"\xff"

    def killchar(self) -> bytes:
        """The user's line-kill character."""
        return self._session.controls.kill.encode("latin-1") or b"\xff"

    def erasewchar(self) -> str:
        """`erasechar` as text. Raises `error` if the user has none."""
        return _enabled(self._session.controls.erase, "erase")

    def killwchar(self) -> str:
        """`killchar` as text. Raises `error` if the user has none."""
        return _enabled(self._session.controls.kill, "line-kill")


def _enabled(character: str, name: str) -> str:
    if not character:
        raise error(f"the tty's {name} character is disabled")
    return character


class _Events:
    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> Event:
        return await self._terminal.get_event()
