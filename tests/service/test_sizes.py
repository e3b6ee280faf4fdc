"""Where the size comes from when no signal tells it, and how large it may be."""

import termios

import pytest

import asynccurses as ac
from asynccurses import testing

from ..support import both_loops


@both_loops
@pytest.mark.parametrize("look", ["refresh", "timed read", "read with no wait"])
async def test_without_signals_a_resize_is_seen_by_the_next_refresh_or_timed_read(bare_pty, look):
    async with ac.open_terminal(bare_pty[1], term="linux") as term:
        await term.stdscr.refresh()
        termios.tcsetwinsize(bare_pty[0], (10, 40))
        term.stdscr.timeout(1)
        if look == "refresh":
            await term.stdscr.refresh()
        else:
            assert (await term.stdscr.getch() if look == "timed read" else term.stdscr.getch_nowait()) == ac.KEY_RESIZE
        assert (term.LINES, term.COLS) == (10, 40)


@pytest.mark.parametrize("pty", [True, False])
async def test_max_size_bounds_every_source_of_a_size(pty):
    async with testing.attach(pty=pty, size=(40, 50), max_size=(30, 100)) as (term, app):
        assert (term.LINES, term.COLS) == (30, 50)
        await app.send(b"\x1b[48;1000;1000;0;0t")
        assert await term.get_event() == ac.ResizeEvent(30, 100)
        await app.send(b"\x1b[48;999;999;0;0tk")
        assert (await term.get_event()).name == "k"
        term.resizeterm(20, 500)
        assert await term.get_event() == ac.ResizeEvent(20, 100)
        await app.resize(60, 60)
        assert await term.get_event() == ac.ResizeEvent(30, 60)


@pytest.mark.parametrize(("size", "problem"), [((0, 5), ValueError), (80, TypeError), (("24", "80"), TypeError)])
async def test_a_bad_max_size_is_named(size, problem):
    with pytest.raises(problem, match="max_size"):
        async with testing.attach(max_size=size):
            pass
