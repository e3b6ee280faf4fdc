"""Worker threads draw while the loop refreshes and resizes."""

import contextlib
import random
import sys
import threading

import pytest
import trio

import asynccurses as ac


@pytest.fixture(autouse=True)
def hasty_switching():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(interval)


async def refresh_and_resize_during(term, *jobs):
    """Each job is called over and over in a thread of its own, with the number of the call."""
    done = threading.Event()

    def repeat(job):
        number = 0
        while not done.is_set():
            job(number := number + 1)

    async with trio.open_nursery() as nursery:
        for job in jobs:
            nursery.start_soon(trio.to_thread.run_sync, repeat, job)
        try:
            for step in range(150):
                if step % 3 == 0:
                    term.resize_term(*((12, 41) if step % 2 == 0 else (24, 80)))
                await term.stdscr.refresh()
        finally:
            done.set()


async def test_what_threads_draw_is_all_shown(term, app):
    win, source = term.stdscr, random.Random(1)

    def characters(number):
        win.addch(number % 5, number % 37, 65 + number % 26)

    def wide_text(number):
        with contextlib.suppress(ac.error):  # the place may have just gone
            win.addstr(source.randrange(24), source.randrange(80), "世界 e\u0301" * source.randrange(5))

    def subwindows(number):
        inner = win.derwin(3, 11, 6, number % 9)
        inner.scrollok(True)
        inner.addstr(2, 0, f"{number} 界\n")
        inner.syncup()
        with contextlib.suppress(ac.error):
            win.inch_nowait(number % 24, number % 80)

    await refresh_and_resize_during(term, characters, wide_text, subwindows)
    await win.refresh()
    await app.wait_for(lambda screen: screen.lines == win.snapshot().lines)


async def test_a_call_moves_and_writes_as_one_step(term):
    win = term.stdscr

    def writer(y):
        def write(number):
            text = f"{y}é{number:08}"
            win.addstr(y, 3, text[:2])
            for x in range(2, 10, 2):
                win.addstr(y, 3 + x, text[x : x + 2])
            win.addch(y, 13, "!")
            assert win.inch_nowait(y, 3) == ord(text[0])
            assert win.inwstr_nowait(y, 0).rstrip() == f"   {text}!"

        return write

    await refresh_and_resize_during(term, writer(1), writer(2), writer(3))


async def test_panels_are_made_and_dropped_in_a_thread(term):
    kept = []

    def shuffle(number):
        kept.append(term.new_panel(term.newwin(2, 5, number % 9, number % 30)))
        del kept[:-20]
        kept[number % len(kept)].top()
        assert term.top_panel() is kept[number % len(kept)]

    await refresh_and_resize_during(term, shuffle, lambda _: term.update_panels())
