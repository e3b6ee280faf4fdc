"""In the terminals that people use: keys, the test card, and what the shell is left with."""

import re
import shutil
import termios
import unicodedata

import pytest
import trio

import asynccurses as ac

from ..support import skip_unless
from . import card, hosts
from .hosts import COLS, ROWS, until

SHELL = ["earlier output", "and more", "prompt$ half a comm"]
KEYS = {
    **{key: key.lower() for key in ("a", "Up", "Home", "End", "Delete", "Insert", "F1", "F5", "F12", "Tab")},
    **{key: key.lower() for key in ("BackSpace", "shift+Tab", "ctrl+a", "ctrl+Left", "shift+Right", "shift+Up")},
    **{key: key.lower() for key in ("ctrl+Delete", "ctrl+End", "ctrl+F5", "alt+Left", "alt+x", "ctrl+alt+x")},
    "Return": "enter",
    "Prior": "pageup",
    "Escape": "escape",
}
# With screen in between, xterm cannot be asked to stop sending Alt+x as a letter.
CANNOT_SEND = {hosts.Screen: ("alt+x", "ctrl+alt+x")}


def kinds(*classes):
    def marks(kind):
        programs = {kind.program, *kind.layers, *(("Xvfb", "xdotool", "xterm") if kind.graphical else ())}
        programs |= {"import", "convert"} if kind is hosts.Vte else set()
        return skip_unless(all(map(shutil.which, programs)), ", ".join(sorted(programs)))

    parameters = [pytest.param(kind, marks=marks(kind), id=kind.__name__.lower()) for kind in classes]
    return pytest.mark.parametrize("started", parameters, indirect=True, scope="module")


USUAL = (hosts.Xterm, hosts.Kitty, hosts.St, hosts.Urxvt, hosts.Tmux, hosts.Screen)


@pytest.fixture(scope="module")
def display():
    with hosts.x_server() as name:
        yield name


@pytest.fixture(scope="module")
def started(request, tmp_path_factory):
    kind = request.param
    with kind(tmp_path_factory.mktemp("host"), request.getfixturevalue("display") if kind.graphical else None) as host:
        yield host


@pytest.fixture
def host(started):
    """At a shell's prompt, which every test must leave as it found it."""
    started.focus()
    # Something else has saved a cursor, as happens in any session.
    _, cursor = started.report("\x1b[m\x1b[H\x1b[2J\x1b7" + "\r\n".join(SHELL))
    settings = termios.tcgetattr(started.fd)
    yield started
    assert termios.tcgetattr(started.fd) == settings
    assert started.report() == (b"", cursor), "the shell has been sent input, or its cursor has moved"
    until(lambda: [line for line in started.lines() if line] == SHELL, started.lines)
    assert started.typed("ctrl+a", "Up") == b"\x01\x1b[A", "a keyboard mode is still on"


def opened(host, **options):
    return ac.open_terminal(host.path, env=host.env, **options)


async def settled(term):
    """Until the terminal has taken in all that was sent, the modes that its answers bring included."""
    assert (await term.detect_features(timeout=30)).answered
    await term.stdscr.refresh()
    assert await term.query_cursor(timeout=30)


async def names_for(term, host, chords):
    names = []
    for chord in chords:
        host.press(chord)
        with trio.fail_after(30):
            names.append((await term.get_event()).name)
    return names


@kinds(*USUAL)
async def test_keys_have_their_names(host):
    keys = {chord: name for chord, name in KEYS.items() if chord not in CANNOT_SEND.get(type(host), ())}
    async with opened(host, mode="raw") as term:
        await settled(term)
        assert await names_for(term, host, keys) == list(keys.values())


@kinds(hosts.Xterm, hosts.Kitty)
async def test_caps_lock_is_no_modifier(host):
    async with opened(host, mode="raw") as term:
        await settled(term)
        host.press("Caps_Lock")
        try:  # 26 is the E key itself, whatever it types
            assert await names_for(term, host, ["26", "ctrl+26", "shift+26"]) == ["E", "ctrl+e", "e"]
        finally:
            host.press("Caps_Lock")


def letters(text, host):
    """st keeps no marks without width, and a terminal may compose those that it keeps."""
    if isinstance(host, hosts.Urxvt):  # it dumps a letter with such a mark as rubbish
        text = re.sub("\ufffd|.[\u094d\u0bcd\u0e49]", "", text)
    return "".join(c for c in unicodedata.normalize("NFD", text) if unicodedata.category(c) not in ("Mn", "Zs"))


def erased_up_to(host, column):
    """The dump has no columns. So the terminal erases what is left of one, and the dump shows what starts there."""
    host.write("".join(f"\x1b[{y + 1};{column}H\x1b[1K" for y in range(ROWS)) + "\x1b[H" + "." * column)
    until(lambda: host.lines()[0].startswith("." * column), host.lines)
    return [(len(line) - len(line.lstrip(" .")), line.lstrip(" .")[:1]) for line in host.lines()]


@kinds(*USUAL, hosts.WideXterm)
async def test_the_card_loses_no_letter_and_moves_no_border(host):
    top, side, bottom = "+|+" if isinstance(host, hosts.WideXterm) else "┐│┘"
    async with opened(host) as term:
        card.draw(term)
        await term.stdscr.refresh()  # the first frame does not wait for answers
        await settled(term)
        lines = host.lines()
        for line, text in zip(lines[1:], card.WORDS.values(), strict=False):
            assert letters(text, host) in letters(line, host)
        assert "👍" in lines[11] and letters("हिन्दी", host) in letters(lines[12], host) and "→" in lines[14]
        assert "qqq" not in "".join(lines), "the tail of the long link was printed"
        assert [line[:1] for line in lines[1:-1]] == [side] * (ROWS - 2)
        assert erased_up_to(host, card.DIVIDER)[1:-1] == [(card.DIVIDER, side)] * (ROWS - 2)
        assert erased_up_to(host, COLS - 1) == [(COLS - 1, end) for end in top + side * (ROWS - 2) + bottom]


@kinds(*USUAL)
@pytest.mark.parametrize("screen", [True, False])
async def test_questions_do_no_harm_and_answers_are_never_typed(host, screen):
    async with opened(host, screen=screen, mouse=True) as term:
        await settled(term)
        background = await term.query_background(timeout=5)
        # A tmux that nobody is looking at has no colours, and urxvt 9.30 is built not to tell.
        assert (background is None) == isinstance(host, hosts.Tmux | hosts.Urxvt)
        await term.query_mode(2004)
        assert await names_for(term, host, ["z"]) == ["z"]
        await term.query_background(timeout=0)  # and leave at once


# Terminals and multiplexers count each of these differently.
DISPUTED = {
    "👨\u200d👩\u200d👧": "👨",
    "🏳\ufe0f\u200d🌈": "🏳",
    "👍🏽": "👍",
    "❤\ufe0f": "❤",
    "1\ufe0f\u20e3": "1\u20e3",
    "🇯🇵": "🇯🇵",
    "🇯": "J",
    "🏴\U000e0067\U000e0062\U000e0073\U000e0063\U000e0074\U000e007f": "🏴",
    "\U0001fa77": "??",
    "\u0378": "?",
    "\u0600\u0661": "?\u0661",
    "\u06dd": "?",
    "\u06de": "?",
    "x\u2066": "x",
    "x\u302e": "x",
    "co\xadop": "co-op",
    "क्\u200dष": "कष",
    "န\u103aန": "နန",
    "x\u1dc0\u1ab0": "x",
}


@kinds(hosts.ShownTmux, hosts.Screen, hosts.ScreenInTmux, hosts.TmuxInScreen)
async def test_the_terminal_around_a_multiplexer_keeps_its_rows(started):
    async with opened(started) as term:
        win = term.stdscr
        win.box()
        for y, text in enumerate(DISPUTED, 1):
            win.addstr(y, 1, text + " ")
            win.addstr(y, 10, "Ann Lee")
        await win.refresh()
        await settled(term)
        for y in range(1, len(DISPUTED) + 1):
            win.addstr(y, 14, "Z")
        win.addstr(ROWS - 2, 1, "the end")
        await win.refresh()
        lines = until(lambda: "the end" in "".join(shown := started.lines()) and shown, started.lines)
        assert [letters(line, started) for line in lines[1 : len(DISPUTED) + 1]] == [
            f"│{letters(shown, started)}AnnZee│" for shown in DISPUTED.values()
        ]
        # All but the last column is erased, so a border that has moved either way is missed.
        started.write_to_picture("\x1b7" + "".join(f"\x1b[{y + 1};{COLS - 1}H\x1b[1K" for y in range(ROWS)) + "\x1b8")
        assert started.lines() == [end.rjust(COLS) for end in "┐" + "│" * (ROWS - 2) + "┘"]


@kinds(hosts.OneScreenScreen, hosts.OneScreenTmux, hosts.OneScreenSt)
async def test_without_an_alternate_screen_nothing_is_harmed_until_a_frame(host):
    async with opened(host) as term:
        assert (await term.detect_features(timeout=30)).answered


@kinds(*USUAL, hosts.OneScreenScreen)
@pytest.mark.parametrize("draws", [False, True])
async def test_inline_leaves_the_shells_screen_alone(host, draws):
    if draws:  # a region starts on a fresh row, as a command's output does
        host.write("\r\n")
    async with opened(host, inline=3, mouse=True) as term:
        assert (await term.detect_features(timeout=30)).answered
        if draws:
            term.stdscr.addstr(1, 0, "in the region")
            await settled(term)
            until(lambda: [line for line in host.lines() if line] == [*SHELL, "in the region"], host.lines)
    if draws:
        host.write(f"\x1b[A\x1b[{len(SHELL[-1])}C")


@kinds(hosts.Vte)
@pytest.mark.parametrize("inline", [None, 4])
async def test_right_to_left_text_stays_in_its_pane(started, inline):
    def red_edge():
        """How far across the window the red cells start; None if there are none."""
        only_red = ["-fill", "black", "+opaque", "red", "-format", "%w %@", "info:"]
        started.run("import", "-window", started.window, f"{started.directory}/shot.png")
        size = started.run("convert", f"{started.directory}/shot.png", *only_red)
        width, red_width, left = map(int, re.match(r"(\d+) (\d+)x\d+\+(\d+)", size).groups())
        return (left + 1) / width if red_width else None

    started.report("\x1b[H\x1b[2J")
    until(lambda: not red_edge(), "a blank screen")
    async with opened(started, inline=inline) as term:
        await settled(term)
        term.stdscr.addstr(1, 1, "محمد", ac.style(bg="#ff0000"))
        term.stdscr.addstr(1, COLS // 2, "│ القاهرة")
        await term.stdscr.refresh()
        assert until(red_edge, "the frame") < 0.1
    assert started.report("\x1b[8$p")[0] == b"\x1b[8;1$y", "the shell is left without reordering"


@kinds(*USUAL)
async def test_leaving_at_once_leaves_nothing_behind(host):
    for screen in (True, False):
        async with opened(host, screen=screen, mouse=True, focus=True, mode="raw") as term:
            term.set_title("a title " * 200)
