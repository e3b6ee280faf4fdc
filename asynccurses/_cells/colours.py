"""What palette numbers look like, and which of them stands in for a colour."""

Rgb = tuple[int, int, int]

BLACK, WHITE, GREY, BRIGHT_WHITE = 0, 7, 8, 15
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


def lightness(rgb: Rgb) -> int:
    """From 0 to 255, as the eye weighs red, green and blue."""
    return (299 * rgb[0] + 587 * rgb[1] + 114 * rgb[2]) // 1000


def is_neutral(rgb: Rgb) -> bool:
    """Whether it is so grey or so dark that any of the six hues would be a surprise."""
    return max(rgb) < 80 or max(rgb) - min(rgb) < max(40, max(rgb) // 5)


def nearest(rgb: Rgb, colours: int) -> int:
    """The palette number that comes closest on a terminal with that many colours."""
    if colours >= 256:
        # Themes redefine the first sixteen, so only the cube and the greys are trusted.
        red, green, blue = (_NEAREST_LEVEL[part] for part in rgb)
        return _closest(rgb, 16 + 36 * red + 6 * green + blue, 232 + min(max((sum(rgb) // 3 - 3) // 10, 0), 23))
    # Among so few, distance misleads: yellow lies closest to mid grey and to pale green. So the hue is kept.
    if is_neutral(rgb):
        return _closest(rgb, BLACK, WHITE, GREY, BRIGHT_WHITE) if colours >= 16 else _closest(rgb, BLACK, WHITE)
    hue = sum(1 << bit for bit, part in enumerate(rgb) if 2 * part > max(rgb) + min(rgb))
    return _closest(rgb, hue, hue + 8) if colours >= 16 else hue


def _closest(rgb: Rgb, *numbers: int) -> int:
    return min(numbers, key=lambda n: sum((a - b) ** 2 for a, b in zip(rgb, usual_rgb(n), strict=True)))
