"""Streams that send in bulk take turns, so that a turn of the loop is as short with a hundred of them as with one."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from .._loops.seam import TaskLoop, settle
from .turns import Turns

_LONG_SECONDS = 0.001
# For each event loop that has a stream in the lane.
_lanes: dict[object, Turns] = {}


@asynccontextmanager
async def slow_lane(loop: TaskLoop) -> AsyncIterator[None]:
    """One task of a loop is in the block at a time, first come, first served. Alone, it enters at once."""
    turns = _lanes.setdefault(loop.identity, Turns(loop, newest_first=False))
    turn = turns.join()
    try:
        while turns.alarms[0] is not turn:
            await turn.wait()
        began = loop.now()
        yield
        await loop.checkpoint()  # the program's answer is part of the work
        if loop.now() - began > _LONG_SECONDS:
            await settle(loop)  # an echo takes several turns of the loop, and should not meet such work in each
    finally:
        turns.leave(turn)
        if not turns:
            del _lanes[loop.identity]
