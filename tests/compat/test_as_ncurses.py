"""What working programs depend on. A test that runs on both has ncurses to vouch for what it expects."""

import json
import shlex
import subprocess
import sys

import pytest

from asynccurses import testing

from ..support import python, visible
from .test_compat import HABITS, RUN, on_both


def shell(runner, template, **options):
    program = shlex.join([sys.executable, *runner, str(HABITS)])
    return testing.spawn(["sh", "-c", template.format(program)], **options)


async def test_sketches_show_the_same():
    screens = []
    for runner in ((), RUN):
        async with python(*runner, HABITS, "sketches") as app:
            screens.append(await app.wait_for(lambda screen: "in a pad" in screen and screen.cursor == (0, 0)))
    assert "a passing subwindow" in screens[0]
    assert visible(screens[1]) == visible(screens[0])


@on_both
async def test_a_copy_may_reach_one_past_its_source(runner):
    async with python(*runner, HABITS, "past_the_source") as app:
        await app.wait_for("copied")


@on_both
async def test_each_input_that_select_shows_is_given_by_one_read(runner):
    async with python(*runner, HABITS, "polls") as app:
        shown = "ready"
        for data, codes in [(b"\xe9", "233"), ("é".encode(), "195 169"), (b"\x1b", "27"), (b"\x1b[<0;1;1M", "409")]:
            await app.wait_for(shown)
            await app.send(data)
            shown += f" {codes}"
        await app.wait_for(shown)


@on_both
async def test_a_byte_that_is_pushed_back_still_begins_its_character(runner):
    async with python(*runner, HABITS, "peeks") as app:
        await app.wait_for("ready")
        await app.type("a世é")
        await app.wait_for("ready a世é")


@on_both
async def test_bytes_echo_as_their_character_and_a_line_keeps_those_of_none(runner):
    async with python(*runner, HABITS, "bytes_in_a_line") as app:
        await app.wait_for("ready")
        await app.type("é")
        await app.wait_for("ready é")
        await app.send(b"a\xe9b\r")
        await app.wait_for(r"b'a\xe9b'")


@on_both
async def test_in_cooked_mode_the_kernel_edits_lines_that_curses_does_not_read(runner):
    async with python(*runner, HABITS, "kernel_edits") as app:
        await app.wait_for("ready")
        for letter, shown in (("b", "[ab]"), ("c", "b'ac'"), ("d", "[ad]")):
            await app.press("a", "x", "backspace", letter, "enter")
            await app.wait_for(shown)


@on_both
async def test_lines_and_columns_come_before_the_ttys_size(runner):
    async with python(*runner, HABITS, "sizes", env={"COLUMNS": "70"}) as app:
        await app.wait_for("(24, 70) 70")
        await app.resize(20, 90)
        await app.wait_for("(20, 70) 70")


@on_both
async def test_without_use_env_the_size_is_the_entrys(runner):
    async with python(*runner, HABITS, "ignores_env", size=(30, 100), env={"LINES": "9"}) as app:
        await app.wait_for("(24, 80) 80")


@on_both
async def test_a_resize_signal_is_a_key_even_if_the_size_is_the_same(runner):
    async with python(*runner, HABITS, "sizes") as app:
        await app.wait_for("(24, 80)")
        await app.press("w")
        await app.wait_for("KEY_RESIZE")


@on_both
async def test_the_size_is_the_ttys_when_stdout_is_piped(runner):
    async with shell(runner, "{} measures | cat", size=(30, 100)) as app:
        await app.wait_for("30x100")


@on_both
@pytest.mark.parametrize("opened_by_the_thread", [(), ("yes",)])
async def test_a_thread_that_polls_hears_of_a_resize(runner, opened_by_the_thread):
    async with python(*runner, HABITS, "ui_thread", *opened_by_the_thread) as app:
        await app.wait_for("ready")
        await app.resize(20, 50)
        await app.wait_for("(20, 50)")


@on_both
async def test_keys_can_be_piped_in(runner):
    async with shell(runner, "printf abc | {} reads_to_the_end") as app:
        await app.wait_for("[97, 98, 99] None None")


async def test_once_piped_keys_end_the_terminals_are_read():
    async with shell(RUN, "printf a | {} reads_to_the_end") as app:
        await app.wait_for(lambda _: app.mode(1049))
        await app.type("bc")
        await app.wait_for("[97, 98, 99] None None")


@on_both
def test_with_no_terminal_it_draws_into_stdout_and_cbreak_fails(runner):
    command = [sys.executable, *runner, HABITS, "reads_to_the_end"]
    ended = subprocess.run(command, input=b"ab", capture_output=True, start_new_session=True, timeout=60)
    assert b"keys [97, 98, -1]" in ended.stdout
    assert ended.stderr == b"[97, 98, -1] error error\n"


@pytest.mark.parametrize(("runner", "second_wait"), [((), "-1"), (RUN, "TerminalClosed")], ids=["ncurses", "compat"])
async def test_a_job_outlives_its_terminal(runner, second_wait, tmp_path):
    async with python(*runner, HABITS, "outlives_its_terminal", tmp_path / "log") as app:
        await app.wait_for("ready")
        await app.hang_up()
        assert await app.wait_exit() == 0
    assert json.loads((tmp_path / "log").read_text()) == ["-1", "None", "None", "-1", "error", second_wait]


async def test_the_cause_of_a_failure_is_a_note():
    async with python(*RUN, "-c", "import curses; curses.initscr().addstr(99, 0, 'x')") as app:
        await app.wait_for("error: addwstr() returned ERR\nrow 99 is outside a window of 24 rows")


def test_a_screen_gives_its_terminal_back_when_its_last_window_is_freed():
    ended = subprocess.run([sys.executable, *RUN, HABITS, "frees_a_screen"], capture_output=True, text=True, timeout=60)
    assert (ended.stdout, ended.stderr) == ("[False, False]\n[True, False] error\n", "")


@pytest.mark.parametrize(("runner", "line"), [((), b"a\xc3\xa9\xe4\xb8"), (RUN, "aéxy".encode())])
async def test_only_ncurses_cuts_a_character_at_a_lines_limit(runner, line):
    async with python(*runner, HABITS, "short_line") as app:
        await app.wait_for("ready")
        await app.type("aé世xyz\n")
        await app.wait_for(repr(line))
