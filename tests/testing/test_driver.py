import codecs
import os
import re
import signal
import subprocess
import sys
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import pytest
import trio

import asynccurses as ac
from asynccurses import testing

from ..support import both_loops, needs
from .support import sh


@both_loops
async def test_a_time_out_shows_the_screen_the_cursor_the_input_and_the_status():
    async with sh("printf shown; read x", size=(2, 9)) as app:
        await app.wait_for("shown")
        await app.press("a")
        await app.wait_for("showna")
        with pytest.raises(AssertionError) as failure:
            await app.wait_for("never", timeout=0.01)
    assert str(failure.value).splitlines() == [
        "timed out waiting for 'never'",
        "+---------+",
        "|showna   |",
        "|         |",
        "+---------+",
        "cursor: row 0, column 6",
        "last input: press('a')",
        "program: still running",
    ]


@both_loops
async def test_a_wait_ends_at_once_when_the_program_dies():
    async with sh("printf last; kill -9 $$", timeout=3600) as app:
        with pytest.raises(AssertionError, match=r"(?s)program ended.*\|last.*status -9 \(SIGKILL\)"):
            await app.wait_for("never")
        with pytest.raises(AssertionError, match="cannot press"):
            await app.press("a")


async def test_the_inside_of_a_synchronized_frame_is_never_seen():
    async with sh(r"stty -echo; printf 'old\033[?2026h\rhalf'; read x; printf '\rwhole\033[?2026l'; read x") as app:
        await app.wait_for("old")
        with pytest.raises(AssertionError, match="synchronized frame has been begun"):
            await app.wait_for("half", timeout=0.05)
        await app.press("enter")
        await app.wait_for("whole")


@pytest.mark.parametrize(
    ("setup", "sent"),
    [(b"", b"\x1b[A\x13"), (b"\x1b[?1h", b"\x1bOA\x13"), (b"\x1b[>1u", b"\x1b[A\x1b[115;5u")],
)
async def test_keys_are_encoded_for_the_modes_that_are_on(setup, sent):
    async with testing.attach() as (term, app):
        term.stdscr.keypad(False)
        term.putp(setup)
        await term.doupdate()
        await app.press("up", "ctrl+s")
        assert b"".join(event.raw for event in await term.get_events()) == sent


@pytest.mark.parametrize(
    ("name", "hint"),
    [("pagedwn", "'pagedown'"), ("Enter", "'enter'"), ("esc", "'escape'"), ("ctl+a", "'ctrl'"), ("Ctrl-c", "'ctrl+c'")],
)
async def test_an_unknown_key_name_suggests_near_ones_and_sends_nothing(term, app, name, hint):
    with pytest.raises(ValueError, match=re.escape(f"did you mean {hint}")):
        await app.press("a", name)
    assert term.get_events_nowait() == []


async def test_the_mouse_fails_unless_the_program_asked_for_it(term, app):
    with pytest.raises(AssertionError, match="has not switched mouse reports on"):
        await app.click(1, 1)
    term.set_mouse(True)
    await app.drag((1, 1), (2, 5))
    assert [(await term.get_event()).action for _ in range(3)] == ["press", "drag", "release"]


async def test_a_terminal_left_changed_is_reported():
    async with sh(r"stty -echo; printf '\033[?25l\033[?1049h\033[>1u\033[1m'") as app:
        await app.wait_exit()
        with pytest.raises(AssertionError) as failure:
            app.assert_restored()
    for word in ("termios lflag", "cursor visibility", "alternate screen", "kitty", "text attributes"):
        assert word in str(failure.value)


async def test_signals_and_hang_up_reach_the_program():
    async with sh("echo up; read x") as app:
        await app.wait_for("up")
        app.send_signal(signal.SIGUSR1)
        assert await app.wait_exit() == -signal.SIGUSR1
    async with sh("echo up; exec sleep 999") as app:
        await app.wait_for("up")
        await app.hang_up()
        assert await app.wait_exit() == -signal.SIGHUP


@needs("ps")
@both_loops
async def test_leaving_the_block_ends_the_program_and_its_children():
    descriptors = len(os.listdir("/dev/fd"))
    with pytest.raises(ZeroDivisionError):
        async with sh("trap '' HUP TERM; sleep 999 & a=$!; setsid sleep 999 & echo $$ $a $! end; wait") as app:
            pids = (await app.wait_for("end")).lines[0].split()[:3]
            raise ZeroDivisionError
    states = subprocess.run(["ps", "-o", "stat=", "-p", ",".join(pids)], capture_output=True, text=True).stdout
    assert all(state.startswith("Z") for state in states.split())
    assert (app.returncode, len(os.listdir("/dev/fd"))) == (-signal.SIGKILL, descriptors)


async def test_the_screen_can_be_read_and_not_drawn_on(app):
    assert not hasattr(app.screen, "addstr")
    assert await app.screen.inwstr(3, 78) == "  "
    assert app.screen.snapshot().cursor == (0, 0)


async def show_keys():
    async with ac.open_terminal(escdelay=60_000) as term:
        term.stdscr.addstr("ready")
        while (key := await term.stdscr.getkey()) != "!":
            term.stdscr.addstr(f" {key!r}")
        raise ZeroDivisionError


async def test_in_memory_the_escape_delay_takes_no_real_time(autojump_clock):
    async with testing.start(show_keys, timeout=100) as app:
        await app.wait_for("ready")
        await app.press("escape")
        await app.wait_for(r"'\x1b'")
        assert trio.current_time() == 60
    app.assert_restored()


@both_loops
@pytest.mark.parametrize("pty", [True, False])
async def test_what_a_program_in_this_process_raises_comes_out(pty):
    with pytest.raises(ZeroDivisionError):
        async with testing.start(show_keys, pty=pty) as app:
            await app.wait_for("ready")
            await app.resize(10, 40)
            await app.wait_for("KEY_RESIZE")
            await app.press("!")
            with pytest.raises(AssertionError, match="exit status 1"):
                await app.wait_for("never")


STORED = Path(__file__).with_name("screen-version-1.txt")


@pytest.fixture
async def picture():
    async with testing.attach(size=(4, 12)) as (term, app):
        term.stdscr.addstr(0, 0, " 世界 <&>", ac.style(fg="#ff8000", bg=4, bold=True))
        term.stdscr.addstr(2, 0, "|e\u0301")
        await term.stdscr.refresh()
        yield app.screen.snapshot()


@pytest.mark.parametrize(
    "edit",
    [
        lambda data: data,
        lambda data: data.replace(b"\n", b"\r\n"),
        lambda data: data.replace(b"\n", b"\r"),
        lambda data: codecs.BOM_UTF8 + data,
        lambda data: data.decode().encode("utf-16"),
        lambda data: data.replace(b"\n", b"  \n") + b"\n\n",
        lambda data: data.rstrip(),
        lambda data: unicodedata.normalize("NFC", data.decode()).encode(),
    ],
)
async def test_a_stored_snapshot_matches_however_an_editor_saved_it(picture, tmp_path, edit):
    (tmp_path / "screen").write_bytes(edit(STORED.read_bytes()))
    testing.assert_snapshot(picture, tmp_path / "screen", styles=True)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<&>", "<>", "row 0:\n  expected | 世界 <>\n  actual   | 世界 <&>\nTo accept"),
        ("<&>", "\x1b[2J\x9b", "expected | 世界 ^[[2J~["),
        ("bg=4", "link=\x07", "fg=#ff8000 link=^G"),
        ("界 <", "界\xa0<", "first difference: expected U+00A0 NO-BREAK SPACE; actual U+0020 SPACE"),
        ("bg=4", "bg=5", "expected row 0, columns 0-8: bold fg=#ff8000 bg=5"),
        ("12 columns", "13 columns", "size: expected 4 rows, 13 columns"),
        ("screen 1", "screen 2", "format version 2"),
        ("asynccurses", "<<<<<<<", "not a screen snapshot"),
    ],
)
async def test_a_snapshot_that_differs_says_where(picture, tmp_path, old, new, message):
    (tmp_path / "screen").write_text(STORED.read_text().replace(old, new))
    with pytest.raises(AssertionError, match=re.escape(message)):
        testing.assert_snapshot(picture, tmp_path / "screen", styles=True)


async def test_a_snapshot_saved_with_its_accents_apart_matches(term, tmp_path):
    term.stdscr.addstr("café 한글")
    testing.assert_snapshot(term.stdscr, path := tmp_path / "screen", update=True)
    path.write_text(unicodedata.normalize("NFD", path.read_text()))
    testing.assert_snapshot(term.stdscr, path)


async def test_a_screenshot_is_valid_svg_with_the_colours(picture):
    root = ElementTree.fromstring(testing.to_svg(picture))
    texts = {(element.text.strip(), element.get("fill")) for element in root if element.text}
    assert {("世", "#ff8000"), ("<&>", "#ff8000")} <= texts
    assert any(element.get("fill") == "#0000ee" and element.get("width") == "81" for element in root)


# Plugins that are slow to load, and that these tests do not need.
QUICKLY = ("-p", "no:hypothesispytest", "-p", "no:xdist", "-p", "no:anyio", "-p", "no:asyncio")


def test_the_fixtures_and_the_update_flag(pytester):
    pytester.makepyfile(
        """
        import asynccurses as ac, pytest

        async def main():
            async with ac.open_terminal() as term:
                term.stdscr.addstr("in process")
                await term.stdscr.getch()

        @pytest.mark.trio
        async def test_both(spawn_app, start_app, screen_snapshot):
            screen_snapshot(await (await spawn_app(["echo", "spawned"], size=(2, 9))).wait_for("spawned"))
            screen_snapshot(await (await start_app(main)).wait_for("in process"))
        """
    )
    pytester.runpytest_subprocess(*QUICKLY).stdout.fnmatch_lines(["*there is no snapshot*--update-screens*"])
    pytester.runpytest_subprocess(*QUICKLY, "--update-screens").assert_outcomes(passed=1)
    pytester.runpytest_subprocess(*QUICKLY).assert_outcomes(passed=1)
    files = sorted(pytester.path.glob("screens/*/*"))
    assert [file.name for file in files] == ["test_both.2.txt", "test_both.txt"]
    assert files[1].read_text() == "asynccurses screen 1: 2 rows, 9 columns\n|spawned\n|\n"


def test_the_plugin_imports_nothing_for_a_suite_that_does_not_use_it(pytester):
    pytester.makepyfile(
        """
        import sys

        def test_it():
            assert "pytest_asynccurses" in sys.modules
            assert not {"asynccurses", "pyghostty", "wcwidth"} & sys.modules.keys()
        """
    )
    pytester.runpytest_subprocess(*QUICKLY).assert_outcomes(passed=1)


def test_a_missing_emulator_is_explained():
    code = "import sys; sys.modules['pyghostty'] = None; import asynccurses.testing"
    assert b"install the 'testing' extra" in subprocess.run([sys.executable, "-c", code], capture_output=True).stderr


async def test_the_last_screen_of_a_program_that_ends_at_once_is_seen():
    async with sh(r"printf '\033[?1049hsaved\033[?1049l'") as app:
        assert "saved" in await app.wait_for("saved")


@pytest.mark.parametrize("name", ["tmux-256color", "linux", "rxvt"])
async def test_function_keys_are_those_of_the_terminal_that_the_program_is_told_of(name):
    async with testing.attach(term=name) as (term, app):
        await app.press("home", "f1")
        assert [event.raw for event in await term.get_events()] == [term.tigetstr("khome"), term.tigetstr("kf1")]
