"""What Linux says of a program's processes: whether any is running, and whether a timer will wake one."""

import os
import platform
from typing import NamedTuple

_TICKS_A_SECOND = os.sysconf("SC_CLK_TCK")
# trio's way of saying "never" is a day.
_NEVER_MILLISECONDS = 3_600_000


class _Calls(NamedTuple):
    """The numbers of the system calls that wait, and which argument is the time-out."""

    untimed: set[int]
    milliseconds: dict[int, int]
    pointer: dict[int, int]


_CALLS = {
    # read, readv, pause, wait4, rt_sigsuspend, waitid; poll, epoll_wait, epoll_pwait; select, futex, pselect6, ppoll
    "x86_64": _Calls({0, 19, 34, 61, 130, 247}, {7: 2, 232: 3, 281: 3}, {23: 4, 202: 3, 270: 4, 271: 2}),
    # read, readv, waitid, rt_sigsuspend, wait4; epoll_pwait; pselect6, ppoll, futex
    "aarch64": _Calls({63, 65, 95, 133, 260}, {22: 3}, {72: 4, 73: 2, 98: 3}),
}.get(platform.machine(), _Calls(set(), {}, {}))


class Activity(NamedTuple):
    asleep: bool
    #: Seconds of processor time so far.
    work: float
    #: The folders of its threads in /proc, apart from those that have ended or are stopped.
    threads: tuple[str, ...] = ()
    has_ended: bool = False


def _read(path: str) -> bytes:
    """Empty if the thread has just ended, or the file is not ours to read."""
    try:
        fd = os.open(path, os.O_RDONLY)
        try:
            return os.read(fd, 1 << 16)
        finally:
            os.close(fd)
    except OSError:
        return b""


def is_known() -> bool:
    return os.path.exists(f"/proc/self/task/{os.getpid()}/children")


def _thread_names(pid: int) -> list[str]:
    try:
        return os.listdir(f"/proc/{pid}/task")
    except OSError:
        return []


def _survey(root: int) -> Activity:
    asleep, ticks, threads, pids = True, 0, [], [root]
    has_ended = True
    for pid in pids:
        # The fields after the name, as in proc_pid_stat(5).
        if not (fields := _read(f"/proc/{pid}/stat").rpartition(b")")[2].split(maxsplit=18)):
            asleep = asleep and pid == root  # a child that has just gone has woken its parent
            continue
        # One that is being reaped as we read has no threads at all.
        has_ended = has_ended and fields[0] in (b"Z", b"X") and int(fields[17]) <= 1
        ticks += sum(map(int, fields[11:15]))
        for name in [str(pid)] if fields[17] == b"1" else _thread_names(pid):
            thread = f"/proc/{pid}/task/{name}"
            state = fields[0] if int(name) == pid else _read(f"{thread}/stat").rpartition(b") ")[2][:1]
            asleep = asleep and state in (b"S", b"T", b"t", b"Z")
            threads += [thread] * (state not in (b"T", b"t", b"Z"))
            pids += map(int, _read(f"{thread}/children").split())
    return Activity(asleep, ticks / _TICKS_A_SECOND, tuple(threads), has_ended)


def _turns(activity: Activity) -> list[bytes]:
    return [_read(f"{thread}/schedstat") for thread in activity.threads]


def look(root: int) -> Activity:
    """The process and its descendants."""
    first = _survey(root)
    if not first.asleep or len(first.threads) < 2:
        return first
    # One thread can wake another that we have passed, and sleep before we reach it.
    turns = _turns(first)
    second = _survey(root)
    return second._replace(asleep=second.asleep and second.threads == first.threads and _turns(second) == turns)


def _is_untimed(thread: str) -> bool:
    number, *arguments = _read(f"{thread}/syscall").split() or [b""]
    call = int(number) if number.isdigit() else -1
    if call in _CALLS.milliseconds:
        return int(arguments[_CALLS.milliseconds[call]], 16) & 0xFFFFFFFF >= _NEVER_MILLISECONDS
    if call in _CALLS.pointer:
        return not int(arguments[_CALLS.pointer[call]], 16)
    return call in _CALLS.untimed


def has_no_timer(activity: Activity) -> bool:
    return all(map(_is_untimed, activity.threads))
