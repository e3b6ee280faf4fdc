"""Finding out which event loop the caller runs in."""

import sys

from .seam import TaskLoop


def in_trio_task() -> bool:
    return "trio" in sys.modules and sys.modules["trio"].lowlevel.in_trio_task()


def current_loop() -> TaskLoop:
    # Neither library is imported for the sake of a program that uses the other.
    if in_trio_task():
        from .on_trio import TrioLoop

        return TrioLoop()
    from .on_asyncio import AsyncioLoop

    return AsyncioLoop()
