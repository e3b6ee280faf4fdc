"""Everything that comes from the terminal, on its way into the queue."""

import termios
from collections.abc import Callable

from .._input.events import Event, KeyEvent, ResizeEvent
from .._input.keyview import KeyView
from .._input.legacy import legacy_characters, uses_newer_protocol
from .._input.machine import PASTE_END, Machine
from .._input.queries import Inquiries
from .._input.queue import InputQueue
from .link import Link
from .sizing import Sizing
from .turns import Turns

_READS_IN_A_BURST = 32
# Small enough that a flooding client's turn is short. A paste costs far less a byte.
_STREAM_READ_SIZE, _PASTE_READ_SIZE = 512, 1 << 16
_MOST_TYPED_AT_ONCE = 256
_SIZE_REPORT = b"\x1b[48;"


def is_bulk(data: bytes) -> bool:
    """Whether this is more work than a person's typing."""
    return len(data) > _MOST_TYPED_AT_ONCE or _SIZE_REPORT in data


class Inflow:
    def __init__(
        self,
        link: Link,
        machine: Machine,
        queue: InputQueue,
        view: KeyView,
        inquiries: Inquiries,
        turns: Turns,
        sizing: Sizing,
    ) -> None:
        self._link = link
        self._tty, self._loop, self._tenure = link.tty, link.loop, link.tenure
        self._machine = machine
        self._queue = queue
        self._view = view
        self._inquiries = inquiries
        self._turns = turns
        self._sizing = sizing
        #: Rings when the device may be read again.
        self.resumed = link.loop.alarm()
        self.last_arrival = 0.0
        self.escdelay = link.options.escdelay
        #: The queue has filled up, and the device is not being read.
        self.paused = False
        self.uses_timer = self._holds_any_sequence = True
        self.waits_for_turn = False
        self._after_return = False
        self._place_mouse: Callable[[list[Event]], list[Event]] | None = None
        self._expects_keyboard = self._raises_signals = False

    # What it is told

    def set_escdelay(self, milliseconds: int) -> None:
        self.escdelay = milliseconds
        self._link.timer.ring()

    def use_timer(self, flag: bool) -> None:
        if flag != self.uses_timer:
            self.uses_timer = flag
            self._link.timer.ring()

    def place_mouse_with(self, function: Callable[[list[Event]], list[Event]]) -> None:
        self._place_mouse = function

    def expect_keyboard(self, is_on: bool, *, raises_signals: bool) -> None:
        """A newer protocol hides Ctrl-C and its kin from the tty, so we may have to send their signals."""
        self._expects_keyboard, self._raises_signals = is_on, raises_signals

    def keep_to_bound_keys(self) -> None:
        """Nothing else is waited for."""
        self._holds_any_sequence = False

    def wait_for_turn(self, flag: bool) -> None:
        """The stream is in the slow lane. That is our delay, and does not count against a half-read sequence."""
        self.waits_for_turn = flag
        if not flag and self._timeout is not None:
            self.last_arrival = self._loop.now()
            self._link.timer.ring()

    def resume(self) -> None:
        """Reading may be possible again. The pause does not count against a half-read sequence."""
        self.paused = self._queue.full
        self.last_arrival = self._loop.now()
        self.resumed.ring()
        self._link.timer.ring()

    # The timer

    @property
    def _timeout(self) -> float | None:
        return self._machine.timeout(self.escdelay)

    @property
    def deadline(self) -> float | None:
        """When the decoder stops waiting for the rest of what it holds."""
        timeout = self._timeout
        if timeout is None or self.waits_for_turn:
            return None
        if not self.listening or not (self.uses_timer or self._machine.in_paste):
            return None
        return self.last_arrival + timeout

    def tick(self) -> None:
        # Bytes that came in time count as in time, however late we look.
        if (deadline := self.deadline) is not None and self._loop.now() >= deadline and not self.pump():
            self._expire()

    def _expire(self) -> None:
        self._link.gate.run(lambda: self._deliver(self._machine.expire()))

    def release_sequence(self) -> None:
        """For a reader that wants characters at once. What may be something that we asked for is still held."""
        machine = self._machine
        if self._timeout is None or machine.in_paste:
            return
        if machine.at_introducer or not (
            self._expects_keyboard or machine.may_start_paste or self._inquiries.may_be_answered_by(machine.pending)
        ):
            self._expire()

    def release_character(self) -> None:
        """For a reader that wants bytes at once."""
        if self._machine.mid_character:
            self._expire()

    # Reading

    @property
    def listening(self) -> bool:
        tenure = self._tenure
        return not (tenure.hung_up or self.paused) and (tenure.held or (tenure.reads_on_demand and bool(self._turns)))

    @property
    def stream_read_size(self) -> int:
        return _PASTE_READ_SIZE if self._machine.in_paste else _STREAM_READ_SIZE

    def share_of(self, data: bytes) -> int:
        """How much of a stream's bytes to decode in one turn. What follows a paste is no longer cheap."""
        if not self._machine.in_paste or b"~" in data[: len(PASTE_END)]:  # its end may have begun in the last read
            return _STREAM_READ_SIZE
        end = data.find(PASTE_END)
        return len(data) if end < 0 else end + len(PASTE_END)

    def pump(self) -> bool:
        """Take in what a tty already holds. Returns whether there was any."""
        return self._link.gate.run(self._pump)

    def _pump(self) -> bool:
        tty = self._tty
        data = tty.read_nowait() if tty and (self.listening or tty.has_unread) else None
        if data is not None:
            self.receive(data)
        return data is not None

    def pump_burst(self) -> None:
        """A tty gives 4 KB a read. In a paste, going back to the loop after each would be most of the cost."""
        for _ in range(_READS_IN_A_BURST):
            if not (self.pump() and self._machine.in_paste):
                break

    def receive(self, data: bytes) -> None:
        """Empty data is a hang-up."""
        if not data:
            self.end()
            return
        waited = self._timeout
        before, self.last_arrival = self.last_arrival, self._loop.now()
        self._sizing.poll()
        events, pause = self._machine.feed(data), (self.last_arrival - before) * 1000
        if not self._tty and (self._after_return or b"\r" in data):
            events = self._with_single_line_ends(events, self._after_return and pause <= self.escdelay)
        self._deliver(events, pause > self._view.click_interval)
        if not self._holds_any_sequence:
            self._deliver(self._machine.release_unbound())
        # A deadline that only moves later is found out by the timer when it wakes.
        if self._timeout != waited:
            self._link.timer.ring()
            self._turns.wake_first()  # one with keypad off takes what is pending

    def _with_single_line_ends(self, events: list[Event], after_return: bool) -> list[Event]:
        """Telnet and netcat send Enter as CR NUL or CR LF. No person types two keys so close together."""
        kept = []
        for event in events:
            if not (after_return and event.raw in (b"\0", b"\n")):
                kept.append(event)
            after_return = event.raw in (b"\r", b"\x1b\r")
        self._after_return = after_return
        return kept

    def end(self, failure: BaseException | None = None) -> None:
        if not self._tenure.hung_up:
            self._tenure.hang_up(failure)
            self._expire()
            self._turns.wake_all()
            self._link.wake_all()

    def discard(self) -> None:
        """Throw typed input away. A half-read sequence is left to finish, or its end would look like typing."""
        for _ in range(_READS_IN_A_BURST):
            self._queue.clear()
            self.paused = False
            if not self.pump():
                break
        if self._machine.in_paste:
            self._machine.drop_paste()
        elif self._machine.at_introducer:
            self._expire()
        # Last, and for what could not be read, such as half a cooked line: the kernel would cut a sequence anywhere.
        if self._tty and not self._inquiries and self._timeout is None:
            self._tty.discard(termios.TCIFLUSH)
        self._queue.clear()
        self.resume()

    def _deliver(self, events: list[Event], after_a_pause: bool = False) -> None:
        if self._raises_signals:
            events = [event for event in events if not self._signals(event)]
        if not self._machine.only_keys:
            events = self._inquiries.sift(events)
            if self._place_mouse:
                events = self._place_mouse(events)
            if ResizeEvent in set(map(type, events)):
                events = self._deliver_up_to_last_resize(events)
        if events:
            self._queue.extend(events, after_a_pause=after_a_pause)
            self._turns.wake_first()
        self.paused = self._queue.full

    def _deliver_up_to_last_resize(self, events: list[Event]) -> list[Event]:
        """Returns the rest."""
        *_, (place, resize) = ((place, event) for place, event in enumerate(events) if isinstance(event, ResizeEvent))
        self._queue.extend([event for event in events[:place] if not isinstance(event, ResizeEvent)])
        self._turns.wake_first()
        self._sizing.follow_report(resize.rows, resize.cols)
        return events[place + 1 :]

    def _signals(self, event: Event) -> bool:
        if not (self._tty and isinstance(event, KeyEvent) and event.mods and uses_newer_protocol(event)):
            return False
        send_signal = self._tty.signal_for(legacy_characters(event)) if event.kind != "release" else None
        if send_signal:  # not now: a KeyboardInterrupt here would lose the other keys of this read
            self._loop.call_soon(send_signal)
        return bool(send_signal)
