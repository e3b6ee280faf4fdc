"""What the terminal shows: frames, and the commands that go beside them."""

from .._cells.screen import Screen
from .._render import sequences
from .._render.abilities import Abilities
from .._render.renderer import Renderer
from .._render.sequences import Switch
from .._terminfo.expand import DELAY, pad
from .._terminfo.quirks import is_modern
from .features import Findings
from .link import Link
from .outflow import Outflow


class Display:
    def __init__(self, link: Link, screen: Screen, abilities: Abilities, renderer: Renderer, outflow: Outflow) -> None:
        self._link = link
        self._screen = screen
        self._abilities = abilities
        self._renderer = renderer
        self._outflow = outflow
        self._has_drawn = False
        #: A driver has the display, and frames are held.
        self.stands_aside = False
        self._cursor_visibility = 1
        #: When a flash ends.
        self.deadline: float | None = None
        if link.options.screen:
            outflow.set_mode("screen", Switch(abilities.command("smcup"), abilities.command("rmcup")))

    @property
    def has_own_screen(self) -> bool:
        """Whether we are on the alternate screen, and so can write on its second row without harm."""
        return self._link.options.screen and bool(self._abilities.command("smcup")) and self._screen.rows > 1

    # Frames

    def request_frame(self) -> None:
        if self._link.options.screen:
            self._has_drawn = True
            if not self.stands_aside:
                self._outflow.request_frame()

    def show_again(self) -> None:
        """A frame, unless the program has never asked for one."""
        if self._has_drawn:
            self.request_frame()

    def stand_aside(self, flag: bool) -> None:
        self.stands_aside = flag
        self.distrust()
        self.show_again()

    def distrust(self) -> None:
        """The terminal may be showing anything, so the next frame starts afresh."""
        self._screen.request_clear()

    def restyle(self, findings: Findings) -> None:
        """The terminal has turned out to do more."""
        findings.grant(self._abilities)
        if self._renderer.restyle():
            self.request_frame()

    # Commands

    def show_cursor(self, visibility: int) -> int:
        """Returns the old visibility."""
        command = self._abilities.command
        on = command("cnorm") + command("cvvis") if visibility else command("civis")
        self._outflow.set_mode("cursor", Switch(on, command("cnorm")) if visibility != 1 else None)
        previous, self._cursor_visibility = self._cursor_visibility, visibility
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
