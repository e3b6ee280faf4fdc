"""Real programs, from plain tests with no sleeps. RUNS=200 runs each that many times."""

import os
import re
import signal
import sys
from importlib.util import find_spec

import pytest

from asynccurses import A_REVERSE, testing

from ..support import PROGRAMS, ROOT, needs, python, skip_unless

pytestmark = pytest.mark.parametrize("run", range(int(os.environ.get("RUNS", "1"))))


def test_bash(run):
    env = {"PS1": "ready$ ", "HISTFILE": "", "INPUTRC": os.devnull}
    with testing.spawn(["bash", "--norc", "--noprofile", "-i"], env=env) as shell:
        shell.expect("ready$ ")
        shell.type("seq 500\n")
        assert shell.expect("ready$ ").before == "seq 500\n" + "".join(f"{n}\n" for n in range(1, 501))
        shell.type("read -sp 'Password: ' word; echo ${#word} letters\n")
        shell.expect("\nPassword: ")
        shell.type("hunter2\n")
        assert shell.expect(re.compile(r"(\d+) letters"))[1] == "7"
        shell.type("sleep 999\n")
        shell.press("ctrl+z")
        shell.expect("Stopped")
        shell.type("disown; exit 3\n")
        assert shell.wait_exit() == 3
    assert "hunter2" not in shell.transcript


def test_the_python_repl(run):
    with testing.spawn([sys.executable, "-I", "-q"], env={"HOME": os.devnull}) as repl:
        repl.expect(">>> ")
        repl.type("6 * 7\n")
        assert repl.expect(re.compile(r"^(\d+)\n", re.M))[1] == "42"
        repl.expect(">>> ")
        repl.type("1 / 0\n")
        repl.expect("ZeroDivisionError")
        repl.expect(">>> ")
        repl.press("ctrl+c")
        repl.expect("KeyboardInterrupt")
        repl.expect(">>> ")
        repl.press("ctrl+d")
        assert repl.wait_exit() == 0


@needs("vim")
def test_vim(run, tmp_path):
    (tmp_path / "note").write_text("first line\nsecond line\n")
    with testing.spawn(
        ["vim", "-N", "-u", "NONE", "-i", "NONE", "-n", "-c", "set mouse=a", "note"], cwd=tmp_path
    ) as vim:
        vim.click("second")
        vim.type("cwlast")
        vim.wait_for("-- INSERT --")
        vim.press("escape")
        vim.wait_gone("-- INSERT --")
        vim.press("ctrl+z")
        assert vim.wait_stopped() == signal.SIGTSTP
        assert not vim.mode(1049)
        vim.resume()
        vim.wait_for("last line")
        vim.type(":wq\n")
        assert vim.wait_exit() == 0
    assert (tmp_path / "note").read_text() == "first line\nlast line\n"


@skip_unless(find_spec("textual"), "Textual")
def test_a_textual_app(run):
    with python(PROGRAMS / "textual_form.py", timeout=60) as app:
        app.click("Your name")
        app.type("Ada")
        app.wait_for("Ada")
        app.click("Save")
        app.wait_for("stored Ada")
        app.click("Leave")
        assert app.wait_exit() == 0


@skip_unless(find_spec("prompt_toolkit"), "prompt_toolkit")
def test_a_prompt_toolkit_prompt(run):
    code = """
from prompt_toolkit import prompt
from prompt_toolkit.completion import WordCompleter
print("chose", prompt("fruit> ", completer=WordCompleter(["apple", "apricot", "banana"])).upper())
"""
    with python("-c", code, timeout=60) as app:
        app.expect("fruit> ")
        app.type("ap")
        app.wait_for("apricot")
        app.press("tab", "tab", "enter")
        assert app.expect(re.compile(r"chose (\w+)\n"))[1] == "APRICOT"
        assert app.wait_exit() == 0


def test_our_pager(run):
    with python(ROOT / "examples" / "pager.py", ROOT / "LICENSE", size=(10, 60), timeout=60) as app:
        assert "lines 1-9" in app.wait_for("MIT License")
        app.press("down", "down")
        assert "lines 3-11" in app.wait_idle()
        assert app.screen.inch(9, 2) & A_REVERSE
        app.press("ctrl+z")
        app.wait_stopped()
        app.assert_restored()
        app.resume()
        app.wait_for("lines 3-11")
        app.press("q")
        assert app.wait_exit() == 0
        app.assert_restored()


@pytest.mark.parametrize("name", ["keys_asyncio.py", "keys_trio.py"])
def test_our_key_readers(run, name):
    with python(ROOT / "examples" / name, timeout=60) as app:
        app.expect("q quits.\n")
        app.press("escape")
        app.press("j", "ctrl+up", "q")
        assert app.wait_exit() == 0
        assert re.findall(r"KeyEvent\('(.*)'\)", app.transcript)[:3] == ["escape", "j", "ctrl+up"]


def test_our_dashboard(run):
    with python(ROOT / "examples" / "dashboard.py", timeout=60) as app:
        assert app.wait_for("東京").lines[-1].endswith("┘")
        app.press("space")
        app.wait_for("space resumes")
        app.press("q")
        assert app.wait_exit() == 0
        app.assert_restored()


def test_our_urwid_app(run):
    with python(ROOT / "examples" / "urwid_app.py", timeout=60) as app:
        app.click("Water the plants")
        app.wait_for("You chose: Water the plants")
        app.press("enter")
        app.wait_gone("You chose")
        app.press("f10")
        assert app.wait_exit() == 0
        app.assert_restored()
