"""How the terminal is told to send input: the tty's settings, and which reports are on."""

from collections.abc import Callable

from .._device.tty import Mode, Settings
from .._input.constants import ALL_MOUSE_EVENTS, REPORT_MOUSE_POSITION
from .._input.keyview import KeyView
from .._render import sequences
from .._render.abilities import Abilities
from .._render.sequences import Switch
from .._terminfo.quirks import is_modern
from .link import Link
from .negotiation import Negotiation
from .options import Mouse
from .outflow import Outflow
from .turns import Turns


class InputModes:
    def __init__(
        self,
        link: Link,
        settings: Settings,
        abilities: Abilities,
        view: KeyView,
        turns: Turns,
        outflow: Outflow,
        negotiation: Negotiation,
    ) -> None:
        self._link = link
        self._view = view
        self._turns = turns
        self._outflow = outflow
        self._negotiation = negotiation
        self._is_modern = is_modern(abilities.entry)
        self.has_mouse = self._is_modern or abilities.entry.strings.get("kmous", b"")[:2] == b"\x1b["
        self._keypad_switch = Switch(abilities.command("smkx"), abilities.command("rmkx"))
        self.keypad = False
        #: Seconds after which every key read gives up, whatever its window says.
        self.half_delay: float | None = None
        self._saved = settings
        self._edits_line = False
        self._configure(settings)

    # The tty

    def _configure(self, settings: Settings) -> None:
        self.settings = settings
        self._link.gate.run(self._apply_if_ours)
        self._negotiation.choose_keyboard(raw=settings.mode == "raw")
        self._turns.wake_first()

    def _apply_if_ours(self) -> None:
        if self._link.tenure.ours:
            self.apply()

    def apply(self) -> None:
        if self._link.tty:
            canonical = self._kernel_may_edit and not self._edits_line
            self._link.tty.apply(self.settings._replace(canonical=canonical))

    @property
    def _kernel_may_edit(self) -> bool:
        return self.settings.mode == "cooked" and self._link.options.conduct.kernel_edits_between_reads

    def edit_line(self, flag: bool) -> None:
        """Whether a line is being typed to us, so that the kernel must keep out of it."""
        if flag != self._edits_line:
            self._edits_line = flag
            if self._kernel_may_edit:
                self._link.gate.run(self._apply_if_ours)

    def set_mode(self, mode: Mode, half_delay: float | None = None) -> None:
        self.half_delay = half_delay
        self._configure(self.settings._replace(mode=mode))

    def keep_eighth_bit(self, flag: bool) -> None:
        self._configure(self.settings._replace(eight_bit=flag))

    def flush_on_signal(self, flag: bool) -> None:
        self._configure(self.settings._replace(flush_on_signal=flag))

    def save(self) -> None:
        self._saved = self.settings

    def return_to_saved(self) -> None:
        self._configure(self._saved)

    def lend(self) -> Callable[[], None]:
        """For a driver: `print` works, as with `screen=False`. Returns the way back to the present modes."""
        settings, half_delay, mask = self.settings, self.half_delay, self._view.mouse_mask
        reports = {name: self._outflow.mode(name) for name in ("mouse", "focus", "paste")}
        self._configure(settings._replace(output_off=0))

        def put_back() -> None:
            self.half_delay = half_delay
            self._configure(settings)
            self._view.set_mouse_mask(mask)
            for name, switch in reports.items():
                self._outflow.set_mode(name, switch)

        return put_back

    # Reports

    def use_keypad(self, flag: bool) -> None:
        if flag != self.keypad:
            self.keypad = flag
            self._outflow.set_mode("keypad", self._keypad_switch if flag else None)

    def track_mouse(self, tracking: Mouse) -> None:
        level = tracking if isinstance(tracking, str) else "drag"
        self._outflow.set_mode("mouse", sequences.MOUSE[level] if tracking and self.has_mouse else None)
        self._view.set_mouse_mask(ALL_MOUSE_EVENTS * bool(tracking) | REPORT_MOUSE_POSITION * (tracking == "motion"))

    def mask_mouse(self, mask: int) -> tuple[int, int]:
        """Returns the mask now in force, and the old one."""
        old, mask = self._view.mouse_mask, mask & (ALL_MOUSE_EVENTS | REPORT_MOUSE_POSITION)
        motion = mask & REPORT_MOUSE_POSITION and self._link.options.conduct.asks_for_motion
        self.track_mouse("motion" if motion else "buttons" if mask else False)
        self._view.set_mouse_mask(mask if self.has_mouse else 0)
        return self._view.mouse_mask, old

    def report_focus(self, flag: bool) -> None:
        self._outflow.set_mode("focus", sequences.FOCUS_REPORTS if flag and self._is_modern else None)
        if flag:
            self._view.hide_focus()

    def bracket_pastes(self, flag: bool) -> None:
        self._outflow.set_mode("paste", sequences.BRACKETED_PASTE if flag and self._is_modern else None)
