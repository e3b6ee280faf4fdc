"""What the parts of one terminal's service have in common."""

from __future__ import annotations

import threading
from typing import TYPE_CHECKING

from .._device.gate import Gate
from .._device.tty import Tty
from .._loops.seam import Loop, Waiters
from .options import Options
from .tenure import Tenure

if TYPE_CHECKING:
    from .._device.capture import Capture


class Link:
    """Every part is called with `lock` held, so it may be called from any thread. No await happens under it."""

    def __init__(
        self, tty: Tty | None, loop: Loop, options: Options, lock: threading.RLock, capture: Capture | None
    ) -> None:
        #: None for a stream.
        self.tty = tty
        self.capture = capture
        self.loop = loop
        self.options = options
        self.lock = lock
        self.gate = Gate(lock)
        self.tenure = Tenure()
        #: Woken when output has left, an answer has come, or the terminal has changed hands.
        self.waiters = Waiters(loop)
        #: Woken when the terminal has gone, and by changes to the cells that somebody watches.
        self.watchers = Waiters(loop)
        #: Rung when a deadline has come nearer.
        self.timer = loop.alarm()

    def wake_all(self) -> None:
        self.waiters.wake()
        self.watchers.wake()
