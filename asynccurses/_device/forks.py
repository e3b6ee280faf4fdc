"""A forked child inherits our handlers, locks and descriptors, but the terminal is still its parent's."""

from __future__ import annotations

import contextlib
import os
import re
import select
import signal
import sys
import threading
from collections.abc import Callable, Iterator

from .signals import HANDLED

_watchers: dict[Callable[[], None], threading.RLock] = {}
_forking = threading.local()


def watch(in_child: Callable[[], None], lock: threading.RLock) -> None:
    """Call `in_child` after each fork, with nothing that `lock` guards half done."""
    _watchers[in_child] = lock


def unwatch(in_child: Callable[[], None]) -> None:
    _watchers.pop(in_child, None)


def _before() -> None:
    _forking.undo = undo = contextlib.ExitStack()
    for lock in list(_watchers.values()):
        undo.enter_context(lock)
    if _watchers:
        # A signal that reached our handler in the new child would be forgotten.
        undo.callback(signal.pthread_sigmask, signal.SIG_SETMASK, signal.pthread_sigmask(signal.SIG_BLOCK, HANDLED))


def _after_in_child() -> None:
    with _forking.undo:
        while _watchers:
            _watchers.popitem()[0]()


os.register_at_fork(before=_before, after_in_parent=lambda: _forking.undo.close(), after_in_child=_after_in_child)


def _epolls() -> Iterator[tuple[int, dict[int, int]]]:
    """Each epoll descriptor, with what it watches and for which events."""
    for name in os.listdir("/proc/self/fd"):
        with contextlib.suppress(OSError):
            if "eventpoll" in os.readlink(f"/proc/self/fd/{name}"):
                with open(f"/proc/self/fdinfo/{name}") as info:
                    watched = re.findall(r"tfd:\s*(\d+) events:\s*(\w+)", info.read())
                yield int(name), {int(fd): int(events, 16) for fd, events in watched}


def unshare_event_loop(fd: int) -> None:
    """In a child, put a copy in the place of the epoll that watches `fd`.

    A child that exits turns the event loop a few times on its way out. With a shared epoll it would take the
    news of a key from its parent, and stop the parent's waits. The BSDs' kqueue is not inherited.
    """
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            for shared, watched in [found for found in _epolls() if fd in found[1]]:
                with select.epoll() as copy:
                    for other, events in watched.items():
                        with contextlib.suppress(OSError):
                            copy.register(other, events)
                    os.dup2(copy.fileno(), shared, inheritable=False)
