"""The commands for a look's two colours, or for the nearest pair that the terminal has and that can be read."""

from typing import final

from .._cells import attributes as a
from .._cells.colours import BLACK, WHITE, Rgb, is_neutral, lightness, nearest, split_rgb, usual_rgb
from .._cells.palette import Palette
from .abilities import Abilities

#: A palette number, -1 for the terminal's default, or a colour that needs 24 bits.
Ink = int | Rgb

_DEFAULT = -1
_BGR_ORDER = (0, 4, 2, 6, 1, 5, 3, 7)
# The lightness of the greys that can be read on a dark and on a light background alike.
_MID_GREY = range(48, 192)


@final
class Inks:
    def __init__(self, abilities: Abilities, palette: Palette) -> None:
        self._abilities = abilities
        self._palette = palette
        self._count = abilities.entry.numbers.get("colors", 0)

    def commands(self, attr: int, *, swapped: bool = False) -> tuple[str, str]:
        """For the foreground and the background. The terminal's default needs none."""
        if not self._abilities.colour or self._count < 1:
            return "", ""
        palette = self._palette
        default = palette.pairs[0]
        of_pair = palette.pairs.get(a.pair_number(attr), palette.undefined)
        fields = attr >> a.FG_SHIFT & a.COLOUR_FIELD, attr >> a.BG_SHIFT & a.COLOUR_FIELD
        fg, bg = (_ink(fields[side]) if fields[side] else _given(of_pair[side], default[side]) for side in (0, 1))
        if any(fields):
            fg, bg = self._within_reach(fg, bg, fields)
        if swapped:  # no command gives the foreground the default background, so that is taken to be black
            fg, bg, fields = BLACK if bg == _DEFAULT else bg, WHITE if fg == _DEFAULT else fg, fields[::-1]
        return self._command(fg, 0, bool(fields[0])), self._command(bg, 1, bool(fields[1]))

    def _within_reach(self, fg: Ink, bg: Ink, fields: tuple[int, int]) -> tuple[Ink, Ink]:
        """A pair's colours are the entry's own. A style's may be any."""
        shown_fg = self._reduced(fg) if fields[0] else fg
        shown_bg = self._reduced(bg) if fields[1] else bg
        if shown_fg != fg and shown_fg in (BLACK, WHITE) and bg == _DEFAULT:
            # The background may be black or white, and only the default foreground is sure to show on it.
            if is_neutral(_rgb(fg)) and lightness(_rgb(fg)) in _MID_GREY:
                shown_fg = _DEFAULT
        elif shown_fg == shown_bg and fg != bg and isinstance(shown_bg, int) and 0 <= shown_bg < 16:
            shown_fg = BLACK if lightness(usual_rgb(shown_bg)) > 100 else WHITE
        return shown_fg, shown_bg

    def _reduced(self, ink: Ink) -> Ink:
        if self._abilities.truecolor:
            return ink
        count = 256 if self._abilities.many_colours else self._count
        if isinstance(ink, int) and ink < count:
            return ink
        return ink - 8 if isinstance(ink, int) and count == 8 and 8 < ink < 16 else nearest(_rgb(ink), count)

    def _command(self, ink: Ink, side: int, of_style: bool) -> str:
        """For a foreground (side 0) or a background (side 1)."""
        abilities, lead = self._abilities, f"\x1b[{38 + 10 * side}"
        if not isinstance(ink, int):
            return "{};2;{};{};{}m".format(lead, *ink)
        if ink == _DEFAULT:
            return ""
        # Past the first eight, an entry with direct colour takes a number for 0xrrggbb.
        if of_style and ink >= (8 if self._count > 256 else self._count):
            return f"{lead};5;{ink}m" if abilities.truecolor or abilities.many_colours or self._count > 256 else ""
        if command := abilities.command(("setaf", "setab")[side], ink):
            return command
        return abilities.command(("setf", "setb")[side], ink & ~7 | _BGR_ORDER[ink & 7])


def _given(of_pair: int, default: int) -> int:
    return of_pair if of_pair >= 0 else default


def _ink(field: int) -> Ink:
    return split_rgb(field) if field & a.RGB else _DEFAULT if field == a.DEFAULT else field - a.PALETTE & 255


def _rgb(ink: Ink) -> Rgb:
    return usual_rgb(ink) if isinstance(ink, int) else ink
