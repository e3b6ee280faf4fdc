"""Finding and ending everything that a spawned program has started."""

import contextlib
import os
import signal
import subprocess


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


def kill_family(leader: int, first: int | None, mark: bytes) -> None:
    """All but the leader. `first` goes first, so that it cannot react to the end of the others."""
    # Again until none is left: one may have forked meanwhile.
    for _ in range(1000):
        if not (family := _family(leader, mark) - {leader}):
            return
        for pid in sorted(family, key=lambda pid: pid != first):
            with contextlib.suppress(OSError):
                os.kill(pid, signal.SIGKILL)
