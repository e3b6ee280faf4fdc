"""A blocking wait of the harness or of compat, interrupted at each of its steps in turn.

Python runs a signal's handler as a function starts and as a built-in returns, and a profiler hears of both.
"""

import contextlib
import itertools
import os
import signal
import sys

from asynccurses import compat, testing


def at_every_moment(wait):
    """Yields after each interruption. The wait itself is over in fewer steps; a failure's report takes thousands."""
    for moment in range(300):
        steps = itertools.count()

        def interrupt(frame, event, _, steps=steps, moment=moment):
            if event in ("call", "c_return") and next(steps) == moment:
                raise KeyboardInterrupt

        with contextlib.suppress(KeyboardInterrupt):
            try:
                sys.setprofile(interrupt)
                wait()
            finally:
                sys.setprofile(None)
        if next(steps) <= moment:
            return
        assert signal.set_wakeup_fd(wakeup_fd) == wakeup_fd
        yield moment


def in_the_harness():
    def wait():
        with contextlib.suppress(AssertionError):
            app.expect("never", timeout=0.005)

    with testing.spawn(["sh", "-c", "stty -echo; echo ready; cat"]) as app:
        app.expect("ready")
        for moment in at_every_moment(wait):
            app.type(f"{moment}.\n")
            assert app.expect(f"{moment}.").before == "\n"
    return moment


def in_compat():
    master, slave = os.openpty()
    win = compat.newterm("xterm", slave, slave).stdscr
    compat.cbreak()
    compat.noecho()
    win.timeout(5)
    for moment in at_every_moment(win.getch):
        os.write(master, b"%c" % (key := 65 + moment % 26))
        win.timeout(10_000)
        assert win.getch() == key
        win.timeout(5)
    return moment


sys.unraisablehook = lambda _: None  # the interruptions that fall in a finalizer
wakeup_fd = -1
if sys.argv[2] == "beside an event loop":
    wakeup_fd = os.pipe()[1]
    os.set_blocking(wakeup_fd, False)
    signal.set_wakeup_fd(wakeup_fd)
print({"harness": in_the_harness, "compat": in_compat}[sys.argv[1]]())
