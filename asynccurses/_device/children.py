"""Running a child process on a tty."""

import contextlib
import fcntl
import os
import signal
import subprocess
import sys
import termios
import threading
from typing import Any

from .._loops.current import current_loop
from .._loops.seam import Waiters
from .dispositions import deaf_to_the_keyboard
from .tty import Argv, Tty

_STREAMS = ("stdin", "stdout", "stderr")
_SECONDS_TO_END = 5.0


def check_arguments(argv: Argv, options: dict[str, Any]) -> None:
    if isinstance(argv, str | bytes) and not options.get("shell"):
        raise TypeError(f"argv is a list of the program and its arguments, not the one string {argv!r}")
    if piped := [name for name in _STREAMS if options.get(name) == subprocess.PIPE]:
        raise ValueError(f"nothing would be at the other end of {piped[0]}=PIPE; pass a file")


def without_streams_to(captured: list[int], options: dict[str, Any]) -> dict[str, Any]:
    """A child that is given `sys.stdout`, or left to inherit it, is meant to have the terminal."""

    def is_captured(name: str, stream: Any) -> bool:
        fd = _STREAMS.index(name) if stream is None else stream if isinstance(stream, int) else stream.fileno()
        return fd in captured

    return {name: value for name, value in options.items() if not (name in _STREAMS and is_captured(name, value))}


def _start(tty: Tty, argv: Argv, options: dict[str, Any]) -> subprocess.Popen[bytes]:
    with tty.opened_for_a_child() as fd:

        def take_control() -> None:
            with contextlib.suppress(OSError):  # it is another session's
                fcntl.ioctl(fd, termios.TIOCSCTTY, 0)

        defaults: dict[str, Any] = dict.fromkeys(_STREAMS, fd)
        # Only so does Ctrl-C on a pty that is not ours reach the child. Any other tty would be hung up at its exit.
        if not tty.is_controlling and sys.platform == "linux" and tty.name.startswith("/dev/pts/"):
            defaults |= {"start_new_session": True, "preexec_fn": take_control}
        return subprocess.Popen(argv, **defaults | options)


def _controls_jobs(pid: int) -> bool:
    """Whether it has made a process group of its own in our session, as an interactive shell does."""
    try:
        return os.getpgid(pid) != os.getpgrp() and os.getsid(pid) == os.getsid(0)
    except OSError:
        return False


def _ask_to_end(child: subprocess.Popen[bytes]) -> bool:
    """Returns whether it is an interactive shell, which ignores SIGTERM, and passes SIGHUP on to its jobs."""
    is_a_shell = child.returncode is None and _controls_jobs(child.pid)
    child.send_signal(signal.SIGHUP if is_a_shell else signal.SIGTERM)
    child.send_signal(signal.SIGCONT)
    return is_a_shell


async def run_child(tty: Tty, argv: Argv, options: dict[str, Any]) -> int:
    """The exit status. However this ends, the child has ended."""
    loop = current_loop()
    waiters = Waiters(loop)

    def ended() -> bool:
        return child.returncode is not None

    def watch() -> None:
        child.wait()
        waiters.wake()

    def end_at_once() -> None:
        _ask_to_end(child)
        try:
            child.wait(_SECONDS_TO_END)
        except subprocess.TimeoutExpired:
            child.kill()

    async def finish() -> None:
        is_a_shell = _ask_to_end(child)
        if not await waiters.until(ended, loop.grace(_SECONDS_TO_END)):
            child.kill()
            await waiters.until(ended)
        if tty.is_controlling and (is_a_shell or tty.foreground_has_ended):
            tty.take_foreground()

    with deaf_to_the_keyboard() if tty.is_controlling else contextlib.nullcontext():
        child = _start(tty, argv, options)
        # A thread is the one way to hear of an exit that every system and every loop has.
        threading.Thread(target=watch, name="asynccurses.run_process", daemon=True).start()
        with tty.lent(end_at_once):
            async with loop.owning(finish):
                await waiters.until(ended)
    return child.returncode
