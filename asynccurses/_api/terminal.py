"""`Terminal`: what are module functions in curses, and what curses lacks."""

from __future__ import annotations

import operator
from collections.abc import AsyncIterator, Callable
from contextlib import AbstractAsyncContextManager
from typing import IO, TYPE_CHECKING, Literal, Self

from .._cells import attributes, clusters, dump
from .._cells import constants as c
from .._cells.buffer import Buffer
from .._cells.deck import Deck
from .._errors import NoInput, error
from .._input import queries
from .._input.constants import ALL_MOUSE_EVENTS, KEY_MOUSE, REPORT_MOUSE_POSITION
from .._input.events import Event
from .._input.keynames import keyname
from .._input.mouse import MouseReport
from .._input.queue import Key
from .._render import sequences
from .._render.sequences import Switch
from .._service import features
from .._service.features import Features
from .._service.options import Mode, Mouse, check_choice
from .._service.reading import Reading
from .._terminfo import lookup
from .._terminfo.expand import pad
from .panel import Panel
from .view import buffer_of
from .window import Window

if TYPE_CHECKING:
    from .._service.session import Session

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


class Terminal:
    """An open terminal. Get one from `open_terminal`. Once it is closed, calls raise `TerminalClosed`."""

    def __init__(self, session: Session, suspend: Callable[[], AbstractAsyncContextManager[None]] | None) -> None:
        self._core = session
        self._suspend = suspend
        self._reading = Reading(session)
        self._saved_settings = session.settings
        self._cursor_visibility = 1
        #: The window that covers the screen.
        self.stdscr = self.newwin(0, 0)
        self._deck: Deck[Panel[Window]] = Deck(buffer_of(self.stdscr))

    @property
    def _session(self) -> Session:
        self._core.check_open()
        return self._core

    keyname = staticmethod(keyname)
    unctrl = staticmethod(clusters.unctrl)
    color_pair = staticmethod(attributes.color_pair)
    pair_number = staticmethod(attributes.pair_number)
    style = staticmethod(attributes.style)
    tparm = staticmethod(lookup.tparm)

    # Size

    @property
    def LINES(self) -> int:
        """The number of rows."""
        return self._core.screen.rows

    @property
    def COLS(self) -> int:
        """The number of columns."""
        return self._core.screen.cols

    def is_term_resized(self, nlines: int, ncols: int, /) -> bool:
        """Whether this size differs from the terminal's."""
        return nlines > 0 and ncols > 0 and (nlines, ncols) != (self.LINES, self.COLS)

    def resize_term(self, nlines: int, ncols: int, /) -> None:
        """Take a new size, and fit the windows to it. A size past the limit is clamped."""
        self._resize(nlines, ncols, announce=False)

    def resizeterm(self, nlines: int, ncols: int, /) -> None:
        """`resize_term`, and tell readers with `KEY_RESIZE` or a `ResizeEvent`."""
        self._resize(nlines, ncols, announce=True)

    def _resize(self, rows: int, cols: int, announce: bool) -> None:
        if operator.index(rows) < 1 or operator.index(cols) < 1:
            raise error(f"a terminal of {rows} rows and {cols} columns has no cells")
        self._session.resize(rows, cols, announce=announce)

    def update_lines_cols(self) -> None:
        """Look at the tty's size now. `LINES` and `COLS` follow it without this wherever signals work."""
        self._session.check_size()

    # Windows

    def _window(self, rows: int, cols: int, y: int, x: int, is_pad: bool) -> Window:
        with self._core.lock:
            return Window(self._session, self._reading, Buffer(self._core.screen, rows, cols, y, x, is_pad))

    def newwin(self, nlines: int, ncols: int, begin_y: int = 0, begin_x: int = 0, /) -> Window:
        """A window with cells of its own. A size of 0 reaches the screen's edge."""
        return self._window(nlines or self.LINES - begin_y, ncols or self.COLS - begin_x, begin_y, begin_x, False)

    def newpad(self, nlines: int, ncols: int, /) -> Window:
        """A window of any size, of which `refresh` shows a part."""
        return self._window(nlines, ncols, 0, 0, True)

    def getwin(self, file: IO[bytes], /) -> Window:
        """A new window, from what `Window.putwin` wrote."""
        saved = dump.read(file)
        with self._core.lock:
            buffer, keypad, delay, notimeout = dump.restored(saved, self._session.screen)
        window = Window(self._core, self._reading, buffer)
        window.keypad(keypad)
        window.timeout(delay)
        window.notimeout(notimeout)
        return window

    def new_panel(self, win: Window, /) -> Panel[Window]:
        """Put a window on top of the stack of panels. Keep the result, or the panel goes."""
        return Panel(self._deck, self._core.lock, win)

    def top_panel(self) -> Panel[Window] | None:
        """The panel above all others."""
        with self._core.lock:
            return next(reversed(self._deck.owners()), None)

    def bottom_panel(self) -> Panel[Window] | None:
        """The panel below all others."""
        with self._core.lock:
            return next(iter(self._deck.owners()), None)

    def update_panels(self) -> None:
        """Stage `stdscr` and the panels, in order, for `doupdate`."""
        with self._core.lock:
            self._deck.update()

    def get_tabsize(self) -> int:
        """The columns between tab stops."""
        return self._session.screen.tabsize

    def set_tabsize(self, size: int, /) -> None:
        """Set the columns between tab stops."""
        if not 0 < operator.index(size) < 1 << 16:
            raise ValueError(f"size must be > 0 and < 65536, not {size}")
        self._session.screen.set_tabsize(size)

    # Output

    async def doupdate(self) -> None:
        """Show what the windows have staged, and return once it is written."""
        self._core.update()
        await self._core.sent()

    def doupdate_nowait(self) -> None:
        """Start a frame. What the terminal cannot take now follows by itself."""
        self._core.update()

    def getsyx(self) -> tuple[int, int]:
        """Where the next frame leaves the cursor; (-1, -1) for anywhere."""
        return self._session.screen.cursor or (-1, -1)

    def setsyx(self, y: int, x: int, /) -> None:
        """Set where the next frame leaves the cursor."""
        if (y, x) != (-1, -1) and not ((y | x) >= 0 and y < self.LINES and x < self.COLS):
            raise error(f"row {y}, column {x} is outside a screen of {self.LINES}x{self.COLS}")
        if y < 0:
            self._session.screen.release_cursor()
        else:
            self._session.screen.place_cursor(y, x)

    def curs_set(self, visibility: int, /) -> int:
        """Hide the cursor (0), show it (1) or make it prominent (2), as far as possible. Returns the old value."""
        if visibility not in (0, 1, 2):
            raise error(f"a cursor's visibility is 0, 1 or 2, not {visibility!r}")
        on, off = self._session.capability_switch("cvvis" if visibility else "civis", "cnorm")
        if visibility == 2:
            on = off + on
        self._core.set_mode("cursor", Switch(on, off) if visibility != 1 else None)
        previous, self._cursor_visibility = self._cursor_visibility, int(visibility)
        return previous

    def beep(self) -> None:
        """Ring the bell, or flash the screen where there is none."""
        if bell := self._session.abilities.command("bel"):
            self._core.outflow.send(bell, "bell")
        else:
            self._core.flash()

    def flash(self) -> None:
        """Flash the screen, or ring the bell where it cannot."""
        if not self._session.flash():
            self.beep()

    def set_title(self, title: str, /) -> None:
        """Set the window's title until the terminal is given back. Control characters are shown, as ``^[``."""
        session = self._session
        command = sequences.title(title, session.options.encoding)
        if features.is_modern(session.entry):
            session.set_mode("saved title", sequences.SAVED_TITLE)
            session.set_mode("title", Switch(command, ""))

    def set_clipboard(self, text: str, /) -> None:
        """Ask the terminal to put text on the clipboard. Some refuse, and none says so."""
        if features.is_modern(self._session.entry):
            self._core.outflow.send(sequences.clipboard(text), "clipboard")

    def putp(self, string: bytes, /) -> None:
        """Send a command, such as one from `tigetstr`. Text is refused: these bytes are obeyed."""
        if not isinstance(string, bytes):
            raise TypeError(f"putp takes a command as bytes, not {type(string).__name__}")
        session = self._session
        session.renderer.lose_cursor()
        session.outflow.send(pad(string, session.entry, session.abilities.baud))

    async def napms(self, ms: int, /) -> None:
        """Sleep for `ms` milliseconds."""
        loop = self._session.loop
        await loop.alarm().wait(loop.now() + max(ms, 0) / 1000)

    async def delay_output(self, ms: int, /) -> None:
        """Wait until pending output is written, and then for `ms` milliseconds."""
        await self._session.sent()
        await self.napms(ms)

    # Colour

    @property
    def COLORS(self) -> int:
        """The number of palette colours; 0 without colour."""
        return self._core.features.colors

    @property
    def COLOR_PAIRS(self) -> int:
        """The number of colour pairs; 0 without colour."""
        return self._core.screen.palette.pair_count if self.COLORS else 0

    def has_colors(self) -> bool:
        """Whether colours will be shown. The colour calls work either way."""
        return self._session.features.colors > 0

    def has_extended_color_support(self) -> bool:
        """True: pairs and colours may pass 255."""
        return True

    def can_change_color(self) -> bool:
        """Whether `init_color` works."""
        return self.has_colors() and "ccc" in self._core.entry.flags and "initc" in self._core.entry.strings

    def start_color(self) -> None:
        """Accepted for curses programs: colours are always started."""
        self._core.check_open()

    def assume_default_colors(self, fg: int, bg: int, /) -> None:
        """Set the colours of pair 0, which -1 then stands for in other pairs."""
        self._session.screen.palette.set_pair(0, fg, bg)

    def use_default_colors(self) -> None:
        """Give pair 0 the terminal's own colours, as it has at first."""
        self.assume_default_colors(-1, -1)

    def init_pair(self, pair_number: int, fg: int, bg: int, /) -> None:
        """Define a pair; -1 is the default colour. Cells that have it change with the next frame."""
        palette = self._session.screen.palette
        palette.check_pair(pair_number, 1)
        palette.set_pair(pair_number, fg, bg)

    def pair_content(self, pair_number: int, /) -> tuple[int, int]:
        """A pair's foreground and background."""
        palette = self._session.screen.palette
        palette.check_pair(pair_number, 0)
        return palette.pairs.get(pair_number, palette.undefined)

    def init_color(self, color_number: int, r: int, g: int, b: int, /) -> None:
        """Redefine a palette colour until the terminal is given back. Each part is from 0 to 1000."""
        session = self._session
        session.screen.palette.check_colour(color_number, 0)
        if not all(0 <= operator.index(part) <= 1000 for part in (r, g, b)):
            raise error(f"the parts of a colour are from 0 to 1000, not {r}, {g} and {b}")
        if not self.can_change_color():
            raise error(f"the terminal {session.options.term} cannot change its colours (see can_change_color)")
        session.screen.palette.redefine(color_number, (r, g, b))
        command = session.abilities.command
        session.set_mode(f"colour {color_number}", Switch(command("initc", color_number, r, g, b), command("oc")))

    def color_content(self, color_number: int, /) -> tuple[int, int, int]:
        """A palette colour's red, green and blue, from 0 to 1000."""
        return self._session.screen.palette.content(color_number)

    # Input modes

    def _set_mode(self, mode: Mode, half_delay: int | None = None) -> None:
        self._session.configure(self._core.settings._replace(mode=mode))
        self._reading.half_delay = half_delay
        self._core.inflow.wake_reader()

    def cbreak(self, flag: bool = True, /) -> None:
        """Keys come at once; Ctrl-C and Ctrl-Z send signals."""
        self._set_mode("cbreak" if flag else "cooked")

    def nocbreak(self) -> None:
        """Cooked mode: key reads wait for a whole edited line."""
        self._set_mode("cooked")

    def raw(self, flag: bool = True, /) -> None:
        """Keys come at once, Ctrl-C and Ctrl-Z among them."""
        self._set_mode("raw" if flag else "cooked")

    def noraw(self) -> None:
        """Cooked mode, as `nocbreak`."""
        self._set_mode("cooked")

    def halfdelay(self, tenths: int, /) -> None:
        """cbreak mode in which every key read gives up after 1 to 255 tenths of a second."""
        if not 1 <= operator.index(tenths) <= 255:
            raise error(f"halfdelay takes 1 to 255 tenths of a second, not {tenths}")
        self._set_mode("cbreak", tenths)

    def echo(self, flag: bool = True, /) -> None:
        """Add each character that is read to the window that read it."""
        self._core.check_open()
        self._reading.echo = bool(flag)

    def noecho(self) -> None:
        """``echo(False)``."""
        self.echo(False)

    def nl(self, flag: bool = True, /) -> None:
        """Key reads give Return as a newline."""
        self._session.inflow.queue.translate_return = bool(flag)

    def nonl(self) -> None:
        """``nl(False)``."""
        self.nl(False)

    def meta(self, flag: bool, /) -> None:
        """Whether input bytes keep their eighth bit."""
        self._session.configure(self._core.settings._replace(eight_bit=bool(flag)))

    def qiflush(self, flag: bool = True, /) -> None:
        """Whether Ctrl-C and Ctrl-Z make the tty discard what it holds. At first they do not."""
        self._session.configure(self._core.settings._replace(flush_on_signal=bool(flag)))

    intrflush = qiflush

    def noqiflush(self) -> None:
        """``qiflush(False)``."""
        self.qiflush(False)

    def typeahead(self, fd: int, /) -> None:
        """Accepted for curses programs: a frame is never cut short, and frames merge on a slow terminal."""
        self._core.check_open()

    def get_escdelay(self) -> int:
        """How many milliseconds a lone ESC waits for the rest of a sequence."""
        return self._session.inflow.escdelay

    def set_escdelay(self, ms: int, /) -> None:
        """Set how many milliseconds a lone ESC waits for the rest of a sequence."""
        if operator.index(ms) < 0:
            raise ValueError(f"ms cannot be negative, and is {ms}")
        self._session.inflow.escdelay = ms
        self._core.inflow.rescheduled.ring()

    def savetty(self) -> None:
        """Remember the input mode for `resetty`."""
        self._saved_settings = self._session.settings

    def resetty(self) -> None:
        """Go back to the input mode that `savetty` remembered."""
        self._session.configure(self._saved_settings)

    def def_prog_mode(self) -> None:
        """Keep changes that the program has made to the tty's settings by itself."""
        if (tty := self._session.tty) and not self._core.outflow.away:
            tty.remember(as_shell=False)

    def def_shell_mode(self) -> None:
        """Take the tty's present settings as those to leave it with."""
        if tty := self._session.tty:
            tty.remember(as_shell=True)

    def reset_prog_mode(self) -> None:
        """Give the tty the program's settings."""
        if tty := self._session.tty:
            tty.apply(self._core.settings)

    def reset_shell_mode(self) -> None:
        """Give the tty the shell's settings."""
        if tty := self._session.tty:
            tty.restore()

    # The input queue

    def _push(self, key: Key | MouseReport) -> None:
        self._session.inflow.queue.push(key)
        self._core.inflow.wake_reader()

    def ungetch(self, ch: int | str | bytes, /) -> None:
        """Push back a byte, a character or a `KEY_*` code. The last pushed is the first read."""
        if isinstance(ch, str):
            self.unget_wch(ch)
        elif (code := ord(ch) if isinstance(ch, bytes) else operator.index(ch)) < 0:
            raise error(f"{code} is not a key")
        else:
            self._push(code)

    def unget_wch(self, ch: int | str, /) -> None:
        """Push back a character, or a code point."""
        self._push(chr(ch if isinstance(ch, int) else ord(ch)))

    def flushinp(self) -> None:
        """Discard all input that has not been read."""
        self._session.inflow.discard()

    def has_key(self, ch: int, /) -> bool:
        """Whether the terminal's entry has a key with this code."""
        if ch == KEY_MOUSE:
            return "kmous" in self._session.entry.strings
        return ch in self._session.inflow.keymap.codes.values()

    # Events

    async def get_event(self) -> Event:
        """The next event. It shares one queue with the key reads, and refreshes nothing."""
        self._reading.use_timer(True)
        event = await self._reading.wait(self._core.inflow.queue.take_event)
        assert event
        return event

    def get_event_nowait(self) -> Event:
        """The next event. Raises `NoInput` if there is none."""
        self._reading.use_timer(True)
        event = self._reading.poll(self._core.inflow.queue.take_event)
        if event is None:
            raise NoInput("no input")
        return event

    async def get_events(self) -> list[Event]:
        """All the events that wait, and at least one."""
        self._reading.use_timer(True)
        return await self._reading.wait(self._core.inflow.queue.take_events) or []

    def get_events_nowait(self) -> list[Event]:
        """All the events that wait, which may be none."""
        self._reading.use_timer(True)
        return self._reading.poll(self._core.inflow.queue.take_events) or []

    def events(self) -> AsyncIterator[Event]:
        """`get_event`, for ``async for``. It ends only with `TerminalClosed`."""
        return _Events(self)

    def set_mouse(self, tracking: Mouse, /) -> None:
        """Report ``"buttons"``, ``"drag"`` as well (True), all ``"motion"``, or nothing (False)."""
        check_choice("mouse", tracking, Literal[False, True, "buttons", "drag", "motion"])
        session = self._session
        level = tracking if isinstance(tracking, str) else "drag"
        available = features.is_modern(session.entry) or session.entry.strings.get("kmous", b"")[:2] == b"\x1b["
        session.set_mode("mouse", sequences.MOUSE[level] if tracking and available else None)
        session.inflow.queue.mouse_mask = ALL_MOUSE_EVENTS * bool(tracking)
        session.inflow.queue.mouse_mask |= REPORT_MOUSE_POSITION * (tracking == "motion")

    def set_focus_reports(self, flag: bool, /) -> None:
        """Whether to get a `FocusEvent` when the terminal's window gains or loses the focus."""
        session = self._session
        session.set_mode("focus", sequences.FOCUS_REPORTS if flag and features.is_modern(session.entry) else None)
        session.inflow.queue.hides_focus |= bool(flag)

    def set_bracketed_paste(self, flag: bool, /) -> None:
        """Whether a paste comes as one `PasteEvent`, and not as keys."""
        session = self._session
        session.set_mode("paste", sequences.BRACKETED_PASTE if flag and features.is_modern(session.entry) else None)

    # The mouse, as in curses

    def mousemask(self, newmask: int, /) -> tuple[int, int]:
        """Choose the `BUTTON*` events that give `KEY_MOUSE`. Returns the mask now in force, and the old one."""
        session = self._session
        old, mask = session.inflow.queue.mouse_mask, newmask & (ALL_MOUSE_EVENTS | REPORT_MOUSE_POSITION)
        # ncurses never asks for motion; a program that wants it under `compat` asks the terminal itself.
        motion = mask & REPORT_MOUSE_POSITION and not session.options.like_ncurses
        self.set_mouse("motion" if motion else "buttons" if mask else False)
        session.inflow.queue.mouse_mask = mask if session.outflow.has_mode("mouse") else 0
        return session.inflow.queue.mouse_mask, old

    def mouseinterval(self, interval: int, /) -> int:
        """Set the most milliseconds between the parts of a click, unless negative. Returns the old value."""
        self._core.check_open()
        previous = self._core.inflow.queue.click_interval
        if operator.index(interval) >= 0:
            self._core.inflow.queue.click_interval = interval
        return previous

    def getmouse(self) -> tuple[int, int, int, int, int]:
        """``(id, x, y, z, bstate)`` for the last `KEY_MOUSE`. Note that x comes first."""
        queue = self._session.inflow.queue
        report, queue.last_mouse = queue.last_mouse, None
        if report is None:
            raise error("no mouse event is waiting; call getmouse once after each KEY_MOUSE")
        return report

    def ungetmouse(self, id: int, x: int, y: int, z: int, bstate: int, /) -> None:
        """Push back a `KEY_MOUSE` with this report."""
        report = self._session.inflow.queue.last_mouse = MouseReport(id, x, y, z, bstate)
        self._push(report)

    # Asking the terminal

    @property
    def features(self) -> Features:
        """What is known so far. It never delays the first frame, so some of it comes a moment later."""
        return self._core.features

    async def detect_features(self, *, timeout: float = 1.0) -> Features:
        """`features`, once the terminal has answered or `timeout` seconds have passed."""
        session, loop = self._session, self._core.loop
        await loop.checkpoint()
        if session.probe:
            await session.waiters.until(lambda: session.features.answered or session.gone, loop.now() + timeout)
        return session.features

    async def query_cursor(self, *, timeout: float = 1.0) -> tuple[int, int] | None:
        """The terminal's cursor, from 0; None if it does not say in time."""
        question = queries.cursor_position()
        answer = await self._session.inquire(question, timeout, features.speaks_ansi(self._core.entry))
        return (int(answer[1]) - 1, int(answer[2]) - 1) if answer else None

    async def query_background(self, *, timeout: float = 1.0) -> tuple[int, int, int] | None:
        """The default background's red, green and blue, from 0 to 255; None if it does not say in time."""
        answer = await self._session.inquire(queries.colour(11), timeout, features.is_modern(self._core.entry))
        if not answer or not answer[1]:
            return None
        red, green, blue = (round(int(part, 16) * 255 / (16 ** len(part) - 1)) for part in answer.groups())
        return red, green, blue

    async def query_mode(self, mode: int, /, *, timeout: float = 1.0) -> bool | None:
        """Whether the terminal has a DEC private mode, such as 2026; None if it does not say in time."""
        answer = await self._session.inquire(queries.private_mode(mode), timeout, self._core.can_probe)
        return int(answer[1]) in (1, 2, 3) if answer else None

    # Leaving for a while

    def suspended(self) -> AbstractAsyncContextManager[None]:
        """Give the terminal back for the block, to run an editor or a shell. Reads wait; frames are held."""
        assert self._suspend
        return self._suspend()

    def endwin(self) -> None:
        """Give the terminal back until the next refresh."""
        session = self._session
        if not session.inflow.away:
            session.leave_now()
            session.inflow.on_demand = True
        elif session.tty and session.inflow.on_demand:
            session.tty.restore()

    def isendwin(self) -> bool:
        """Whether the terminal has been given back."""
        return self._core.inflow.away

    # The terminal's description

    def tigetflag(self, capname: str, /) -> int:
        """A boolean capability: 1 or 0; -1 if the name is not one."""
        return lookup.flag(self._core.entry, capname)

    def tigetnum(self, capname: str, /) -> int:
        """A numeric capability; -1 if it is absent, -2 if the name is not one."""
        return {"lines": self.LINES, "cols": self.COLS}.get(capname) or lookup.number(self._core.entry, capname)

    def tigetstr(self, capname: str, /) -> bytes | None:
        """A string capability, or None."""
        return self._core.entry.strings.get(capname)

    def termname(self) -> bytes:
        """The name that the terminal was opened with."""
        return self._core.options.term.encode(errors="replace")

    def longname(self) -> bytes:
        """The entry's description of the terminal."""
        return self._core.entry.names[-1].encode("latin-1")

    def termattrs(self) -> int:
        """The `A_*` attributes that the terminal can show."""
        attrs = sum(bit for name, bit in _ATTRIBUTE_CAPABILITIES.items() if name in self._core.entry.strings)
        return attrs | c.A_COLOR * (self.COLORS > 0)

    def has_ic(self) -> bool:
        """Whether the terminal can insert and delete characters."""
        return self._has_any("ich1", "ich", "smir") and self._has_any("dch1", "dch")

    def has_il(self) -> bool:
        """Whether the terminal can insert and delete lines."""
        return self._has_any("il1", "il") and self._has_any("dl1", "dl")

    def _has_any(self, *names: str) -> bool:
        return any(name in self._core.entry.strings for name in names)

    def baudrate(self) -> int:
        """The tty's speed in bits a second; 0 for a stream."""
        return self._core.abilities.baud

    def erasechar(self) -> bytes:
        """The user's erase character."""
        return self._core.controls.erase.encode("latin-1") or b"\xff"

    def killchar(self) -> bytes:
        """The user's line-kill character."""
        return self._core.controls.kill.encode("latin-1") or b"\xff"


class _Events:
    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> Event:
        return await self._terminal.get_event()
