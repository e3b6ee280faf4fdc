"""One terminal's colour pairs and redefined colours."""

import operator

from .._errors import error

Rgb = tuple[int, int, int]

# fmt: off
_XTERM_BASIC = (
    0x000000, 0xCD0000, 0x00CD00, 0xCDCD00, 0x0000EE, 0xCD00CD, 0x00CDCD, 0xE5E5E5,
    0x7F7F7F, 0xFF0000, 0x00FF00, 0xFFFF00, 0x5C5CFF, 0xFF00FF, 0x00FFFF, 0xFFFFFF,
)
# fmt: on
_CUBE_LEVELS = (0, 95, 135, 175, 215, 255)
_NEAREST_LEVEL = [sum(value > step for step in (47, 115, 155, 195, 235)) for value in range(256)]


def split_rgb(value: int) -> Rgb:
    return value >> 16 & 255, value >> 8 & 255, value & 255


def usual_rgb(number: int) -> Rgb:
    """What xterm shows for a palette number."""
    if number < 16:
        return split_rgb(_XTERM_BASIC[number])
    if number < 232:
        cube = number - 16
        return _CUBE_LEVELS[cube // 36], _CUBE_LEVELS[cube // 6 % 6], _CUBE_LEVELS[cube % 6]
    grey = 8 + 10 * (number - 232)
    return grey, grey, grey


def nearest(rgb: Rgb, colours: int) -> int:
    """The palette number that comes closest on a terminal with that many colours."""
    if colours >= 256:
        # Themes redefine the first sixteen, so only the cube and the greys are trusted.
        red, green, blue = (_NEAREST_LEVEL[part] for part in rgb)
        candidates = [16 + 36 * red + 6 * green + blue, 232 + min(max((sum(rgb) // 3 - 3) // 10, 0), 23)]
    else:
        candidates = list(range(min(colours, 16)))
    return min(candidates, key=lambda n: sum((a - b) ** 2 for a, b in zip(rgb, usual_rgb(n), strict=True)))


class Palette:
    def __init__(self, colours: int = 256, pair_count: int = 65536) -> None:
        self.colours = colours
        self.pair_count = pair_count
        #: Foreground and background of each defined pair; -1 is the terminal's default.
        self.pairs: dict[int, tuple[int, int]] = {0: (-1, -1)}
        #: What a pair looks like before it is defined.
        self.undefined = (-1, -1)
        #: Pairs redefined since the last frame.
        self.changed: set[int] = set()
        self.redefined: dict[int, Rgb] = {}

    def check_colour(self, colour: int, lowest: int) -> None:
        if not lowest <= operator.index(colour) < self.colours:
            raise error(f"colour {colour} is outside this terminal's {lowest} to {self.colours - 1}")

    def check_pair(self, pair: int, lowest: int) -> None:
        if not lowest <= operator.index(pair) < self.pair_count:
            raise error(f"colour pair {pair} is outside this terminal's {lowest} to {self.pair_count - 1}")

    def set_pair(self, pair: int, fg: int, bg: int) -> None:
        self.check_colour(fg, -1)
        self.check_colour(bg, -1)
        if self.pairs.get(pair) != (fg, bg):
            self.pairs[pair] = fg, bg
            self.changed.add(pair)

    def content(self, colour: int) -> Rgb:
        """Red, green and blue from 0 to 1000. Until it is redefined, the value that ncurses assumes."""
        self.check_colour(colour, 0)
        level = 680 if colour < 8 else 1000
        return self.redefined.get(colour) or (
            level * (colour & 1),
            level * (colour >> 1 & 1),
            level * (colour >> 2 & 1),
        )
