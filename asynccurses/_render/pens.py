"""From one attribute to another in the fewest bytes, with the nearest look that the terminal has."""

import re
from typing import NamedTuple

from .._cells import attributes as a
from .._cells import constants as c
from .._cells.colours import nearest, split_rgb, usual_rgb
from .._cells.palette import Palette
from .._memo import Memo
from .abilities import Abilities

_MOST_REMEMBERED = 1024
_MODES = (
    (c.A_BOLD, "bold", 32),
    (c.A_DIM, "dim", 16),
    (c.A_ITALIC, "sitm", 32768),
    (c.A_UNDERLINE, "smul", 2),
    (c.A_BLINK, "blink", 8),
    (c.A_REVERSE, "rev", 4),
    (c.A_STANDOUT, "smso", 1),
    (c.A_INVIS, "invis", 64),
    (a.STRIKE, "smxx", 0),
)
# ECMA-48 has a way to end each mode alone. Bold and dim share one.
_ENDINGS = {"1": "22", "2": "22", "3": "23", "4": "24", "5": "25", "7": "27", "8": "28", "9": "29"}
_SGR = re.compile(r"\x1b\[([0-9;:]*)m")
_ADJACENT_SGR = re.compile(r"(?:\x1b\[[0-9;:]*m){2,}")
_BGR_ORDER = (0, 4, 2, 6, 1, 5, 3, 7)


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


class Pens:
    def __init__(self, abilities: Abilities, palette: Palette) -> None:
        self._abilities = abilities
        self._palette = palette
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
        #: The commands for (old attribute, new attribute).
        self.changes = Memo(self._change, _MOST_REMEMBERED)

    def forget(self) -> None:
        self._pens.clear()
        self.changes.clear()

    def erases(self, attr: int) -> bool:
        """Whether erasing with this look shows the same as writing blanks with it."""
        pen = self._pens[attr]
        return not (pen.modes or pen.link) and (not pen.bg or "bce" in self._abilities.entry.flags)

    def _make(self, attr: int) -> Pen:
        """A negative attribute is the plain look, which differs from 0 where pair 0 has colours."""
        if attr < 0:
            return Pen()
        abilities, palette = self._abilities, self._palette
        default = palette.pairs[0]
        of_pair = palette.pairs.get(a.pair_number(attr), palette.undefined)
        fg, bg = (
            self._colour(attr >> shift & a.COLOUR_FIELD, of_pair[side] if of_pair[side] >= 0 else default[side], side)
            for side, shift in enumerate((a.FG_SHIFT, a.BG_SHIFT))
        )
        # Some terminals show certain modes as colours, which would spoil real ones.
        barred = abilities.entry.numbers.get("ncv", 0) if fg or bg else 0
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
        started = tuple(dict.fromkeys(filter(None, modes.values()))) if self.reset else ()
        return Pen(started, fg, bg, underline_colour, link or "")

    def _colour(self, field: int, of_pair: int, side: int) -> str:
        """The command for a foreground (side 0) or a background (side 1)."""
        abilities = self._abilities
        count = abilities.entry.numbers.get("colors", 0)
        number = field - a.PALETTE & 255 if field else of_pair
        if not abilities.colour or count < 1 or field == a.DEFAULT or number < 0:
            return ""
        lead = f"\x1b[{38 + 10 * side}"
        if field & a.RGB:
            if abilities.truecolor:
                return "{};2;{};{};{}m".format(lead, *split_rgb(field))
            number = nearest(split_rgb(field), count)
        elif field and number >= (8 if count > 256 else count):
            if abilities.truecolor:
                return f"{lead};5;{number}m"
            number = number - 8 if count == 8 and number < 16 else nearest(usual_rgb(number), count)
        if command := abilities.command(("setaf", "setab")[side], number):
            return command
        return abilities.command(("setf", "setb")[side], number & ~7 | _BGR_ORDER[number & 7])

    def _change(self, attrs: tuple[int, int]) -> str:
        old, new = self._pens[attrs[0]], self._pens[attrs[1]]
        link = f"\x1b]8;;{new.link}\x1b\\" if old.link != new.link else ""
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
