"""Pairs found by their colours, on the awaited API. tests/compat checks the order against ncurses."""

import asynccurses as ac
from asynccurses import testing


async def test_when_all_pairs_are_taken_the_oldest_is_redefined_and_the_screen_follows():
    async with testing.attach(term="xterm") as (term, app):
        colours = [(fg, bg) for fg in range(8) for bg in range(8)]
        assert [term.alloc_pair(*both) for both in colours[1:]] == [*range(1, 64)]
        term.stdscr.color_set(1)
        term.stdscr.addstr("x")
        await term.stdscr.refresh()
        assert (await app.wait_for("x")).cell(0, 0).bg == ac.COLOR_RED
        assert (term.alloc_pair(-1, ac.COLOR_BLUE), term.find_pair(*colours[1])) == (1, -1)
        await term.doupdate()
        await app.wait_for(lambda screen: screen.cell(0, 0).bg == ac.COLOR_BLUE)
        term.reset_color_pairs()
        await term.doupdate()
        await app.wait_for(lambda screen: screen.cell(0, 0).bg is None)
