"""An inline region and `print`, judged by what Ghostty's emulator has on its screen and in its scrollback."""

import contextlib
import math
import random
import re
import termios

import anyio
import pyghostty
import pytest
import trio

import asynccurses as ac
from asynccurses import testing
from asynccurses._render import printout

from ..support import THOROUGH, both_loops, drain, rows_of, visible, with_entry

SHELL = ["earlier output", "$ program"]
SHELL_WROTE = "\r\n".join([*SHELL, ""])


class Glass:
    """A stream with the emulator at its other end, which a shell has written to before."""

    def __init__(self, rows=12, cols=30, *, before=SHELL_WROTE, rewraps=True, answers=True):
        self.emulator = pyghostty.Terminal(cols, rows, scrollback=1 << 26)
        self.rewraps = rewraps
        self.sent = []
        self.flowing = trio.Event()
        self.flowing.set()
        self._input, self._arrivals = trio.open_memory_channel(math.inf)
        if answers:
            self.emulator.on_reply(
                lambda reply: self.type(reply if rewraps else reply.replace(b"libghostty", b"XTerm(1)"))
            )
        self.emulator.feed(before.encode())

    def type(self, data):
        self._input.send_nowait(data)

    async def receive_some(self, _):
        return await self._arrivals.receive()

    async def send_all(self, data):
        await self.flowing.wait()
        self.sent.append(data)
        self.emulator.feed(data)

    @contextlib.asynccontextmanager
    async def opened(self, term="xterm-256color", **options):
        async with ac.open_terminal(self, term=term, size=self.emulator.size[::-1], **options) as self.term:
            await settled()
            yield self.term

    async def resize(self, rows, cols):
        await settled()
        self.emulator.feed(b"" if self.rewraps else b"\x1b[?7l")  # it rewraps only while it wraps
        self.emulator.resize(cols, rows)
        self.emulator.feed(b"\x1b[?7h")
        self.term.resizeterm(rows, cols)

    @property
    def lines(self):
        """Scrollback and screen, with soft wraps joined."""
        return [line.rstrip(" ") for line in self.emulator.contents().rstrip().split("\n")]

    async def shown(self):
        await settled()
        return self.lines


async def settled():
    await trio.sleep(1)


def trimmed(lines):
    return [line.rstrip(" ") for line in "\n".join(lines).rstrip().split("\n")]


class Program:
    """It keeps, by itself, what the scrollback should say."""

    def __init__(self, seed, glass):
        self.random = random.Random(seed)
        self.glass, self.term = glass, glass.term
        self.printed = "\n".join([*SHELL, ""])
        self.count = 0
        self.sizes = (14, 20), (17, 45)

    def words(self, most):
        alphabet = [*"abcdefgh   ", "é", "世", "界", "e\u0301"] if self.random.random() < 0.4 else "abcdefgh  "
        return "".join(self.random.choices(alphabet, k=self.random.randint(0, most)))

    def look(self):
        return self.random.choice([0, 0, 0, ac.A_BOLD, ac.A_REVERSE, ac.style(fg=3), ac.style(bg=4)])

    def print(self):
        for _ in range(self.random.choice([1, 1, 1, 3, 30])):
            self.count += 1
            # A terminal that does not rewrap cuts long lines by itself.
            text = f"{self.count}{self.words(70 if self.glass.rewraps else 2)}."
            may_stay_open = self.glass.rewraps or self.printed.endswith("\n")
            end = "" if may_stay_open and self.random.random() < 0.3 else "\n"
            # A wrap that scrolls fills the new row with the background, as it does for any program.
            self.term.print(text, end=end, attr=self.random.choice([0, 0, ac.A_REVERSE, ac.style(fg=3)]))
            self.printed += text + end

    def draw(self):
        window, number = self.term.stdscr, self.random.randint
        for _ in range(number(1, 4)):
            window.move(number(0, self.term.LINES - 1), self.random.choice([0, number(0, self.term.COLS - 1)]))
            self.random.choice([window.clrtoeol, window.deleteln, window.delch, window.erase, *[lambda: None] * 4])()
            window.insstr(self.words(50).upper(), self.look())
        window.move(number(0, self.term.LINES - 1), number(0, self.term.COLS - 1))

    async def step(self):
        number = self.random.randint
        match self.random.choice(["print", "print", "draw", "draw", "height", "resize", "cursor", "suspend"]):
            case "print":
                self.print()
            case "draw":
                self.draw()
            case "height":
                self.term.set_inline_height(number(1, 4))
            case "resize":
                await self.glass.resize(*(number(*limits) for limits in self.sizes))
            case "cursor":
                self.term.curs_set(number(0, 1))
            case "suspend" if self.printed.endswith("\n"):
                async with self.term.suspended():
                    await settled()
                    self.glass.emulator.feed(b"child\r\n")
                    self.printed += "child\n"
        await self.term.stdscr.refresh()


@pytest.mark.parametrize("rewraps", [True, False])
async def test_seeded_programs_leave_each_line_once_and_no_copy_of_the_region(rewraps, autojump_clock):
    for seed in range(200 if THOROUGH else 20):
        # With scrollback above, a region that grows as it is rewrapped stays on the screen.
        glass, keep = Glass(16, 30, rewraps=rewraps, before="\r\n" * 30 + SHELL_WROTE), seed % 2 == 1
        async with glass.opened(inline=3, keep=keep) as term:
            program = Program(seed, glass)
            for step in range(40):
                await program.step()
                above = program.printed.removesuffix("\n")
                expected = trimmed([above, *rows_of(term.stdscr)])
                assert trimmed(["\n".join(await glass.shown()).lstrip("\n")]) == expected, (seed, step)
        assert "\n".join(glass.lines).lstrip("\n").split("\n") == (expected if keep else trimmed([above])), seed


async def test_on_a_terminal_too_small_for_the_region_no_printed_text_is_lost(autojump_clock):
    # The first seeds push a row off the top, or put the cursor on a wide character at the new edge.
    for seed in [194, 509, 555, 991, *range(200 if THOROUGH else 15)]:
        glass = Glass(5, 30)
        async with glass.opened(inline=3):
            program = Program(seed, glass)
            program.sizes = (1, 6), (4, 40)
            for _ in range(40):
                await program.step()
        # What is drawn has capitals and what is printed has none, so a stray row cannot stand in for a lost one.
        wanted, found = (re.findall(r"[a-z\d.]", text) for text in (program.printed, "".join(glass.lines)))
        rest = iter(found)
        assert all(character in rest for character in wanted), seed


@pytest.mark.parametrize("name", ["xterm-256color", "tmux-256color", "linux", "vt100", with_entry("ansi")])
async def test_the_region_shows_what_a_full_screen_would(name, autojump_clock):
    async with (
        testing.attach(size=(4, 20), term=name) as (full, full_app),
        testing.attach(size=(9, 20), term=name, inline=4) as (inline, inline_app),
    ):
        inline.print("one\ntwo")
        for seed in range(60):
            for term in (full, inline):
                chance, window = random.Random(seed), term.stdscr
                term.init_pair(1, 7, chance.choice([4, 4, 4, -1]))
                window.scrollok(True)
                window.bkgdset(" ", chance.choice([0, 0, ac.color_pair(1)]))
                window.move(chance.randrange(4), chance.randrange(20))
                chance.choice([window.clrtobot, window.clrtoeol, window.insertln, window.scroll, window.redrawwin])()
                # The emulator wraps late, and `ansi` says that its terminal does not.
                if name != "ansi":
                    window.addstr(chance.choice(["x" * 25, "a  b\n", "界 "]), chance.choice([0, ac.A_REVERSE]))
                window.insstr(chance.randrange(4), 0, "ab")
                for y in range(4 * (name == "ansi")):
                    window.move(y, 10)
                    window.bkgdset(" ", 0)
                    window.clrtoeol()
                await window.refresh()
            await settled()
            shown, wanted = inline_app.screen.snapshot(), full_app.screen.snapshot()
            if name != "ansi":
                assert visible(shown)[2:6] == visible(wanted), seed
            assert shown.lines[2:6] == wanted.lines
            assert shown.cursor == (wanted.cursor[0] + 2, wanted.cursor[1])
            assert {cell for row in visible(shown)[6:] for cell in row} == {(" ", None)}


async def test_it_draws_without_an_answer_and_leaves_the_cursor_where_it_found_it(autojump_clock):
    glass = Glass(answers=False)
    async with glass.opened(inline=2) as term:
        assert (term.LINES, term.COLS, term.stdscr.getmaxyx()) == (2, 30, (2, 30))
        term.stdscr.addstr(1, 2, "live")
        await term.stdscr.refresh()
        assert await glass.shown() == [*SHELL, "", "  live"]
    assert (glass.lines, glass.emulator.cursor) == (SHELL, (0, 2))


@pytest.mark.parametrize("answers", [True, False])
async def test_unfinished_output_before_it_is_not_drawn_over(answers, autojump_clock):
    glass = Glass(before="Pick one: ", answers=answers)
    async with glass.opened(inline=1) as term:
        term.stdscr.addstr("live")
        await term.stdscr.refresh()
        await settled()
        assert glass.emulator.text().split() == ["Pick", "one:", "live"]
        if answers:
            await glass.resize(12, 70)
            await term.stdscr.refresh()
            assert await glass.shown() == ["Pick one:", "live"]


@pytest.mark.parametrize("answers", [True, False])
@pytest.mark.parametrize("widths", [[70], [20], [45, 100], [20, 70]], ids=str)
@pytest.mark.parametrize("cursor", [None, (0, 0), (0, 2), (1, 2)], ids=str)
@pytest.mark.parametrize("printed", ["", "open", "whole\n"])
async def test_a_resize_erases_no_unfinished_output_before_it(printed, cursor, widths, answers, autojump_clock):
    question = "Which of them do you want?"
    glass = Glass(before="\r\n" * 20 + question, answers=answers)
    async with glass.opened(inline=2) as term:
        term.curs_set(bool(cursor))
        term.stdscr.addstr("LIVE\nLIVE")
        term.stdscr.move(*cursor or (0, 0))
        term.stdscr.noutrefresh()
        term.print(printed, end="")
        await term.stdscr.refresh()
        for cols in widths:
            await glass.resize(12, cols)
            term.print("more" * bool(printed), end="")
            await term.stdscr.refresh()
        await settled()
    text = "".join("".join(glass.lines).split())
    assert re.sub("[LIVE]", "", text) == "".join((question + printed + "more" * bool(printed) * len(widths)).split())
    assert "L" not in text or (cursor and not answers and not printed)


@pytest.mark.parametrize("visibility", [0, 1])
async def test_frames_sent_before_a_resize_is_heard_of_lose_no_line(visibility, autojump_clock):
    glass = Glass(rows=20, cols=40)
    async with glass.opened(inline=3) as term:
        term.curs_set(visibility)
        for number in range(6):
            if number == 2:
                glass.emulator.resize(25, 20)
            elif number == 5:
                term.resizeterm(20, 25)
            term.print(number)
            term.stdscr.insstr(0, 0, "live" + " " * 30 + "live")
            term.stdscr.addstr(2, 0, "live")
            await term.stdscr.refresh()
            await settled()
    text = "\n".join(glass.lines)
    assert text.replace("live", "").split() == " ".join([*SHELL, *"012345"]).split()
    assert visibility or "live" not in text


async def test_the_height_is_what_was_asked_for_as_far_as_the_terminal_has_it(autojump_clock):
    glass = Glass(rows=5)
    async with glass.opened(inline=2) as term:
        term.set_inline_height(9)
        assert term.stdscr.getmaxyx() == (5, 30)
        assert term.get_events_nowait() == []
        await glass.resize(20, 30)
        assert await term.get_event() == ac.ResizeEvent(9, 30)


async def test_a_region_as_tall_as_the_terminal_still_prints_whole_lines(autojump_clock):
    glass = Glass(rows=3)
    async with glass.opened(inline=3) as term:
        term.stdscr.addstr("live")
        for piece in ("a", "b", "c\nd", "e\n", "f"):
            term.print(piece, end="")
            await term.stdscr.refresh()
        assert await glass.shown() == [*SHELL, "abc", "de", "live"]
    assert glass.lines == [*SHELL, "abc", "de", "f"]


async def test_a_line_streamed_in_pieces_shows_as_it_comes_and_is_one_line(autojump_clock):
    glass, text = Glass(rows=5, cols=10), "0123456789" * 3 + "a\tb世界世界世界世界e\u0301👍🏽" * 3
    async with glass.opened(inline=1) as term:
        term.stdscr.addstr("live")
        await term.stdscr.refresh()
        whole = Glass(rows=5, cols=10)
        whole.emulator.feed(b"\x1b[?2027h")
        for piece in text.replace("👍🏽", "\0"):
            term.print(piece := piece.replace("\0", "👍🏽"), end="")
            whole.emulator.feed(piece.encode())
            assert await glass.shown() == [*whole.lines, "live"]


@pytest.mark.parametrize("options", [{"inline": 1}, {"screen": False}, {}], ids=["inline", "no screen", "full screen"])
async def test_text_stays_text_and_a_progress_bar_keeps_to_its_line(options, autojump_clock):
    glass = Glass(cols=60)
    async with glass.opened(**options) as term:
        term.print("a", 1, None, sep="-")
        term.print("\x1b[2J\r\a\x9b\udc80")
        for piece in ("\x1b[2Jten percent", "\r20", "%\r", "done\x1b]0;ti", "tle\a\r", "\n"):
            term.print(piece, end="", ansi=True)
            await settled()
    assert glass.lines == [*SHELL, "a-1-None", "^[[2J^M^G~[\ufffd", "done"]


async def test_printed_text_has_its_look_and_passes_it_to_nothing_else(autojump_clock):
    async with testing.attach(inline=1) as (term, app):
        term.init_pair(1, 2, -1)
        term.print("a", attr=ac.color_pair(1) | ac.A_BOLD, end="")
        term.print("\x1b[44m\x1b]8;;https://example.com\ab", ansi=True)
        term.print("c")
        term.print("d", ansi=True)
        term.stdscr.addstr("e")
        await term.stdscr.refresh()
        shown = await app.wait_for("e")
    looks = [
        (cell.text, cell.fg, cell.bg, cell.link) for cell in map(shown.cell, (0, 0, 0, 1, 2, 3), (0, 1, 2, 0, 0, 0))
    ]
    linked, plain = (None, 4, "https://example.com"), (None, None, None)
    assert looks == [("a", 2, None, None), ("b", *linked), (" ", *plain), ("c", *plain), ("d", *linked), ("e", *plain)]


async def test_a_burst_is_few_frames_and_each_has_the_text_and_the_region_in_one_update(autojump_clock):
    glass = Glass()
    async with glass.opened(inline=1) as term:
        term.stdscr.addstr("live")
        await term.stdscr.refresh()
        await settled()
        glass.sent.clear()
        for number in range(1000):
            term.print(number)
            await trio.lowlevel.checkpoint()
        assert await glass.shown() == [*SHELL, *map(str, range(1000)), "live"]
        assert len(glass.sent) == 2
        assert all(sent.startswith(b"\x1b[?2026h") and sent.endswith(b"live \b\x1b[?2026l") for sent in glass.sent)


async def test_a_stalled_terminal_holds_a_bounded_amount_and_says_what_it_dropped(monkeypatch, autojump_clock):
    monkeypatch.setattr(printout, "MOST_HELD", 300_000)
    glass = Glass(cols=120)
    async with glass.opened(inline=1) as term:
        glass.flowing = trio.Event()
        for number in range(20_000):
            term.print(f"{number:99}")
        glass.flowing.set()
    first, notice, *rest = re.findall(r"\d+(?=\r\n)|\[asynccurses.*?]", b"".join(glass.sent).decode())
    assert (int(first), len(rest) < 5000) == (0, True)
    assert notice == f"[asynccurses: too much output was waiting; lines dropped: {19_999 - len(rest)}]"
    assert list(map(int, rest)) == list(range(20_000 - len(rest), 20_000))


async def test_closing_waits_for_a_slow_terminal_to_take_all_that_was_printed(autojump_clock):
    class Slow(Glass):
        async def send_all(self, data):
            await trio.sleep(len(data) / 100_000)
            await super().send_all(data)

    glass = Slow(cols=120)
    async with glass.opened() as term:
        for number in range(5000):
            term.print(f"{number:99}")
    assert list(map(int, re.findall(rb"(\d+)\r\n", b"".join(glass.sent)))) == list(range(5000))


async def test_closing_gives_up_on_a_tty_that_has_stalled_and_says_so(bare_pty, autojump_clock):
    master, slave = bare_pty
    settings = termios.tcgetattr(slave)
    async with ac.open_terminal(slave, inline=2) as term:
        term.curs_set(0)
        term.print("a line\n" * 100_000)
    assert termios.tcgetattr(slave) == settings
    emulator = pyghostty.Terminal(200, 50)
    emulator.feed(drain(master))
    assert emulator.text().splitlines()[-1].endswith("so the rest of the output was dropped]")
    assert emulator.text().startswith("a line")
    assert (emulator.mode(25), emulator.mode(2026)) == (True, False)


@both_loops
async def test_threads_print_whole_lines_each_in_its_own_order():
    async with testing.attach(pty=True, inline=1) as (term, app):

        def count(name):
            for number in range(300):
                term.print(name, number)
                if number % 50 == 0:
                    term.stdscr.addstr(0, 0, "live")
                    term.stdscr.refresh_nowait()

        async with anyio.create_task_group() as tasks:
            for name in "abc":
                tasks.start_soon(anyio.to_thread.run_sync, count, name)
        term.print("done")
        await app.wait_for("done\nlive")
        *lines, _, _ = app.transcript.splitlines()
    assert sorted(lines, key=lambda line: line[0]) == [f"{name} {number}" for name in "abc" for number in range(300)]


async def test_text_is_held_while_another_has_the_terminal_and_not_after_endwin(autojump_clock):
    glass = Glass()
    async with glass.opened(inline=1) as term:
        term.stdscr.addstr("live")
        await term.stdscr.refresh()
        async with term.suspended():
            term.print("held")
            assert await glass.shown() == SHELL
        assert await glass.shown() == [*SHELL, "held", "live"]
        term.endwin()
        term.print("at once")
        assert await glass.shown() == [*SHELL, "held", "at once"]


async def test_the_region_makes_way_for_a_driver(autojump_clock):
    glass = Glass()
    async with glass.opened(inline=2) as term:
        term.stdscr.addstr(1, 0, "live")
        await term.stdscr.refresh()
        with term.drive() as driver:
            driver.write("driven\n")
            term.print("printed")
            assert await glass.shown() == [*SHELL, "driven", "printed"]
        assert await glass.shown() == [*SHELL, "driven", "printed", "", "live"]


async def test_a_terminal_that_cannot_move_up_gets_the_text_alone(autojump_clock):
    glass = Glass(answers=False)
    async with glass.opened(term="dumb", inline=2) as term:
        term.stdscr.addstr("live")
        await term.stdscr.refresh()
        term.print("text")
    assert b"".join(glass.sent) == b"text\r\n"


@both_loops
async def test_mouse_rows_count_from_the_top_of_the_region_wherever_it_has_got_to():
    async with testing.attach(size=(10, 20), pty=True, inline=3, mouse=True) as (term, app):
        for top in (1, 4, 7, 7):
            term.print(*range(3 if top > 1 else 1), sep="\n")
            term.stdscr.addstr(1, 0, "live")
            await term.stdscr.refresh()
            await app.wait_for(lambda screen, top=top: screen.find("live") == (top + 1, 0))
            await app.click(top - 1, 5)
            await app.drag((top + 1, 2), (0, 3))
            events = [await term.get_event() for _ in range(3)]
            assert [(e.y, e.x, e.action) for e in events] == [(1, 2, "press"), (0, 3, "drag"), (0, 3, "release")]
        await app.click(9, 4)
        assert await term.stdscr.get_wch() == ac.KEY_MOUSE
        assert term.getmouse()[1:3] == (4, 2)


async def test_the_mouse_can_be_switched_on_later(autojump_clock):
    glass = Glass()
    async with glass.opened(inline=2) as term:
        await term.stdscr.refresh()
        term.set_mouse("buttons")
        await settled()
        glass.type(b"\x1b[<0;1;4M")
        assert (await term.get_event()).y == 1


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"inline": 0}, ValueError, "at least one row"),
        ({"inline": True}, TypeError, "a number of rows"),
        ({"inline": 2, "screen": False}, ValueError, "screen=False"),
        ({"keep": True}, ValueError, "needs inline="),
    ],
)
async def test_arguments_that_make_no_sense_are_refused(options, kind, words, autojump_clock):
    with pytest.raises(kind, match=words):
        async with Glass().opened(**options):
            pass


async def test_calls_that_make_no_sense_are_refused(autojump_clock):
    async with Glass().opened() as term:
        with pytest.raises(ac.error, match="inline="):
            term.set_inline_height(2)
        with pytest.raises(TypeError, match="sep and end"):
            term.print("a", end=b"")
    with pytest.raises(ac.TerminalClosed):
        term.print("late")
