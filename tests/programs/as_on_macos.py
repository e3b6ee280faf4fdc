"""Reads a key while the system's ways of waiting refuse what macOS's do: LOOP WAY [high]."""

import asyncio
import errno
import os
import resource
import select
import selectors
import sys

import trio

import asynccurses as ac
from asynccurses import compat

loop, way, *high = sys.argv[1:]
refusals = 0


def refused(fd):
    global refusals
    is_alias = os.fstat(fd).st_rdev == os.stat("/dev/tty").st_rdev
    refusals += is_alias
    return is_alias


def like_kqueue(function, place):
    def refusing(*arguments):
        if refused(arguments[place]):
            raise OSError(errno.EINVAL, "Invalid argument")
        return function(*arguments)

    return refusing


class Poll:
    def __init__(self, make=select.poll):
        self._real, self._refused = make(), []

    def register(self, fd, events):
        self._refused.append((fd, select.POLLNVAL)) if refused(fd) else self._real.register(fd, events)

    def poll(self, timeout):
        return self._refused or self._real.poll(timeout)


select.poll = Poll
trio.lowlevel.wait_readable = like_kqueue(trio.lowlevel.wait_readable, 0)
trio.lowlevel.wait_writable = like_kqueue(trio.lowlevel.wait_writable, 0)
selectors.DefaultSelector.register = like_kqueue(selectors.DefaultSelector.register, 1)

alias = os.open("/dev/tty", os.O_RDWR)
for standard in (0,) if way == "stdin" else (0, 1, 2):
    os.dup2(alias, standard)
if high:  # Python's own select() refuses these, on any system
    resource.setrlimit(resource.RLIMIT_NOFILE, (2048, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
    while os.dup(alias) < 1100:
        pass


async def main():
    async with ac.open_terminal() as term:
        term.stdscr.addstr("waiting")
        return await term.stdscr.get_wch()


def blocking(win):
    win.addstr("waiting")
    return win.get_wch()


run = {"trio": lambda: trio.run(main), "asyncio": lambda: asyncio.run(main())}
run["compat"] = lambda: compat.wrapper(blocking)
print(f"got {run[loop]()}, {'refused' if refusals else 'never refused'}.")
