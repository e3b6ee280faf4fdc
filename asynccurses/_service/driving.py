"""A framework that writes its own escape sequences has the display for a while."""

from collections.abc import Callable

from .._device.signals import Signals
from .._errors import error
from .._render.abilities import Abilities
from .._render.sequences import Switch
from .display import Display
from .handover import Handover
from .input_modes import InputModes
from .link import Link
from .outflow import Outflow
from .sizing import Sizing
from .tenure import Cause

# These suit our own frames, and a framework expects a terminal as the shell has it.
_SET_ASIDE = ("screen", "graphemes", "order", "cursor")


class Driving:
    """Its modes lie over the terminal's own in the one record, so every way of leaving undoes them."""

    def __init__(
        self,
        link: Link,
        signals: Signals,
        abilities: Abilities,
        outflow: Outflow,
        display: Display,
        sizing: Sizing,
        input_modes: InputModes,
        handover: Handover,
    ) -> None:
        if display.stands_aside:
            raise error("this terminal already has a driver; one framework can draw on it at a time")
        self._link, self._tenure = link, link.tenure
        self._signals = signals
        self._outflow = outflow
        self._display = display
        self._sizing = sizing
        self._handover = handover
        self._alternate_screen = Switch(abilities.command("smcup"), abilities.command("rmcup"))
        self._released = self._ended = False
        self.is_process_terminal = bool(link.tty and link.tty.is_process_terminal)
        handover.take(Cause.REFRESH)
        self._returns_seen = handover.returns
        self._put_back_input_modes = input_modes.lend()
        self._keep_order()
        display.stand_aside(True)
        sizing.follow_height()
        outflow.override_modes(dict.fromkeys(_SET_ASIDE))

    def end(self) -> None:
        self._ended = True
        self._link.waiters.wake()
        if not self._tenure.closed:
            self._keep_order()
            self._outflow.override_modes(None)
            self._put_back_input_modes()
            self._display.stand_aside(False)
            self._sizing.follow_height()
            self._display.show_again()
            self.retake()
            self._signals.reclaim(everything=True)

    def check_in_force(self) -> None:
        self._tenure.check_open()
        if self._ended:
            raise error("this driver's block has ended")

    # Output

    def write(self, text: str) -> None:
        # No tty is there to add the CR on a stream.
        data = text.replace("\n", "\r\n").encode(self._link.options.encoding, "replace")
        if self._released:
            self._outflow.send_while_away(data)
            self._finish_writing()
        else:
            self._handover.take(Cause.REFRESH)
            self._outflow.send(data)

    def set_mode(self, name: str, switch: Switch | None) -> None:
        self._override(f"driver's {name}", switch)

    def use_alternate_screen(self, flag: bool) -> None:
        self._override("screen", self._alternate_screen if flag else None)

    def _override(self, name: str, switch: Switch | None) -> None:
        self._keep_order()
        self._outflow.override_modes({name: switch})

    def _keep_order(self) -> None:
        """In one batch modes go first, so text that is still waiting must get into an earlier one."""
        if self._tenure.ours:
            self._link.gate.run(lambda: self._outflow.queue_requests(with_frame=True))
            self._outflow.flush()

    @property
    def unsent(self) -> int:
        return 0 if self._tenure.output_failed else self._outflow.unsent

    async def drain(self) -> None:
        await self._until_or_over(lambda: not self.unsent)
        if self._tenure.output_failed:
            raise self._tenure.closed_error()

    # Changing hands

    def release(self) -> None:
        if not self._released:
            self._released = True
            self._keep_order()
            self._finish_writing()
            self._handover.give_back(Cause.ENDWIN)
            self._tenure.begin_loan()

    def _finish_writing(self) -> None:
        """What comes next may be `print` or a child, which must not overtake our text. They would block as well."""
        if self.is_process_terminal:
            self._outflow.write_blocking()

    def retake(self) -> None:
        if self._released:
            self._released = False
            self._handover.end_loan()
        self._returns_seen = self._handover.returns

    async def wait_for_repaint(self) -> None:
        await self._until_or_over(lambda: self._tenure.ours and self._returns_seen != self._handover.returns)
        self._returns_seen = self._handover.returns

    async def _until_or_over(self, condition: Callable[[], bool]) -> None:
        link, tenure = self._link, self._tenure

        def holds() -> bool:
            with link.lock:
                if condition():
                    return True
                self.check_in_force()
                if tenure.hung_up:
                    raise tenure.closed_error()
                return False

        await link.loop.checkpoint()
        await link.waiters.until(holds)
