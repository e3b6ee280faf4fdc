"""What the process around a terminal does to it: signals, forks, a crash, a debugger."""

import os
import signal
from contextlib import nullcontext
from functools import partial

from .._device import forks
from .._device.gate import on_main_thread
from .._device.hooks import Hooks
from .._device.signals import FATAL, take_default_action
from .session import Session
from .tenure import Cause, State


class ProcessTies:
    def __init__(self, session: Session) -> None:
        self._link = session.link
        self._signals = session.signals
        self._handover = session.handover
        self._sizing = session.sizing
        self._turns = session.turns
        self._hooks: Hooks | None = None

    def tie(self) -> None:
        link, handover = self._link, self._handover
        forks.watch(self._forked, link.lock)
        if not (link.tty and link.tty.is_process_terminal):
            return
        self._hooks = Hooks(
            # The block can still be open then, as after Ctrl-C under run_until_complete.
            crashing=partial(handover.give_back, Cause.ENDWIN),
            exiting=handover.leave_for_good,
            debugging=lambda: handover.pause_for_debugger(reader_waits=bool(self._turns)),
        )
        if on_main_thread():
            when_open = link.gate.when_open
            self._signals.install(
                {
                    **{number: partial(when_open, partial(self._die, number), urgent=True) for number in FATAL},
                    signal.SIGTSTP: partial(when_open, self._stop),
                    signal.SIGCONT: partial(when_open, self._continued),
                    signal.SIGWINCH: partial(link.loop.call_soon, self._sizing.signalled),
                }
            )

    def untie(self) -> None:
        forks.unwatch(self._forked)
        self._signals.remove()
        if self._hooks:
            self._hooks.remove()

    def _forked(self) -> None:
        link = self._link
        self.untie()
        if link.capture:
            link.capture.disown()
        if not link.options.conduct.forked_child_may_draw:
            link.tenure.record(Cause.CLOSE)
            if link.tty:
                link.tty.disown()
                forks.unshare_event_loop(link.tty.fd)

    def _die(self, number: int) -> None:
        try:
            if self._link.tty:
                self._link.tty.end_children()
            self._handover.leave_for_good()
        finally:
            take_default_action(number)
            os._exit(128 + number)  # process 1 of a container is not ended by its own signal

    def _stop(self) -> None:
        if self._link.tenure.state is not State.STOPPED:  # else one stop is under way, and one `fg` must end it
            self._handover.restore(Cause.STOP, keeps_capturing=True)
            # A child that has the terminal may stop the job again before a handler of ours has heard `kill %1`.
            with self._signals.deadly() if self._link.tenure.state is State.LENT else nullcontext():
                take_default_action(signal.SIGTSTP)
            self._handover.continue_after_stop()

    def _continued(self) -> None:
        # After SIGSTOP, which cannot be caught, a shell has had its way with the terminal.
        if self._link.tenure.ours:
            self._link.tenure.record(Cause.STOP)
            self._handover.continue_after_stop()
