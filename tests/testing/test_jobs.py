"""A spawned program is the foreground job of a session that outlives it."""

import os
import signal
import subprocess
import sys
import termios

import pytest

from asynccurses import testing

from ..support import both_loops
from .support import script, sh


@both_loops
async def test_ctrl_z_stops_the_whole_job_and_resume_continues_it():
    async with sh("echo up; head -n 1 | tr a-z A-Z") as app:
        await app.wait_for("up")
        await app.press("ctrl+z")
        assert await app.wait_stopped() == signal.SIGTSTP
        await app.type("later\n")
        await app.wait_idle()
        with pytest.raises(AssertionError, match="program: stopped by SIGTSTP"):
            await app.wait_for("LATER", timeout=0.01)
        await app.resume()
        await app.wait_for("LATER")
        assert await app.wait_exit() == 0


def test_signals_stop_and_continue_it_too():
    with script("print('up'); print(input() * 2)") as app:
        app.wait_for("up")
        app.send_signal(signal.SIGSTOP)
        assert app.wait_stopped() == signal.SIGSTOP
        app.send_signal(signal.SIGCONT)
        with pytest.raises(AssertionError, match="timed out waiting for the program to stop"):
            app.wait_stopped(timeout=0.01)
        app.type("ab\n")
        app.expect("abab")


def test_a_stopped_program_ends_with_the_block():
    with sh("kill -STOP $$") as app:
        app.wait_stopped()
    assert app.returncode == -signal.SIGKILL


def test_a_hang_up_is_always_a_signal_before_it_is_an_end_of_file():
    for _ in range(10):
        with sh("echo up; exec cat") as app:
            app.wait_for("up")
            app.hang_up()
            assert app.wait_exit() == -signal.SIGHUP


def test_the_program_gets_its_own_id_its_environment_and_nothing_else(tmp_path):
    env = {"LC_ALL": None, "LC_CTYPE": None, "LANG": "C", "ODD": "a\udcffb"}
    with sh('echo $$ "${LC_CTYPE-unset}"; printf %s "$ODD" | od -An -tx1; pwd -P', env=env, cwd=tmp_path) as app:
        app.wait_exit()
    assert app.transcript.split() == [str(app.pid), "unset", "61", "ff", "62", str(tmp_path.resolve())]
    with sh("yes | head -n 1; for fd in 3 4 5 6 7 8 9; do [ -e /dev/fd/$fd ] && echo $fd; done; kill -PIPE $$") as app:
        assert (app.wait_exit(), app.transcript) == (-signal.SIGPIPE, "y\n")


def test_only_the_variables_that_describe_the_outer_terminal_are_withheld(monkeypatch):
    withheld = ["LINES", "COLUMNS", "STY", "TMUX", "TMUX_PANE", "NO_COLOR", "TERM_PROGRAM_VERSION", "SSH_TTY"]
    kept = ["LINES_PER_PAGE", "COLUMNS_FILE", "STYLE", "TMUXP_CONFIGDIR", "NO_COLORS_FILE"]
    for name in withheld + kept:
        monkeypatch.setenv(name, name)
    with sh("printenv " + " ".join(withheld + kept)) as app:
        app.wait_exit()
    assert app.transcript.split() == kept


@pytest.mark.parametrize(
    ("argv", "options", "error", "message"),
    [
        (["no-such-program"], {}, FileNotFoundError, "no-such-program"),
        ([os.devnull], {}, PermissionError, os.devnull),
        (["sh"], {"cwd": "/no/such/folder"}, FileNotFoundError, "/no/such/folder"),
        ("ls -l", {}, TypeError, "not the one string"),
        ([], {}, ValueError, "name of a program"),
        (["sh", "a\0"], {}, ValueError, "null byte"),
        (["sh"], {"env": {"A=B": ""}}, ValueError, "'A=B'"),
        (["sh"], {"max_transcript": 0}, ValueError, "max_transcript"),
    ],
)
def test_a_start_that_fails_says_why_and_leaves_nothing(argv, options, error, message):
    descriptors = len(os.listdir("/dev/fd"))
    with pytest.raises(error, match=message), testing.spawn(argv, **options):
        pass
    assert len(os.listdir("/dev/fd")) == descriptors


def test_a_program_that_kills_its_parent_is_ended():
    with sh("trap '' HUP; read x; kill -9 $PPID; exec sleep 999") as app:
        app.press("enter")
        assert app.wait_exit() == -signal.SIGKILL


def test_the_program_is_hung_up_on_if_the_test_is_killed(tmp_path):
    os.mkfifo(tmp_path / "fifo")
    code = """
import os
from asynccurses import testing
with testing.spawn(["sh", "-c", "trap 'echo hung up >fifo; exit' HUP; sleep 999 & echo up; wait"]) as app:
    app.expect("up")
    os.kill(os.getpid(), 9)
"""
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == -9
    assert (tmp_path / "fifo").read_text() == "hung up\n"


# What macOS and the BSDs do


@pytest.fixture
def ptys(monkeypatch):
    """The master of each pty, by its other end, for as long as the master is open."""
    masters, openpty, close = {}, os.openpty, os.close

    def opened():
        master, other = openpty()
        masters[other] = master
        return master, other

    def closed(fd):
        for other in [other for other, master in masters.items() if master == fd]:
            del masters[other]
        close(fd)

    monkeypatch.setattr(os, "openpty", opened)
    monkeypatch.setattr(os, "close", closed)
    return masters


@both_loops
async def test_the_settings_can_be_read_where_a_leaders_exit_revokes_the_tty(monkeypatch):
    tcgetattr = termios.tcgetattr

    def unless_revoked(fd):
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(leader)], capture_output=True, text=True).stdout
        if state.strip()[:1] in ("", "Z"):
            raise termios.error(25, "Inappropriate ioctl for device")
        return tcgetattr(fd)

    async with sh("read x; stty -echo") as app:
        leader = os.getsid(app.pid)
        monkeypatch.setattr(termios, "tcgetattr", unless_revoked)
        await app.press("enter")
        await app.wait_exit()
        with pytest.raises(AssertionError, match="termios lflag"):
            app.assert_restored()
    with pytest.raises(AssertionError, match="termios lflag"):
        app.assert_restored()


@both_loops
async def test_the_block_ends_where_a_leaders_exit_waits_for_its_output_to_be_read(ptys, monkeypatch):
    waitpid, reaped = os.waitpid, []

    def unless_draining(pid, options):
        # The harness's only child is the session's leader. With the master open and a program that never stops
        # writing, a wait for it would never return.
        when, outcome = "too soon" if ptys else "after the pty was closed", waitpid(pid, options)
        if outcome[0]:
            reaped.append(when)
        return outcome

    monkeypatch.setattr(os, "waitpid", unless_draining)
    async with sh("exec yes") as app:
        await app.wait_for("y")
    assert (reaped, app.returncode) == (["after the pty was closed"], -signal.SIGKILL)
