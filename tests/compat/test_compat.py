import curses
import curses.panel
import json
import re
import signal
from importlib.util import find_spec

import pytest
import trio

from asynccurses import compat
from asynccurses.compat import panel

from ..support import PROGRAMS, at_prompt, bash, python, skip_unless

RUN = ("-m", "asynccurses", "run")
HABITS = PROGRAMS / "habits.py"
on_both = pytest.mark.parametrize("runner", [(), RUN], ids=["ncurses", "compat"])


@skip_unless(find_spec("test") and find_spec("test.test_curses"), "the standard library's tests")
async def test_cpythons_own_suite_passes(tmp_path):
    async with python(*RUN, PROGRAMS / "cpython_suite.py", tmp_path / "result", timeout=60) as app:
        assert await app.wait_exit() == 0, app.output[-2000:].decode()
        app.assert_restored()
    result = json.loads((tmp_path / "result").read_text())
    of_c_internals = {"test_disallow_instantiation", "test_userptr_memory_leak", "test_issue21088"}
    # Until 3.16 it insists that `echochar` cannot take Ĕ.
    refusal = result["problems"].pop("test_output_character", "OverflowError'>) not raised")
    assert refusal.strip().endswith("OverflowError'>) not raised")
    assert {name: why for name, why in result["problems"].items() if name not in of_c_internals} == {}
    assert result["run"] > 65
    assert result["libraries"] == []


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [(curses, compat), (curses.window, compat.window), (curses.panel, panel), (curses.panel.panel, panel.panel)],
)
def test_every_public_name_is_there(theirs, ours):
    assert {name for name in dir(theirs) if name[0] != "_" and not hasattr(ours, name)} - {"textpad", "ascii"} == set()


def test_the_helpers_run_on_compat_without_install():
    from asynccurses.compat import textpad

    assert textpad.curses is compat
    assert textpad.curses.ascii.isctrl("\x01")


@pytest.mark.parametrize("term", ["xterm-256color", "linux", "vt100"])
async def test_results_exceptions_and_start_up_state_are_the_same(tmp_path, term):
    logs = []
    for runner in ((), RUN):
        async with python(*runner, HABITS, "results", tmp_path / "log", term=term) as app:
            assert await app.wait_exit() == 0, app.output[-2000:].decode()
        logs.append(json.loads((tmp_path / "log").read_text()))
    assert [(theirs, ours) for theirs, ours in zip(*logs, strict=True) if theirs != ours] == []


@on_both
async def test_a_program_that_switches_on_modes_itself_gets_their_bytes(runner):
    async with python(*runner, HABITS, "own_escapes") as app:
        await app.wait_for("ready")
        await app.paste("hi")
        await app.wait_for(r"'\x1b[200~hi\x1b[201~'")
        assert app.title == "own title"


@on_both
async def test_endwin_lets_a_subprocess_have_the_terminal(runner):
    async with python(*runner, HABITS, "subprocess_") as app:
        await app.wait_for("before")
        await app.press("x")
        await app.wait_for("child>")
        await app.type("typed\n")
        await app.wait_for("before after")
        await app.press("up")
        await app.wait_for("before after KEY_UP")


async def test_signal_handlers_may_call_curses_and_interrupt_a_read():
    async def keep_signalling():  # one that comes before the read has begun interrupts nothing
        while True:
            app.send_signal(signal.SIGUSR1)
            await trio.lowlevel.checkpoint()

    async with python(*RUN, HABITS, "handlers") as app:
        await app.wait_for("24x80 key None")
        async with trio.open_nursery() as nursery:
            nursery.start_soon(keep_signalling)
            await app.wait_for("key -1")
            nursery.cancel_scope.cancel()
        await app.resize(20, 50)
        await app.wait_for("20x50 key 410")
        await app.press("ctrl+c")
        await app.wait_for("really?")
        await app.press("n")
        await app.wait_for("really? n")
        await app.press("q")
        assert await app.wait_exit() == 0


@on_both
async def test_one_thread_draws_while_another_reads(runner):
    async with python(*runner, HABITS, "threads") as app:
        await app.wait_for("drawing")
        await app.type("abc")
        await app.wait_for("got abc")


@on_both
async def test_keys_that_have_not_been_read_stay_visible_to_select(runner):
    async with python(*runner, HABITS, "selects") as app:
        await app.wait_for("ready")
        await app.press("a", "up", "b")
        await app.wait_for("ready aKEY_UPb")


@on_both
async def test_the_standard_textbox_works(runner):
    async with python(*runner, HABITS, "textbox") as app:
        await app.wait_for(lambda screen: "┌──────────┐" in screen and screen.cursor == (1, 1))
        await app.press("a", "b", "left", "X", "enter")
        await app.wait_for("'aX '")


async def test_the_wide_reads_of_cpythons_development_branch():
    async with python(*RUN, HABITS, "wide_reads") as app:
        await app.wait_for("世!")
        await app.type("界\n")
        assert await app.wait_exit() == 0, app.output[-2000:].decode()


async def test_filter_keeps_to_one_line():
    async with python(*RUN, HABITS, "one_line") as app:
        await app.wait_for(re.compile("kept *\nrows: 1"))


@pytest.mark.parametrize("target", [(HABITS,), ("-m", "habits")])
async def test_run_passes_arguments_and_status_and_gives_the_terminal_back(target):
    async with python(*RUN, *target, "forgets_endwin", "-x", "--help", cwd=PROGRAMS) as app:
        assert await app.wait_exit() == 5
        app.assert_restored()


async def test_ctrl_z_fg_and_sigterm_work_for_a_blocking_program():
    async with bash() as shell:
        await shell.type("$PY -m asynccurses run $PROGRAMS/habits.py selects\n")
        await shell.wait_for(re.compile(r"\Aready  "))
        await shell.press("a", "ctrl+z")
        await shell.wait_for(at_prompt)
        await shell.type("fg\n")
        await shell.wait_for(lambda _: shell.mode(1049))
        await shell.press("b")
        await shell.wait_for(re.compile(r"\Aready a?b"))
        await shell.press("ctrl+z")
        await shell.wait_for(at_prompt)
        await shell.type("p=$(jobs -p); kill %1; while kill -0 $p 2>&-; do :; done; echo gone$((1+1))\n")
        await shell.wait_for("gone2")
        assert not shell.mode(1049)
