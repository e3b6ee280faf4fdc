"""Opening and closing in this process: devices, streams, stalls."""

import asyncio
import contextlib
import curses
import fcntl
import math
import os
import socket
import termios
import threading
import tracemalloc

import anyio
import pytest
import trio
import trio.testing
from anyio.streams.stapled import StapledObjectStream

import asynccurses as ac
from asynccurses import testing

from ..load import server as load
from ..support import both_loops, drain, paint, rows_of


@both_loops
@pytest.mark.parametrize("form", ["descriptor", "file", "path", "not reopenable"])
async def test_a_given_tty_is_left_open_blocking_and_as_it_was(bare_pty, form, monkeypatch):
    master, slave = bare_pty
    before = termios.tcgetattr(slave), len(os.listdir("/dev/fd")), threading.active_count()
    with open(slave, "rb", closefd=False) as file:
        source = {"file": file, "path": os.ttyname(slave)}.get(form, slave)
        if form == "not reopenable":  # as after su
            monkeypatch.setattr(os, "ttyname", lambda fd: "/dev/null/refused")
        async with ac.open_terminal(source, term="vt100") as term:
            assert not fcntl.fcntl(slave, fcntl.F_GETFL) & os.O_NONBLOCK
            assert term.stdscr.getch_nowait() == -1
            os.write(master, b"k")
            assert (await term.stdscr.get_wch(), term.LINES, term.COLS) == ("k", 50, 200)
            assert threading.active_count() == before[2]
    assert (termios.tcgetattr(slave), len(os.listdir("/dev/fd"))) == before[:2]


@both_loops
async def test_an_exception_comes_out_as_itself_with_the_terminal_restored():
    with pytest.raises(ZeroDivisionError):
        async with testing.attach(pty=True, mouse="motion", focus=True, mode="raw") as (term, app):
            term.curs_set(0)
            raise ZeroDivisionError
    app.assert_restored()


@both_loops
@pytest.mark.parametrize("pty", [True, False])
async def test_cancellation_restores_the_terminal(pty):
    with anyio.CancelScope() as scope:
        async with testing.attach(pty=pty, mouse=True) as (term, app):
            scope.cancel()
            await term.stdscr.get_wch()
    assert scope.cancelled_caught
    app.assert_restored()


@both_loops
async def test_a_second_open_is_refused_and_a_closed_terminal_says_so(bare_pty):
    async with ac.open_terminal(bare_pty[1], term="vt100") as term:
        with pytest.raises(ac.error, match="already open"):
            async with ac.open_terminal(os.ttyname(bare_pty[1])):
                pass
        term.stdscr.addstr("kept")
    for call in (
        term.cbreak,
        term.beep,
        term.flushinp,
        term.doupdate_nowait,
        term.stdscr.getch_nowait,
        lambda: term.newwin(1, 1),
    ):
        with pytest.raises(ac.TerminalClosed):
            call()
    for call in (term.get_event, term.stdscr.get_wch, term.stdscr.refresh, term.query_cursor):
        with pytest.raises(ac.TerminalClosed):
            await call()
    assert await term.stdscr.inwstr(0, 0, 4) == "kept"


@pytest.mark.parametrize(
    ("options", "problem", "message"),
    [
        ({"tty": os.devnull}, ac.error, "is not a terminal"),
        ({"tty": "/no/such/tty"}, ac.error, "cannot open"),
        ({"size": (2000, 2000)}, ac.error, "limit of 1,000,000"),
        ({"size": (0, 80)}, ac.error, "no cells"),
        ({"mode": "rare"}, ValueError, "'cbreak', 'raw', 'cooked'"),
        ({"mouse": "yes"}, ValueError, "mouse must be"),
        ({"encoding": "iso2022_jp"}, ac.error, "stateless"),
        ({"escdelay": -1}, ValueError, "negative"),
    ],
)
async def test_bad_arguments_name_their_cause_and_leave_the_tty_free(bare_pty, options, problem, message):
    with pytest.raises(problem, match=message):
        async with ac.open_terminal(**{"tty": bare_pty[1], **options}):
            pass
    async with ac.open_terminal(bare_pty[1], term="vt100") as term:
        assert term.LINES == 50


@both_loops
@pytest.mark.parametrize("reopenable", [True, False])
async def test_a_stalled_terminal_still_gives_keys_merges_frames_and_lets_us_close(bare_pty, reopenable, monkeypatch):
    master, slave = bare_pty
    before = termios.tcgetattr(slave)
    if not reopenable:
        monkeypatch.setattr(os, "ttyname", lambda fd: "/dev/null/refused")
    async with ac.open_terminal(slave) as term:
        for number in range(30):
            paint(term.stdscr, number)
            term.beep()
            os.write(master, b"k")
            assert await term.stdscr.get_wch() == "k"
        assert 0 < len(term._session.outflow.backlog) < 16_000
    assert termios.tcgetattr(slave) == before
    assert b"\x1b[?1049l" in drain(master)


@both_loops
async def test_a_cancelled_refresh_leaves_no_half_frame():
    async with testing.attach(pty=True, size=(50, 200)) as (term, app):
        for number in range(20):
            paint(term.stdscr, number)
            with anyio.CancelScope() as scope:
                scope.cancel()
                await term.stdscr.refresh()
        await app.wait_for(lambda screen: screen.lines == term.stdscr.snapshot().lines)


@both_loops
@pytest.mark.parametrize("pty", [True, False])
async def test_suspended_gives_the_terminal_back_and_repaints_after(pty):
    async with testing.attach(pty=pty, mode="raw") as (term, app):
        term.stdscr.addstr("mine")
        await term.stdscr.refresh()
        with pytest.raises(ZeroDivisionError):
            async with term.suspended():
                app.assert_restored()
                await term.stdscr.refresh()
                app._wire.send(b"theirs\n")
                await anyio.wait_all_tasks_blocked()
                theirs = os.read(app._wire.program_end, 99) if pty else await app._wire.receive_some(99)
                assert theirs == b"theirs\n"
                raise ZeroDivisionError
        await app.wait_for("mine")
        await app.press("k")
        assert await term.stdscr.get_wch() == "k"
    app.assert_restored()


async def test_a_stream_gets_nothing_from_the_servers_environment(monkeypatch):
    for name, value in {
        "TERM": "vt100",
        "NO_COLOR": "1",
        "COLORTERM": "truecolor",
        "LC_ALL": "C",
        "ESCDELAY": "3",
        "LINES": "5",
    }.items():
        monkeypatch.setenv(name, value)
    ours, _theirs = trio.testing.memory_stream_pair()
    async with ac.open_terminal(ours, term="/lib/terminfo/v/vt100") as term:
        features = term.features
        assert (features.terminfo, features.colors, features.truecolor) == ("built-in", 256, False)
        assert (features.encoding, term.get_escdelay(), term.LINES) == ("utf-8", 100, 24)


async def test_terminals_keep_their_own_capabilities_and_colours():
    async with testing.attach(term="linux") as (one, first), testing.attach() as (two, second):
        for term, colour in ((one, 1), (two, 200)):
            term.init_pair(1, colour, -1)
            term.stdscr.addstr("x", ac.color_pair(1))
            await term.stdscr.refresh()
        assert [(await app.screen.in_wch(0, 0)).fg for app in (first, second)] == [1, 200]
        with pytest.raises(ac.error, match="outside this terminal's -1 to 7"):
            one.init_pair(1, 200, 0)


async def test_closing_a_stream_that_never_reads_ends(autojump_clock):
    ours, _theirs = trio.testing.lockstep_stream_pair()
    async with ac.open_terminal(ours, term="xterm", size=(5, 5)) as term:
        term.stdscr.refresh_nowait()
    assert trio.current_time() <= 2


def test_asyncios_reader_and_writer_are_a_stream():
    async def main():
        ours, theirs = socket.socketpair()
        reader, writer = await asyncio.open_connection(sock=ours)
        with theirs:
            async with ac.open_terminal((reader, writer), term="vt100", size=(2, 9)) as term:
                theirs.sendall(b"\x1bOA")
                assert await term.stdscr.get_wch() == ac.KEY_UP
                theirs.shutdown(socket.SHUT_WR)
                with pytest.raises(ac.TerminalClosed):
                    await term.get_event()
        writer.close()

    asyncio.run(main())


async def test_many_sessions_with_stalls_and_disconnects_lose_nothing():
    tracemalloc.start()  # the process's size says little about so few
    try:
        figures = await load.run(40, 0.1, idle_seconds=0, memory_kb=lambda: tracemalloc.get_traced_memory()[0] / 1000)
    finally:
        tracemalloc.stop()
    assert figures.wronged == figures.leaked == 0
    assert figures.delivered > 3000
    assert figures.open_kb <= 200


async def test_a_terminal_has_every_call_of_curses(term):
    # These come before a screen exists, and are open_terminal's job.
    before_a_screen = {"initscr", "setupterm", "wrapper", "filter", "use_env"}
    functions = {
        name
        for name, value in vars(curses).items()
        if name[0] != "_" and type(value).__name__.endswith(("function", "method"))
    }
    assert {name for name in functions - before_a_screen if not hasattr(term, name)} == set()
    assert {name for name in dir(curses.window) if not hasattr(term.stdscr, name)} == set()


async def test_windows_follow_a_resize(term, app):
    bar, small = term.stdscr.derwin(1, 80, 0, 0), term.newwin(5, 70)
    term.stdscr.addstr(23, 70, "corner")
    await app.resize(10, 60)
    assert (bar.getmaxyx(), small.getmaxyx(), term.stdscr.getyx()) == ((1, 60), (5, 60), (9, 59))
    await app.resize(12, 90)
    assert (bar.getmaxyx(), rows_of(term.stdscr)) == ((1, 90), [""] * 12)


def test_a_session_still_open_when_asyncio_shuts_down_is_restored():
    ours, theirs = socket.socketpair()

    async def session(opened):
        reader, writer = await asyncio.open_connection(sock=ours)
        with contextlib.closing(writer):
            async with ac.open_terminal((reader, writer), term="linux") as term:
                term.curs_set(0)
                await term.stdscr.refresh()
                opened.set()
                await term.get_event()

    async def main():
        task = asyncio.create_task(session(opened := asyncio.Event()))
        await opened.wait()
        return task

    with theirs:
        assert asyncio.run(main()).cancelled()
        assert b"\x1b[?25h" in theirs.recv(1 << 16)


@both_loops
async def test_what_was_asked_for_just_before_leaving_is_sent():
    async with testing.attach(term="vt220") as (term, app):
        term.stdscr.refresh_nowait()
        term.stdscr.addstr("last frame")
        term.stdscr.refresh_nowait()
        term.beep()
    assert "last frame" in app.screen.snapshot()
    assert b"\a" in app.output


async def test_an_undo_that_a_stalled_tty_never_passed_on_is_sent_again(bare_pty):
    async with ac.open_terminal(bare_pty[1], mouse=True) as term:
        drain(bare_pty[0])
        for number in range(30):
            paint(term.stdscr, number)
            term.stdscr.refresh_nowait()
            term.set_mouse(False)
    assert b"\x1b[?1000l" in drain(bare_pty[0])


async def test_an_exception_that_is_false_still_comes_out():
    class Empty(Exception):
        def __len__(self):
            return 0

    with pytest.raises(Empty):
        async with testing.attach():
            raise Empty


@both_loops
async def test_a_terminal_opens_on_anyios_streams_of_objects():
    (keyboard, typed), (drawn, screen) = (anyio.create_memory_object_stream(math.inf) for _ in range(2))
    with keyboard, typed, drawn, screen:
        async with ac.open_terminal(StapledObjectStream(drawn, typed), term="linux") as term:
            await keyboard.send(b"k" * 2000 + b"\r")
            assert await term.stdscr.getstr() == b"k" * 2000
            keyboard.close()
            with pytest.raises(ac.TerminalClosed):
                await term.get_event()
