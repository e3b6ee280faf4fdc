"""The tasks that wait for input, in the order they are served."""

from collections import deque

from .._loops.seam import Alarm, Loop


class Turns:
    def __init__(self, loop: Loop, *, newest_first: bool) -> None:
        self._loop = loop
        #: To be read only. The first has the turn.
        self.alarms: deque[Alarm] = deque()
        self._add = self.alarms.appendleft if newest_first else self.alarms.append
        self._spare: Alarm | None = None

    def __bool__(self) -> bool:
        return bool(self.alarms)

    def join(self) -> Alarm:
        """Readers never run side by side, and the queue changes in one step, so it needs no lock."""
        turn, self._spare = self._spare or self._loop.alarm(), None
        self._add(turn)
        return turn

    def leave(self, turn: Alarm) -> None:
        self.alarms.remove(turn)
        if self.alarms:
            self.alarms[0].ring()
        else:
            self._spare = turn

    def wake_first(self) -> None:
        if self.alarms:
            self.alarms[0].ring()

    def wake_all(self) -> None:
        for alarm in list(self.alarms):
            alarm.ring()
