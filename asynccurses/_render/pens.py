"""From one attribute to another in the fewest bytes, with the nearest look that the terminal has."""

import re
from typing import Final, NamedTuple, final

from .._cells import attributes as a
from .._cells import constants as c
from .._cells.colours import split_rgb
from .._cells.native import Attr
from .._cells.palette import Palette
from .._memo import Memo
from . import sequences
from .abilities import Abilities
from .inks import Inks

_MOST_REMEMBERED: Final = 1024
# The red, green and blue of both direct colours.
_LEVELS: Final[Attr] = (a.RGB - 1) << a.FG_SHIFT | (a.RGB - 1) << a.BG_SHIFT
_DIGITS: Final = [str(level) for level in range(256)]
_NO_STANDOUT, _NO_REVERSE = 1, 4
_SEEN_ON_BLANKS = c.A_REVERSE | c.A_STANDOUT | c.A_UNDERLINE | a.STRIKE
_MODES = (
    (c.A_BOLD, "bold", 32),
    (c.A_DIM, "dim", 16),
    (c.A_ITALIC, "sitm", 32768),
    (c.A_UNDERLINE, "smul", 2),
    (c.A_BLINK, "blink", 8),
    (c.A_REVERSE, "rev", _NO_REVERSE),
    (c.A_STANDOUT, "smso", _NO_STANDOUT),
    (c.A_INVIS, "invis", 64),
    (a.STRIKE, "smxx", 0),
)
# ECMA-48 has a way to end each mode alone. Bold and dim share one.
_ENDINGS = {"1": "22", "2": "22", "3": "23", "4": "24", "5": "25", "7": "27", "8": "28", "9": "29"}
_SGR = re.compile(r"\x1b\[([0-9;:]*)m")
_ADJACENT_SGR = re.compile(r"(?:\x1b\[[0-9;:]*m){2,}")


class Pen(NamedTuple):
    """A look, as the commands that start its parts from the plain look."""

    modes: tuple[str, ...] = ()
    fg: str = ""
    bg: str = ""
    underline_colour: str = ""
    link: str = ""


def _merged(commands: str) -> str:
    def merge(run: re.Match[str]) -> str:
        return "\x1b[" + ";".join(parameters or "0" for parameters in _SGR.findall(run[0])) + "m"

    return _ADJACENT_SGR.sub(merge, commands)


@final
class Pens:
    def __init__(self, abilities: Abilities, palette: Palette) -> None:
        self._abilities = abilities
        self._inks = Inks(abilities, palette)
        command = abilities.command
        # The line-drawing set is switched apart from the look, so sgr0 need not leave it.
        reset = command("sgr0")
        bare_reset = reset.replace(command("rmacs"), "")
        self.reset = bare_reset if _SGR.search(bare_reset) else reset
        standard = bool(_SGR.fullmatch(self.reset))
        self._ends_modes_alone = standard and command("rmul") == "\x1b[24m"
        self._ends_colours_alone = command("op") == "\x1b[39;49m"
        if not standard:
            self.reset += command("op")
        self._pens = Memo(self._make, _MOST_REMEMBERED)
        #: What `change` has given lately, by old and new attribute.
        self.changes: dict[Attr, dict[Attr, str]] = {}
        self._remembered = 0
        self._has_colours = abilities.entry.numbers.get("colors", 0) > 0
        self._bars_modes = "ncv" in abilities.entry.numbers

    def forget(self) -> None:
        self._pens.clear()
        self._forget_changes()

    def _forget_changes(self) -> None:
        self.changes.clear()
        self._remembered = 0

    def change(self, old: Attr, new: Attr) -> str:
        """The commands that go from one look to another."""
        known = self.changes.get(old)
        commands = None if known is None else known.get(new)
        if commands is None:
            commands = self._new_levels(old, new)
            if not commands:
                if self._remembered >= _MOST_REMEMBERED:
                    self._forget_changes()
                self._remembered += 1
                commands = self.changes.setdefault(old, {})[new] = self._change(old, new)
        return commands

    def _new_levels(self, old: Attr, new: Attr) -> str:
        """For pictures, whose cells differ only in 24-bit colours and are too various to remember. Else empty."""
        different = old ^ new
        if different & _LEVELS != different or new < 0 or self._bars_modes or not self._abilities.truecolor:
            return ""
        parameters = []
        for shift, lead in ((a.FG_SHIFT, "38"), (a.BG_SHIFT, "48")):
            if different >> shift & a.COLOUR_FIELD:
                field: int = new >> shift & a.COLOUR_FIELD
                if not field & a.RGB or not self._abilities.colour or not self._has_colours:
                    return ""
                red, green, blue = _DIGITS[field >> 16 & 255], _DIGITS[field >> 8 & 255], _DIGITS[field & 255]
                parameters.append(f"{lead};2;{red};{green};{blue}")
        return f"\x1b[{';'.join(parameters)}m" if parameters else ""

    def erases(self, attr: Attr) -> bool:
        """Whether erasing with this look shows the same as writing blanks with it."""
        pen = self._pens[attr]
        return not (pen.modes or pen.link) and (not pen.bg or "bce" in self._abilities.entry.flags)

    def marks_blanks(self, attr: Attr) -> bool:
        """Whether a blank with this look can be told from an empty cell."""
        pen = self._pens[attr]
        return bool(pen.bg or pen.link or (pen.modes and attr & _SEEN_ON_BLANKS))

    def _make(self, attr: int) -> Pen:
        """A negative attribute is the plain look, which differs from 0 where pair 0 has colours."""
        if attr < 0:
            return Pen()
        abilities = self._abilities
        fg, bg = self._inks.commands(attr)
        # Some terminals show certain modes as colours, which would spoil real ones.
        barred = abilities.entry.numbers.get("ncv", 0) if fg or bg else 0
        if attr & c.A_STANDOUT and barred & _NO_STANDOUT:
            attr |= c.A_REVERSE
        if attr & c.A_REVERSE and barred & _NO_REVERSE:
            fg, bg = self._inks.commands(attr, swapped=True)
            barred |= _NO_STANDOUT  # which is usually reverse, and would swap them back
        modes = {bit: abilities.command(name) for bit, name, ncv in _MODES if attr & bit and not barred & ncv}
        if c.A_REVERSE in modes and not modes[c.A_REVERSE]:
            modes[c.A_REVERSE] = abilities.command("smso")
        underline_colour = ""
        if attr & c.A_UNDERLINE and abilities.styled_underlines:
            if kind := attr >> a.UNDERLINE_SHIFT & 7:
                modes[c.A_UNDERLINE] = f"\x1b[4:{min(kind, 4) + 1}m"
            field = attr >> a.UNDERLINE_COLOUR_SHIFT & a.COLOUR_FIELD
            if field > a.DEFAULT and abilities.colour:
                red, green, blue = split_rgb(field)
                value = f"2::{red}:{green}:{blue}" if field & a.RGB else f"5:{field - a.PALETTE & 255}"
                underline_colour = f"\x1b[58:{value}m"
        link = a.link_of(attr) if abilities.hyperlinks else None
        if link and not abilities.takes(sequences.link(link)):
            link = None
        started = tuple(dict.fromkeys(filter(None, modes.values()))) if self.reset else ()
        return Pen(started, fg, bg, underline_colour, link or "")

    def _change(self, old_attr: Attr, attr: Attr) -> str:
        old, new = self._pens[old_attr], self._pens[attr]
        link = sequences.link(new.link) if old.link != new.link else ""
        if old[:4] == new[:4]:
            return link
        afresh = self.reset + "".join([*new.modes, new.fg, new.bg, new.underline_colour])
        stepwise = self._steps(old, new)
        choices = [afresh] if stepwise is None else [stepwise, afresh]
        return link + min(map(_merged, choices), key=len)

    def _steps(self, old: Pen, new: Pen) -> str | None:
        """Only what differs; None if the terminal cannot end some part alone."""
        steps, kept = [], set(old.modes)
        for mode in old.modes:
            if mode not in new.modes:
                ending = _ENDINGS.get(mode[2:-1].partition(":")[0]) if self._ends_modes_alone else None
                if ending is None:
                    return None
                steps.append(f"\x1b[{ending}m")
                kept = {other for other in kept if _ENDINGS.get(other[2:3]) != ending}
        steps += [mode for mode in new.modes if mode not in kept]
        for before, after, ending in ((old.fg, new.fg, "39"), (old.bg, new.bg, "49"), (old[3], new[3], "59")):
            if before != after:
                if not after and not self._ends_colours_alone:
                    return None
                steps.append(after or f"\x1b[{ending}m")
        return "".join(steps)
