"""The driver with no event loop."""

import asyncio
import contextlib
import inspect
import os
import signal
import threading
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

import pytest
import trio

import asynccurses as ac
from asynccurses import testing

from .support import script, sh


class TestFromUnittest(unittest.TestCase):
    def test_it(self):
        app = self.enterContext(sh("printf 'name? '; read name; echo hello $name"))
        app.expect("name? ")
        app.type("世界\n")
        self.assertEqual(app.wait_exit(), 0)
        self.assertEqual(app.transcript, "name? 世界\nhello 世界\n")
        self.assertEqual(app.screen.inwstr(1, 6, 2), "世界")
        self.assertIn("hello", app.screen)
        self.assertNotIn("goodbye", app.screen)


def test_it_has_every_name_of_the_async_driver_and_none_needs_await():
    def public(owner):
        return {name for name in dir(owner) if name[0] != "_"}

    assert public(testing.BlockingApp) == public(testing.App) | {"timeout"}
    for owner in (testing.BlockingApp, testing.BlockingScreen):
        assert not [name for name in public(owner) if inspect.iscoroutinefunction(getattr(owner, name))]


def test_the_terminal_reads_and_answers_between_calls(tmp_path):
    os.mkfifo(tmp_path / "fifo")
    code = "print('x' * 200_000); tty.setraw(0); os.write(1, b'\\x1b[5n'); open('fifo', 'wb').write(os.read(0, 9))"
    with script(code, cwd=tmp_path):
        assert (tmp_path / "fifo").read_bytes() == b"\x1b[0n"


def test_after_the_block_it_can_be_read_and_nothing_is_left():
    before = len(os.listdir("/dev/fd")), threading.active_count()
    with sh("echo one two; read x") as app:
        app.expect("one")
    assert (app.wait_exit(), app.expect("two").before, app.mode(25)) == (-signal.SIGKILL, " ", True)
    with pytest.raises(AssertionError, match="the program ended waiting for 'three'"):
        app.wait_for("three")
    with pytest.raises(AssertionError, match="cannot press"):
        app.press("a")
    assert (len(os.listdir("/dev/fd")), threading.active_count()) == before


def test_a_predicate_can_look_and_fail_but_not_wait():
    with sh(r"printf '\033[?2004h'; read x") as app:
        app.wait_for(lambda _: app.mode(2004))
        with pytest.raises(pytest.fail.Exception, match="on purpose"):
            app.wait_for(lambda _: pytest.fail("on purpose"))
        with pytest.raises(RuntimeError, match="a predicate can look"):
            app.wait_for(lambda _: app.press("a"))


def test_an_interrupted_wait_is_over_and_uses_nothing_up():
    def interrupt(screen):
        if not sent:
            sent.append(signal.pthread_kill(threading.main_thread().ident, signal.SIGINT))
        looks.append(screen)

    sent, looks = [], []
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with sh("read x; echo after; read x") as app:
            with pytest.raises(KeyboardInterrupt):
                app.wait_for(interrupt)
            app.press("enter")
            app.expect("after")
    finally:
        signal.signal(signal.SIGINT, previous)
    assert not any("after" in screen for screen in looks)


@pytest.mark.parametrize(("loop", "sleep"), [("trio", trio.sleep), ("asyncio", asyncio.sleep)])
def test_a_program_in_this_process_gets_the_loop_that_it_needs(loop, sleep):
    async def main(word):
        await sleep(0)
        async with ac.open_terminal() as term:
            term.stdscr.addstr(word)
            raise ValueError(await term.stdscr.getkey())

    with pytest.raises(ValueError, match="k"), testing.start(main, "hello", loop=loop) as app:
        app.wait_for("hello")
        app.press("k")
        with pytest.raises(AssertionError, match="the program ended"):
            app.wait_for("never")
    with pytest.raises(ZeroDivisionError), testing.start(main, "hello", loop=loop) as app:
        app.wait_for("hello")
        app.press("k")
        with pytest.raises(AssertionError, match="the program ended"):
            app.wait_for("never")
        raise ZeroDivisionError


def test_one_thread_can_type_while_another_waits():
    with sh("stty -echo; echo ready; read x; echo got $x; read x") as app, ThreadPoolExecutor() as pool:
        app.expect("ready")
        looked = threading.Event()
        waiting = pool.submit(app.wait_for, lambda screen: looked.set() or "got it" in screen)
        assert looked.wait(10)
        app.type("it\n")
        assert "got it" in waiting.result()


@pytest.mark.parametrize("call", [lambda app: app.title, lambda app: app.send(b"")], ids=["plain", "awaited"])
def test_the_end_is_heard_of_by_a_test_that_never_waits(call):
    with sh("exit 3") as app:
        deadline = time.monotonic() + 30
        with contextlib.suppress(AssertionError):  # input to a program that has ended
            while app.returncode is None and time.monotonic() < deadline:
                call(app)
        assert app.returncode == 3


def test_more_input_than_a_pty_holds_is_sent_whole():
    with sh("stty raw -echo; echo ready; head -c 300000 | wc -c") as app:
        app.expect("ready")
        app.send(b"x" * 300_000)
        app.expect("300000")


def test_a_hang_up_reaches_the_program_after_a_rest(tmp_path):
    os.mkfifo(tmp_path / "fifo")
    code = "tty.setraw(0); os.write(1, b'\\x1b[5n'); open('fifo', 'wb').write(os.read(0, 9)); signal.pause()"
    with script(f"import signal; {code}", cwd=tmp_path) as app:
        assert (tmp_path / "fifo").read_bytes()  # so the thread has taken over, and is watching the pty
        app.hang_up()
        assert app.wait_exit() == -signal.SIGHUP
