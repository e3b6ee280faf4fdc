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
_LARGEST_TERMINAL = (10_000, 10_000)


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


def offered_size(options: Options, of_device: Size | None, entry: Entry) -> Size:
    """What the screen would have at first, with no `max_size` or `inline`."""
    if options.size:
        return options.size
    return _as_obeyed(options, of_device) if of_device else size_variables(options.env, described_size(entry))


def first_size(options: Options, offered: Size) -> Size:
    rows, cols = _within(offered, options.max_size)
    size = min(rows, options.inline or rows), cols
    return size if options.size else clamp_size(*size)


class Sizing:
    def __init__(
        self,
        link: Link,
        of_device: Size | None,
        offered: Size,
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
        self._offered, self._height = offered, link.options.inline
        self._of_terminal = 0, 0
        self._note_terminal(of_device or offered)
        queue.note_size(screen.rows, screen.cols)

    def _note_terminal(self, size: Size) -> bool:
        """The terminal's own size, of which the screen may have only a part. Returns whether it is news."""
        before, self._of_terminal = self._of_terminal, _within(size, _LARGEST_TERMINAL)
        self._display.fit(self._of_terminal)
        if self._link.capture:
            self._link.capture.copy_size()
        return before != self._of_terminal

    def resize(self, rows: int, cols: int, *, announce: bool) -> None:
        """The program gives a size. Unless a tty knows better, it is the terminal's."""
        if not self._of_device:
            self._note_terminal((rows, cols))
        self._offer((rows, cols), announce=announce)

    def set_height(self, rows: int) -> None:
        self._height = rows
        self.follow_height()

    def follow_height(self) -> None:
        if self._height and self._allowed(*self._offered) != (self._screen.rows, self._screen.cols):
            self._offer(self._offered, announce=False)

    def _offer(self, offered: Size, *, announce: bool) -> None:
        self._offered, size = offered, self._allowed(*offered)
        self._screen.resize(*size)
        self._queue.note_size(*size)
        if announce:
            self.announce()

    def announce(self) -> None:
        self._queue.announce_size()
        self._turns.wake_first()

    def _allowed(self, rows: int, cols: int) -> Size:
        options = self._link.options
        if self._height and not self._display.stands_aside:  # a driver has the whole terminal
            rows = min(rows, self._height)
        rows = 1 if options.one_line else rows
        return clamp_size(*_within((rows, cols), options.max_size))

    def follow(self, rows: int, cols: int) -> None:
        """The terminal itself has this size now."""
        self._follow((rows, cols), (rows, cols))

    def note_first_report(self, rows: int, cols: int) -> None:
        """What the terminal says as its reports are switched on. A size that the program chose outlasts it."""
        if self._reported is None and self._link.options.size:
            self._reported = rows, cols
            self._follow((rows, cols), self._offered)
        elif self._reported != (rows, cols):
            self.follow_report(rows, cols)

    def follow_report(self, rows: int, cols: int) -> None:
        self._reported = rows, cols
        self._follow((rows, cols), _within((rows, cols), self._link.options.max_size or _LARGEST_REPORT))

    def _follow(self, of_terminal: Size, offered: Size) -> None:
        with self._link.lock:
            if self._link.tenure.closed:
                return
            is_news, self._offered = self._note_terminal(of_terminal), offered
            if self._allowed(*offered) != (self._screen.rows, self._screen.cols):
                self._offer(offered, announce=True)
                self._repaint()
            elif is_news:
                self._display.distrust()
                self._repaint()

    def check(self) -> bool:
        """Look at the tty's size. Returns whether it has changed."""
        tty = self._link.tty
        size = tty.size() if tty and not self._link.tenure.closed else None
        if not size or size == self._of_device:
            return False
        self._of_device = size
        self._follow(size, _as_obeyed(self._link.options, size))
        return True

    def poll(self) -> bool:
        """`check`, unless a signal would tell us. A region cannot wait: a frame for the old width would wrap."""
        return (self._height is not None or not self._signals.hears_resizes) and self.check()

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
