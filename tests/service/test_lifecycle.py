"""Every way of ending and leaving, in a child process with a real controlling tty."""

import os
import re
import resource
import signal
import subprocess
import sys

import pytest

from asynccurses import testing

from ..support import PROGRAMS, at_prompt, bash, python

PROGRAM = PROGRAMS / "lifecycle.py"
pytestmark = pytest.mark.parametrize("loop", ["trio", "asyncio"])


@pytest.fixture(autouse=True)
def no_core_files():
    limits = resource.getrlimit(resource.RLIMIT_CORE)
    resource.setrlimit(resource.RLIMIT_CORE, (0, limits[1]))
    yield
    resource.setrlimit(resource.RLIMIT_CORE, limits)


async def started(app):
    await app.wait_for("count 0")
    await app.wait_for(lambda _: app.mode(2048))  # the last mode that it switches on


@pytest.mark.parametrize(
    ("key", "status", "words"),
    [
        ("q", 0, "handlers restored: True"),
        ("e", 1, "\nValueError: on purpose"),
        ("x", 7, ""),
        ("ctrl+c", -signal.SIGINT, "\nKeyboardInterrupt"),
        ("ctrl+\\", -signal.SIGQUIT, ""),
    ],
)
@pytest.mark.parametrize("keyboard", ["legacy", "kitty"])
async def test_an_ending_by_key_restores_the_terminal(loop, keyboard, key, status, words):
    async with python(PROGRAM, loop, keyboard, size=(60, 120)) as app:
        await started(app)
        await app.press(key)
        assert await app.wait_exit() == status
        app.assert_restored()
        assert words in app.screen.snapshot()
        assert b"ExceptionGroup" not in app.output


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT])
@pytest.mark.parametrize("hogging", [False, True])
async def test_a_fatal_signal_restores_the_terminal_even_while_a_task_hogs_the_loop(loop, number, hogging):
    async with python(PROGRAM, loop, "kitty") as app:
        await started(app)
        if hogging:
            await app.press("h")
            await app.wait_for("hogging")
        app.send_signal(number)
        assert await app.wait_exit() == -number
        app.assert_restored()


async def test_ctrl_c_signals_in_the_middle_of_a_line(loop):
    async with python(PROGRAM, loop) as app:
        await started(app)
        await app.press("l")
        await app.wait_for("line:")
        await app.press("a", "ctrl+c")
        assert await app.wait_exit() == -signal.SIGINT


async def test_the_programs_own_handlers_are_respected(loop):
    async with python(PROGRAM, loop, "handlers") as app:
        await started(app)
        await app.resize(20, 50)
        await app.wait_for(lambda screen: "size 20x50" in screen and app.title == "my handler")
        await app.wait_idle()  # no event loop survives a sys.exit in the middle of its own work
        app.send_signal(signal.SIGTERM)
        assert await app.wait_exit() == 42
        app.assert_restored()


async def test_a_forked_child_that_is_killed_leaves_the_terminal_alone(loop):
    async with python(PROGRAM, loop) as app:
        await started(app)
        await app.press("f", "k")
        await app.wait_for("key k")
        assert b"\x1b[?1049l" not in app.output


async def test_a_hang_up_with_sighup_ignored_ends_in_terminal_closed(loop):
    async with python(PROGRAM, loop, "nohup") as app:
        await started(app)
        await app.hang_up()
        assert await app.wait_exit() == 9


async def test_off_the_main_thread_it_works_without_signals(loop):
    async with python(PROGRAM, loop, "thread", answers=False) as app:
        await app.wait_for("count 0")
        await app.resize(20, 50)
        await app.press("k")
        await app.wait_for("size 20x50 key k")
        await app.press("q")
        assert await app.wait_exit() == 0
        app.assert_restored()


@pytest.mark.parametrize("answers", [True, False])
async def test_a_resize_storm_ends_in_one_correct_screen_whatever_the_environment_says(loop, answers):
    async with python(PROGRAM, loop, "readline", env={"LINES": "5", "COLUMNS": "33"}, answers=answers) as app:
        await app.wait_for("size 24x80")
        for step in range(60):
            await app.resize(10 + step % 17, 45 + step * 7 % 50)
        await app.resize(8, 44)
        box = r"\A┌─{42}┐\n│size 8x44 key KEY_RESIZE count \d+ *│\n(│ {42}│\n){5}└─{42}┘\Z"
        await app.wait_for(re.compile(box))


async def test_an_editor_run_while_suspended_gets_every_key(loop):
    async with python(PROGRAM, loop, "kitty") as app:
        await started(app)
        await app.press("s")
        await app.wait_for("editor>")
        app.assert_restored()
        await app.type("every key\n")
        await app.wait_for("key s count 1")
        await app.press("k")
        await app.wait_for("key k count 2")
        await app.press("q")
        await app.wait_for("got every key")


async def shell_is_usable(shell, word):
    await shell.wait_for(at_prompt)
    await shell.type(f"clear; stty -a | tr '\\n' ' ' | grep -c ' icanon .* echo '; echo {word}$((1+1))\n")
    await shell.wait_for(re.compile(rf"\A1 *\n{word}2 *\nready\$"))
    assert shell.mode(25) and not shell.mode(1000) and not shell.mode(1049)


@pytest.mark.parametrize("command", ["$PY $PROGRAMS/lifecycle.py {}", "sh -c '$PY $PROGRAMS/lifecycle.py {}; exit'"])
@pytest.mark.parametrize("keyboard", ["legacy", "kitty"])
async def test_ctrl_z_gives_a_usable_shell_and_fg_repaints_at_the_current_size(loop, command, keyboard):
    async with bash() as shell:
        await shell.type(command.format(f"{loop} {keyboard}") + "\n")
        await started(shell)
        for rows in (20, 21, 22):
            await shell.press("ctrl+z")
            await shell.wait_for(lambda _: not shell.mode(1049))
            await shell.type("\n")  # under a wrapper, the first prompt may have gone to the other screen
            await shell_is_usable(shell, f"round{rows}")
            await shell.resize(rows, 70)
            await shell.type("fg\n")
            await shell.wait_for(f"│size {rows}x70")
        await shell.press("q")
        await shell_is_usable(shell, "done")


async def test_after_bg_it_waits_for_fg_and_leaves_the_shell_alone(loop):
    async with bash() as shell:
        await shell.type(f"set -b; $PY $PROGRAMS/lifecycle.py {loop}\n")
        await started(shell)
        await shell.press("ctrl+z")
        await shell.wait_for(at_prompt)
        await shell.type("clear; bg\n")
        await shell.wait_for(re.compile(r"&\s.*Stopped", re.DOTALL))
        await shell.type("\n")
        await shell_is_usable(shell, "background")
        await shell.type("fg\n")
        await shell.wait_for("count 0")
        await shell.press("k")
        await shell.wait_for("key k")


async def test_answers_do_not_reach_the_shell_after_a_quick_exit(loop):
    script = f'{sys.executable} {PROGRAM} {loop} at-once; echo reading; read -r line; echo "<$line>"'
    # A slow link: the answers are held back until the program has begun to leave.
    async with testing.spawn(["sh", "-c", script], answers=False, env={"SSH_TTY": "slow"}) as app:
        await app.wait_for(lambda _: b"\x1b[?1049l" in app.output)
        await app.send(b"\x1b[?2026;2$y\x1b[?62c")
        await app.wait_for("reading")
        await app.type("typed\n")
        await app.wait_for("<typed>")


@pytest.mark.parametrize("redirection", ["</dev/null", "| cat", "</dev/null 2>&1 | cat"])
async def test_it_finds_the_terminal_when_stdin_or_stdout_is_a_pipe(loop, redirection):
    async with testing.spawn(["sh", "-c", f"{sys.executable} {PROGRAM} {loop} {redirection}"]) as app:
        await started(app)
        await app.press("q")
        await app.wait_for("handlers restored")
        app.assert_restored()


def test_with_no_terminal_the_error_says_what_to_do(loop):
    command = [sys.executable, PROGRAM, loop]
    result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, start_new_session=True)
    assert re.search(rb"asynccurses.error: this process has no terminal.*ssh -t", result.stderr)


async def test_after_sigstop_the_modes_that_the_shell_changed_are_switched_on_again(loop):
    async with bash() as shell:
        await shell.type(f"sh -c 'echo $$ >&2; read x; exec $PY $PROGRAMS/lifecycle.py {loop}'\n")
        pid = re.search(r"^\d+", (await shell.wait_for(re.compile(r"^\d+ *$", re.MULTILINE))).text, re.MULTILINE)
        await shell.press("enter")
        await started(shell)
        for count in (1, 2):  # after two round trips no answer is on its way, for the shell to get
            await shell.press("k")
            await shell.wait_for(f"count {count}")
        os.kill(int(pid[0]), signal.SIGSTOP)
        await shell.wait_for("ready$")
        await shell.type("fg\n")
        await shell.wait_for(lambda screen: "ready$" not in screen and "count 2" in screen and shell.mode(2004))


async def test_opening_once_for_each_key_loses_none_typed_ahead(loop):
    code = f"""if True:
        import asyncio, trio, asynccurses as ac
        async def key():
            async with ac.open_terminal(screen=False) as term:
                print("waiting")
                return (await term.get_event()).name
        print([{"trio.run(key)" if loop == "trio" else "asyncio.run(key())"} for _ in range(3)])
    """
    async with python("-c", code) as app:
        await app.wait_for("waiting")
        await app.press("a", "up", "c")
        await app.wait_for("['a', 'up', 'c']")
