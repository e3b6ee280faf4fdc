"""Everything that comes from the terminal, on its way into the queue."""

import termios
from collections import deque
from collections.abc import Callable

from .._device.tty import Tty
from .._input.events import Event, KeyEvent, ResizeEvent
from .._input.keymap import Keymap
from .._input.legacy import legacy_characters, uses_newer_protocol
from .._input.machine import Machine
from .._input.queries import Inquiries
from .._input.queue import InputQueue
from .._loops.seam import Alarm, Loop
from .options import Options

_READS_IN_A_BURST = 32
_LARGEST_REPORTED_SIDE = 1000


class Inflow:
    def __init__(
        self, tty: Tty | None, loop: Loop, keymap: Keymap, options: Options, on_change: Callable[[], None]
    ) -> None:
        self._tty = tty
        self._loop = loop
        self._on_change = on_change
        self.decoder = Machine(keymap, options.encoding, reads_pastes=not options.like_ncurses)
        self.keymap, self.escdelay = keymap, options.escdelay
        self.queue = InputQueue(keymap, options.encoding, verbatim=options.like_ncurses)
        self.inquiries = Inquiries()
        #: The tasks that wait for input, in the order they are served.
        self.readers: deque[Alarm] = deque()
        #: These ring when the device may be read again, and when `deadline` has changed.
        self.resumed = loop.alarm()
        self.rescheduled = loop.alarm()
        self.last_arrival = 0.0
        #: The queue has filled up, and the device is not being read.
        self.paused = False
        self.ended = False
        self.failure: BaseException | None = None
        #: The terminal's input is someone else's. If `on_demand`, it is still read for a waiting reader.
        self.away = True
        self.on_demand = False
        self.timer_off = False
        #: Keys that a newer protocol hides from the line discipline must be turned into signals here.
        self.raises_signals = False
        #: A newer keyboard protocol is on.
        self.expects_keyboard = False
        self.on_resize: Callable[[int, int], None] = lambda rows, cols: None
        self.before_delivery: Callable[[], None] | None = None

    @property
    def listening(self) -> bool:
        return not (self.ended or self.paused) and (not self.away or (self.on_demand and bool(self.readers)))

    @property
    def deadline(self) -> float | None:
        """When the decoder stops waiting for the rest of what it holds."""
        timeout = self.decoder.timeout(self.escdelay)
        if timeout is None or not self.listening or (self.timer_off and not self.decoder.in_paste):
            return None
        return self.last_arrival + timeout

    def resume(self) -> None:
        """Reading may be possible again. The pause does not count against a half-read sequence."""
        self.paused = False
        self.last_arrival = self._loop.now()
        self.resumed.ring()
        self.rescheduled.ring()

    def pump(self) -> bool:
        """Take in what a tty already holds. Returns whether there was any."""
        data = self._tty.read_nowait() if self._tty and self.listening else None
        if data is not None:
            self.receive(data)
        return data is not None

    def pump_burst(self) -> None:
        """A tty gives 4 KB a read. In a paste, going back to the loop after each would be most of the cost."""
        for _ in range(_READS_IN_A_BURST):
            if not (self.pump() and self.decoder.in_paste):
                break

    def receive(self, data: bytes) -> None:
        """Empty data is a hang-up."""
        if not data:
            self.end()
            return
        waited = self.decoder.timeout(self.escdelay)
        before, self.last_arrival = self.last_arrival, self._loop.now()
        if self.before_delivery:
            self.before_delivery()
        self._deliver(self.decoder.feed(data), self.last_arrival - before)
        # A deadline that only moves later is found out by the timer when it wakes.
        if self.decoder.timeout(self.escdelay) != waited:
            self.rescheduled.ring()
            self.wake_reader()  # one with keypad off takes what is pending

    def expire_if_due(self) -> None:
        # Bytes that came in time count as in time, however late we look.
        if (deadline := self.deadline) is not None and self._loop.now() >= deadline and not self.pump():
            self.expire()

    def expire(self) -> None:
        self._deliver(self.decoder.expire())

    def release_sequence(self) -> None:
        """For a reader that wants characters at once. What may be something that we asked for is still held."""
        decoder, pending = self.decoder, self.decoder.pending
        if decoder.timeout(self.escdelay) is None or decoder.in_paste:
            return
        awaited = [inquiry.request for inquiry in self.inquiries.open if not inquiry.abandoned]
        held = not decoder.at_introducer and (
            self.expects_keyboard
            or decoder.may_start_paste
            or (awaited and (not pending or pending[2:3] == b"?" or any(b"[6n" in request for request in awaited)))
        )
        if not held:
            self.expire()

    def end(self, failure: BaseException | None = None) -> None:
        if not self.ended:
            self.ended, self.failure = True, failure
            self.expire()
            for reader in self.readers:
                reader.ring()
            self._on_change()

    def discard(self) -> None:
        """Throw typed input away. A half-read sequence is left to finish, or its end would look like typing."""
        if self._tty and not self.inquiries.open and self.decoder.timeout(self.escdelay) is None:
            self._tty.discard(termios.TCIFLUSH)
        for _ in range(_READS_IN_A_BURST):
            self.queue.clear()
            self.paused = False
            if not self.pump():
                break
        if self.decoder.in_paste:
            self.decoder.drop_paste()
        elif self.decoder.at_introducer:
            self.expire()
        self.queue.clear()
        self.resume()

    def wake_reader(self) -> None:
        if self.readers:
            self.readers[0].ring()

    def _deliver(self, events: list[Event], after_seconds: float = 0) -> None:
        if self.raises_signals:
            events = [event for event in events if not self._signals(event)]
        if not self.decoder.only_keys:
            if self.inquiries.open:
                events = self.inquiries.sift(events)
            if ResizeEvent in set(map(type, events)):
                *_, resize = (event for event in events if isinstance(event, ResizeEvent))
                place = len(events) - events[::-1].index(resize)
                self.queue.extend([event for event in events[:place] if not isinstance(event, ResizeEvent)])
                self.on_resize(min(resize.rows, _LARGEST_REPORTED_SIDE), min(resize.cols, _LARGEST_REPORTED_SIDE))
                events = events[place:]
        if events:
            self.queue.extend(events, after_seconds)
            self.wake_reader()
        self.paused = self.queue.full

    def _signals(self, event: Event) -> bool:
        if not (self._tty and isinstance(event, KeyEvent) and event.mods and uses_newer_protocol(event)):
            return False
        send_signal = self._tty.signal_for(legacy_characters(event)) if event.kind != "release" else None
        if send_signal:  # not now: a KeyboardInterrupt here would lose the other keys of this read
            self._loop.call_soon(send_signal)
        return bool(send_signal)
