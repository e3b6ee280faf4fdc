"""What the terminal shows: frames, and the commands that go beside them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from .._cells.screen import Screen
from .._render import sequences
from .._render.abilities import Abilities
from .._render.printout import Printout
from .._render.renderer import Renderer
from .._render.sequences import Switch
from .._terminfo.expand import DELAY, pad
from .._terminfo.quirks import is_modern
from .findings import Findings
from .link import Link
from .options import Size
from .outflow import Outflow
from .tenure import State

if TYPE_CHECKING:
    from .._render.region import Region


class Display:
    def __init__(
        self,
        link: Link,
        screen: Screen,
        abilities: Abilities,
        renderer: Renderer,
        region: Region | None,
        printout: Printout,
        outflow: Outflow,
    ) -> None:
        self._link = link
        self._screen = screen
        self._abilities = abilities
        self._renderer = renderer
        self._region = region
        self._printout = printout
        self._outflow = outflow
        # On a terminal that cannot move up, an inline program's text is still printed.
        self._draws = link.options.is_full_screen or region is not None
        self._has_drawn = False
        self._before_first_frame: Callable[[], None] | None = None
        #: A driver has the display, and frames are held.
        self.stands_aside = False
        self._cursor_visibility = 1
        #: When a flash ends.
        self.deadline: float | None = None
        if link.options.is_full_screen:
            outflow.set_mode("screen", Switch(abilities.command("smcup"), abilities.command("rmcup")))

    @property
    def has_own_screen(self) -> bool:
        """Whether frames fill the screen, of two rows or more, and the alternate one has been asked for."""
        is_ours = self._link.options.is_full_screen and not self.stands_aside
        return is_ours and bool(self._abilities.command("smcup")) and self._screen.rows > 1

    # Frames

    def forbid_reordering(self) -> None:
        if self._draws:
            self._outflow.set_mode("order", sequences.EXPLICIT_ORDER)
        if self._region:
            self._region.print_without(sequences.EXPLICIT_ORDER)

    def expect_typing(self) -> None:
        if self._region:
            self._region.expect_typing()
            self.show_again()

    def before_first_frame(self, function: Callable[[], None]) -> None:
        """It may draw: the frame follows at once, and starts afresh."""
        self._before_first_frame = function

    def request_frame(self) -> None:
        if self._draws:
            self._has_drawn = True
            if not self.stands_aside:
                if (function := self._before_first_frame) and self._link.tenure.ours:
                    self._before_first_frame = None
                    self.distrust()
                    function()
                self._outflow.request_frame()

    def show_again(self) -> None:
        """A frame, unless the program has never asked for one."""
        if self._has_drawn:
            self.request_frame()

    def stand_aside(self, flag: bool) -> None:
        self.stands_aside = flag
        if flag:
            self._link.gate.run(lambda: self._outflow.queue_region_farewell(keep=False))
        self.distrust()

    def distrust(self) -> None:
        """The terminal may be showing anything, so the next frame starts afresh."""
        self._screen.request_clear()

    def fit(self, size: Size) -> None:
        """The terminal has this size, which may be more than the screen's."""
        self._renderer.fit(*size)
        if self._region:
            self._region.fit(*size)

    def restyle(self, findings: Findings) -> None:
        """The terminal has turned out to do more."""
        findings.grant(self._abilities)
        self._printout.restyle()
        if self._renderer.restyle():
            self.request_frame()

    # Printed text

    @property
    def repaints_for_text(self) -> bool:
        return self._region is not None and self._link.tenure.ours and not self.stands_aside

    def show_printed(self) -> None:
        state = self._link.tenure.state
        if state is State.ENDED or (state is State.PAUSED and not self._link.options.is_full_screen):
            self._link.gate.run(self._outflow.queue_text)
            self._outflow.flush()
        elif self._region and not self.stands_aside:
            self.request_frame()
        elif self.stands_aside or not self._draws:
            self._outflow.request_text()

    # Commands

    def show_cursor(self, visibility: int) -> int:
        """Returns the old visibility."""
        command = self._abilities.command
        on = command("cnorm") + command("cvvis") if visibility else command("civis")
        self._outflow.set_mode("cursor", Switch(on, command("cnorm")) if visibility != 1 else None)
        previous, self._cursor_visibility = self._cursor_visibility, visibility
        if self._region and bool(previous) != bool(visibility):
            self._region.hide_cursor(not visibility)
            self.show_again()
        return previous

    def ring_bell(self) -> bool:
        """Returns whether the terminal has one."""
        if bell := self._abilities.command("bel"):
            self._outflow.send(bell, "bell")
        return bool(bell)

    def flash(self) -> bool:
        """Returns whether the terminal can. The pause in the middle is kept by the timer, so nothing blocks."""
        parts = DELAY.split(self._abilities.entry.strings.get("flash", b""), maxsplit=1)
        if len(parts) == 1:
            self._outflow.send(parts[0], "flash")
        else:
            on, off = (DELAY.sub(b"", part).decode("ascii", "surrogateescape") for part in (parts[0], parts[3]))
            self._outflow.set_mode("flash", Switch(on, off))
            self.deadline = self._link.loop.now() + min(float(parts[1]) / 1000, 1)
            self._link.timer.ring()
        return bool(parts[0])

    def tick(self) -> None:
        if self.deadline is not None and self._link.loop.now() >= self.deadline:
            self.deadline = None
            self._outflow.set_mode("flash", None)

    def set_title(self, title: str) -> None:
        encoding = self._link.options.encoding
        while not self._abilities.takes(command := sequences.title(title, encoding)):
            title = title[: len(title) * 9 // 10]
        if is_modern(self._abilities.entry):
            self._outflow.set_mode("saved title", sequences.SAVED_TITLE)
            self._outflow.set_mode("title", Switch(command, ""))

    def set_clipboard(self, text: str) -> None:
        command = sequences.clipboard(text)
        if is_modern(self._abilities.entry) and self._abilities.takes(command):
            self._outflow.send(command, "clipboard")

    def redefine_colour(self, number: int, rgb: tuple[int, int, int]) -> None:
        self._screen.palette.redefine(number, rgb)
        command = self._abilities.command
        self._outflow.set_mode(f"colour {number}", Switch(command("initc", number, *rgb), command("oc")))

    def send_command(self, command: bytes) -> None:
        self._renderer.lose_cursor()
        self._outflow.send(pad(command, self._abilities.entry, self._abilities.baud))
