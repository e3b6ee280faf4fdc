"""The process around a terminal: storms of signals, children, forks, debuggers and other libraries."""

import os
import random
import signal
import string
import subprocess
import sys

import anyio
import pytest
import trio

import asynccurses as ac
from asynccurses import testing

from ..support import PROGRAMS, THOROUGH, at_prompt, bash, both_loops, python

PROGRAM = PROGRAMS / "neighbours.py"
every_loop = pytest.mark.parametrize("loop", ["trio", "asyncio", "uvloop"])
two_loops = pytest.mark.parametrize("loop", ["trio", "asyncio"])


async def goes_on(app, result):
    """It still draws, reads keys, hears of a resize, and ends cleanly."""
    await app.wait_for(f"result {result} ")
    await app.resize(20, 120)
    await app.wait_for("size 20x120")
    await app.press("k")
    await app.wait_for("key k")
    await app.press("q")
    assert await app.wait_exit() == 0
    app.assert_restored()


@every_loop
async def test_a_storm_of_signals_during_reads_frames_and_queries_loses_no_key(loop):
    source = random.Random(loop)
    # Behind a shell, in a process group of its own: the kernel does not stop a group that has no parent to tell.
    start = f"""if True:
        import os, signal, subprocess, sys
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)
        def foreground():
            os.tcsetpgrp(0, os.getpid())
            signal.signal(signal.SIGTTOU, signal.SIG_DFL)
            print(f"\\x1b]2;{{os.getpid()}}\\a", end="", flush=True)
        command = [sys.executable, {str(PROGRAM)!r}, {loop!r}, "storm"]
        sys.exit(subprocess.call(command, process_group=0, preexec_fn=foreground))
    """
    async with python("-c", start, size=(24, 100), timeout=30) as app:
        await app.wait_for("typing")
        pid, typed = int(app.title), "".join(source.choices(string.ascii_lowercase, k=60 if THOROUGH else 25))
        for letter in typed:
            await app.send(letter.encode())  # `type` would wait for a program that never rests
            for _ in range(20 if THOROUGH else 5):
                os.kill(pid, source.choice((signal.SIGTSTP, signal.SIGTSTP, signal.SIGCONT, signal.SIGWINCH)))
                await trio.sleep(source.random() / 400)  # the pace of the storm, and no wait for anything
        os.kill(pid, signal.SIGCONT)
        await app.type(".")
        while f"result {typed}. " not in app.screen.snapshot():  # a last stop may have overtaken the SIGCONT
            os.kill(pid, signal.SIGCONT)
            assert "result" not in app.screen.snapshot() and app.returncode is None, app.screen.snapshot().text
            await trio.sleep(0.05)
        await goes_on(app, typed + ".")


@every_loop
@pytest.mark.parametrize(("key", "status"), [("ctrl+c", -signal.SIGINT), ("ctrl+\\", -signal.SIGQUIT)])
async def test_ctrl_c_and_ctrl_backslash_end_the_child_alone(loop, key, status, tmp_path):
    async with python(PROGRAM, loop, "child", cwd=tmp_path) as app:
        await app.wait_for("waiting for 42")
        app.assert_restored()
        await app.press(key)
        await app.wait_for(f"result {status} ")
        await app.press(key)  # and now it is the program's again
        assert await app.wait_exit() == status
        app.assert_restored()


@two_loops
async def test_a_child_gets_the_terminal_though_our_own_streams_are_redirected(loop):
    command = f"{sys.executable} {PROGRAM} {loop} reading_child </dev/null >/dev/null"
    async with testing.spawn(["sh", "-c", command]) as app:
        await app.wait_for("editor>")
        await app.type("7\n")
        await goes_on(app, 7)


@two_loops
async def test_cancelling_run_process_ends_the_child(loop, tmp_path):
    async with python(PROGRAM, loop, "stubborn_child", cwd=tmp_path) as app:
        await goes_on(app, "ended")


@two_loops
async def test_a_signal_that_ends_the_program_ends_its_child_first(loop):
    async with python(PROGRAM, loop, "editor") as app:
        await app.wait_for("editing 42")
        app.send_signal(signal.SIGTERM)
        assert await app.wait_exit() == -signal.SIGTERM
        app.assert_restored()


@pytest.mark.parametrize(("scene", "result"), [("killed_shell", -9), ("cancelled_shell", "back")])
async def test_the_foreground_comes_back_from_a_shell_that_did_not_return_it(scene, result, tmp_path):
    async with bash(cwd=tmp_path) as shell:
        await shell.type(f"$PY {PROGRAM} trio {scene}\n")
        await shell.wait_for(f"result {result} ")
        await shell.press("k")
        await shell.wait_for("key k")


async def test_one_kill_ends_a_job_that_was_stopped_while_its_child_had_the_terminal():
    async with bash() as shell:
        await shell.type(f"set -b; $PY {PROGRAM} asyncio meddling_child\n")
        await shell.wait_for("child of 42")
        await shell.press("ctrl+z")
        await shell.wait_for(at_prompt)
        await shell.type("kill %1\n")
        await shell.wait_for("Terminated")


@both_loops
async def test_a_child_on_a_pty_that_is_not_ours_gets_its_ctrl_c():
    async def interrupt():
        await app.wait_for("waiting")
        await app.press("ctrl+c")

    async with testing.attach(pty=True) as (term, app), anyio.create_task_group() as tasks:
        tasks.start_soon(interrupt)
        wait = "import signal, time; signal.signal(2, signal.SIG_DFL); print('waiting'); time.sleep(20)"
        assert await term.run_process([sys.executable, "-c", wait]) == -signal.SIGINT


@pytest.mark.parametrize(
    ("pty", "argv", "options", "problem", "message"),
    [
        (True, "vi file", {}, TypeError, "not the one string"),
        (True, ["true"], {"stdout": subprocess.PIPE}, ValueError, "stdout=PIPE"),
        (True, ["/no/such/editor"], {}, FileNotFoundError, "/no/such/editor"),
        (False, ["true"], {}, ac.error, "stream has no tty"),
    ],
)
async def test_a_child_that_cannot_run_is_named_and_the_terminal_comes_back(pty, argv, options, problem, message):
    async with testing.attach(pty=pty) as (term, _):
        with pytest.raises(problem, match=message):
            await term.run_process(argv, **options)
        assert not term.isendwin()


@two_loops
async def test_handlers_that_another_library_took_away_are_put_back(loop):
    async with python(PROGRAM, loop, "other_library", answers=False) as app:
        await app.wait_for("result back")
        await app.resize(20, 120)
        await app.wait_for("size 20x120")
        app.send_signal(signal.SIGTERM)
        assert await app.wait_exit() == -signal.SIGTERM
        app.assert_restored()


@every_loop
async def test_a_forked_child_that_exits_never_touches_the_terminal(loop):
    # With no answers, a resize can be heard of only through the loop that the child has inherited.
    async with python(PROGRAM, loop, "fork", answers=False) as app:
        await goes_on(app, 3)
        assert app.output.count(b"\x1b[?1049l") == 1
        assert b"child" not in app.output


async def test_a_forked_worker_in_a_long_c_call_dies_of_sigterm():
    async with python(PROGRAM, "trio", "busy_worker", timeout=30) as app:
        await goes_on(app, {-15})


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells of handlers that were set in C")
async def test_handlers_that_were_set_in_c_are_left_alone_or_put_back(tmp_path):
    async with python(PROGRAM, "trio", "fault_handler", cwd=tmp_path) as app:
        await app.wait_for("result")
        app.send_signal(signal.SIGQUIT)
        await goes_on(app, "registered")
    for number in (signal.SIGQUIT, signal.SIGWINCH):
        assert "most recent call first" in (tmp_path / f"trace{number}").read_text()


@two_loops
@pytest.mark.parametrize("scene", ["debugger", "debugger_beside_a_thread"])
async def test_a_debugger_gets_the_terminal_in_the_callers_frame(loop, scene):
    async with python(PROGRAM, loop, scene, size=(24, 200)) as app:
        await app.wait_for("(Pdb)")
        await app.type("p secret + 1\n")
        await app.wait_for(lambda screen: "(Pdb) p secret + 1\n43\n(Pdb)" in str(screen))
        await app.type("c\n")
        await goes_on(app, 42)


async def test_ctrl_d_after_endwin_is_no_hang_up(term, app):
    term.endwin()
    term.stdscr.untouchwin()
    term.stdscr.timeout(1)
    await app.send(b"\x04")
    assert await term.stdscr.getch() == -1
    await app.send(b"k\n")
    assert (await term.get_event()).name == "k"


async def test_keys_that_come_while_endwin_waits_for_answers_are_kept():
    async with testing.attach(pty=True, answers=False) as (term, app):
        app._wire.send(b"a\x1b[?62cb")
        term.endwin()
        await term.stdscr.refresh()
        assert [(await term.get_event()).name for _ in range(2)] == ["a", "b"]
