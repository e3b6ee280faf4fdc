"""What terminfo does not say: the one table of what each terminal gets wrong, or can do unannounced."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from .entry import Entry

TRUECOLOR = 1 << 24


class Quirks(NamedTuple):
    #: Where wcwidth has measured this terminal, it is wcwidth's name for it.
    name: str = ""
    #: How it is recognised, most reliable first: patterns for the start of its answer to XTVERSION and for the
    #: start of $TERM, and then ``VARIABLE=value`` in the environment, which a terminal started from it inherits.
    version: str | None = None
    term: str | None = None
    variable: str | None = None

    #: It prints, or acts on, parts of sequences that it does not know.
    is_old: bool = False
    #: It shows the end of a mode query as text.
    prints_queries: bool = False
    #: It takes the kitty keyboard query for "restore cursor".
    misreads_keyboard_query: bool = False
    #: It draws on another terminal, which we cannot know.
    is_multiplexer: bool = False
    #: It gives a column to marks newer than Unicode 5.0.
    lacks_new_marks: bool = False
    #: It hands colour queries to the terminal around it, so their answers come after those to later questions.
    relays_queries: bool = False
    #: $COLORTERM describes the terminal around it.
    inherits_colorterm: bool = False
    #: The keypad sends a VT100's codes for digits while NumLock is off, and plain digits while it is on.
    keypad_moves: bool = False
    #: What a longer control string has left over is printed.
    longest_string: int | None = None

    #: What it draws, whichever entry it is run with.
    colours: int = 0
    styled_underlines: bool = False
    hyperlinks: bool = False

    @property
    def rewraps(self) -> bool:
        """Whether it wraps long rows afresh when it is made narrower. To be wrong in saying so would lose lines."""
        return self.name in _REWRAPPING


UNKNOWN = Quirks()
_REWRAPPING = ("alacritty", "foot", "ghostty", "iterm2", "kitty", "screen", "tmux", "vte", "wezterm")


def _complete(name: str, version: str | None, term: str | None = None, variable: str | None = None) -> Quirks:
    return Quirks(name, version, term, variable, colours=TRUECOLOR, styled_underlines=True, hyperlinks=True)


TABLE = (
    # Consoles and real DEC terminals predate the rule that an unknown sequence is skipped.
    Quirks("console", term=r"linux|vt[1-5]|ansi|cons|sun|pcvt|wsvt|hurd|dec", is_old=True),
    # tmux reduces colours for the terminal around it by itself. It has kept links since 3.4.
    Quirks(
        "tmux", r"tmux ([12]\.|3\.[0-3]\D*$)", "tmux", is_multiplexer=True, colours=TRUECOLOR, styled_underlines=True
    ),
    _complete("tmux", "tmux")._replace(is_multiplexer=True),
    # GNU screen 4 reads 38;2;r;g;b as five attributes, and has a buffer of 768 bytes for a control string.
    Quirks(
        "screen",
        None,
        "screen",
        "STY=.+",
        is_multiplexer=True,
        lacks_new_marks=True,
        relays_queries=True,
        inherits_colorterm=True,
        longest_string=760,
    ),
    Quirks("apple_terminal", term="nsterm", variable="TERM_PROGRAM=Apple_Terminal", prints_queries=True),
    # Its default entry has 8 colours, but every xterm that gives its version is built with 256 by default.
    Quirks("xterm", r"xterm\(", colours=256),
    # Over ssh st may go by any name, so on the shell's screen every terminal has its cursor saved before that query.
    Quirks("st", term=r"st(term)?(-|$)", misreads_keyboard_query=True, colours=TRUECOLOR),
    Quirks("urxvt", term="rxvt", keypad_moves=True),
    Quirks("putty", term="putty"),
    # The emulator of `asynccurses.testing`, where the test says how many colours there are.
    Quirks("ghostty", "libghostty", styled_underlines=True, hyperlinks=True),
    _complete("ghostty", "ghostty", "xterm-ghostty"),
    _complete("kitty", "kitty", "xterm-kitty"),
    _complete("foot", "foot", "foot"),
    _complete("contour", "contour", "contour"),
    _complete("wezterm", "wezterm", "wezterm", "TERM_PROGRAM=WezTerm"),
    _complete("iterm2", "iterm2", None, "TERM_PROGRAM=iTerm.app"),
    _complete("alacritty", None, "alacritty"),
    _complete("vte", "vte", None, r"VTE_VERSION=(5[2-9]|[6-9]\d)\d\d"),
    Quirks("konsole", "konsole", colours=TRUECOLOR),
    Quirks("mintty", "mintty", colours=TRUECOLOR),
    Quirks("xterm.js", r"xterm\.js", variable="TERM_PROGRAM=vscode", colours=TRUECOLOR),
)


def by_version(version: str) -> Quirks:
    return next((row for row in TABLE if row.version and re.match(row.version, version, re.IGNORECASE)), UNKNOWN)


def by_environment(term: str, env: Mapping[str, str]) -> Quirks:
    """The best guess before the terminal has said what it is."""
    # tmux often calls itself screen. With both variables set, the careful guess is that screen is the inner one.
    if term.startswith("screen") and "TMUX" in env and "STY" not in env:
        term = "tmux"
    for row in TABLE:
        if row.term and re.match(row.term, term):
            return row
    for row in TABLE:
        name, _, value = (row.variable or "").partition("=")
        if name in env and re.fullmatch(value, env[name]):
            return row
    return UNKNOWN


def speaks_ansi(entry: Entry) -> bool:
    return entry.strings.get("cup", b"").startswith(b"\x1b[")


def is_modern(entry: Entry) -> bool:
    """Whether it skips the xterm extensions that it lacks."""
    return speaks_ansi(entry) and not by_environment(entry.names[0], {}).is_old
