"""Taking input from the queue: whose turn it is, and delays."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Final, TypeAlias, TypeVar

from .._input.events import Event
from .._input.keyview import KeyView
from .._input.queue import InputQueue
from .._loops.seam import settle
from .handover import Handover
from .inflow import Inflow
from .link import Link
from .sizing import Sizing
from .tenure import Cause
from .turns import Turns


class Step(Enum):
    UNFINISHED = auto()


#: What a `Take` gives when it has made progress, and stopped to let other tasks run.
UNFINISHED: Final = Step.UNFINISHED
_T = TypeVar("_T")
#: Gives the next item, or None. It is called only in the step that returns the item.
Take: TypeAlias = Callable[[], _T | Step | None]


class Reading:
    def __init__(
        self,
        link: Link,
        queue: InputQueue,
        view: KeyView,
        turns: Turns,
        inflow: Inflow,
        sizing: Sizing,
        handover: Handover,
    ) -> None:
        self._link = link
        self._loop, self._lock, self._tenure = link.loop, link.lock, link.tenure
        self._queue = queue
        self._view = view
        self._turns = turns
        self._inflow = inflow
        self._sizing = sizing
        self._handover = handover
        self._before_first_read: Callable[[], None] | None = None

    def before_first_read(self, function: Callable[[], None]) -> None:
        self._before_first_read = function

    # Events

    async def event(self) -> Event:
        self._inflow.use_timer(True)
        event = await self.wait(self._queue.take_event)
        assert event
        return event

    async def events(self) -> list[Event]:
        self._inflow.use_timer(True)
        return await self.wait(self._queue.take_events) or []

    def event_nowait(self) -> Event | None:
        self._inflow.use_timer(True)
        return self.poll(self._queue.take_event)

    def events_nowait(self) -> list[Event]:
        self._inflow.use_timer(True)
        return self.poll(self._queue.take_events) or []

    # Any read

    def poll(self, take: Take[_T]) -> _T | None:
        """Read without waiting. A task that already waits comes first."""
        while True:
            with self._lock:
                self._tenure.check_open()
                self._handover.take(Cause.READ)
                if self._turns:
                    return None
                self._inflow.tick()
                self._begin_reading()
                item = self._follow_up(take(), take, looks_at_tty=True)
            if item is not UNFINISHED:
                return item

    async def wait(
        self,
        take: Take[_T],
        delay: float | None = None,
        idle: Callable[[], None] | None = None,
        delay_restarts: bool = False,
    ) -> _T | None:
        """Read when it is this task's turn. None once `delay` seconds have passed, or passed with no input.

        `idle` is called whenever there is nothing for this task.
        """
        loop, turns, tenure = self._loop, self._turns, self._tenure
        deadline = None if delay is None else loop.now() + delay
        settled = served = False
        turn = turns.join()
        try:
            if tenure.reads_on_demand:
                self._ask_for_input()
            await loop.checkpoint()
            while True:
                with self._lock:
                    if tenure.closed:
                        raise tenure.closed_error()
                    item = None
                    if first := turns.alarms[0] is turn:
                        if self._before_first_read:
                            self._begin_reading()
                        if (item := take()) is None or self._inflow.paused:
                            item = self._follow_up(item, take, delay is not None)
                        if item is not None and item is not UNFINISHED:
                            served = True
                            turns.leave(turn)
                            return item
                if item is UNFINISHED:
                    await loop.checkpoint()
                    continue
                if idle:
                    idle()
                if delay and deadline is not None and delay_restarts:
                    deadline = max(deadline, self._inflow.last_arrival + delay)
                if deadline is None or loop.now() < deadline:
                    click_ends = self.click_ends if first and self._view.holds_click else None
                    await turn.wait(min(filter(None, (deadline, click_ends)), default=None))
                elif first and (ends := self._overrun_ends) is not None:
                    await turn.wait(ends)
                elif settled or (self._link.tty and first):
                    return None
                else:
                    await settle(loop)
                    settled = True
        finally:
            if not served:
                with self._lock:
                    turns.leave(turn)

    @property
    def click_ends(self) -> float:
        return self._inflow.last_arrival + self._view.click_interval / 1000

    @property
    def _overrun_ends(self) -> float | None:
        if not self._link.options.conduct.overruns_delay:
            return None
        return self.click_ends if self._view.holds_click else self._inflow.deadline

    def _ask_for_input(self) -> None:
        with self._lock:
            self._handover.take(Cause.READ)
            self._inflow.resume()

    def _begin_reading(self) -> None:
        if function := self._before_first_read:
            self._before_first_read = None
            function()

    def _follow_up(self, item: _T | Step | None, take: Take[_T], looks_at_tty: bool) -> _T | Step | None:
        """A read that may give up looks at the tty itself: the owner's task may not have had its turn."""
        inflow = self._inflow
        while item is None and looks_at_tty and (inflow.pump() or self._sizing.poll()):
            item = take()
            # A flood that yields no key must not keep the loop here.
            looks_at_tty = not self._link.options.conduct.reads_ahead
        if inflow.paused and not self._queue.full:
            inflow.resume()
        if item is None and self._tenure.hung_up:
            raise self._tenure.closed_error()
        return item
