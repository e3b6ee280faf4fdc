"""What others write to descriptors 1 and 2, in real processes on real ptys."""

import os
import re
import signal
import subprocess

import pytest
import trio

from ..support import PROGRAMS, at_prompt, bash, needs, python

PROGRAM = PROGRAMS / "capturing.py"
every_mode = pytest.mark.parametrize("mode", ["inline", "full", "plain"])
KINDS = ["1 print True 80", "2 logging", "3 a warning", "4 a task", "5 a thread", "6 C", "7 a child", "8 term.print"]


async def ends(app, status=0):
    assert await app.wait_exit(timeout=30) == status, app.transcript[-2000:]
    app.assert_restored()
    return app.transcript.splitlines()


@every_mode
async def test_every_kind_of_writer_is_printed_once_and_in_order(mode):
    async with python(PROGRAM, "every_kind", mode, size=(70, 80)) as app:
        await app.wait_for(lambda _: app.title == "written")
        if mode == "full":
            assert (await app.wait_idle()).text.split() == ["LIVE"]
        else:
            await app.wait_for(re.compile(r"9 a fork\n\nLIVE" if mode == "inline" else "9 a fork"))
        await app.press("q")
        lines = await ends(app)
        said = [found[1] for line in lines if (found := re.search(r"(?:^|Error: |Warning: )(\d .*)", line))]
        assert said == [*KINDS, "9 a fork"]
        assert (lines[-1], "LIVE" in lines) == ("threads: 1", False)
        shown = app.screen.snapshot()
        assert shown.cell(*shown.find("child")).fg == 1


@every_mode
async def test_it_comes_before_the_traceback_that_ends_the_block(mode):
    async with python(PROGRAM, "crash", mode) as app:
        first, second, *_, last = await ends(app, 1)
        assert (first, second, last) == ("before", "Traceback (most recent call last):", "RuntimeError: the end")


@every_mode
async def test_it_is_shown_though_the_loop_is_blocked_and_sigterm_ends_it(mode):
    async with python(PROGRAM, "hog", mode) as app:
        await app.wait_for(lambda screen: app.title == "hogging" and (mode == "full" or "hogging" in screen))
        app.send_signal(signal.SIGTERM)
        assert await ends(app, -signal.SIGTERM) == ["before", "hogging", *["", "LIVE"] * (mode == "inline")]


@pytest.mark.parametrize(
    ("case", "mode", "count"),
    [
        ("flood", "inline", 100_000),
        ("flood", "full", 100_000),
        ("flood_under_the_lock", "inline", 4000),
        ("flood_from_c", "inline", 10_000),
        ("flood_from_c", "full", 10_000),
        ("take_turns", "inline", 2000),
    ],
)
async def test_a_huge_print_on_the_loops_thread_arrives_whole(case, mode, count):
    async with python(PROGRAM, case, mode, size=(24, 100)) as app:
        lines = await ends(app)
        assert lines == [*(f"{number:099}" for number in range(count)), "threads: 1"]


def relay_of(app):
    [pid] = subprocess.run(["pgrep", "-P", str(app.pid)], capture_output=True, check=True).stdout.split()
    return int(pid)


@needs("pgrep")
async def test_the_relay_is_out_of_reach_of_the_keyboard_and_of_sigterm():
    async with python(PROGRAM, "flood_after_keys", "inline", size=(24, 100)) as app:
        await app.wait_for(lambda _: app.title == "waiting")
        os.kill(relay_of(app), signal.SIGTERM)
        await app.press("ctrl+c", "ctrl+z", "q")
        assert await ends(app) == [*(f"{number:099}" for number in range(2000)), "threads: 1"]


@needs("pgrep")
async def test_the_relay_ends_with_a_program_that_is_killed():
    async with python(PROGRAM, "stop", "inline") as app:
        await app.wait_for("LIVE")
        state = ["ps", "-o", "stat=", "-p", str(relay_of(app))]
        app.send_signal(signal.SIGKILL)
        with trio.fail_after(30):
            while (await trio.run_process(state, capture_stdout=True, check=False)).stdout.strip()[:1] not in b"Z":
                await trio.sleep(0.02)


@needs("pgrep")
async def test_capture_goes_on_if_the_relay_is_killed():
    async with python(PROGRAM, "stop", "inline") as app:
        await app.wait_for("LIVE")
        os.kill(relay_of(app), signal.SIGKILL)
        await app.press("a", "q")
        assert await ends(app) == ["key a", "threads: 1"]


async def test_a_frozen_program_is_not_started_again_as_the_relay():
    code = f"""if True:
        import runpy, subprocess, sys
        sys.frozen, subprocess.Popen, sys.argv[1:] = True, None, ["flood_under_the_lock", "inline"]
        runpy.run_path({str(PROGRAM)!r})
    """
    async with python("-c", code, size=(24, 100)) as app:
        assert await ends(app) == [*(f"{number:099}" for number in range(4000)), "threads: 1"]


@pytest.mark.parametrize("mode", ["inline", "full"])
async def test_whoever_borrows_the_terminal_gets_the_real_one(mode):
    async with python(PROGRAM, "lend", mode) as app:
        for prompt, answer in (("run_process> ", "a\n"), ("suspended> ", "b\n"), ("(Pdb) ", "c\n")):
            await app.expect(prompt)
            assert "LIVE" not in app.screen
            await app.type(answer)
        lines = [line for line in await ends(app) if not line.startswith((">", "->"))]
    borrowed, printed = ["run_process> a", "suspended> b", "(Pdb) c"], ["before", "between", "and", "after"]
    in_turn = [line for pair in zip(printed, [*borrowed, "threads: 1"], strict=True) for line in pair]
    assert lines == (in_turn if mode == "inline" else [borrowed[0], printed[0], *in_turn[2:]])


@every_mode
async def test_what_is_written_while_a_child_has_the_terminal_waits_and_keeps_its_order(mode):
    async with python(PROGRAM, "log_behind_a_child", mode) as app:
        await app.wait_for("outerr")
        app.send_signal(signal.SIGUSR1)
        assert (await app.wait_for("logged")).text.split() == ["outerr", "logged"]
        await app.press("enter")
        await ends(app)
        shown = [line.rstrip() for line in app.screen.snapshot().text.strip().splitlines()]
        assert shown == [*(f"line {n}" for n in range(7)), "threads: 1"]


@needs("bash")
@pytest.mark.parametrize("mode", ["inline", "full"])
async def test_what_is_written_while_the_job_is_stopped_waits_and_keeps_its_order(mode, tmp_path):
    os.mkfifo(tmp_path / "fifo")
    async with bash(cwd=tmp_path) as shell:
        await shell.type(f'"$PY" "$PROGRAMS/capturing.py" log_across_a_stop {mode}\n')
        await shell.wait_for("Stopped")
        await shell.type("echo > fifo; read x < fifo; echo written $?; fg\n")
        await shell.wait_for("threads: 1")
        wanted = ["line 0", "written 0"][:: 1 if mode == "inline" else -1]
        assert re.findall(r"line \d|written \d", shell.transcript) == [*wanted, "line 1", "line 2"]


@needs("bash")
async def test_ctrl_z_takes_the_region_away_and_fg_brings_it_back():
    async with bash() as shell:
        await shell.type('"$PY" "$PROGRAMS/capturing.py" stop inline\n')
        await shell.wait_for("LIVE")
        await shell.press("a")
        await shell.wait_for("key a")
        await shell.press("ctrl+z")
        assert "LIVE" not in await shell.wait_for(at_prompt)
        await shell.type("fg\n")
        await shell.wait_for("LIVE")
        await shell.press("b")
        await shell.wait_for("key b\n\nLIVE")
        await shell.press("q")
        await shell.wait_for("key b\nthreads: 1")
        assert re.findall(r"key .|LIVE|Stopped", shell.transcript) == ["key a", "Stopped", "key b"]


@needs("bash")
async def test_a_redirected_stdout_is_left_alone(tmp_path):
    async with bash(cwd=tmp_path) as shell:
        await shell.type('"$PY" "$PROGRAMS/capturing.py" stop inline > out; echo "status $?"\n')
        await shell.wait_for("LIVE")
        await shell.press("a", "q")
        await shell.wait_for("status 0")
        assert "key" not in shell.transcript
    assert (tmp_path / "out").read_text() == "key a\nthreads: 1\n"


@needs("bash")
@pytest.mark.parametrize("pipe", ["| cat", "2>&1 | cat"])
async def test_lines_that_the_pipes_reader_writes_push_the_region_down(pipe):
    async with bash(size=(10, 80)) as shell:
        await shell.type(f'"$PY" "$PROGRAMS/capturing.py" piped inline {pipe}\n')
        pid = int(re.search(r"of (\d+) steps", (await shell.wait_for("steps")).text)[1])
        for number in range(6):
            for shown in (f"LIVE {number}", re.compile(rf"\bline {number}")):
                await shell.wait_for(shown)
                if number < 3:
                    os.kill(pid, signal.SIGUSR1)
                else:
                    await shell.press("a")
        await shell.wait_for("threads: 1")
        lines = [f"{kind} {number}" for number in range(6) for kind in ("line", "printed")]
        assert shell.transcript.splitlines()[1:14] == [*lines, "threads: 1"]


@needs("bash")
async def test_a_prompt_whose_output_is_piped_has_its_cursor_in_place():
    async with bash() as shell:
        await shell.type('"$PY" "$PROGRAMS/capturing.py" stop inline | cat\n')
        await shell.wait_for(lambda screen: screen.find("LIVE") == (2, 0) and screen.cursor == (2, 4))


async def test_ctrl_c_in_the_middle_of_a_write_sends_nothing_twice():
    code = """if True:
        import os, signal, trio, asynccurses as ac
        def write(fd, data, write=os.write):
            try:
                return write(fd, data)
            finally:
                if b"second" in bytes(data):
                    signal.raise_signal(signal.SIGINT)
        async def main():
            async with ac.open_terminal(inline=3) as term:
                term.stdscr.addstr(2, 0, "LIVE")
                for line in ("first", "second"):
                    term.print(line)
                    await term.stdscr.refresh()
        os.write = write
        try:
            trio.run(main)
        except KeyboardInterrupt:
            print("interrupted")
    """
    async with python("-c", code) as app:
        assert await ends(app) == ["first", "second", "interrupted"]
        assert app.output.count(b"second") == 1


async def test_keys_typed_ahead_go_from_one_inline_prompt_to_the_next():
    code = """if True:
        import trio, asynccurses as ac
        async def ask():
            async with ac.open_terminal(inline=1, keep=True) as term:
                term.stdscr.addstr("? ")
                term.stdscr.noutrefresh()
                return await ac.Textbox(term.stdscr.derwin(0, 2)).edit()
        print([trio.run(ask) for _ in range(2)])
    """
    async with python("-c", code) as app:
        await app.wait_for("?")
        await app.send(b"one\rtwo\r")
        assert await ends(app) == ["? one", "? two", "['one', 'two']"]


async def test_a_child_that_outlives_the_block_is_still_heard():
    async with python("-i", PROGRAM, "outlive", "inline") as app:
        await app.expect("outlived\n")
