"""The echo of a typed line."""

import contextlib
import random

import pytest

from asynccurses import error
from asynccurses._api.view import buffer_of
from asynccurses._cells.echo import WindowEcho


@pytest.mark.parametrize("scrolls", [False, True])
async def test_a_run_is_echoed_as_addch_would_add_its_characters(term, scrolls):
    source = random.Random(0)
    for _ in range(100):
        text = "".join(source.choices("abcdef  é世\u0301\x01", k=source.randrange(20 + 60 * scrolls)))
        echoed, single, added = windows = [term.newwin(6, 9) for _ in range(3)]
        for win in windows:
            win.scrollok(scrolls)
        for character in text:
            with contextlib.suppress(error):
                added.addch(character)
        assert WindowEcho(buffer_of(echoed)).show(text) == sum(map(WindowEcho(buffer_of(single)).show, text))
        assert (echoed.snapshot(), echoed.getyx()) == (added.snapshot(), added.getyx())


async def test_echo_stops_at_the_last_cell_and_is_taken_back_across_rows(term):
    win = term.newwin(2, 4)
    echo = WindowEcho(buffer_of(win))
    assert echo.show("abcdefgh" * 1000) == 8
    echo.take_back(5)
    assert (win.snapshot().lines, win.getyx()) == (("abc ", "    "), (0, 3))
