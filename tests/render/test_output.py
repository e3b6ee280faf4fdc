"""How little is sent, what each style becomes, and that text is never obeyed."""

import gc
import sys

import pytest

import asynccurses as ac
from asynccurses import testing

from ..support import PROGRAMS, THOROUGH, Tmux, needs, rows_of, with_entry


async def sent_by(term, app, draw):
    await term.stdscr.refresh()
    before = len(app.output)
    draw(term.stdscr)
    await term.stdscr.refresh()
    return bytes(app.output[before:])


def fill(window, first=0):
    window.erase()
    for y in range(24):
        window.addstr(y, 0, f"line {(first + y) * 7919} " * 5)


async def test_one_changed_cell_sends_a_move_and_that_cell():
    async with testing.attach() as (term, app):
        fill(term.stdscr)
        assert await sent_by(term, app, lambda win: win.addstr(11, 40, "#")) == b"\x1b[12;41H#"


@pytest.mark.parametrize("name", ["xterm-256color", "vt100", "linux"])
@pytest.mark.parametrize("distance", [1, -2])
async def test_redrawn_lines_that_moved_are_scrolled(name, distance):
    async with testing.attach(term=name) as (term, app):
        fill(term.stdscr, 10)
        sent = await sent_by(term, app, lambda win: fill(win, 10 + distance))
        assert sent.count(b"line") == 5 * abs(distance)
        assert rows_of(app.screen) == rows_of(term.stdscr)


async def test_the_inside_of_a_box_is_left_as_the_terminal_cleared_it():
    async with testing.attach(answers=False) as (term, app):
        sent = await sent_by(term, app, lambda win: (win.clear(), win.box()))
        assert (sent.count("│".encode()), sent.count(b"X"), sent.count(b"  ")) == (44, 0, 0)
        assert rows_of(app.screen) == rows_of(term.stdscr)


async def test_blanks_are_erased_not_written():
    async with testing.attach(answers=False) as (term, app):
        fill(term.stdscr, 10)
        assert await sent_by(term, app, lambda win: (win.move(3, 0), win.clrtoeol())) == b"\r\x1b[4d\x1b[K"
        assert await sent_by(term, app, lambda win: win.addstr(4, 0, " " * 30)) == b"\r\n\x1b[30X\x1b[30C"
        assert await sent_by(term, app, lambda win: win.erase()) == b"\x1b[H\x1b[J"


async def test_only_the_difference_between_attributes_is_sent():
    async with testing.attach() as (term, app):
        red = ac.style(fg="red", bg=200)
        sent = await sent_by(term, app, lambda win: (win.addstr("a", red), win.addstr("b", red | ac.A_BOLD)))
        assert sent == b"\x1b[31;48;5;200ma\x1b[1mb\x1b[m"


@pytest.mark.parametrize("answers", [True, False])
async def test_a_frame_that_could_tear_is_synchronized_where_the_terminal_can(answers):
    async with testing.attach(answers=answers) as (term, app):
        sent = await sent_by(term, app, fill)
        assert (sent.startswith(b"\x1b[?2026h"), sent.endswith(b"\x1b[?2026l")) == (answers, answers)


async def test_a_full_style_arrives_whole(term, app):
    link = "https://example.com/é x"
    look = term.style(fg="#ff8000", bg=17, italic=True, strike=True, underline="curly", underline_color=1, link=link)
    term.stdscr.addstr("ab", look | ac.A_BOLD)
    term.stdscr.addstr("c")
    await term.stdscr.refresh()
    shown = await app.wait_for("abc")
    cell = shown.cell(0, 1)
    assert (cell.fg, cell.bg, cell.strike, cell.underline, cell.underline_color) == ("#ff8000", 17, True, "curly", 1)
    assert cell.link == "https://example.com/%C3%A9%20x"
    assert cell.attr & ac.A_BOLD and cell.attr & ac.A_ITALIC
    assert cell == await term.stdscr.in_wch(0, 1)
    assert shown.cell(0, 2).attr == 0


@pytest.mark.parametrize(
    ("name", "env", "fg"),
    [
        ("xterm-256color", {"COLORTERM": "24bit"}, "#ff0000"),
        with_entry("xterm-direct", {}, "#ff0000"),
        ("xterm-256color", {}, 196),
        with_entry("xterm-16color", {}, 9),
        ("linux", {}, 1),
        ("vt100", {"COLORTERM": "truecolor"}, None),
        ("xterm-256color", {"COLORTERM": "truecolor", "NO_COLOR": "1"}, None),
    ],
)
async def test_a_colour_falls_back_to_the_nearest_that_the_terminal_has(name, env, fg):
    async with testing.attach(term=name, env={"COLORTERM": None, **env}, answers=False) as (term, app):
        term.stdscr.addstr("x", term.style(fg="#ff0000", bold=True))
        await term.stdscr.refresh()
        cell = await app.screen.in_wch(0, 0)
        assert (cell.fg, bool(cell.attr & ac.A_BOLD)) == (fg, True)


async def test_an_old_terminal_gets_a_plain_underline_and_no_link():
    async with testing.attach(term="vt100") as (term, app):
        term.stdscr.addstr("x", term.style(underline="dotted", underline_color=2, link="https://example.com"))
        term.set_title("t")
        await term.stdscr.refresh()
        assert (await app.screen.in_wch(0, 0)).underline == "single"
        assert b"\x1b]" not in app.output


async def test_redefining_a_pair_repaints_its_cells(term, app):
    term.init_pair(300, 1, 2)
    term.stdscr.addstr("x", ac.color_pair(300))
    await term.stdscr.refresh()
    term.init_pair(300, 3, -1)
    await term.doupdate()
    shown = await app.wait_for(lambda screen: screen.cell(0, 0).fg == 3)
    assert shown.cell(0, 0).bg is None


async def test_palette_title_clipboard_and_bell_are_sent_and_undone():
    async with testing.attach(pty=True) as (term, app):
        term.init_color(1, 1000, 0, 500)
        term.set_title("héllo")
        term.set_clipboard("héllo")
        term.beep()
        assert term.curs_set(0) == 1
        await app.wait_for(lambda _: not app.mode(25))
        assert (app.title, term.color_content(1)) == ("héllo", (1000, 0, 500))
        assert b"\x1b]4;1;rgb:FF/00/7F" in app.output
        assert b"\x1b]52;c;aMOpbGxv\x1b\\\a" in app.output
    app.assert_restored()


async def test_a_flash_ends_by_itself(autojump_clock):
    async with testing.attach() as (term, app):
        term.flash()
        await term.napms(99)
        assert app.mode(5)
        await term.napms(2)
        assert not app.mode(5)


HOSTILE = "\x1b]2;owned\a\x1b[?1000h\x9b?1004h\x1bc\udc9b\x0e"


@pytest.mark.parametrize(
    "use",
    [
        lambda term: term.stdscr.addstr(HOSTILE),
        lambda term: term.stdscr.addstr(HOSTILE, ac.A_ALTCHARSET),
        lambda term: term.stdscr.addstr(HOSTILE.encode(errors="surrogateescape")),
        lambda term: term.stdscr.addnstr(HOSTILE, 99),
        lambda term: term.stdscr.insstr(HOSTILE),
        lambda term: term.stdscr.insnstr(HOSTILE, 99),
        lambda term: [term.stdscr.addch(ord(ch) & 0xFF | ac.A_ALTCHARSET) for ch in HOSTILE],
        lambda term: [term.stdscr.insch(ch) for ch in reversed(HOSTILE)],
        lambda term: [term.stdscr.echochar(ch) for ch in HOSTILE],
        lambda term: term.stdscr.addstr("x", int.from_bytes(HOSTILE.encode(errors="replace")) << 136),
        lambda term: term.set_title(HOSTILE),
        lambda term: term.set_clipboard(HOSTILE),
    ],
)
async def test_text_with_escape_sequences_is_never_obeyed(use):
    async with testing.attach() as (term, app):
        term.stdscr.addstr(5, 0, "still here")
        term.stdscr.move(0, 0)
        sent = await sent_by(term, app, lambda _: use(term))
        assert sent
        assert not any(part in sent for part in (b"\a", b"\x1bc", b"\x9b", b"\x0e", b"\x1b[?1000h"))
        assert app.title != "owned"
        assert rows_of(app.screen) == rows_of(term.stdscr)


@pytest.mark.parametrize("control", ["\x1b", "\x9b", "\udc9b"])
async def test_calls_that_cannot_show_a_control_refuse_it(term, control):
    win = term.stdscr
    for call in (win.bkgd, win.bkgdset, win.border, win.box, lambda ch: win.hline(ch, 2), lambda ch: win.vline(ch, 2)):
        with pytest.raises(ac.error, match="printable"):
            call(control)
    with pytest.raises(ac.error, match="control character"):
        term.style(link="https://example.com/" + control)
    with pytest.raises(TypeError, match="bytes"):
        term.putp(control)


@pytest.mark.timeout(600)  # the long form is a million colours
async def test_memory_stays_flat_through_an_animation_of_new_colours():
    async with testing.attach(size=(10, 100)) as (term, app):
        app._wire.on_output = lambda data: None  # the record of the output would grow

        async def animate(first, last):
            for colour in range(first, last):
                term.stdscr.addch(*divmod(colour % 1000, 100), "x", ac.style(fg=f"#{colour:06x}"))
                if colour % 1000 == 999:
                    await term.stdscr.refresh()
            gc.collect()
            return sys.getallocatedblocks()

        warm = await animate(0, 10_000)
        assert await animate(10_000, 1_010_000 if THOROUGH else 60_000) - warm < 8000


@needs("tmux")
def test_a_fixed_screen_looks_right_in_tmux():
    with Tmux(f"{sys.executable} {PROGRAMS / 'fixed_screen.py'}", 8, 30) as tmux:
        tmux.wait_for("one")
        tmux("send-keys", "x")
        assert tmux.wait_for("four").splitlines() == [
            "┌────────────────────────────┐",
            "│two 世界 e\u0301 😀|              │",
            "│three                       │",
            "│four                        │",
            "│ X好                        │",
            "│bold red ^[[2J              │",
            "│aé                          │",
            "└────────────────────────────Z",
        ]
        assert "\x1b[1m\x1b[31mbold red" in tmux("capture-pane", "-p", "-e")
        assert tmux("display", "-p", "#{cursor_y},#{cursor_x}").strip() == "6,3"
