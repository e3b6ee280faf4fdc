"""Waiting for a program to come to rest, so that what a test sees and sends does not depend on who ran first."""

import os
from collections.abc import Callable
from typing import Protocol

from .._loops.seam import Loop, settle
from . import _activity
from ._activity import Activity
from ._display import Display
from ._wires import Wire

#: How long a program that may be waiting for a timer must do nothing, to be idle.
QUIET = 0.1
# The same, for a frame to have ended or a key to be due, where the system does not say who is asleep.
_BLIND_QUIET = 0.02
# A program that has had this much of the processor with no rest is busy, and is taken as it is.
# So is one that has written this many bytes, or has kept us waiting this long.
_PATIENCE, _LONGEST_FRAME, _LONGEST_PATIENCE = 0.2, 1 << 20, 3.0
# One that has had this much since it last wrote is not inside a frame. One known to be busy gets no more.
_MOMENT = 0.03
# An event loop cannot sleep for less than a millisecond, and most programs are done sooner.
_YIELDS, _SHORTEST_NAP, _LONGEST_NAP = 6, 0.001, 0.005
_MOST_ROUNDS = 16
_WRITING, _RUNNING, _NOT_READING = "is still writing", "is still running", "has not read its input"
_TOO_SOON = "has not been quiet for long enough"


class Pacer(Protocol):
    async def before_input(self, after_escape: bool) -> None:
        """Until the program has switched the modes that it is going to switch."""

    async def end_of_frame(self, no_need: Callable[[], object]) -> None:
        """Until the program is not in the middle of writing."""

    async def idle(self, quiet: float | None, seconds: float) -> str | None:
        """None once it is idle; or after `seconds`, why it is not."""


class _Job(Protocol):
    returncode: int | None
    stopped_by: int | None


class ProcessPacer:
    def __init__(self, loop: Loop, wire: Wire, display: Display, job: _Job, pid: int) -> None:
        self._loop, self._wire, self._display, self._job, self._pid = loop, wire, display, job, pid
        self._can_see = _activity.is_known()
        self._rest = 0 if self._can_see else _BLIND_QUIET
        self._answers_read = 0
        self._never_rests = False

    async def before_input(self, after_escape: bool) -> None:
        display = self._display
        obstacle = await self._calm(
            # A key that closely follows Escape is read as Alt with that key.
            self._quiet_unless_untimed if after_escape else lambda activity: self._rest,
            lambda: after_escape or display.answers != self._answers_read,
            self._patience(_MOMENT if self._never_rests else _PATIENCE),
        )
        self._never_rests = obstacle in (_WRITING, _RUNNING)
        self._answers_read = display.answers

    async def end_of_frame(self, no_need: Callable[[], object]) -> None:
        out_of_patience = self._patience(_PATIENCE)
        work_at: dict[int, float] = {}

        def is_over(activity: Activity) -> object:
            silent_work = activity.work - work_at.setdefault(self._display.changes, activity.work)
            return no_need() or silent_work >= _MOMENT or out_of_patience(activity)

        await self._calm(lambda _: self._rest, lambda: False, is_over)

    async def idle(self, quiet: float | None, seconds: float) -> str | None:
        deadline = self._loop.now() + seconds
        return await self._calm(
            self._quiet_unless_untimed if quiet is None else lambda activity: quiet,
            lambda: True,
            lambda activity: self._loop.now() >= deadline,
        )

    def _quiet_unless_untimed(self, activity: Activity) -> float:
        return 0 if self._can_see and _activity.has_no_timer(activity) else QUIET

    def _patience(self, seconds: float) -> Callable[[Activity], bool]:
        """It is measured in the program's own processor time, which a busy machine does not shorten."""
        deadline, work = self._loop.now() + _LONGEST_PATIENCE, []
        output = self._display.recording.output
        most_output = len(output) + _LONGEST_FRAME

        def is_out(activity: Activity) -> bool:
            work.append(activity.work)
            return activity.work - work[0] >= seconds or len(output) >= most_output or self._loop.now() >= deadline

        return is_out

    def _look(self) -> Activity:
        return _activity.look(self._pid) if self._can_see else Activity(True, self._loop.now())

    async def _calm(
        self,
        quiet: Callable[[Activity], float],
        must_read: Callable[[], bool],
        give_up: Callable[[Activity], object],
    ) -> str | None:
        """Only time between two looks that both found it asleep counts as quiet."""
        calm, asleep_since, changes = 0.0, None, self._display.changes
        naps = 0
        while True:
            # In this order: input wakes the program, and a program that is asleep has written all that it will.
            unread, activity = self._wire.has_unread_input(), self._look()
            needed = quiet(activity) if activity.asleep else 0
            self._wire.drain()
            now, since, asleep_since = self._loop.now(), asleep_since, None
            if self._job.returncode is not None:
                return None
            if changes != self._display.changes:
                obstacle, calm, changes = _WRITING, 0, self._display.changes
            elif not activity.asleep or activity.has_ended:  # we are about to hear how it ended
                obstacle = _RUNNING
            elif unread and must_read() and not self._job.stopped_by:
                obstacle, calm = _NOT_READING, 0
            else:
                calm += 0 if since is None else min(now - since, 2 * _LONGEST_NAP)
                obstacle, asleep_since = _TOO_SOON, now
                if calm >= needed:
                    return None
            if give_up(activity):
                return obstacle
            if (naps := naps + 1) <= _YIELDS:
                os.sched_yield()
            else:
                await self._loop.alarm().wait(self._loop.grace(min(_SHORTEST_NAP * (naps - _YIELDS), _LONGEST_NAP)))


class TaskPacer:
    """For a program on our own event loop, which runs whenever we do not. Only `idle` needs any time to pass."""

    def __init__(self, loop: Loop, wire: Wire, display: Display) -> None:
        self._loop, self._wire, self._display = loop, wire, display
        self._changes_at_input = 0

    async def _is_still(self) -> bool:
        changes, unread = self._display.changes, self._wire.has_unread_input()
        await settle(self._loop)
        self._wire.drain()
        return changes == self._display.changes and not unread

    async def before_input(self, after_escape: bool) -> None:
        self._wire.drain()
        if self._changes_at_input != self._display.changes:
            await self.end_of_frame(lambda: False)
            self._changes_at_input = self._display.changes

    async def end_of_frame(self, no_need: Callable[[], object]) -> None:
        for _ in range(_MOST_ROUNDS):
            if no_need() or await self._is_still():
                return

    async def idle(self, quiet: float | None, seconds: float) -> str | None:
        # Naps are counted, and not timed: a mock clock may be standing still.
        calm = spent = 0.0
        changes = self._display.changes
        while True:
            is_still = await self._is_still()
            if changes != self._display.changes:
                obstacle, calm, changes = _WRITING, 0, self._display.changes
            elif not is_still:
                obstacle, calm = _NOT_READING, 0
            elif calm >= (QUIET if quiet is None else quiet):
                return None
            else:
                obstacle = _TOO_SOON
            if spent >= seconds:
                return obstacle
            await self._loop.alarm().wait(self._loop.grace(_LONGEST_NAP))
            calm, spent = calm + _LONGEST_NAP, spent + _LONGEST_NAP
