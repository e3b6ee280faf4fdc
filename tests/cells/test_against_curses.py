"""Seeded random programs over the drawing calls, on the standard library's curses and on ours."""

import json
import os

import pytest

from ..support import PROGRAMS, THOROUGH, python, visible

PROGRAM = PROGRAMS / "random_drawing.py"
ON_OURS = ("-m", "asynccurses", "run")


@pytest.mark.parametrize("first", range(0, 10_000 if THOROUGH else 1000, 1000))
async def test_random_programs_leave_the_same_cells_and_cursor(first, tmp_path):
    logs = []
    for runner in ((), ON_OURS):
        async with python(*runner, PROGRAM, first, 1000, tmp_path / "log", size=(14, 34), timeout=100) as app:
            assert await app.wait_exit() == 0, app.output[-2000:].decode()
        logs.append(json.loads((tmp_path / "log").read_text()))
    for seed, (expected, actual) in enumerate(zip(*logs, strict=True), first):
        assert actual == expected, f"seed {seed}"


async def test_random_programs_show_the_same_screen():
    count = 2000 if THOROUGH else 100
    arguments = (PROGRAM, 0, count, os.devnull, "show")
    async with python(*arguments, size=(14, 34)) as theirs, python(*ON_OURS, *arguments, size=(14, 34)) as ours:
        for seed in range(count):
            screens = []
            for app in (theirs, ours):
                screens.append(await app.wait_for(lambda _, app=app, seed=seed: app.title == str(seed)))
                await app.press("space")
            expected, actual = screens
            assert (actual.lines, actual.cursor) == (expected.lines, expected.cursor), f"seed {seed}"
            assert visible(actual) == visible(expected), f"seed {seed}"
