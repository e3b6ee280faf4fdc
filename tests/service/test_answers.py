"""A question never harms the terminal, and its answer never becomes typing."""

import contextlib
import os
import select
import termios
import tty

import pytest
import trio
import trio.testing

import asynccurses as ac
from asynccurses import testing

from ..support import rows_of

DEVICE, BLUE = b"\x1b[?62;22c", b"\x1b]11;rgb:0000/0000/ffff\x1b\\"


class Client:
    """The far end of a stream. It answers each request in `answers`, after that request's delay."""

    def __init__(self, stream, nursery, answers):
        self.stream, self.received = stream, b""
        self._nursery, self._answers, self._sending = nursery, answers, trio.Lock()
        nursery.start_soon(self._listen)

    async def _listen(self):
        async for data in self.stream:
            self.received += data
            due = {}
            for place in range(len(data)):
                for request, (delay, answer) in self._answers.items():
                    if data.startswith(request, place):
                        due[delay] = due.get(delay, b"") + answer
            for delay, answer in due.items():
                self._nursery.start_soon(self._answer, delay, answer)

    async def _answer(self, delay, answer):
        await trio.sleep(delay)
        async with self._sending:
            await self.stream.send_all(answer)


@contextlib.asynccontextmanager
async def served(answers, **options):
    """After the block, nothing that the client sends may be left for a shell."""
    ours, theirs = trio.testing.memory_stream_pair()
    async with trio.open_nursery() as nursery:
        client = Client(theirs, nursery, answers)
        async with ac.open_terminal(ours, **{"term": "xterm-256color"} | options) as term:
            yield term, client
        client.closed_at = trio.current_time()
        with trio.move_on_after(60):
            pytest.fail(f"left for the shell: {await ours.receive_some()}")
        nursery.cancel_scope.cancel()


def in_screen(delay):
    """GNU screen answers for itself at once, and hands these two on."""
    return {b"\x1b[c": (0, DEVICE), b"\x1b]11;?": (delay, BLUE), b"\x1bP\x1b[5n\x1b\\": (delay, b"\x1b[0n")}


@pytest.mark.parametrize("options", [{"term": "screen-256color"}, {"env": {"STY": "1.pts-0.host"}}])
async def test_in_gnu_screen_the_colour_is_waited_for(options, autojump_clock):
    async with served(in_screen(0.4), **options) as (term, _):
        assert await term.query_background() == (0, 0, 255)
        await trio.sleep(1)
        with pytest.raises(ac.NoInput):
            term.get_event_nowait()
        assert await term.query_background(timeout=0) is None  # and leave at once


@pytest.mark.parametrize("delay", [0.01, 3, 600])
async def test_an_answer_that_comes_out_of_turn_is_never_typed(delay, autojump_clock):
    async with served({b"\x1b[c": (0, DEVICE), b"\x1b]11;?": (delay, BLUE)}) as (term, client):
        assert await term.query_background() is None
        await trio.sleep(delay + 1)
        await client.stream.send_all(b"k")
        assert await term.stdscr.get_wch() == "k"


async def test_an_answer_that_comes_after_a_loan_is_never_typed(autojump_clock):
    async with served({b"\x1b]11;?": (20, BLUE)}) as (term, client):
        assert await term.query_background() is None
        async with term.suspended():
            pass
        await trio.sleep(30)
        await client.stream.send_all(b"k")
        assert await term.stdscr.get_wch() == "k"


@pytest.mark.parametrize("delay", [0.4, 4.5])
async def test_closing_waits_for_a_slow_terminal_that_has_answered_before(delay, autojump_clock):
    async with served({b"\x1b[c": (delay, DEVICE)}, mouse=True) as (term, client):
        await term.detect_features(timeout=10)
    assert client.closed_at == pytest.approx(2 * delay)


async def test_closing_waits_for_a_tty_that_is_slow_to_take_its_output(bare_pty):
    master, slave = bare_pty
    received = bytearray()

    async def terminal():
        while True:
            await trio.lowlevel.wait_readable(master)
            asked = received.count(b"\x1b[c")
            received.extend(os.read(master, 2048))
            os.write(master, DEVICE * (received.count(b"\x1b[c") - asked))
            await trio.sleep(0.1)  # the frame takes longer than a stalled terminal is given

    async with trio.open_nursery() as nursery:
        nursery.start_soon(terminal)
        async with ac.open_terminal(slave, term="xterm-256color", env={}, mouse=True) as term:
            await term.detect_features(timeout=30)
            term.stdscr.addstr("世界" * 2400, ac.A_BOLD)
            for x in range(0, 200, 2):
                for y in range(20):
                    term.stdscr.chgat(y, x, 2, ac.style(fg=16 + x))
            term.stdscr.refresh_nowait()
        nursery.cancel_scope.cancel()
    assert received.endswith(b"\x1b[c") and received.count("世".encode()) == 2400
    tty.setraw(slave, termios.TCSANOW)
    assert not select.select([slave], [], [], 0)[0]


async def test_closing_gives_up_on_it_after_five_seconds(autojump_clock):
    answers = {b"\x1b[c": (0, DEVICE)}
    async with served(answers, mouse=True) as (term, client):
        await term.detect_features()
        answers.clear()
    assert client.closed_at == pytest.approx(5)


async def test_on_the_shells_screen_the_cursor_is_kept_and_nothing_is_drawn(autojump_clock):
    async with served({b"\x1b[c": (0, DEVICE)}, screen=False) as (term, client):
        assert (await term.detect_features()).wide_ambiguous is None
    assert b"\x1b7\x1b[?u\x1b8" in client.received and client.received.isascii()


async def test_measuring_leaves_no_trace():
    async with testing.attach(size=(3, 9)) as (term, app):
        assert term.features.wide_ambiguous is False
        assert rows_of(app.screen) == ["", "", ""]


@pytest.mark.parametrize("state", [b"", b"\x1b[?1049;0$y", b"\x1b[?1049;2$y"])
async def test_measuring_waits_for_a_frame_unless_the_alternate_screen_is_confirmed(autojump_clock, state):
    answers = {b"\x1b[?1049$p": (0.1, state), b"\x1b[6n": (0.1, b"\x1b[2;2R"), b"\x1b[c": (0.1, DEVICE)}
    async with served(answers) as (term, client):
        assert (await term.detect_features()).wide_ambiguous is None and client.received.isascii()
        await term.stdscr.refresh()
        assert (await term.detect_features()).wide_ambiguous is False
    assert client.received.rindex(b"\x1b[6n") < client.received.index(b"\x1b[2J")


async def test_reordering_is_off_for_frames_alone(autojump_clock):
    def is_reordered(text):
        before = client.received[: client.received.rindex(text)]
        return before.rfind(b"\x1b[8h") >= before.rfind(b"\x1b[8l")

    async with served({}, inline=2) as (term, client):
        term.stdscr.addstr("drawn")
        term.print("printed")
        await term.stdscr.refresh()
        await trio.sleep(1)
        assert is_reordered(b"printed") and not is_reordered(b"drawn")
        with term.drive() as driver:
            driver.write("driven")
    assert is_reordered(b"driven") and is_reordered(b"")


async def test_a_terminal_that_draws_ambiguous_characters_wide_gets_room_for_them(autojump_clock):
    async with served({b"\x1b[6n": (0.1, b"\x1b[2;3R"), b"\x1b[c": (0.1, DEVICE)}, size=(3, 12)) as (term, client):
        term.stdscr.box()
        term.stdscr.addstr(1, 1, "→x")
        await term.stdscr.refresh()
        assert (await term.detect_features()).wide_ambiguous
        await term.stdscr.refresh()
        assert term.stdscr.snapshot().lines[1] == "│→x        │"
    assert b"+----------+" in client.received


@pytest.mark.parametrize(
    ("version", "sent", "hyperlinks"),
    [
        (b"XTerm(379)", b"38;5;113m", False),
        (b"kitty(0.26.5)", b"38;2;127;217;98m", True),
        (b"tmux 3.3a", b"38;2;127;217;98m", False),
        (b"tmux 3.4", b"38;2;127;217;98m", True),
        (b"Nonesuch 1", b"[32m", False),
    ],
)
async def test_a_terminal_that_says_what_it_is_gets_its_colours(version, sent, hyperlinks, autojump_clock):
    answers = {b"\x1b[>q": (0.1, b"\x1bP>|%s\x1b\\" % version), b"\x1b[c": (0.1, DEVICE)}
    async with served(answers, term="xterm") as (term, client):
        term.stdscr.addstr("x", ac.style(fg="#7fd962"))
        await term.stdscr.refresh()
        assert not term.features.hyperlinks
        features = await term.detect_features()
    assert sent in client.received
    assert (features.colors, features.hyperlinks) == (8, hyperlinks)


async def test_gnu_screen_gets_no_title_or_clipboard_that_it_would_print():
    async with testing.attach(term="screen-256color", answers=False) as (term, app):
        term.set_title("é" * 900)
        term.set_clipboard("x" * 900)
        await term.stdscr.refresh()
        assert 600 < app.output.count("é".encode()) * 2 < 760 and b"]52;" not in app.output


async def test_a_given_size_holds_until_a_real_resize(autojump_clock):
    answers = {
        b"\x1b[?2048$p": (0, b"\x1b[?2048;2$y"),
        b"\x1b[?2048h": (0, b"\x1b[48;24;80;0;0t"),
        b"\x1b[c": (0, DEVICE),
    }
    async with served(answers, size=(10, 40)) as (term, client):
        await trio.sleep(1)
        async with term.suspended():
            pass
        await trio.sleep(1)
        assert (term.LINES, term.COLS) == (10, 40)
        await client.stream.send_all(b"\x1b[48;30;90;0;0t")
        assert await term.get_event() == ac.ResizeEvent(30, 90)
    async with served(answers | {b"\x1b[?2048h": (0, b"\x1b[48;30;90;0;0t")}) as (term, client):
        assert await term.get_event() == ac.ResizeEvent(30, 90)


async def test_a_terminal_that_lags_is_asked_no_more_than_a_tty_could_hold_the_answers_to(autojump_clock):
    place = b"\x1b[24;100R"
    async with served({b"\x1b[6n": (3, place), b"\x1b[c": (3, DEVICE)}) as (term, client):
        for _ in range(1500):
            assert await term.query_cursor(timeout=0.001) is None
        assert 0 < client.received.count(b"\x1b[6n") * len(place + DEVICE) < 4096
        assert await term.query_cursor(timeout=10) == (23, 99)  # it waits for its turn
        with pytest.raises(ac.NoInput):
            term.get_event_nowait()


async def test_many_questions_at_once_are_all_answered(autojump_clock):
    async def ask():
        answers.append(await term.query_cursor())

    answers = []
    async with served({b"\x1b[6n": (0.01, b"\x1b[2;3R"), b"\x1b[c": (0.01, DEVICE)}) as (term, _):
        await term.detect_features()
        async with trio.open_nursery() as nursery:
            for _ in range(200):
                nursery.start_soon(ask)
    assert answers == [(1, 2)] * 200
