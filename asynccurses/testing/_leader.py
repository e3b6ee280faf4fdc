"""A script: the leader of a spawned program's session, which does for it what a login shell would.

The program cannot lead the session itself. Its process group would be orphaned, so Ctrl-Z could not stop it.
And on macOS and the BSDs a leader's exit revokes the tty, after waiting for its output to be read.

Its argument is a socket. From that it reads the program's arguments, environment and mark; to it it writes
the program's process id, or the negated errno of a failed start, and then each wait status, a line each.
It lives until it is killed. If the socket closes first, the test's process has died, and it ends the program's family.
"""

import _signal as signal  # type: ignore[import-not-found]  # `signal` would double the time that this takes to start
import fcntl
import marshal
import os
import sys
import termios

_FROM_THE_TTY = (signal.SIGINT, signal.SIGQUIT, signal.SIGTSTP, signal.SIGTTIN, signal.SIGTTOU)
_AWAITED = {signal.SIGCHLD, signal.SIGHUP, signal.SIGIO, signal.SIGALRM}
_SECONDS_TO_OBEY_A_HANG_UP = 3


def _become(argv: list[bytes], env: dict[bytes, bytes]) -> None:
    os.setpgid(0, 0)
    os.tcsetpgrp(0, os.getpid())
    # We ignore some, Python others, and a test run in the background inherits yet more as ignored.
    for number in (*_FROM_THE_TTY, *_AWAITED, signal.SIGTERM, signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, ())
    os.execvpe(argv[0], argv, env)


def _start(argv: list[bytes], env: dict[bytes, bytes]) -> int:
    errors, errors_in = os.pipe()  # exec closes it
    if not (pid := os.fork()):
        try:
            _become(argv, env)
        except OSError as problem:
            os.write(errors_in, b"%d" % -(problem.errno or 0))
        finally:
            os._exit(127)
    os.close(errors_in)
    if failure := os.read(errors, 32):
        os.waitpid(pid, 0)
    return int(failure or pid)


def _is_closed(line: int) -> bool:
    os.set_blocking(line, False)
    try:
        return not os.read(line, 1)
    except OSError as problem:
        return not isinstance(problem, BlockingIOError)
    finally:
        os.set_blocking(line, True)


def _tell(line: int, number: int) -> None:
    try:  # noqa: SIM105  # importing contextlib would slow the start
        os.write(line, b"%d\n" % number)
    except OSError:
        pass


def _watch(pid: int, line: int) -> None:
    """Until the test's process has been gone for a while."""
    fcntl.fcntl(line, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(line, fcntl.F_SETFL, os.O_ASYNC)  # SIGIO when it closes
    is_running, is_alone = True, False
    while True:
        if not is_alone and (is_alone := _is_closed(line)):
            signal.alarm(_SECONDS_TO_OBEY_A_HANG_UP)
        number = signal.sigwait(_AWAITED)
        if number == signal.SIGALRM and is_alone:
            return
        if number == signal.SIGHUP and is_running:
            try:
                os.killpg(pid, signal.SIGHUP)
                os.killpg(pid, signal.SIGCONT)
            except OSError:
                pass
        while is_running and (news := os.waitpid(pid, os.WNOHANG | os.WUNTRACED | os.WCONTINUED))[0]:
            _tell(line, news[1])
            is_running = not (os.WIFEXITED(news[1]) or os.WIFSIGNALED(news[1]))


def _end_family(pid: int, mark: bytes) -> None:
    import runpy

    runpy.run_path(os.path.join(os.path.dirname(__file__), "_family.py"))["kill_family"](os.getpid(), pid, mark)


def _lead(line: int) -> None:
    os.set_inheritable(line, False)
    for number in _FROM_THE_TTY:
        signal.signal(number, signal.SIG_IGN)
    for number in _AWAITED:
        signal.signal(number, lambda *_: None)  # some systems discard an ignored signal, even while it is blocked
    signal.pthread_sigmask(signal.SIG_BLOCK, _AWAITED)
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)
    with open(line, "rb", closefd=False) as orders:
        argv, env, mark = marshal.load(orders)
    _tell(line, pid := _start(argv, env))
    if pid > 0:
        _watch(pid, line)
        _end_family(pid, mark)
    os.read(line, 1)


if __name__ == "__main__":
    _lead(int(sys.argv[1]))
