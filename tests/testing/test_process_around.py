"""The test's own process: it is interrupted, forks and dies."""

import contextlib
import gc
import math
import os
import signal
import sys
import threading

import pytest

from ..support import python
from .support import sh


@pytest.fixture(autouse=True)
def ctrl_c_raises():
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@contextlib.contextmanager
def ctrl_c_as(name):
    """As the first function of this name returns."""

    def interrupt(frame, event, _):
        if event == "return" and frame.f_code.co_qualname == name:
            sys.setprofile(None)
            signal.raise_signal(signal.SIGINT)

    sys.setprofile(interrupt)
    try:
        with pytest.raises(KeyboardInterrupt):
            yield
    finally:
        sys.setprofile(None)


@pytest.mark.parametrize("step", ["Popen.__init__", "Thread.start", "kill_family", "Popen.kill"])
def test_ctrl_c_while_it_starts_or_ends_leaves_nothing(step):
    def belongings():
        return len(os.listdir("/dev/fd")), [one for one in threading.enumerate() if one.name == "asynccurses.testing"]

    gc.collect()
    before = belongings()
    with ctrl_c_as(step), sh("read x"):
        pass
    assert belongings() == before


def test_ctrl_c_ends_a_wait_that_has_no_time_out():
    with sh("read x", timeout=math.inf) as app, ctrl_c_as("Attendant.deadline"):
        app.wait_exit()


def test_ctrl_c_ends_a_predicate_that_never_returns():
    def spin(_):
        signal.raise_signal(signal.SIGINT)
        threading.Event().wait()

    with sh("read x") as app, pytest.raises(KeyboardInterrupt):
        app.wait_for(spin)


FORKS = """
import os, sys
from asynccurses import testing
with testing.spawn(["cat"]) as app:
    if not (child := os.fork()):
        try:
            app.type("the child's")
        except RuntimeError as problem:
            sys.exit(str(problem))
    os.waitpid(child, 0)
    app.type("still here")
    print(app.expect("still here"))
    until_we_end, ours = os.pipe()
    if not os.fork():
        os.close(ours)
        os._exit(len(os.read(until_we_end, 1)))
    app.hang_up()
    print("status", app.wait_exit())
"""


def test_a_forked_child_neither_uses_nor_ends_the_program_nor_keeps_its_terminal_open():
    with python("-W", "ignore::DeprecationWarning", "-c", FORKS, timeout=30) as outer:
        outer.expect("a forked child must spawn its own\n<Match 'still here' after ''>\nstatus -1\n")
        assert outer.wait_exit() == 0


HOLDS_A_PIPE = """
import sys
from asynccurses import testing
with testing.spawn(["sh", "-c", "trap '' HUP; (echo up; exec sleep 600) > fifo & exec sleep 600 3> fifo"]):
    input()
"""


@pytest.mark.parametrize("killed", ["alone", "by a harness around it"])
def test_the_program_ends_when_the_tests_process_is_killed(tmp_path, killed):
    os.mkfifo(tmp_path / "fifo")
    with contextlib.ExitStack() as stack:
        outer = stack.enter_context(python("-c", HOLDS_A_PIPE, cwd=tmp_path))
        with open(tmp_path / "fifo") as fifo:
            assert fifo.readline() == "up\n"
            outer.send_signal(signal.SIGKILL) if killed == "alone" else stack.close()
            assert fifo.read() == ""  # once nobody has it open
