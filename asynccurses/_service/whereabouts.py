"""Where an inline region is. Drawing never waits to know, but the mouse's rows count from its top."""

from collections.abc import Callable
from dataclasses import replace

from .._cells.screen import Screen
from .._input import queries
from .._input.events import Event, MouseEvent
from .._input.queries import Inquiries, Inquiry
from .._render.region import Region
from .link import Link
from .outflow import Outflow


class Whereabouts:
    """A question follows each frame that may have moved the region. Its answer comes before any later click."""

    def __init__(self, link: Link, screen: Screen, region: Region, inquiries: Inquiries, outflow: Outflow) -> None:
        self._link = link
        self._screen = screen
        self._region = region
        self._inquiries = inquiries
        self._outflow = outflow
        self._top: int | None = None
        self._asked_after = 0
        self._is_dragging = False

    # Asking

    def before_frame(self) -> bytes:
        if self._region.has_been_rewrapped:
            return self._ask(lambda y, x: self._region.note_row_after_rewrapping(y))
        if self._region.placings:
            return b""
        self._top, self._asked_after = None, 0
        return self._ask(self._arrived_from)

    def _arrived_from(self, y: int, x: int) -> None:
        if self._region.note_seam(x):
            self._outflow.request_frame()

    def after_batch(self) -> bytes:
        if not self._is_out_of_date or (self._asked_after and not self._inquiries.ever_answered):
            return b""
        self._asked_after, row = self._region.placings, self._region.cursor_row
        return self._ask(lambda y, x: self._found_top(y - row))

    @property
    def _is_out_of_date(self) -> bool:
        return self._region.placings not in (0, self._asked_after) and self._outflow.has_mode("mouse")

    def _found_top(self, top: int) -> None:
        self._top = top
        if self._is_out_of_date:
            self._outflow.send(b"")

    def _ask(self, on_answer: Callable[[int, int], None]) -> bytes:
        question = queries.cursor_position()

        def ended() -> None:
            if answer := question.answer:
                on_answer(*queries.place_in(answer))

        inquiry = Inquiry([question], self._link.waiters.wake, ended)
        self._inquiries.add(inquiry, self._link.loop.now())
        inquiry.abandon()
        return inquiry.request

    # The mouse

    def within_region(self, events: list[Event]) -> list[Event]:
        """The region is the screen: what happens outside it is no event, but a drag that began in it holds on."""
        if not self._region.placings:
            return events
        placed = (self._place(event) if isinstance(event, MouseEvent) else event for event in events)
        return [event for event in placed if event]

    def _place(self, event: MouseEvent) -> MouseEvent | None:
        y = event.y - (self._region.lowest_top if self._top is None else self._top)
        row = min(max(y, 0), self._screen.rows - 1)
        if event.action == "press":
            self._is_dragging = y == row
        counts = self._is_dragging if event.action in ("drag", "release") else y == row
        return replace(event, y=row) if counts else None
