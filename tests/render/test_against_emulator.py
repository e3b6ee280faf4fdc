"""After every frame of a random program, an independent emulator shows what the cells hold."""

import contextlib
import random

import pytest

import asynccurses as ac
from asynccurses import testing

from ..support import THOROUGH, rows_of

ROWS, COLS = 10, 34
PLAIN = [*"abcdef    ", "é", "e\u0301", "世", "界", "한", "世\u0301", "ж", "─"]
EMOJI = ["😀", "👍🏽", "👨‍👩‍👧", "🇯🇵", "❤️", "1️⃣", "⌚", "🏳️‍🌈"]
FLAGS = [0, 0, 0, ac.A_BOLD, ac.A_DIM, ac.A_UNDERLINE, ac.A_REVERSE, ac.A_STANDOUT, ac.A_ITALIC, ac.A_BLINK]
SHOWN = ac.A_BOLD | ac.A_DIM | ac.A_UNDERLINE | ac.A_REVERSE | ac.A_ITALIC | ac.A_BLINK
# What each entry describes: the attributes, those that it cannot mix with colour (ncv), and the colours.
TERMINALS = {
    "xterm-256color": (SHOWN, 0, 256),
    "tmux-256color": (SHOWN, 0, 256),
    "linux": (SHOWN & ~ac.A_ITALIC, ac.A_UNDERLINE | ac.A_DIM, 8),
    "vt100": (SHOWN & ~ac.A_ITALIC & ~ac.A_DIM, 0, 0),
    "no-such-terminal": (SHOWN, 0, 256),
}


class Program:
    def __init__(self, seed, term, alphabet):
        self.random = random.Random(seed)
        self.term = term
        self.alphabet = alphabet
        self.windows = [term.stdscr, term.stdscr, term.stdscr.derwin(5, 15, 2, 7), term.stdscr.derwin(4, 0, 3, 0)]
        self.document = [self.text(COLS // 2) for _ in range(40)]
        self.top = 10
        for window in self.windows:
            window.scrollok(True)
            window.syncok(True)

    def text(self, length):
        return "".join(self.random.choices(self.alphabet, k=length))

    def attr(self):
        choice, attr = self.random.choice, 0
        if self.term.COLORS == 256 and self.random.random() < 0.2:
            attr = ac.style(fg=choice([None, 9, "#123456"]), bg=choice([None, 200, "#fedcba"]))
        return attr | choice(FLAGS) | choice(FLAGS) | ac.color_pair(choice([0, 0, 1, 2, 3]))

    def redraw_scrolled(self):
        self.top = min(max(self.top + self.random.randint(-3, 3), 0), 29)
        first, last = self.random.choice([(0, ROWS), (1, ROWS), (0, ROWS - 1), (2, ROWS - 2)])
        for y in range(first, last):
            self.term.stdscr.move(y, 0)
            self.term.stdscr.clrtoeol()
            self.term.stdscr.insstr(self.document[self.top + y])

    def step(self):
        number, window = self.random.randint, self.random.choice(self.windows)
        rows, cols = window.getmaxyx()
        window.move(number(0, rows - 1), number(0, cols - 1))
        colours = [number(-1, min(self.term.COLORS or 8, 256) - 1) for _ in range(2)]
        actions = [
            *[lambda: window.addstr(self.text(number(1, 40)), self.attr())] * 5,
            lambda: window.addstr(" " * number(1, 40), self.attr()),
            lambda: window.addch(self.random.choice([*self.alphabet, ac.ACS_PLUS]), self.attr()),
            lambda: window.insstr(self.text(number(1, 5)), self.attr()),
            lambda: window.chgat(number(1, 9), self.attr()),
            lambda: window.scroll(number(-3, 3)),
            lambda: window.insdelln(number(-2, 2)),
            lambda: window.bkgdset(" ", self.attr()),
            lambda: self.term.init_pair(number(1, 3), *colours),
            self.random.choice([window.delch, window.clrtoeol, window.clrtobot, window.box, window.erase]),
            *[self.redraw_scrolled] * 3,
        ]
        with contextlib.suppress(ac.error):
            self.random.choice(actions)()


def look(cell, attributes=SHOWN, barred=0, colours=256):
    attr = (cell.attr | ac.A_REVERSE if cell.attr & ac.A_STANDOUT else cell.attr) & attributes
    fg, bg = (cell.fg, cell.bg) if colours else (None, None)
    attr &= ~barred if (fg, bg) != (None, None) else -1
    return cell.text, cell.width, attr, fg if attr or cell.text != " " else None, bg


def compare(window, screen, note, terminal, ignore=lambda cell: False):
    wanted, shown = window.snapshot(), screen.snapshot()
    assert shown.cursor == wanted.cursor, note
    for y in range(ROWS):
        for x in range(COLS):
            if not ignore(cell := wanted.cell(y, x)):
                assert look(shown.cell(y, x)) == look(cell, *terminal), f"{note}, at {y},{x}\n{wanted}\n--\n{shown}"


async def check_frames(term, app, alphabet, *how):
    for seed in range(200 if THOROUGH else 8):
        program = Program(seed, term, alphabet)
        for frame in range(12):
            for _ in range(program.random.choice([1, 1, 4])):
                program.step()
            await term.stdscr.refresh()
            written = len(app.output)
            term.stdscr.touchwin()
            await term.stdscr.refresh()
            assert len(app.output) == written, "a second refresh wrote something"
            compare(term.stdscr, app.screen, f"seed {seed}, frame {frame}", *how)


@pytest.mark.parametrize("name", TERMINALS)
async def test_the_emulator_shows_the_cells_after_every_frame(name):
    env = {"COLORTERM": "truecolor" if TERMINALS[name][2] == 256 else None}
    async with testing.attach(size=(ROWS, COLS), term=name, env=env) as (term, app):
        if not term.features.grapheme_clusters:  # never asked of these; a terminal may still form clusters
            term.putp(b"\x1b[?2027h")
        await check_frames(term, app, PLAIN * 2 + EMOJI, TERMINALS[name])


@pytest.mark.parametrize("name", ["xterm-256color", "vt100"])
async def test_without_grapheme_mode_an_emoji_damages_only_its_own_cell(name):
    async with testing.attach(size=(ROWS, COLS), term=name, answers=False) as (term, app):
        assert not app.mode(2027)
        await check_frames(term, app, PLAIN + EMOJI, TERMINALS[name], lambda cell: cell.text in EMOJI)


@pytest.mark.parametrize("name", ["ansi", "cons25", "pcansi"])
async def test_a_terminal_that_wraps_at_once_is_never_sent_the_corner(name):
    """Ghostty wraps late, so it cannot show the fault; but a wrap left pending would have been one."""
    async with testing.attach(size=(3, 6), term=name, answers=False) as (term, app):
        term.stdscr.leaveok(True)
        term.stdscr.addstr(2, 0, "abcdef")
        await term.stdscr.refresh()
        assert b"ef" not in app.output
        assert rows_of(app.screen)[2] == ("abcdef" if term.has_ic() or term.tigetstr("ich") else "abcde")


@pytest.mark.parametrize(("encoding", "sent"), [("ascii", b"e??x"), ("latin-1", b"\xe9??x"), ("gbk", b"e\xca\xc0x")])
async def test_other_encodings_degrade_without_shifting(encoding, sent):
    async with testing.attach(encoding=encoding) as (term, app):
        term.stdscr.addstr(0, 0, "e\u0301世x")
        await term.stdscr.refresh()
        assert sent in app.output


@pytest.mark.parametrize("name", ["xterm", "vt100", "linux"])
async def test_lines_use_the_alternate_set_outside_utf8(name):
    async with testing.attach(size=(3, 4), term=name, encoding="ascii") as (term, app):
        term.stdscr.box()
        term.stdscr.addstr(1, 1, "q")
        await term.stdscr.refresh()
        assert app.output.isascii()
        assert rows_of(app.screen) == ["┌──┐", "│q │", "└──┘"]
