"""Plain calls from other threads."""

import threading

import anyio
import pytest

import asynccurses as ac
from asynccurses import testing

from ..support import both_loops, paint


def in_a_thread(function, *args):
    """Not through the loop's own helper, whose answer would wake the loop."""
    thread = threading.Thread(target=function, args=args)
    thread.start()
    return thread


@both_loops
@pytest.mark.parametrize("pty", [True, False])
@pytest.mark.parametrize(
    ("call", "args", "key"),
    [
        ("ungetch", [ac.KEY_UP], ac.KEY_UP),
        ("unget_wch", ["世"], "世"),
        ("ungetmouse", [0, 1, 1, 0, ac.BUTTON1_CLICKED], ac.KEY_MOUSE),
        ("resizeterm", [9, 9], ac.KEY_RESIZE),
    ],
)
async def test_a_thread_wakes_a_reader(pty, call, args, key):
    async with testing.attach(pty=pty) as (term, app):
        for _ in range(20):
            thread = in_a_thread(getattr(term, call), *args)
            with anyio.fail_after(10):
                assert await term.stdscr.get_wch() == key
            thread.join()
        await app.press("k")
        assert await term.stdscr.get_wch() == "k"


@both_loops
@pytest.mark.parametrize("pty", [True, False])
async def test_frames_too_large_for_one_write_are_finished_by_the_loop(pty):
    async with testing.attach(pty=pty, size=(50, 200)) as (term, app):

        def draw():
            for number in range(5):
                paint(term.stdscr, number)
                term.stdscr.refresh_nowait()
            term.stdscr.addstr(49, 0, "the last")
            term.stdscr.refresh_nowait()

        thread = in_a_thread(draw)
        shown = await app.wait_for("the last")
        thread.join()
        assert shown.lines == term.stdscr.snapshot().lines
        await term.stdscr.refresh()
    app.assert_restored()


@both_loops
async def test_a_thread_that_is_still_calling_when_the_block_ends_leaves_the_terminal_whole():
    def meddle():
        with pytest.raises(ac.TerminalClosed):
            while True:
                for call in (term.endwin, term.raw, term.doupdate_nowait, term.flash, term.flushinp, term.cbreak):
                    call()
                    started.set()
                    term.curs_set(0)

    for _ in range(5):
        started = threading.Event()
        async with testing.attach(pty=True, term="linux", mouse=True) as (term, app):
            thread = in_a_thread(meddle)
            await anyio.to_thread.run_sync(started.wait)
        thread.join()
        app.assert_restored()
