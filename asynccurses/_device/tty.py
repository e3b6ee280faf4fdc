"""A terminal device: opening it without harm to its other users, its settings, and non-blocking I/O."""

import contextlib
import errno
import fcntl
import functools
import os
import re
import select
import signal
import stat
import sys
import termios
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

from .._errors import error
from .._loops.readiness import unread_bytes, wait_ready
from .streams import TtySource

_IFLAG, _OFLAG, _CFLAG, _LFLAG, _ISPEED, _OSPEED, _CC = range(7)
_OPEN_FLAGS = os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK
_TIOCGDEV = 0x80045432
# A blocking descriptor that is ready for output has room for at least this much.
SAFE_WRITE = 128
_KEYBOARD_SIGNALS = (signal.SIGINT, signal.SIGQUIT, signal.SIGTSTP)
_BAUD_RATES = {value: int(name[1:]) for name, value in vars(termios).items() if name[0] == "B" and name[1:].isdigit()}
_NO_TERMINAL = (
    "this process has no terminal: none of stdin, stdout and stderr is one, and /dev/tty cannot be opened. "
    "Run it in a terminal (with ssh -t or docker run -t), or pass a pty or a stream to open_terminal"
)

# The devices that this process owns, so that two terminals never fight over one.
_owned: dict[object, object] = {}


#: A program to run on a tty, and its arguments.
Argv: TypeAlias = Sequence[str | bytes | os.PathLike[str]] | str
Mode: TypeAlias = Literal["cbreak", "raw", "cooked"]


class Settings(NamedTuple):
    """What the program wants of the line discipline. Echo is always ours."""

    mode: Mode = "cbreak"
    #: Ctrl-C and Ctrl-Z discard pending input and output.
    flush_on_signal: bool = False
    #: Ctrl-S and Ctrl-Q stop and start output, unless the mode is raw.
    flow_control: bool = False
    #: Output flags to switch off. Without OPOST, the kernel passes a frame on in half the time.
    output_off: int = termios.OPOST
    eight_bit: bool = True
    #: The kernel edits the line, and holds it until it is finished.
    canonical: bool = False


def _reopen(fd: int) -> tuple[int, bool]:
    """A descriptor of our own, and whether it is non-blocking.

    A duplicate shares O_NONBLOCK with stdout and the shell, so the flag is set only on a fresh open.
    """
    with contextlib.suppress(OSError):
        name = os.ttyname(fd)
        # Opening a pty's master by name would make a new pty.
        if os.path.basename(name) != "ptmx":
            return os.open(name, _OPEN_FLAGS), True
    return os.dup(fd), False


def _is_alias(fd: int) -> bool:
    try:
        return os.fstat(fd).st_rdev == os.stat("/dev/tty").st_rdev
    except OSError:
        return False


def _by_its_own_name(fd: int, non_blocking: bool) -> tuple[int, bool]:
    """macOS cannot wait on /dev/tty, only on the device that it stands for. A standard descriptor may have that."""
    for standard in (0, 1, 2) if _is_alias(fd) else ():
        with contextlib.suppress(OSError):
            # Only the controlling terminal and a pty's master have a foreground group to tell.
            is_same = os.tcgetpgrp(standard) == os.tcgetpgrp(fd) and not _is_alias(standard)
            if is_same and os.path.basename(os.ttyname(standard)) != "ptmx":
                reopened = _reopen(standard)
                os.close(fd)
                return reopened
    return fd, non_blocking


def _open(source: TtySource | None) -> tuple[int, bool]:
    if source is None:
        for fd in (0, 1, 2):
            if os.isatty(fd):
                return _reopen(fd)
        try:
            return os.open("/dev/tty", _OPEN_FLAGS), True
        except OSError:
            raise error(_NO_TERMINAL) from None
    if isinstance(source, str | bytes | os.PathLike):
        try:
            fd = os.open(source, _OPEN_FLAGS)
        except OSError as problem:
            raise error(f"cannot open the terminal {os.fsdecode(source)}: {problem.strerror}") from problem
        if os.isatty(fd):
            return fd, True
        os.close(fd)
    elif os.isatty(fd := source if isinstance(source, int) else source.fileno()):
        return _reopen(fd)
    raise error(f"{source!r} is not a terminal; pass a tty, or a byte stream with term= and size=")


def has_process_terminal() -> bool:
    try:
        os.close(_open(None)[0])
    except error:
        return False
    return True


def _is_pipe(fd: int) -> bool:
    try:
        return stat.S_IFMT(os.fstat(fd).st_mode) in (stat.S_IFIFO, stat.S_IFSOCK)  # ksh's pipes are sockets
    except OSError:
        return False


def has_piped_output() -> bool:
    """What goes into a pipe cannot be captured, and may reach the terminal all the same."""
    return any(map(_is_pipe, (1, 2)))


def same_device(fd: int, other: int) -> bool:
    return os.isatty(fd) and os.isatty(other) and _identity(fd) == _identity(other)


def _identity(fd: int) -> object:
    if sys.platform == "linux":
        with contextlib.suppress(OSError):  # sees through /dev/tty
            return fcntl.ioctl(fd, _TIOCGDEV, bytes(4))
    return os.fstat(fd).st_rdev


@contextlib.contextmanager
def _even_in_background() -> Iterator[None]:
    """Changes to a tty that has hung up, or that a shell has taken back, neither raise nor stop us."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGTTOU})
    try:
        with contextlib.suppress(OSError, termios.error):
            yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class Tty:
    def __init__(self, source: TtySource | None, read_size: int = 4096) -> None:
        self.fd, self._non_blocking = _by_its_own_name(*_open(source))
        self._identity = _identity(self.fd)
        if _owned.setdefault(self._identity, self) is not self:
            os.close(self.fd)
            raise error("this terminal is already open in this process; share its Terminal, or close it first")
        self.is_process_terminal = source is None or self.is_controlling
        self._read_size = read_size
        self._unread = b""  # taken from the kernel by `hold_answers`
        self._typed_ahead = 0  # bytes in the kernel in which it has turned Enter into a newline
        self._applied: list[Any] | None = None
        self._borrowers: list[Callable[[], None]] = []
        try:
            self.wait_for_foreground()
            self._shell = self._base = termios.tcgetattr(self.fd)
        except BaseException as problem:
            self.close()
            if isinstance(problem, termios.error):
                raise error(f"cannot read the terminal's settings: {problem.args[-1]}") from None
            raise

    def close(self) -> None:
        if self.fd >= 0:
            self.disown()
            fd, self.fd = self.fd, -1
            with contextlib.suppress(OSError):
                os.close(fd)

    def disown(self) -> None:
        """Let it be opened again."""
        if _owned.get(self._identity) is self:
            del _owned[self._identity]

    @property
    def name(self) -> str:
        try:
            return os.ttyname(self.fd)
        except OSError:
            return ""

    def is_behind(self, fd: int) -> bool:
        return os.isatty(fd) and _identity(fd) == self._identity

    @contextlib.contextmanager
    def opened_for_a_child(self) -> Iterator[int]:
        """A blocking descriptor, which is what programs expect."""
        fd, non_blocking = _reopen(self.fd)
        try:
            if non_blocking:
                os.set_blocking(fd, True)
            yield fd
        finally:
            os.close(fd)

    @contextlib.contextmanager
    def lent(self, end_child: Callable[[], None]) -> Iterator[None]:
        self._borrowers.append(end_child)
        try:
            yield
        finally:
            self._borrowers.remove(end_child)

    def end_children(self) -> None:
        """For a process that is dying: an editor that it left behind would fight the shell for the terminal."""
        for end_child in self._borrowers[:]:
            end_child()

    # Settings

    @property
    def baud(self) -> int:
        return _BAUD_RATES.get(self._shell[_OSPEED], 0)

    @functools.cached_property
    def controls(self) -> tuple[str, ...]:
        """The characters for erase, kill, word erase, interrupt, quit and suspend. An empty one is disabled."""
        slots = (termios.VERASE, termios.VKILL, termios.VWERASE, termios.VINTR, termios.VQUIT, termios.VSUSP)
        characters = (self._shell[_CC][slot] for slot in slots)
        return tuple("" if byte in b"\0\xff" else chr(byte[0]) for byte in characters)

    def size(self) -> tuple[int, int] | None:
        try:
            cols, rows = os.get_terminal_size(self.fd)
        except OSError:
            return None
        return (rows, cols) if rows and cols else None

    def remember(self, *, as_shell: bool) -> None:
        """Take the present settings as those to restore, or as those that `apply` starts from."""
        with contextlib.suppress(termios.error):
            self._base = termios.tcgetattr(self.fd)
            if as_shell:
                self._shell = self._base

    def reread_shell_settings(self) -> None:
        """After a stop, in which the user may have run stty. Unless we had restored them, what is there is ours."""
        if not self._applied:
            self.remember(as_shell=True)

    def apply(self, settings: Settings) -> None:
        new = [*self._base[:_CC], self._base[_CC][:]]
        new[_IFLAG] &= ~(termios.ICRNL | termios.INLCR | termios.IGNCR | termios.ISTRIP)
        new[_LFLAG] &= ~(termios.ICANON | termios.ECHO | termios.ECHONL | termios.IEXTEN | termios.NOFLSH)
        new[_LFLAG] |= termios.ISIG | (0 if settings.flush_on_signal else termios.NOFLSH)
        if settings.mode == "raw":
            new[_LFLAG] &= ~termios.ISIG
            new[_IFLAG] &= ~(termios.BRKINT | termios.PARMRK)
        if settings.mode == "raw" or not settings.flow_control:
            new[_IFLAG] &= ~termios.IXON
        new[_OFLAG] &= ~settings.output_off
        if not settings.eight_bit:
            new[_IFLAG] |= termios.ISTRIP
        if settings.canonical:
            new[_IFLAG] |= termios.ICRNL
            new[_LFLAG] |= termios.ICANON | termios.IEXTEN
        else:
            new[_CC][termios.VMIN], new[_CC][termios.VTIME] = 1, 0
        # TCSANOW: draining could hang on a stalled terminal, and flushing would lose keys.
        with _even_in_background():
            was_translating = termios.tcgetattr(self.fd)[_IFLAG] & termios.ICRNL
            termios.tcsetattr(self.fd, termios.TCSANOW, new)
            if was_translating:
                self._typed_ahead = unread_bytes(self.fd)
            self._applied = termios.tcgetattr(self.fd)

    def restore(self) -> None:
        with _even_in_background():
            # A wrapper script stops before we do, and its shell may have put in settings of its own.
            if self._applied and (self.in_foreground() or termios.tcgetattr(self.fd) == self._applied):
                termios.tcsetattr(self.fd, termios.TCSANOW, self._shell)
        self._applied = None

    # Job control

    def _foreground_group(self) -> int | None:
        """None unless this is our controlling terminal."""
        try:
            group = os.tcgetpgrp(self.fd)
            # A pty's master answers too, for a session that is not ours.
            return None if group <= 0 or os.path.basename(os.ttyname(self.fd)) == "ptmx" else group
        except OSError:
            return None

    @property
    def is_controlling(self) -> bool:
        return self._foreground_group() is not None

    def in_foreground(self) -> bool:
        return self._foreground_group() in (None, os.getpgrp())

    def take_foreground(self) -> None:
        with _even_in_background():
            os.tcsetpgrp(self.fd, os.getpgrp())

    @property
    def foreground_has_ended(self) -> bool:
        """A shell that is killed does not hand the foreground back."""
        try:
            os.killpg(self._foreground_group() or os.getpgrp(), 0)
        except OSError as problem:
            return isinstance(problem, ProcessLookupError)
        return False

    def wait_for_foreground(self) -> None:
        """In the background, this has the kernel stop the job until a shell brings it forward."""
        while not self.in_foreground():
            try:
                termios.tcdrain(self.fd)
                return
            except termios.error as problem:
                if problem.args[0] != errno.EINTR:
                    return

    def signal_for(self, key: object) -> Callable[[], None] | None:
        """How to do what the line discipline does for this character, if it does anything."""
        characters = self.controls[3:]
        if not key or key not in characters or (group := self._foreground_group()) is None:
            return None
        return functools.partial(os.killpg, group, _KEYBOARD_SIGNALS[characters.index(key)])

    # I/O

    def ready(self, events: int, seconds: float = 0) -> bool:
        return bool(wait_ready({self.fd: events}, seconds))

    def read_nowait(self) -> bytes | None:
        """None if nothing has arrived; empty once the terminal has hung up."""
        if self._unread:
            data, self._unread = self._unread, b""
            return data
        return self._read()

    def _read(self) -> bytes | None:
        if not self._non_blocking and not self.ready(select.POLLIN):
            return None
        try:
            data = os.read(self.fd, self._read_size)
            if count := self._typed_ahead:
                data, self._typed_ahead = data[:count].replace(b"\n", b"\r") + data[count:], max(count - len(data), 0)
            # With the shell's settings, Ctrl-D reads as nothing too.
            return data if data or not termios.tcgetattr(self.fd)[_LFLAG] & termios.ICANON else None
        except BlockingIOError:
            return None
        except (OSError, termios.error):
            return b""

    @property
    def has_unread(self) -> bool:
        return bool(self._unread)

    def write_nowait(self, data: bytes | memoryview) -> int:
        written = 0
        try:
            if self._non_blocking:
                return os.write(self.fd, data)
            while written < len(data) and self.ready(select.POLLOUT):
                written += os.write(self.fd, data[written : written + SAFE_WRITE])
        except BlockingIOError:
            pass
        return written

    def write_until(self, data: memoryview, give_up: Callable[[], bool]) -> int:
        """Block the thread until all is written, or `give_up` says to stop."""
        written = 0
        while (written := written + self.write_nowait(data[written:])) < len(data) and not give_up():
            self.ready(select.POLLOUT, 0.1)
        return written

    def write_within(self, data: bytes | memoryview, seconds: float) -> bool:
        """Block the thread for a short while. False if some was left unwritten."""
        deadline = time.monotonic() + seconds
        with _even_in_background():
            while (data := data[self.write_nowait(data) :]) and (left := deadline - time.monotonic()) > 0:
                self.ready(select.POLLOUT, left)
        return not data

    def hold_answers(self, pattern: re.Pattern[bytes], count: int, seconds: float) -> None:
        """Block the thread until `count` answers have come, or for a short while. All is kept for `read_nowait`."""
        deadline = time.monotonic() + seconds
        while len(pattern.findall(self._unread)) < count and (left := deadline - time.monotonic()) > 0:
            if not (self.ready(select.POLLIN, left) and self.in_foreground() and (data := self._read())):
                return
            self._unread += data

    def discard(self, queue: int) -> None:
        if queue == termios.TCIFLUSH:
            self._typed_ahead = 0
        with _even_in_background():
            termios.tcflush(self.fd, queue)
