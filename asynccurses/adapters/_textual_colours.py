"""Textual's frames, in the colours that one terminal has.

Textual keeps each style's sequence for the whole process, whichever console asked first. So every app renders
in true colour, and the depth is lowered here.
"""

import functools
import re

from rich.color import Color, ColorSystem

from .. import Features

_SGR = re.compile(r"\x1b\[[\d;]*[34]8;[\d;]+m")
_COLOUR = re.compile(r"(?<=[\[;])([34])8;(?:2;(\d+);(\d+);(\d+)|5;(\d+))")


def in_colours_of(features: Features, frame: str) -> str:
    if features.truecolor:
        return frame
    return _SGR.sub(lambda found: _lowered(found[0], features.colors), frame)


@functools.lru_cache(maxsize=4096)
def _lowered(sequence: str, colors: int) -> str:
    def lower(found: re.Match[str]) -> str:
        layer, red, green, blue, number = found.groups()
        colour = Color.from_ansi(int(number) % 256) if number else Color.from_rgb(int(red), int(green), int(blue))
        if not colors:  # as Textual does for NO_COLOR: without shades, focus and selection would not show
            rgb = colour.get_truecolor()
            colour = Color.from_rgb(*[round(rgb.red * 0.2126 + rgb.green * 0.7152 + rgb.blue * 0.0722)] * 3)
        system = ColorSystem.STANDARD if 0 < colors < 256 else ColorSystem.EIGHT_BIT
        return ";".join(colour.downgrade(system).get_ansi_codes(foreground=layer == "3"))

    return _COLOUR.sub(lower, sequence)
