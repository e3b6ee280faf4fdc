"""`Terminal.drive`: a framework writes its own escape sequences."""

import signal

import pytest
import trio
import trio.testing

import asynccurses as ac
from asynccurses import testing

from ..support import PROGRAMS, at_prompt, bash, both_loops, python

NO_WRAP = ("\x1b[?7l", "\x1b[?7h")


@both_loops
async def test_a_driver_starts_on_the_shells_screen_and_the_windows_come_back():
    async with testing.attach(mouse=True) as (term, app):
        term.curs_set(0)
        term.stdscr.addstr("window")
        await term.stdscr.refresh()
        with term.drive() as driver:
            term.set_mouse(False)
            term.set_focus_reports(True)
            driver.set_mode("wrap", *NO_WRAP)
            term.stdscr.addstr(" held")
            await term.stdscr.refresh()
            driver.write("one\ntwo \ud800")
            await driver.drain()
            screen = await app.wait_for("two")
            assert [line.rstrip() for line in screen.lines[:2]] == ["one", "two ?"]
            assert [app.mode(number) for number in (1049, 2027, 25, 7, 1000, 1004)] == [0, 0, 1, 0, 0, 1]
        assert "two" not in await app.wait_for("window held")
        assert [app.mode(number) for number in (1049, 2027, 25, 7, 1000, 1004)] == [1, 1, 0, 1, 1, 0]
    app.assert_restored()


@pytest.mark.parametrize("screen", [True, False])
async def test_the_keyboard_protocol_follows_the_driver_from_screen_to_screen(screen):
    async with testing.attach(mode="raw", screen=screen) as (term, app):
        with term.drive() as driver:
            for flag in (False, True, False, True):
                driver.set_alternate_screen(flag)
                await term.query_cursor()
                assert app.mode(1049) == flag
                await app.press("ctrl+i")
                assert (await term.get_event()).name == "ctrl+i"
    app.assert_restored()


async def test_text_and_modes_keep_their_order_on_a_stalled_terminal():
    ours, theirs = trio.testing.lockstep_stream_pair()
    async with ac.open_terminal(ours, term="vt100", screen=False) as term:
        with term.drive() as driver:
            for text in "abc":
                driver.write(text)
                driver.set_mode(text, f"<{text}", f"{text}>")
            driver.set_mode("b")
            driver.write("d")
            with trio.move_on_after(0.01) as waiting:
                await driver.drain()
            assert waiting.cancelled_caught
            assert driver.unsent >= len("a<ab<bc<cb>d")
        received = b""
        while not received.endswith(b"a>"):
            received += await theirs.receive_some()
        assert received.endswith(b"a<ab<bc<cb>dc>a>")
        await theirs.aclose()


async def test_output_waits_while_the_terminal_is_lent_and_a_repaint_is_asked_for_once(autojump_clock):
    async with testing.attach() as (term, app):
        with term.drive() as driver:
            driver.set_mode("wrap", *NO_WRAP)
            async with term.suspended():
                driver.write("later")
                await trio.testing.wait_all_tasks_blocked()
                app.assert_restored()
                assert b"later" not in app.output
            await driver.wait_for_repaint()
            await app.wait_for("later")
            assert not app.mode(7)
            with pytest.raises(trio.TooSlowError), trio.fail_after(5):
                await driver.wait_for_repaint()


async def test_misuse_is_named_and_a_hang_up_ends_the_waits():
    async with testing.attach() as (term, app):
        with term.drive() as driver:
            assert not driver.is_process_terminal
            with pytest.raises(ac.error, match="already has a driver"), term.drive():
                pass
            with pytest.raises(TypeError, match="takes str, not bytes"):
                driver.write(b"x")
        with pytest.raises(ac.error, match="block has ended"):
            driver.write("x")
        with term.drive() as driver:
            await app.hang_up()
            with pytest.raises(ac.TerminalClosed):
                await driver.wait_for_repaint()
            driver.write("a framework may still tidy up")


async def test_sigterm_undoes_a_drivers_modes():
    async with python(PROGRAMS / "framework.py") as app:
        await app.wait_for("paint 1")
        assert app.mode(1049) and not app.mode(7)
        app.send_signal(signal.SIGTERM)
        assert await app.wait_exit() == -signal.SIGTERM
        app.assert_restored()


async def test_ctrl_z_undoes_them_and_fg_asks_for_a_repaint():
    async with bash() as shell:
        await shell.type("$PY $PROGRAMS/framework.py\n")
        await shell.wait_for("paint 1")
        await shell.press("ctrl+z")
        await shell.wait_for(lambda screen: "Stopped" in screen and at_prompt(screen))
        assert shell.mode(7) and shell.mode(25) and not shell.mode(1049)
        await shell.type("fg\n")
        await shell.wait_for("paint 2")
        assert shell.mode(1049) and not shell.mode(7)


async def test_a_released_terminal_shows_all_that_was_written_before_a_child_runs():
    async with python(PROGRAMS / "framework.py") as app:
        await app.wait_for("paint 1")
        await app.press("s")
        await app.wait_for("child>")
        app.assert_restored()
        assert app.output.partition(b"child>")[0].count(b"long line") == 20000
        await app.type("\n")
        await app.wait_for("back")
        await app.press("k")
        assert "paint 2" not in await app.wait_for("key k")


async def test_the_cursor_is_asked_for_at_its_place_in_the_output():
    async with testing.attach(screen=False) as (term, _):
        with term.drive() as driver:
            driver.write("\nabc")
            answer = driver.ask_cursor()
            driver.write("\nmore")
            assert await answer() == (1, 3)


async def test_on_an_inline_terminal_a_driver_has_the_whole_height():
    async with testing.attach(inline=2, mouse=True) as (term, app):
        term.stdscr.addstr(1, 0, "region")
        await term.stdscr.refresh()
        with term.drive():
            assert term.LINES == 24
            await app.resize(30, 80)
            await app.click(20, 3)
            assert [await term.get_event() for _ in "12"] == [
                ac.ResizeEvent(30, 80),
                ac.MouseEvent(20, 3, "left", "press"),
            ]
            assert "region" not in app.screen.snapshot()
        assert term.LINES == 2
        await app.wait_for("region")
