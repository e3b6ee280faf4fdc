"""A blocking wait of the harness or of compat, with a Ctrl-C at each of its steps in turn.

Python runs a signal's handler as a function starts and as a built-in returns, and a profiler hears of both.
"""

import gc
import itertools
import os
import signal
import sys

from asynccurses import compat, testing


def is_interrupted(moment, wait, *args):
    """False if the wait is over in fewer steps."""
    steps, sent = itertools.count(), []

    def interrupt(frame, event, _):
        # Python drops what is raised while it closes a generator.
        if event in ("call", "c_return") and next(steps) >= moment and not sent and frame.f_code.co_name != "<genexpr>":
            sent.append(True)
            signal.raise_signal(signal.SIGINT)

    try:
        try:
            sys.setprofile(interrupt)
            wait(*args)
        finally:
            sys.setprofile(None)
    except KeyboardInterrupt:
        pass
    else:
        assert not sent, "the signal was lost"
    assert signal.set_wakeup_fd(wakeup_fd) == wakeup_fd
    return bool(sent)


def in_the_harness():
    count, expected = 0, ["ready"]
    with testing.spawn(["sh", "-c", "stty -echo; echo ready; while read n; do seq 30; echo $n.; done"]) as app:
        app.expect("ready")
        for moment in range(400):
            app.send(b"%d\n" % moment)
            count += is_interrupted(moment, app.wait_for, f"{moment}.")
            expected += [*map(str, range(1, 31)), f"{moment}."]
            app.expect(f"{moment}.")
        assert app.transcript.split() == app.output.decode().split() == expected
    return count


def in_compat():
    master, slave = os.openpty()
    win = compat.newterm("xterm", slave, slave).stdscr
    compat.cbreak()
    compat.noecho()
    for moment in itertools.count():
        win.timeout(5)
        if not is_interrupted(moment, win.getch):
            return moment
        os.write(master, b"%c" % (key := 65 + moment % 26))
        win.timeout(10_000)
        assert win.getch() == key


gc.disable()  # what is raised in a finalizer is dropped
signal.signal(signal.SIGINT, signal.default_int_handler)
wakeup_fd = -1
if sys.argv[2] == "beside an event loop":
    wakeup_fd = os.pipe()[1]
    os.set_blocking(wakeup_fd, False)
    signal.set_wakeup_fd(wakeup_fd)
print({"harness": in_the_harness, "compat": in_compat}[sys.argv[1]]())
