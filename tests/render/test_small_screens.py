"""A screen that is only a part of the terminal."""

import random

import pytest

import asynccurses as ac
from asynccurses import testing

from ..support import visible

ROWS, COLS = 8, 20


@pytest.mark.parametrize("name", ["xterm-256color", "linux", "vt100"])
@pytest.mark.parametrize("size", [(12, 20), (8, 30), (12, 30)])
@pytest.mark.parametrize("way", ["max_size", "resizeterm"])
async def test_it_scrolls_and_erases_as_a_whole_terminal_would_and_leaves_the_rest_blank(name, size, way):
    options = {"max_size": (ROWS, COLS)} if way == "max_size" else {"pty": True, "answers": False}
    async with (
        testing.attach(size=(ROWS, COLS), term=name) as (whole, whole_app),
        testing.attach(size=size, term=name, **options) as (part, part_app),
    ):
        if way == "resizeterm":
            part.resizeterm(ROWS, COLS)
        for seed in range(25):
            for term in (whole, part):
                chance, window = random.Random(seed), term.stdscr
                term.init_pair(1, 7, 4)
                window.scrollok(True)
                window.bkgdset(" ", chance.choice([0, ac.color_pair(1)]))
                window.move(chance.randrange(ROWS), 0)
                if seed % 5 == 0:
                    window.clear()
                    window.insstr("\n".join(f"row {y} of frame {seed}" for y in range(ROWS)))
                elif seed % 5 == 4:
                    window.clrtobot()
                else:
                    window.scroll(chance.choice([-2, -1, 1, 2]))
                window.insstr(0, COLS - 3, f"#{seed:02}")
                await window.refresh()
            wanted, shown = [visible(await app.wait_for(f"#{seed:02}")) for app in (whole_app, part_app)]
            blank = [(" ", None)]
            assert shown == [row + blank * (size[1] - COLS) for row in wanted] + [blank * size[1]] * (size[0] - ROWS)
