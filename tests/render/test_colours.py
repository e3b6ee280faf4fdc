"""What a terminal lacks degrades to something readable."""

import pytest

import asynccurses as ac
from asynccurses import testing

from ..support import with_entry

BLACK, RED, GREEN, YELLOW, BLUE, MAGENTA, CYAN, WHITE = range(8)


async def shown(attr, name, env=(), pair=None):
    async with testing.attach(term=name, env={"COLORTERM": None, **dict(env)}, answers=False) as (term, app):
        if pair:
            term.init_pair(1, *pair)
        term.stdscr.addstr("x", attr)
        await term.stdscr.refresh()
        return await app.screen.in_wch(0, 0)


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        (("#7fd962", None), (GREEN, None)),
        (("#ffb454", None), (YELLOW, None)),
        (("#59c2ff", None), (CYAN, None)),
        (("#f07178", None), (RED, None)),
        (("bright_blue", None), (BLUE, None)),
        (("#808080", None), (None, None)),
        (("bright_black", None), (None, None)),
        ((240, None), (None, None)),
        (("#f8f8f2", "#282a36"), (WHITE, BLACK)),
        (("#666666", "#002b36"), (WHITE, BLACK)),
        (("#999999", "#ffffff"), (BLACK, WHITE)),
        (("#aaffaa", "#008800"), (BLACK, GREEN)),
        (("red", "red"), (RED, RED)),
    ],
)
async def test_eight_colours_keep_the_hue_and_never_hide_text(asked, expected):
    cell = await shown(ac.style(fg=asked[0], bg=asked[1]), "xterm")
    assert (cell.fg, cell.bg) == expected


@pytest.mark.parametrize(("name", "fg", "expected"), [with_entry("xterm-16color", "#808080", 8)])
async def test_sixteen_colours_have_a_grey(name, fg, expected):
    assert (await shown(ac.style(fg=fg), name)).fg == expected


@pytest.mark.parametrize(
    ("env", "fg"),
    [({"STY": "1.pts-0.host"}, 241), ({}, 241), ({"STY": "1", "TMUX": "1"}, 241), ({"TMUX": "1"}, "#666666")],
)
async def test_gnu_screen_does_not_have_the_truecolor_of_the_terminal_around_it(env, fg):
    assert (await shown(ac.style(fg="#666666"), "screen-256color", {"COLORTERM": "truecolor", **env})).fg == fg


@pytest.mark.parametrize(("length", "kept"), [(700, True), (900, False)])
async def test_gnu_screen_gets_no_link_that_it_would_print(length, kept):
    link = "https://example.com/".ljust(length, "a")
    assert (await shown(ac.style(link=link), "screen-256color")).link == (link if kept else None)


@pytest.mark.parametrize(
    ("name", "pair", "expected"),
    [with_entry("putty-256color", (RED, BLUE), (BLUE, RED)), with_entry("putty-256color", (RED, -1), (BLACK, RED))],
)
async def test_reverse_swaps_the_colours_where_the_entry_bars_it(name, pair, expected):
    cell = await shown(ac.color_pair(1) | ac.A_REVERSE, name, pair=pair)
    assert (cell.fg, cell.bg, cell.attr & ac.A_REVERSE) == (*expected, 0)
