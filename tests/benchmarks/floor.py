"""What no library in Python can avoid: calls to a class's methods, trio's checkpoints, and the pty."""

import os

import trio

from . import workloads


class Hollow:
    """A window that keeps nothing. A refresh writes as many bytes as the frame's text has characters."""

    unsent = b""

    def __init__(self):
        self._keys = iter(())

    def addstr(self, y, x=None, text=None, attr=None, /):
        pass

    def addch(self, y, x=None, ch=None, attr=0, /):
        pass

    def move(self, y, x, /):
        pass

    def clrtoeol(self):
        pass

    erase = clrtoeol

    def inch_nowait(self, y=None, x=None, /):
        pass

    async def refresh(self):
        os.write(1, self.unsent)
        await trio.lowlevel.checkpoint()

    async def get_wch(self):
        """A byte."""
        if (key := next(self._keys, None)) is not None:
            await trio.lowlevel.checkpoint()
            return key
        await trio.lowlevel.wait_readable(0)
        self._keys = iter(os.read(0, 4096))
        return next(self._keys)

    def rest(self):
        """Of the last read."""
        return bytes(self._keys)


class Counting(Hollow):
    characters = 0

    def addstr(self, *args):
        self.characters += len(next(arg for arg in args if isinstance(arg, str)))

    addch = addstr


def hollow_for(kind, frame):
    window, counting = Hollow(), Counting()
    workloads.FRAMES[kind].draw(counting, frame)
    window.unsent = b"x" * counting.characters
    return window
