"""The interpreter's hooks: for a crash, an exit or a debugger while the terminal is open."""

import atexit
import os
import sys
from collections.abc import Callable
from typing import Any


class _BreakpointHook:
    def __init__(self, prepare: Callable[[], None], previous: Callable[..., Any]) -> None:
        self._prepare = prepare
        self._previous = previous

    # A debugger stops in the frame that called it. As a property, this has returned before the debugger is called.
    @property
    def __call__(self) -> Callable[..., Any]:
        if os.environ.get("PYTHONBREAKPOINT") != "0":
            self._prepare()
        return self._previous


class Hooks:
    def __init__(
        self, *, crashing: Callable[[], None], exiting: Callable[[], None], debugging: Callable[[], None]
    ) -> None:
        self._crashing, self._exiting = crashing, exiting
        self._excepthook, sys.excepthook = sys.excepthook, self._crashed
        self._breakpointhook = sys.breakpointhook
        self._breakpoint: Any = _BreakpointHook(debugging, sys.breakpointhook)
        sys.breakpointhook = self._breakpoint
        atexit.register(exiting)

    def remove(self) -> None:
        atexit.unregister(self._exiting)
        self._crashing = lambda: None  # a later hook may still call ours
        if sys.excepthook == self._crashed:
            sys.excepthook = self._excepthook
        if sys.breakpointhook is self._breakpoint:
            sys.breakpointhook = self._breakpointhook

    def _crashed(self, *exception: Any) -> None:
        self._crashing()
        self._excepthook(*exception)
