"""Any program, with a pty as its controlling terminal."""

import contextlib
import fcntl
import os
import signal
import subprocess
import termios
import threading
from collections.abc import AsyncIterator, Mapping, Sequence

from .._cells.grid import LARGEST_SCREEN, check_size
from .._loops.current import current_loop
from ._app import DEFAULT_TIMEOUT, App
from ._wires import PtyWire

# These describe the terminal that the tests run in, not the one that the program gets.
_OUTER_TERMINAL = ("LINES", "COLUMNS", "TERM_PROGRAM", "TMUX", "STY", "NO_COLOR", "ESCDELAY", "SSH_", "VTE_", "KITTY_")
_MARK = "ASYNCCURSES_TESTING"
_RESET_SIGNALS = ("SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGTSTP", "SIGTTIN", "SIGTTOU")


def environment(term: str, changes: Mapping[str, str | None] | None) -> dict[str, str]:
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(_OUTER_TERMINAL)}
    merged = {**inherited, "TERM": term, "COLORTERM": "truecolor", **(changes or {})}
    return {name: value for name, value in merged.items() if value is not None}


def _become_a_login() -> None:
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)
    for name in _RESET_SIGNALS:  # a test run in the background inherits some as ignored
        signal.signal(getattr(signal, name), signal.SIG_DFL)


def _family(leader: int, mark: bytes) -> set[int]:
    """The live processes in the program's session, and those that left it but kept its environment."""
    if not os.path.exists("/proc/self/stat"):
        listing = subprocess.run(["ps", "-A", "-o", "pid=,stat="], capture_output=True, check=True).stdout
        alive = [int(pid) for pid, state in map(bytes.split, listing.splitlines()) if state[:1] != b"Z"]
        return {pid for pid in alive if _session_of(pid) == leader}
    family = set()
    for pid in filter(str.isdigit, os.listdir("/proc")):
        with contextlib.suppress(OSError), open(f"/proc/{pid}/stat", "rb") as stat:
            state, _, _, session = stat.read().rpartition(b")")[2].split()[:4] or [b"Z"] * 4
            if state != b"Z" and int(session) == leader:
                family.add(int(pid))
            elif state != b"Z":
                with open(f"/proc/{pid}/environ", "rb") as environ:
                    family.update([int(pid)] * (mark in environ.read()))
    return family


def _session_of(pid: int) -> int | None:
    try:
        return os.getsid(pid)
    except OSError:
        return None


def _kill_family(leader: int, mark: bytes) -> None:
    # Again until none is left: one may have forked meanwhile.
    for _ in range(1000):
        if not (family := _family(leader, mark)):
            return
        for pid in sorted(family, key=lambda pid: pid != leader):  # the program first, so that it cannot react
            with contextlib.suppress(OSError):
                os.kill(pid, signal.SIGKILL)


@contextlib.asynccontextmanager
async def spawn(
    argv: Sequence[str | os.PathLike[str]],
    *,
    size: tuple[int, int] = (24, 80),
    term: str = "xterm-256color",
    env: Mapping[str, str | None] | None = None,
    cwd: str | os.PathLike[str] | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    answers: bool = True,
) -> AsyncIterator[App]:
    """Run a program for the length of an ``async with`` block, which then ends it and its children.

    `env` is added to this process's environment; None removes a variable. `timeout` is for every wait.
    Without `answers`, the terminal ignores the program's queries.
    """
    if isinstance(argv, str | bytes):
        raise TypeError(f"argv is a list of the program and its arguments, not the one string {argv!r}")
    check_size(*size, LARGEST_SCREEN, "terminal")
    loop, mark = current_loop(), os.urandom(8).hex()
    with contextlib.closing(PtyWire(loop, *size)) as wire:
        app = App(loop, wire, size, term, timeout, answers)
        process = subprocess.Popen(
            argv,
            stdin=wire.program_end,
            stdout=wire.program_end,
            stderr=wire.program_end,
            cwd=cwd,
            env=environment(term, env) | {_MARK: mark},
            start_new_session=True,
            preexec_fn=_become_a_login,
        )
        app.pid, app._send_signal = process.pid, process.send_signal

        def watch() -> None:
            status = process.wait()
            loop.call_soon(lambda: app._exited(status))

        watcher = threading.Thread(target=watch, name="asynccurses.testing", daemon=True)
        watcher.start()

        async def finish() -> None:
            _kill_family(process.pid, f"{_MARK}={mark}".encode())
            watcher.join()
            app._exited(process.returncode)
            await wire.hang_up()

        async with loop.owning(finish):
            wire.start()
            yield app
