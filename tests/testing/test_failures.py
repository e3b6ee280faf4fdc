"""What a failure says, and what it leaves to look at."""

import importlib.util
import json
import re
from pathlib import Path

import pyghostty
import pytest

from ..support import skip_unless
from .support import script, sh

with_asyncio = skip_unless(importlib.util.find_spec("pytest_asyncio"), "pytest-asyncio")


def test_a_whole_traceback_is_shown_though_it_scrolled_off():
    code = "print('used up', *range(100), sep='\\n')\n"
    code += "".join(f"def f{n}(): f{n + 1}()\n" for n in range(60)) + "f0()"
    with script(code, size=(5, 40)) as app:
        app.expect("used up")
        for wait in (app.expect, app.wait_for):
            with pytest.raises(AssertionError) as failure:
                wait("never")
            end = str(failure.value).partition("the transcript's unmatched end:\n")[2]
            assert end.startswith("  (101 earlier lines)\n  Traceback (most recent call last):\n")
            assert re.findall(r"in f(\d+)", end) == [str(n) for n in range(60)]
            assert "NameError: name 'f60' is not defined" in end


def test_a_predicate_is_named_by_its_source():
    with sh("true") as app, pytest.raises(AssertionError) as failure:
        app.wait_for(lambda screen: screen.cursor == (7, 7))
    first, second = str(failure.value).splitlines()[:2]
    assert second == "    app.wait_for(lambda screen: screen.cursor == (7, 7))"
    path, number = re.fullmatch(r"the program ended waiting for the predicate at (.*):(\d+)", first).groups()
    assert Path(path).read_text().splitlines()[int(number) - 1].strip() == second.strip()


def test_expect_on_the_alternate_screen_says_what_to_use():
    with sh(r"printf '\033[?1049hmenu'") as app, pytest.raises(AssertionError, match="use wait_for"):
        app.expect("menu")


def test_a_cast_plays_back_to_the_same_screen(tmp_path):
    with sh(r"printf 'a\344\270'; read x; printf '\226'; read x; stty size", size=(5, 20)) as app:
        app.wait_for("a")
        app.type("é\n")
        app.resize(6, 30)
        app.press("enter")
        screen = app.wait_for("6 30")
        app.save_cast(tmp_path / "new" / "run.cast")
    header, *events = map(json.loads, (tmp_path / "new" / "run.cast").read_text().splitlines())
    assert (header["version"], header["height"], header["width"]) == (2, 5, 20)
    assert [event[1:] for event in events if event[1] != "o"] == [["i", "é\r"], ["r", "30x6"], ["i", "\r"]]
    assert [event[0] for event in events] == sorted(event[0] for event in events)
    player = pyghostty.Terminal(30, 6)
    player.feed("".join(text for _, code, text in events if code == "o"))
    assert player.text() == str(screen).rstrip()


TESTS = """
import os, pytest, asynccurses as ac

async def main():
    async with ac.open_terminal() as term:
        term.stdscr.addstr("in process")
        raise ValueError("pressed " + await term.stdscr.getkey())

pids = []

{mark}
{define} test_passes(spawn_app, start_app):
    app = {wait}spawn_app(["sh", "-c", "echo spawned; exec sleep 999"])
    {wait}app.wait_for("spawned")
    assert "spawned" in app.screen
    pids.append(app.pid)
    app = {wait}start_app(main)
    {wait}app.wait_for("in process")

def test_it_ended_with_its_test():
    with pytest.raises(ProcessLookupError):
        os.kill(pids[0], 0)

{mark}
{define} test_fails(start_app):
    app = {wait}start_app(main)
    {wait}app.wait_for("in process")
    assert "something else" in app.screen

{mark}
{define} test_the_program_raises(start_app):
    app = {wait}start_app(main)
    {wait}app.wait_for("in process")
    {wait}app.press("k")
    with pytest.raises(AssertionError, match="the program ended"):
        {wait}app.wait_for("never")
"""


@pytest.mark.parametrize(
    ("mark", "options"),
    [
        ("", ("-p", "no:trio", "-p", "no:asyncio", "-p", "no:anyio")),
        ("@pytest.mark.trio", ("-p", "no:asyncio", "-p", "no:anyio")),
        pytest.param("@pytest.mark.asyncio", ("-p", "no:anyio"), marks=with_asyncio),
        pytest.param(
            "@pytest.mark.asyncio(loop_scope='session')", ("-p", "no:trio", "-p", "no:anyio"), marks=with_asyncio
        ),
        (
            "@pytest.mark.anyio\n@pytest.mark.parametrize('anyio_backend', ['trio'])",
            ("-p", "no:trio", "-p", "no:asyncio"),
        ),
    ],
    ids=["plain", "trio", "asyncio", "asyncio with one loop", "anyio"],
)
def test_the_fixtures_work_in_any_test_and_a_failure_leaves_a_picture_and_a_cast(pytester, mark, options):
    pytester.makepyfile(TESTS.format(mark=mark, define="async def" if mark else "def", wait="await " if mark else ""))
    options += ("-p", "no:hypothesispytest", "-p", "no:xdist")
    result = pytester.runpytest_subprocess(*options, "--failed-screens", "kept", "-rA")
    result.stdout.fnmatch_lines_random(["PASSED*test_passes*", "PASSED*test_it_ended*", "FAILED*test_fails*"])
    result.stdout.fnmatch_lines(["*ValueError: pressed k*"])
    result.stdout.no_fnmatch_line("*Warning*")
    (picture,), (cast,) = pytester.path.glob("kept/test_fails*.svg"), pytester.path.glob("kept/test_fails*.cast")
    assert {str(picture), str(cast)} <= set(result.outlines)
    assert "in process" in picture.read_text()
    assert "in process" in cast.read_text()
    assert not list(pytester.path.glob("kept/test_passes*"))


@pytest.mark.parametrize("wait", [lambda app: app.wait_gone("Loading"), lambda app: app.wait_idle()])
def test_a_crash_does_not_pass_for_the_end_of_the_work(wait):
    # In two pieces, since a traceback may show the source.
    code = "print('Load' + 'ing'); input(); print('\\x1b[H\\x1b[2J'); "
    with script(code + "1 / 0") as app:
        app.expect("Loading")
        app.press("enter")
        with pytest.raises(AssertionError, match=r"(?s)the program failed.*ZeroDivisionError.*exit status 1"):
            wait(app)
        assert app.wait_exit() == 1
        assert "ZeroDivisionError" in wait(app)
    with script(code + "print('fine')") as app:
        app.expect("Loading")
        app.press("enter")
        assert "Loading" not in wait(app)


@pytest.mark.parametrize(
    ("command", "changes"),
    [
        (
            r"printf '\033[2;4r\033(0'",
            ["scroll margins: rows 1 to 3, was none", "character set: line drawing, was ASCII"],
        ),
        (r"printf '\033)0\016'", ["character set: line drawing, was ASCII"]),
        (r"printf '\033[?69h\033[2;5s'", ["scroll margins: columns 1 to 4, was none"]),
        ("stty -echo -icanon", ["termios lflag ICANON: off, was on", "termios lflag ECHO: off, was on"]),
        ("stty intr ^A", ["termios cc VINTR: 1, was 3"]),
        (r"printf '\033[2;4r\033[r\033(0\033(B\033)0'", []),
    ],
)
def test_what_was_not_restored_is_named(command, changes):
    with sh(command) as app:
        app.wait_exit()
    said = []
    try:
        app.assert_restored()
    except AssertionError as failure:
        said = str(failure).partition("\n+")[0].splitlines()[1:]
    assert [line.strip() for line in said] == changes


@pytest.mark.parametrize(
    ("wanted", "hint"),
    [
        (re.compile(r"hi\r\n"), "(lines end in \\n alone, and have no \\r)"),
        (re.compile("c\td"), "(a tab is shown as blanks, which ' +' matches)"),
        ("\x1b[1m", "(escapes are obeyed and not shown; `output` has the bytes)"),
        ("a\tb", "(it is in the transcript, but an earlier expect has used it up)"),
        (r"C:\temp\root", "+" + "-" * 80 + "+"),
    ],
)
def test_a_match_that_fails_gives_the_likely_cause(wanted, hint):
    with sh(r"printf 'a\tb\t\nc\td\nhi\n'") as app:
        assert app.expect("a\tb\t\r\n").before == ""
        with pytest.raises(AssertionError) as failure:
            app.expect(wanted)
    assert str(failure.value).splitlines()[1] == hint


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda app: app.type(b"x"), TypeError, "use send"),
        (lambda app: app.type("a\x03"), ValueError, r"'\\x03' cannot be typed; press"),
        (lambda app: app.expect(["a", "b"]), TypeError, "a named group for each"),
        (lambda app: app.expect(r"\d+", timeout=0), AssertionError, "for a regex, give re.compile"),
        (lambda app: setattr(app, "timeout", None) or app.wait_exit(), TypeError, "math.inf waits for ever"),
    ],
)
def test_pexpects_habits_are_told_what_to_do(call, error, words):
    with sh("read x") as app, pytest.raises(error, match=words):
        call(app)
