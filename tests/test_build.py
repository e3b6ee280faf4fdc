"""A wheel is compiled where it can be, and pure Python otherwise. Programs cannot tell which they have."""

import copy
import enum
import inspect
import os
import re
import subprocess
import sys
import zipfile

import pytest

import asynccurses as ac

from .support import ROOT, THOROUGH


@pytest.mark.skipif(not THOROUGH, reason="it needs the build's tools; set THOROUGH=1")
@pytest.mark.parametrize(
    ("variables", "reason"),
    [
        ({"ASYNCCURSES_INTERPRETED": "1"}, "ASYNCCURSES_INTERPRETED is set"),
        ({"CC": "no-such-compiler"}, "there is no C compiler"),
        ({"CC": "false"}, "compiling failed"),
    ],
)
def test_the_wheel_falls_back_to_pure_python(variables, reason, tmp_path):
    env = {**os.environ, "ASYNCCURSES_INTERPRETED": "", **variables}
    command = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    build = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True, check=True)
    assert reason in build.stderr
    (path,) = tmp_path.glob("*-py3-none-any.whl")
    with zipfile.ZipFile(path) as wheel:
        assert "asynccurses/_cells/buffer.py" in wheel.namelist()
        assert not [name for name in wheel.namelist() if name.endswith(".so")]


def test_doctor_names_the_build_that_the_suite_is_run_on(tmp_path):
    command = [sys.executable, "-m", "asynccurses", "doctor"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, start_new_session=True).stdout
    assert re.search(r"^build +(\w+)$", report, re.M)[1] == os.environ.get("EXPECTED_BUILD", "interpreted")


async def test_a_window_is_an_ordinary_python_object(term):
    class Shouting(ac.Window):
        def addstr(self, text):
            super().addstr(text.upper())

    win = term.newwin(2, 9)
    win.__class__, win.title = Shouting, "mine"
    win.addstr("hello")
    assert (win.title, win.inwstr_nowait(0, 0, 5), type(win.derwin(0, 0))) == ("mine", "HELLO", Shouting)
    for name, method in inspect.getmembers(ac.Window, callable):
        assert name.startswith("_") or (inspect.isfunction(method) and method.__doc__), name


class Five:
    def __index__(self):
        return 5


@pytest.mark.parametrize(
    "call",
    [
        lambda win, n: win.addch(n, n, "x"),
        lambda win, n: win.addstr(n, n, "x"),
        lambda win, n: win.inch_nowait(n, n),
        lambda win, n: win.inwstr_nowait(n, n, n),
        lambda win, n: win.hline("x", n),
        lambda win, n: win.chgat(n, ac.A_BOLD),
        lambda win, n: win.insdelln(n),
        lambda win, n: win.setscrreg(0, n),
        lambda win, n: win.touchline(n, n),
        lambda win, n: win.mvwin(n, n),
        lambda win, n: win.overwrite(win, 0, 0, 1, 1, n, n),
    ],
)
async def test_numbers_are_taken_and_refused_as_python_does(term, call):
    wins = [term.newwin(9, 9), term.newwin(9, 9)]
    for win in wins:
        win.addch("a")
    assert (call(wins[0], Five()), wins[0].snapshot()) == (call(wins[1], 5), wins[1].snapshot())
    with pytest.raises(TypeError, match=r"cannot be interpreted as an integer|both ints"):
        call(wins[0], 5.0)


@pytest.mark.parametrize("call", ["addstr", "insstr", "add_ansi"])
async def test_a_subclass_of_str_is_its_characters_however_it_formats_itself(term, app, call):
    label = enum.Enum("Label", {"OK": "okay"}, type=str).OK
    getattr(term.stdscr, call)(0, 0, label)
    await term.stdscr.refresh()
    assert (await app.wait_for("okay")).lines == term.stdscr.snapshot().lines


async def test_a_window_refuses_a_deep_copy_by_name(term):
    with pytest.raises(TypeError, match="dupwin"):
        copy.deepcopy(term.stdscr)


async def test_numbers_of_other_types_come_back_as_plain_ints(term):
    term.init_pair(True, enum.IntEnum("Colour", "RED GREEN").GREEN, True)
    assert repr(term.pair_content(1)) == "(2, 1)"
    assert term.tparm(term.tigetstr("cup"), 4 / 2, 6 / 2) == b"\x1b[3;4H"
