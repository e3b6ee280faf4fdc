import asyncio
import io
import re
import signal

import pytest
from prompt_toolkit import PromptSession
from prompt_toolkit.application import create_app_session
from prompt_toolkit.cursor_shapes import CursorShape
from prompt_toolkit.input import DummyInput, create_pipe_input
from prompt_toolkit.input.vt100_parser import Vt100Parser
from prompt_toolkit.key_binding import KeyBindings
from prompt_toolkit.output.plain_text import PlainTextOutput

import asynccurses as ac
from asynccurses import testing
from asynccurses.adapters._prompt_toolkit_keys import key_presses
from asynccurses.adapters.prompt_toolkit import key, session

from ..support import at_prompt, bash
from .support import PATIENCE, on_asyncio, program, same_on_both_drivers

# prompt_toolkit ships no demos. These are its own prompt and dialogs, and an application made of its widgets.
SCRIPTS = {
    "prompts": [
        ["size 24x80"],
        [("type", "al"), "alpine"],
        [("press", "tab", "tab", "space"), ("paste", "世界 é"), "alpine 世界 é"],
        [("press", "ctrl+a", "alt+f", "delete", "enter"), "noted <alpine世界 é>"],
        [("press", "ctrl+r"), ("type", "alp"), "reverse-i-search"],
        [("press", "enter", "end", "ctrl+w", "f2"), "child>"],
        [("type", "a line\n"), re.compile("got a line.*size", re.DOTALL)],
        [("resize", 20, 60), "size 20x60"],
    ],
    "dialogs": [
        ["ready for a name"],
        [("type", "Zoë"), "Zoë"],
        [("press", "enter", "enter"), "What for Zoë?"],
        [("press", "down", "space", "tab"), "[*] rice"],
        [("press", "enter"), "chose [2]"],
    ],
    "notes": [
        ["size 24x80"],
        [("type", "one two"), ("press", "ctrl+left", "shift+right", "shift+right"), "one two"],
        [("press", "backspace", "enter"), "noted <one o>"],
        [("resize", 10, 40), "size 10x40"],
        [("click", 3, 5), "pressed"],
    ],
}


@pytest.mark.parametrize("name", SCRIPTS)
async def test_the_screens_are_those_of_its_own_driver(name):
    await same_on_both_drivers("prompt_toolkit", name, SCRIPTS[name])


def test_keys_are_those_of_its_own_parser():
    plain = [chr(code) for code in range(128) if code != 27] + ["é", "世"]
    sent = [*plain, *(f"\x1b{character}" for character in plain if character not in "[O]P_\té世"), "\x1b[Z"]
    sent += [f"\x1b[1;{mods}{final}" for mods in (2, 3, 5, 6, 7) for final in "CDHF"]
    sent += [f"\x1b[{number}{mods}~" for mods in ("", ";2", ";5") for number in (3, 5, 6, 15, 24)]
    for sequence in sent:
        theirs = []
        Vt100Parser(theirs.append).feed_and_flush(sequence)
        (event,) = ac.Decoder("xterm-256color").feed(sequence.encode())
        ours = key_presses(event, lambda _: False)
        assert [press.key for press in ours] == [press.key for press in theirs], repr(sequence)
        assert sequence.startswith("\x1b[") or ours == theirs


@on_asyncio
async def test_a_key_without_a_name_can_be_bound_and_is_the_usual_key_where_it_is_not():
    bindings = KeyBindings()
    for keys, text in (([key("shift+enter")], "\n"), (["c-x", key("super+s")], "S"), ([key("ctrl+i")], "I")):
        bindings.add(*keys)(lambda event, text=text: event.current_buffer.insert_text(text))
    async with testing.attach(screen=False) as (term, app), session(term):
        bound = asyncio.create_task(PromptSession(key_bindings=bindings).prompt_async("one> "))
        await app.wait_for("one>")
        await app.press("a", "shift+enter", "super+s", "ctrl+x", "super+s", "ctrl+i", "ctrl+f1", "enter")
        assert await bound == "a\nSI"
        unbound = asyncio.create_task(PromptSession().prompt_async("two> "))
        await app.wait_for("two>")
        await app.press("b", "shift+enter")
        assert await unbound == "b"


@pytest.mark.parametrize("name", ["c-a", "control+a", "", "shift+"])
def test_a_name_that_no_key_has_is_refused(name):
    with pytest.raises(ValueError, match="is not"):
        key(name)


@on_asyncio
async def test_what_is_typed_ahead_goes_to_the_next_prompt_and_then_stays_with_the_terminal():
    async with testing.attach() as (term, app):
        await app.type("one\ntwo\nx")
        async with session(term):
            assert [await PromptSession(cursor=CursorShape.BEAM).prompt_async("> ") for _ in "12"] == ["one", "two"]
        assert await term.stdscr.get_wch() == "x"
    app.assert_restored()


@on_asyncio
async def test_a_click_finds_its_row_below_earlier_output():
    """That takes the cursor's place from before the first frame."""
    async with testing.attach(screen=False) as (term, app), session(term) as app_session:
        app_session.output.write("\n" * 5)
        prompt = PromptSession(mouse_support=True, bottom_toolbar="toolbar")
        line = asyncio.create_task(prompt.prompt_async("a\nb\n> ", default="0123456"))
        await app.wait_for("toolbar")
        await app.click(7, 5)
        await app.type("x\n")
        assert await line == "012x3456"


@on_asyncio
async def test_a_client_cannot_stop_the_server_or_run_a_command_and_its_exception_is_its_own():
    bindings = KeyBindings()
    bindings.add("f5")(lambda event: 1 / 0)
    async with testing.attach() as (term, app), session(term) as app_session:
        with pytest.raises(io.UnsupportedOperation):
            app_session.input.fileno()
        prompt = PromptSession(key_bindings=bindings, enable_suspend=True)
        line = asyncio.create_task(prompt.prompt_async("> "))
        await app.wait_for(">")
        assert "suspend_to_background" in vars(prompt.app)  # or the next key would stop the tests
        await app.press("ctrl+z", "f5")
        with pytest.raises(ZeroDivisionError):
            await line
        assert b"\a" in app.output
        await app.hang_up()
        with pytest.raises(EOFError):
            await prompt.prompt_async("> ")


@on_asyncio
async def test_a_prompt_built_outside_runs_on_each_terminal_in_turn_and_then_on_its_own():
    console = io.StringIO()
    with create_pipe_input() as keyboard, create_app_session(keyboard, PlainTextOutput(console)):
        prompt = PromptSession(bottom_toolbar="toolbar")  # which is shown only after a cursor report
        for word in ("one", "two"):
            async with testing.attach(screen=False) as (term, app), session(term):
                line = asyncio.create_task(prompt.prompt_async("> "))
                await app.wait_for("toolbar")
                await app.type(f"{word}\n")
                assert await line == word
            app.assert_restored()
        assert console.getvalue() == ""
        keyboard.send_text("three\n")
        assert await prompt.prompt_async("> ") == "three"
        assert "three" in console.getvalue()


@on_asyncio
async def test_a_prompt_built_in_one_session_runs_in_the_next_but_keeps_devices_of_its_own():
    async with testing.attach() as (term, app):
        with create_pipe_input() as keyboard:
            async with session(term):
                usual, piped = PromptSession(), PromptSession(input=keyboard)
            async with session(term):
                await app.type("typed\n")
                assert await usual.prompt_async("> ") == "typed"
                keyboard.send_text("piped\n")
                assert await piped.prompt_async("> ") == "piped"
                await app.wait_for("> piped")


@on_asyncio
async def test_a_dumb_prompt_built_outside_is_refused(monkeypatch):
    monkeypatch.setenv("TERM", "dumb")
    with create_app_session(DummyInput(), PlainTextOutput(io.StringIO())):
        prompt = PromptSession()
        async with testing.attach() as (term, _), session(term):
            with pytest.raises(ac.error, match="build it inside"):
                await prompt.prompt_async("> ")


async def test_a_prompt_built_before_the_processs_terminal_is_opened_reads_only_keys():
    async with program("prompt_toolkit", "ours", "built_early") as app:
        await app.wait_for("ready>")
        await app.type("a line\n")
        await app.wait_for("noted 'a line'")
        assert await app.wait_exit() == 0
        app.assert_restored()


async def test_under_trio_the_error_says_what_it_needs(term):
    with pytest.raises(ac.error, match="only on asyncio"):
        async with session(term):
            pass


async def test_a_blocking_prompt_runs_in_a_thread():
    async with program("prompt_toolkit", "ours", "threaded") as app:
        await app.wait_for("ready>")
        await app.type("in a thread\n")
        await app.wait_for("noted in a thread")
        assert await app.wait_exit() == 0
        app.assert_restored()


async def test_patch_stdout_prints_above_the_prompt_and_sigterm_restores():
    async with program("prompt_toolkit", "ours", "patched") as app:
        await app.wait_for("size 24x80")
        await app.press("a", "f4")
        await app.wait_for(re.compile(r"\Aprinted above *\nfirst row *\nready> a "))
        app.send_signal(signal.SIGTERM)
        assert await app.wait_exit() == -signal.SIGTERM
        app.assert_restored()


async def test_after_ctrl_z_a_prompt_comes_back_once_below_the_shells_output():
    async with bash(timeout=PATIENCE) as shell:
        await shell.type("$PY $PROGRAMS/with_prompt_toolkit.py ours prompts\n")
        await shell.wait_for("size 24x80")
        await shell.press("z", "ctrl+z")
        await shell.wait_for(lambda screen: "Stopped" in screen and at_prompt(screen))
        await shell.type("fg\n")
        await shell.wait_for("size 24x80")
        await shell.press("y")
        screen = await shell.wait_for("ready> zy")
        assert "Stopped" in screen and screen.text.count("first row") == 1
