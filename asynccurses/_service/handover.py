"""Taking the terminal and giving it back: the work that goes with each change of `Tenure`.

Each has two halves. The first only restores or retakes the tty, behind the gate, and is safe in a signal
handler. The second wakes tasks, paints and asks questions, and a handler leaves it to the loop.
"""

from threading import get_ident

from .._device.signals import Signals
from .._loops.seam import settle
from .display import Display
from .inflow import Inflow
from .input_modes import InputModes
from .link import Link
from .negotiation import Negotiation
from .outflow import Outflow
from .printing import Printing
from .sizing import Sizing
from .tenure import Cause, State

# How long a terminal may take to accept the undo.
_UNDO_SECONDS = 1.0


class Handover:
    def __init__(
        self,
        link: Link,
        signals: Signals,
        inflow: Inflow,
        outflow: Outflow,
        display: Display,
        sizing: Sizing,
        negotiation: Negotiation,
        input_modes: InputModes,
        printing: Printing,
    ) -> None:
        self._link = link
        self._tty, self._tenure = link.tty, link.tenure
        self._signals = signals
        self._inflow = inflow
        self._outflow = outflow
        self._display = display
        self._sizing = sizing
        self._negotiation = negotiation
        self._input_modes = input_modes
        self._printing = printing
        self._debugged_thread = 0
        #: How many times the terminal has become ours.
        self.returns = 0

    # Taking

    def take(self, cause: Cause) -> None:
        """Take the terminal, if it comes back for this cause."""
        if self._tenure.state is State.PAUSED and get_ident() != self._debugged_thread:
            self._link.loop.call_soon(self._leave_debugger)
        elif self._tenure.allows(cause):
            self._retake(cause)
            self._signals.reclaim()
            self._settle_in()

    def pause_for_debugger(self, reader_waits: bool) -> None:
        self._debugged_thread = get_ident()
        self.give_back(Cause.BREAKPOINT)
        if reader_waits:
            self._link.loop.call_soon(self._leave_debugger)

    def _leave_debugger(self) -> None:
        """The loop is turning, so the debugger has let go of it."""
        with self._link.lock:
            self._debugged_thread = get_ident()
            self.take(Cause.READ)

    def end_loan(self) -> None:
        with self._link.lock:
            if self._tenure.end_loan():
                self.take(Cause.LOANS_OVER)

    def _retake(self, cause: Cause) -> None:
        if self._tty:
            self._tty.wait_for_foreground()  # outside the gate: a job that is stopped here must still die of SIGTERM
        self._link.gate.run(self._apply, cause)

    def _apply(self, cause: Cause) -> None:
        if self._tenure.allows(cause):
            self._input_modes.apply()
            self._display.distrust()
            self._outflow.come_back()
            if self._link.capture:
                self._link.capture.divert()
            self.returns += 1
            self._tenure.record(cause)

    def _settle_in(self) -> None:
        with self._link.lock:
            if self._tenure.ours:
                self._sizing.check()
                self._outflow.flush()
                self._display.show_again()
                self._inflow.resume()
                self._take_in_held_answers()
                self._negotiation.begin()
            self._link.wake_all()

    def _take_in_held_answers(self) -> None:
        if self._tty and self._tty.has_unread:
            self._inflow.pump()

    # Giving back

    async def lend(self, *, is_end: bool = False, keeps_capturing: bool = False) -> None:
        """Undo everything, and see that nothing meant for us is left for the shell. `end_loan` must follow.

        Capture can go on if the borrower has descriptors of its own.
        """
        link = self._link
        link.gate.run(self._begin_loan, is_end)
        if self._tenure.state is State.LEAVING:
            self._outflow.flush()
            link.waiters.wake()
            if not self._tty:
                await settle(link.loop)  # enough for a stream that is not stalled, whatever the clock does
            await self._outflow.drained(_UNDO_SECONDS)
            await self._negotiation.await_answers()
        self.give_back(Cause.LEFT, keeps_capturing=keeps_capturing)

    def _begin_loan(self, is_end: bool) -> None:
        if self._tenure.ours:
            self._sizing.poll()
            self._printing.gather()
            self._printing.show()
            self._outflow.queue_requests(with_frame=True)
            self._queue_undo(is_end, self._negotiation.fence())
        self._tenure.begin_loan()

    def _queue_undo(self, is_end: bool, then: bytes = b"") -> None:
        self._outflow.queue_region_farewell(keep=is_end and self._link.options.keep)
        self._outflow.queue_undo(then)
        # Text that waits for a frame goes before the borrower's. In full screen it waits for the end.
        if is_end or (self._tenure.held and not self._link.options.is_full_screen):
            self._queue_text()

    def _queue_text(self) -> None:
        self._printing.gather()
        self._outflow.queue_text()

    def give_back(self, cause: Cause, *, keeps_capturing: bool = False) -> None:
        """Without waiting for the event loop: it blocks the thread, briefly."""
        with self._link.lock:
            self.restore(cause, keeps_capturing=keeps_capturing)
            self._take_in_held_answers()
            if not self._tty:
                self._outflow.flush()
            self._link.waiters.wake()

    def restore(self, cause: Cause, *, keeps_capturing: bool = False) -> None:
        """The half of `give_back` that is safe in a handler."""
        self._link.gate.run(self._restore, cause, keeps_capturing)

    def _restore(self, cause: Cause, keeps_capturing: bool) -> None:
        tenure = self._tenure
        if tenure.closed:
            return
        if tenure.ours:  # no frame: a signal may have come in the middle of a change to the cells
            self._outflow.queue_requests(with_frame=False)
        self._queue_undo(is_end=cause in (Cause.ENDWIN, Cause.CLOSE))
        self._outflow.write_last_words()
        if tenure.held:
            self._negotiation.hold_answers()
            self._signals.lend()
        if self._tty:
            self._tty.restore()
        if not keeps_capturing:
            self._stop_capturing()
        tenure.record(cause)

    def _stop_capturing(self) -> None:
        """What is held goes out first, even in full screen, or what is written next would overtake it."""
        if (capture := self._link.capture) and capture.diverted:
            self._queue_text()
            self._outflow.write_last_words()
            capture.put_back()
            self._queue_text()  # what came meanwhile
            self._outflow.write_last_words()

    def close(self) -> None:
        with self._link.lock:
            if not self._tenure.closed:
                self.give_back(Cause.CLOSE)
                self._inflow.end()
                self._link.wake_all()

    def leave_for_good(self) -> None:
        """The process is ending. A thread that is still drawing must not take the terminal again."""
        with self._link.lock:
            self.restore(Cause.ENDWIN)
            self._tenure.begin_loan()

    # Job control, in a handler

    def continue_after_stop(self) -> None:
        if self._tty and self._tenure.state is State.STOPPED:
            self._tty.wait_for_foreground()
            self._tty.reread_shell_settings()
            self._retake(Cause.CONTINUE)
            if self._link.options.conduct.repaints_in_handler:
                self._display.request_frame()
            self._link.loop.call_soon(self._settle_in)
