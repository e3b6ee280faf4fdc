"""Any program, as the foreground job of a pty."""

import contextlib
import marshal
import os
import re
import select
import signal
import socket
import subprocess
import sys
from collections.abc import AsyncIterator, Iterator, Mapping, Sequence
from pathlib import Path

from .._cells.grid import LARGEST_SCREEN, check_size
from .._device import forks
from .._loops.current import current_loop
from .._loops.seam import Loop, TaskLoop
from ._app import DEFAULT_TIMEOUT, App
from ._attendant import Attendant
from ._blocking import BlockingApp, Launch
from ._display import Display
from ._evidence import kept_for_pytest
from ._family import kill_family
from ._interruptions import opened_and_closed_whole
from ._pacing import ProcessPacer
from ._program import Program
from ._screen import BlockingScreen, Screen
from ._transcript import DEFAULT_LIMIT
from ._wires import PtyWire

# These describe the terminal that the tests run in, not the one that the program gets.
_OUTER_TERMINAL = re.compile("LINES|COLUMNS|TMUX|STY|NO_COLOR|ESCDELAY|(TERM_PROGRAM|TMUX_|SSH_|VTE_|KITTY_).*")
_MARK = "ASYNCCURSES_TESTING"
_LEADER = Path(__file__).with_name("_leader.py")
# For the leader to start, and for a program that has been killed to end.
_LONGEST_SILENCE = 60.0


def environment(term: str, changes: Mapping[str, str | None] | None) -> dict[str, str]:
    inherited = {name: value for name, value in os.environ.items() if not _OUTER_TERMINAL.fullmatch(name)}
    merged = {**inherited, "TERM": term, "COLORTERM": "truecolor", **(changes or {})}
    return {name: value for name, value in merged.items() if value is not None}


def _orders(argv: Sequence[str | os.PathLike[str]], env: Mapping[str, str], mark: str) -> bytes:
    """What exec would refuse is refused here, where it can be explained."""
    arguments = list(map(os.fsencode, argv))
    env = {**env, _MARK: env.get(_MARK, "") + mark}  # those of any harness around us stay
    variables = {os.fsencode(name): os.fsencode(value) for name, value in env.items()}
    if not arguments or not arguments[0]:
        raise ValueError("argv must begin with the name of a program")
    if any(b"\0" in word for word in (*arguments, *variables, *variables.values())):
        raise ValueError("an argument or an environment variable has an embedded null byte")
    if bad := [name for name in env if not name or "=" in name]:
        raise ValueError(f"{bad[0]!r} is not the name of an environment variable")
    return marshal.dumps((arguments, variables, mark.encode()))


class Job(Program):
    """A process that `_leader` has started, and tells us about."""

    wire: PtyWire

    def __init__(self, loop: Loop, wire: PtyWire, display: Display, cwd: str | os.PathLike[str] | None) -> None:
        super().__init__(wire, display)
        self._loop = loop
        self._is_disowned = False
        self._mark = os.urandom(8).hex()
        self._unread = b""
        self._line, theirs = socket.socketpair()
        with theirs, contextlib.ExitStack() as on_failure:
            on_failure.enter_context(self._line)
            self._leader = subprocess.Popen(
                [sys.executable, "-I", "-S", _LEADER, str(theirs.fileno())],
                stdin=wire.program_end,
                stdout=wire.program_end,
                stderr=wire.program_end,
                pass_fds=[theirs.fileno()],
                cwd=cwd,
                start_new_session=True,
            )
            on_failure.pop_all()
        forks.watch(self._disown, display.lock)

    def start(self, argv: Sequence[str | os.PathLike[str]], env: Mapping[str, str]) -> None:
        self._line.settimeout(_LONGEST_SILENCE)
        self._line.sendall(_orders(argv, env, self._mark))
        if (pid := self._hear(_LONGEST_SILENCE)) is None:
            self.wire.drain()
            raise RuntimeError(f"could not run {sys.executable} to lead the session:\n{self.display.transcript.text}")
        if pid < 0:
            raise OSError(-pid, os.strerror(-pid), os.fspath(argv[0]))
        self.pid = pid
        self.pacer = ProcessPacer(self._loop, self.wire, self.display, self, pid)

    def _hear(self, seconds: float) -> int | None:
        """The leader's next line, or None if it has gone."""
        self._line.settimeout(seconds)
        while not self._unread.endswith(b"\n"):
            try:
                data = self._line.recv(1)  # so that the socket stays readable for the next line
            except ConnectionError:
                data = b""
            if not data:
                return None
            self._unread += data
        line, self._unread = self._unread, b""
        return int(line)

    def _catch_up(self, seconds: float = 0) -> None:
        with contextlib.suppress(BlockingIOError, TimeoutError):
            while self.returncode is None:
                status = self._hear(seconds)
                if status is None:  # somebody has killed the leader, and the program's status is lost with it
                    self._kill()
                    self.ended(-signal.SIGKILL)
                elif os.WIFCONTINUED(status) or os.WIFSTOPPED(status):
                    self.stopped_by = None if os.WIFCONTINUED(status) else os.WSTOPSIG(status)
                    self.display.changed.wake()
                else:
                    self.ended(os.waitstatus_to_exitcode(status))

    async def listen(self, loop: TaskLoop) -> None:
        """Without an event loop, `awaited` and `catch_up` do this."""
        while self.returncode is None:
            await loop.wait_readable(self._line.fileno())
            self._catch_up()

    @property
    def awaited(self) -> dict[int, int]:
        return {self._line.fileno(): select.POLLIN} if self.returncode is None else {}

    def catch_up(self, ready: list[int]) -> None:
        if self._line.fileno() in ready:
            self._catch_up()

    def _signal(self, number: int, *, whole_job: bool) -> None:
        self._catch_up()  # the id of a process that has ended may be another's
        if self.pid and self.returncode is None:
            with contextlib.suppress(ProcessLookupError):
                os.kill(-self.pid if whole_job else self.pid, number)
            if number == signal.SIGCONT:
                self.stopped_by = None

    def send_signal(self, number: int) -> None:
        self._signal(number, whole_job=False)

    def resume(self) -> None:
        self._signal(signal.SIGCONT, whole_job=True)

    async def hang_up(self) -> None:
        if not self.wire.hung_up:
            # Until the leader passes SIGHUP on. Otherwise a failed read would sometimes come before the signal.
            self._signal(signal.SIGSTOP, whole_job=True)
        await self.wire.hang_up()

    def _disown(self) -> None:
        """In a forked child, whose copies of the descriptors would keep the terminal from ever hanging up."""
        self._is_disowned = True
        self._line.close()
        self.wire.close()
        self._leader.poll()  # it is no child of this process, so it now counts as ended

    def _kill(self) -> None:
        kill_family(self._leader.pid, self.pid, self._mark.encode())

    async def close(self) -> None:
        """The tty's settings are read while the leader lives, and no exit is waited for until the pty is closed."""
        if self._is_disowned:
            return
        self._kill()
        await self.wire.hang_up()
        if self.pid:
            self._leader.send_signal(signal.SIGCONT)
            self._catch_up(_LONGEST_SILENCE)

    def reap(self) -> None:
        forks.unwatch(self._disown)
        self._leader.kill()
        self._leader.wait()
        self._line.close()


def spawn(
    argv: Sequence[str | os.PathLike[str]],
    *,
    size: tuple[int, int] = (24, 80),
    term: str = "xterm-256color",
    env: Mapping[str, str | None] | None = None,
    cwd: str | os.PathLike[str] | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    answers: bool = True,
    max_transcript: int = DEFAULT_LIMIT,
) -> Launch:
    """Run a program for the length of a ``with`` or ``async with`` block, which then ends it and its children.

    `env` is added to this process's environment; None removes a variable. `timeout` is for every wait. Without
    `answers`, the terminal ignores the program's queries. `max_transcript` is in characters. Entering the block gives a
    `BlockingApp` or an `App`, and raises `OSError` if the program cannot be started.
    """

    @contextlib.contextmanager
    def prepared(loop: Loop, screen: type[Screen]) -> Iterator[tuple[PtyWire, Job, App]]:
        if isinstance(argv, str | bytes):
            raise TypeError(f"argv is a list of the program and its arguments, not the one string {argv!r}")
        check_size(*size, LARGEST_SCREEN, "terminal")
        with contextlib.ExitStack() as last, contextlib.closing(PtyWire(loop, *size)) as wire:
            job = Job(loop, wire, Display(loop, wire, screen(loop, *size), term, answers, max_transcript), cwd)
            last.callback(job.reap)
            yield wire, job, App(loop, job, term, timeout)

    @contextlib.asynccontextmanager
    async def awaited() -> AsyncIterator[App]:
        loop = current_loop()
        with prepared(loop, Screen) as (wire, job, app):
            async with loop.owning(job.close):
                job.start(argv, environment(term, env))
                loop.start(lambda: job.listen(loop))
                wire.start(loop)
                with kept_for_pytest(job.display):
                    yield app

    @contextlib.contextmanager
    def attended() -> Iterator[BlockingApp]:
        attendant = Attendant()
        with prepared(attendant.loop, BlockingScreen) as (wire, job, app):
            try:
                job.start(argv, environment(term, env))
                with kept_for_pytest(job.display), attendant.attending(wire, job):
                    yield BlockingApp(attendant, app)
            finally:
                if not attendant.is_inherited:
                    attendant.run(job.close)

    return Launch(awaited, lambda: opened_and_closed_whole(attended()))
