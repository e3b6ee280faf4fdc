"""An attribute is one int that holds everything about a cell's look.

The low 32 bits are a curses chtype. The rest of a large pair number, direct colours and even a link's
address lie above them. Nothing is kept in a table, so no number of colours can make memory grow.
"""

from __future__ import annotations

import operator
import re
from itertools import compress
from typing import Literal, TypeAlias
from urllib.parse import quote

from .._errors import error
from . import constants as c

Colour: TypeAlias = int | str | tuple[int, int, int]
Underline: TypeAlias = Literal["single", "double", "curly", "dotted", "dashed"]

# Window dumps store attributes, so these places are fixed.
_PAIR_HIGH_SHIFT = 32
PAIR = c.A_COLOR | 0xFFFF << _PAIR_HIGH_SHIFT
STRIKE = 1 << 48
UNDERLINE_SHIFT = 49
FG_SHIFT, BG_SHIFT, UNDERLINE_COLOUR_SHIFT, LINK_SHIFT = 56, 81, 106, 136

# A colour field holds 0 (not given), DEFAULT, PALETTE + number, or RGB + 0xrrggbb.
DEFAULT, PALETTE, RGB = 1, 2, 1 << 24
COLOUR_FIELD = (1 << 25) - 1
UNDERLINES: tuple[Underline, ...] = ("single", "double", "curly", "dotted", "dashed")
LONGEST_LINK = 2048

_DIRECT_COLOURS = COLOUR_FIELD << FG_SHIFT | COLOUR_FIELD << BG_SHIFT
_FIELDS = (
    PAIR,
    7 << UNDERLINE_SHIFT,
    COLOUR_FIELD << FG_SHIFT,
    COLOUR_FIELD << BG_SHIFT,
    COLOUR_FIELD << UNDERLINE_COLOUR_SHIFT,
    -1 << LINK_SHIFT,
)
_FLAGS = (c.A_BOLD, c.A_DIM, c.A_ITALIC, c.A_UNDERLINE, c.A_BLINK, c.A_REVERSE, c.A_INVIS, STRIKE)
_BASIC_NAMES = ("black", "red", "green", "yellow", "blue", "magenta", "cyan", "white")
_COLOUR_NAMES = {name: n for n, name in enumerate([*_BASIC_NAMES, *(f"bright_{n}" for n in _BASIC_NAMES)])}
_COLOUR_NAMES |= {"default": -1, "gray": 8, "grey": 8}
_HEX_COLOUR = re.compile(r"#([0-9a-fA-F]{3}){1,2}")
_URL_PUNCTUATION = "!#$%&'()*+,/:;=?@[]~"


def color_pair(pair_number: int) -> int:
    """The attribute that selects a colour pair. Raises `ValueError` for a negative number, or one past 24 bits."""
    if not 0 <= pair_number < 1 << 24:
        raise ValueError(f"colour pair {pair_number} is outside 0 to {(1 << 24) - 1}")
    return (pair_number & 0xFF) << 8 | (pair_number >> 8) << _PAIR_HIGH_SHIFT


def pair_number(attr: int) -> int:
    """The colour pair that an attribute selects."""
    attr = normalised(attr)
    return attr >> 8 & 0xFF | (attr >> _PAIR_HIGH_SHIFT & 0xFFFF) << 8


def normalised(attr: int) -> int:
    """A plain int with no character in it. A negative one is a chtype that C saw as signed."""
    attr = int(operator.index(attr))
    return attr & c.A_ATTRIBUTES if attr < 0 else attr & ~c.A_CHARTEXT


def _clear_fields(attr: int, given: int) -> int:
    for field in _FIELDS:
        if given & field:
            attr &= ~field
    return attr


def layered(under: int, over: int) -> int:
    """Flags add up. Where both give a colour, a link or an underline style, `over` wins."""
    if not under:
        return over
    return _clear_fields(under & ~_DIRECT_COLOURS if over & PAIR else under, over) | over


def without(attr: int, removed: int) -> int:
    return _clear_fields(attr, removed) & ~removed


def own_part(attr: int, background: int) -> int:
    """What a cell's attribute has that did not come from the background."""
    for field in _FIELDS:
        if attr & field != background & field:
            background &= ~field
    return attr & ~background


def chtype_bits(attr: int) -> int:
    """As much of `attr` as a 32-bit chtype can show."""
    return attr & c.A_ATTRIBUTES | (c.A_COLOR if attr & PAIR & ~c.A_COLOR else 0)


def colour_field(colour: Colour | None) -> int:
    if colour is None:
        return 0
    if isinstance(colour, tuple):
        red, green, blue = colour if len(colour) == 3 else (-1, -1, -1)
        if isinstance(red, int) and isinstance(green, int) and isinstance(blue, int) and 0 <= red | green | blue <= 255:
            return RGB | red << 16 | green << 8 | blue
    elif isinstance(colour, str):
        if _HEX_COLOUR.fullmatch(colour):
            return RGB | int(colour[1:] if len(colour) == 7 else "".join(2 * digit for digit in colour[1:]), 16)
        name = re.sub(r"^bright[-_ ]?", "bright_", colour.lower())
        if name in _COLOUR_NAMES:
            return PALETTE + _COLOUR_NAMES[name]
    elif isinstance(colour, int) and -1 <= colour <= 255:
        return PALETTE + colour
    raise error(
        f"{colour!r} is not a colour: give a palette number from 0 to 255, '#rrggbb', (r, g, b), 'default', "
        f"or one of {', '.join(_BASIC_NAMES)}, perhaps after 'bright_'"
    )


def colour_at(attr: int, shift: int) -> int | str | None:
    """The colour field at `shift` as a palette number (-1 is the default) or "#rrggbb"."""
    field = attr >> shift & COLOUR_FIELD
    if field & RGB:
        return f"#{field - RGB:06x}"
    return field - PALETTE if field else None


def link_of(attr: int) -> str | None:
    # Escaped on the way out, because any int at all can be passed as an attribute.
    address = attr >> LINK_SHIFT
    return quote(address.to_bytes((address.bit_length() + 7) // 8), _URL_PUNCTUATION)[:LONGEST_LINK] or None


def link_field(link: str) -> int:
    if control := re.search(r"[\0-\x1f\x7f-\x9f\ud800-\udfff]", link):
        raise error(f"a link cannot hold the control character {control[0]!r}")
    address = quote(link, _URL_PUNCTUATION).encode()
    if len(address) > LONGEST_LINK:
        raise error(f"a link of {len(address)} bytes is past the limit of {LONGEST_LINK}")
    return int.from_bytes(address) << LINK_SHIFT


class Style(int):
    """An attribute made by `style`. In ``a | b``, colours and links of `b` replace those of `a`."""

    __slots__ = ()

    def __or__(self, other: int) -> Style:
        if not isinstance(other, int):
            return NotImplemented
        # A plain underline is style 0, so only a Style can mean it.
        replaced = int(other) | (7 << UNDERLINE_SHIFT if isinstance(other, Style) and other & c.A_UNDERLINE else 0)
        return Style(_clear_fields(int(self), replaced) | int(other))

    def __and__(self, other: int) -> Style:
        return Style(int(self) & int(other)) if isinstance(other, int) else NotImplemented

    def __xor__(self, other: int) -> Style:
        return Style(int(self) ^ int(other)) if isinstance(other, int) else NotImplemented

    def __ror__(self, other: int) -> Style:
        return Style(other) | self if isinstance(other, int) else NotImplemented

    def __repr__(self) -> str:
        link = link_of(self)
        return f"Style({int(self) & ~(-1 << LINK_SHIFT):#x}{f', link={link!r}' if link else ''})"


def style(
    *,
    fg: Colour | None = None,
    bg: Colour | None = None,
    bold: bool = False,
    dim: bool = False,
    italic: bool = False,
    underline: bool | Underline = False,
    underline_color: Colour | None = None,
    blink: bool = False,
    reverse: bool = False,
    invisible: bool = False,
    strike: bool = False,
    link: str | None = None,
) -> Style:
    """A value that goes wherever an attribute does. A terminal shows the nearest thing that it has.

    A colour is a palette number from 0 to 255, a name such as ``"red"``, ``"bright_red"`` or ``"default"``,
    ``"#rrggbb"``, ``"#rgb"`` or ``(r, g, b)``. Raises `error` for any other, for an unknown underline, and for a link
    that holds a control or is too long.
    """
    attr = 0
    # A picture makes a style for each cell, and gives only colours.
    if bold or dim or italic or underline or blink or reverse or invisible or strike:
        attr = sum(compress(_FLAGS, (bold, dim, italic, underline, blink, reverse, invisible, strike)))
    if isinstance(underline, str):
        if underline not in UNDERLINES:
            raise error(f"{underline!r} is not an underline style: use one of {', '.join(UNDERLINES)}")
        attr |= UNDERLINES.index(underline) << UNDERLINE_SHIFT
    if fg is not None:
        attr |= colour_field(fg) << FG_SHIFT
    if bg is not None:
        attr |= colour_field(bg) << BG_SHIFT
    if underline_color is not None:
        attr |= colour_field(underline_color) << UNDERLINE_COLOUR_SHIFT
    return Style(attr | link_field(link) if link else attr)
