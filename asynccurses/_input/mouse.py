"""Mouse events as curses reports them: masks, clicks and double clicks."""

from collections.abc import Iterable
from typing import NamedTuple

from . import constants as k
from .events import Event, MouseAction, MouseButton, MouseEvent

_BUTTONS: tuple[MouseButton, ...] = ("left", "middle", "right", "wheel_up", "wheel_down")
_MODIFIERS = {"ctrl": k.BUTTON_CTRL, "shift": k.BUTTON_SHIFT, "alt": k.BUTTON_ALT}
_CLICKS = (k.BUTTON1_CLICKED, k.BUTTON1_DOUBLE_CLICKED, k.BUTTON1_TRIPLE_CLICKED)
_BITS_A_BUTTON = 5


class MouseReport(NamedTuple):
    """What `getmouse` returns."""

    id: int
    x: int
    y: int
    z: int
    bstate: int


class Gesture(NamedTuple):
    report: MouseReport | None  # None: the mask does not ask for it
    length: int  # how many events make it up
    open_ended: bool  # events yet to come could make it a longer click


def gesture(first: MouseEvent, following: Iterable[Event], mask: int) -> Gesture:
    """The longest gesture that starts with `first` and that `mask` asks for."""
    state, length, open_ended = 0, 1, False
    if first.action in ("drag", "motion"):
        state = k.REPORT_MOUSE_POSITION
    elif first.button in _BUTTONS:
        shift = _BITS_A_BUTTON * _BUTTONS.index(first.button)
        state = (k.BUTTON1_RELEASED if first.action == "release" else k.BUTTON1_PRESSED) << shift
        # A click is two events, a double click four, a triple click six.
        wanted = {2 * count: bit << shift for count, bit in enumerate(_CLICKS, 1) if mask & bit << shift}
        if first.action == "press" and wanted:
            events = iter(following)
            for seen in range(2, max(wanted) + 1):
                event = next(events, None)
                action: MouseAction = "press" if seen % 2 else "release"
                if event != MouseEvent(first.y, first.x, first.button, action, first.mods):
                    open_ended = event is None
                    break
                if seen in wanted:
                    state, length = wanted[seen], seen
    if not state & mask:
        return Gesture(None, length, open_ended)
    state |= sum(bit for mod, bit in _MODIFIERS.items() if mod in first.mods)
    return Gesture(MouseReport(0, first.x, first.y, 0, state), length, open_ended)


def as_event(report: MouseReport) -> MouseEvent:
    """A pushed-back report, for a reader of events."""
    mods = frozenset(mod for mod, bit in _MODIFIERS.items() if report.bstate & bit)
    for index, button in enumerate(_BUTTONS):
        if bits := report.bstate >> _BITS_A_BUTTON * index & 0b11111:
            action: MouseAction = "release" if bits == k.BUTTON1_RELEASED else "press"
            return MouseEvent(report.y, report.x, button, "wheel" if index > 2 else action, mods)
    return MouseEvent(report.y, report.x, None, "motion", mods)
