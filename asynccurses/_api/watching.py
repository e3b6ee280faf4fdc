"""Waiting for cells to change."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Self

from .._cells.snapshot import Snapshot
from .view import View, buffer_of

if TYPE_CHECKING:
    from .._service.session import Session


async def wait_for(session: Session, window: View, predicate: Callable[[Snapshot], object]) -> Snapshot:
    found: list[Snapshot] = []
    stale = True

    def changed() -> None:
        nonlocal stale
        stale = True
        session.link.watchers.wake()

    def look() -> bool:
        nonlocal stale
        if stale and not found:
            stale = False
            if predicate(snapshot := window.snapshot()):
                found.append(snapshot)
        return bool(found) or session.link.tenure.gone

    grid = buffer_of(window).area.grid
    with session.lock:
        grid.observe(changed)
    try:
        await session.link.loop.at_checkpoint(look)
        await session.link.watchers.until(look)
    finally:
        with session.lock:
            grid.forget(changed)
    if not found:
        raise session.link.tenure.closed_error()
    return found[0]


class Changes:
    """Not a generator, so leaving the loop early needs no clean-up and cancelling a step loses nothing."""

    def __init__(self, session: Session, window: View) -> None:
        self._session = session
        self._window = window
        self._last = window.snapshot()

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> Snapshot:
        self._last = await wait_for(self._session, self._window, self._last.__ne__)
        return self._last
