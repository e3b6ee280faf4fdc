"""Blocking the thread until a descriptor is ready."""

import fcntl
import math
import select
import sys
import termios
import time

#: For a descriptor that the system has no way to wait on.
LOOK_AGAIN_SECONDS = 0.01
_FD_SETSIZE = 1024


def unread_bytes(fd: int) -> int:
    return int.from_bytes(fcntl.ioctl(fd, termios.FIONREAD, bytes(4)), sys.byteorder)


def wait_ready(wanted: dict[int, int], seconds: float | None) -> list[int]:
    """The descriptors that are ready for their POLLIN or POLLOUT, or that have failed."""
    found = _poll(wanted, seconds)
    refused = [fd for fd, events in found if events & select.POLLNVAL]
    if not refused:
        return [fd for fd, _ in found]
    # macOS's poll() refuses /dev/tty, and older releases any device. Its select() ends at descriptor 1023.
    try:
        return _select(wanted, seconds) if max(wanted) < _FD_SETSIZE else _look_in_turns(wanted, refused, seconds)
    except OSError:
        return refused


def _poll(wanted: dict[int, int], seconds: float | None) -> list[tuple[int, int]]:
    poller = select.poll()
    for fd, events in wanted.items():
        poller.register(fd, events)
    return poller.poll(None if seconds is None else max(seconds, 0) * 1000)


def _select(wanted: dict[int, int], seconds: float | None) -> list[int]:
    masks = (select.POLLIN, select.POLLOUT)
    readers, writers = ([fd for fd, events in wanted.items() if events & mask] for mask in masks)
    return [fd for ready in select.select(readers, writers, [], seconds and max(seconds, 0)) for fd in ready]


def _look_in_turns(wanted: dict[int, int], refused: list[int], seconds: float | None) -> list[int]:
    """Room to write cannot be asked about, so after a turn it is taken to be there."""
    deadline = math.inf if seconds is None else time.monotonic() + seconds
    others = {fd: events for fd, events in wanted.items() if fd not in refused}
    while not (ready := [fd for fd in refused if wanted[fd] & select.POLLIN and unread_bytes(fd)]):
        left = deadline - time.monotonic()
        ready = [fd for fd, _ in _poll(others, min(left, LOOK_AGAIN_SECONDS))]
        ready += [fd for fd in refused if wanted[fd] & select.POLLOUT]
        if ready or left <= 0:
            break
    return ready
