"""The tasks that wait for input, in the order they are served."""

from collections import deque

from .._loops.seam import Alarm


class Turns:
    def __init__(self, *, newest_first: bool) -> None:
        self._alarms: deque[Alarm] = deque()
        self.join = self._alarms.appendleft if newest_first else self._alarms.append

    def __bool__(self) -> bool:
        return bool(self._alarms)

    def is_first(self, turn: Alarm) -> bool:
        return self._alarms[0] is turn

    def leave(self, turn: Alarm) -> None:
        self._alarms.remove(turn)
        if self._alarms:
            self._alarms[0].ring()

    def wake_first(self) -> None:
        if self._alarms:
            self._alarms[0].ring()

    def wake_all(self) -> None:
        for alarm in list(self._alarms):
            alarm.ring()
