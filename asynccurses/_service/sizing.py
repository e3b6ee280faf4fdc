"""The terminal's size: where it comes from, and who is told when it changes."""

from collections.abc import Mapping

from .._cells.screen import Screen, clamp_size
from .._device.signals import Signals
from .._input.queue import InputQueue
from .._terminfo.entry import Entry
from .display import Display
from .link import Link
from .options import Options, Size
from .turns import Turns

_LARGEST_REPORT = (1000, 1000)


def _within(size: Size, most: Size | None) -> Size:
    return (min(size[0], most[0]), min(size[1], most[1])) if most else size


def size_variables(env: Mapping[str, str], otherwise: Size) -> Size:
    """LINES and COLUMNS, where they are set."""
    rows, cols = (int(given[:7]) if (given := env.get(name, "")).isdecimal() else 0 for name in ("LINES", "COLUMNS"))
    return rows or otherwise[0], cols or otherwise[1]


def described_size(entry: Entry) -> Size:
    return entry.numbers.get("lines") or 24, entry.numbers.get("cols") or 80


def _as_obeyed(options: Options, of_device: Size) -> Size:
    return size_variables(options.env, of_device) if options.conduct.obeys_size_variables else of_device


def first_size(options: Options, of_device: Size | None, entry: Entry) -> Size:
    if options.size:
        return _within(options.size, options.max_size)
    size = _as_obeyed(options, of_device) if of_device else size_variables(options.env, described_size(entry))
    return clamp_size(*_within(size, options.max_size))


class Sizing:
    def __init__(
        self,
        link: Link,
        of_device: Size | None,
        screen: Screen,
        display: Display,
        queue: InputQueue,
        turns: Turns,
        signals: Signals,
    ) -> None:
        self._link = link
        self._of_device = of_device
        self._reported: Size | None = None
        self._screen = screen
        self._display = display
        self._queue = queue
        self._turns = turns
        self._signals = signals
        queue.note_size(screen.rows, screen.cols)

    def resize(self, rows: int, cols: int, *, announce: bool) -> None:
        size = self._allowed(rows, cols)
        self._screen.resize(*size)
        self._queue.note_size(*size)
        if announce:
            self.announce()

    def announce(self) -> None:
        self._queue.announce_size()
        self._turns.wake_first()

    def _allowed(self, rows: int, cols: int) -> Size:
        options = self._link.options
        return clamp_size(*_within((1 if options.one_line else rows, cols), options.max_size))

    def follow(self, rows: int, cols: int) -> None:
        """The terminal itself has this size now."""
        with self._link.lock:
            if not self._link.tenure.closed and self._allowed(rows, cols) != (self._screen.rows, self._screen.cols):
                self.resize(rows, cols, announce=True)
                self._repaint()

    def note_first_report(self, rows: int, cols: int) -> None:
        """What the terminal says as its reports are switched on. A size that the program chose outlasts it."""
        if self._reported is None and self._link.options.size:
            self._reported = rows, cols
        elif self._reported != (rows, cols):
            self.follow_report(rows, cols)

    def follow_report(self, rows: int, cols: int) -> None:
        self._reported = rows, cols
        self.follow(*_within((rows, cols), self._link.options.max_size or _LARGEST_REPORT))

    def check(self) -> bool:
        """Look at the tty's size. Returns whether it has changed."""
        tty = self._link.tty
        size = tty.size() if tty and not self._link.tenure.closed else None
        if not size or size == self._of_device:
            return False
        self._of_device = size
        self.follow(*_as_obeyed(self._link.options, size))
        return True

    def poll(self) -> bool:
        """`check`, unless a signal would tell us."""
        return not self._signals.hears_resizes and self.check()

    def signalled(self) -> None:
        with self._link.lock:
            before = self._screen.rows, self._screen.cols
            self.check()
            # If it shrank and grew back before we looked, it may have lost text on the way.
            if before == (self._screen.rows, self._screen.cols) and not self._link.tenure.closed:
                self._display.distrust()
                self._repaint()
                if self._link.options.conduct.announces_every_resize_signal:
                    self.announce()

    def _repaint(self) -> None:
        if self._link.options.conduct.repaints_after_resize:
            self._display.show_again()
