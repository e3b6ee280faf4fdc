"""The colour calls, with curses's rules of what must come first."""

import operator

from .._cells import attributes
from .._errors import error
from . import _arguments
from ._calls import module_function
from ._screen import coloured


def _colour(number: int) -> int:
    return _arguments.in_range(number, 0, coloured().colours - 1, "Color number", "COLORS-1")


def _colours(fg: int, bg: int) -> tuple[int, int]:
    return -1 if fg < 0 else _colour(fg), -1 if bg < 0 else _colour(bg)


def _allowed(fg: int, bg: int) -> tuple[int, int]:
    colours = _colours(fg, bg)
    if -1 in colours and not coloured().default_colours:
        raise error("the colour -1 needs use_default_colors() first")
    return colours


def _pair(number: int) -> int:
    if not 0 <= (pair := operator.index(number)) < coloured().terminal.COLOR_PAIRS:
        raise ValueError(f"Color pair is greater than COLOR_PAIRS-1 ({coloured().pairs - 1}).")
    return pair


def _assume(fg: int, bg: int) -> None:
    current = coloured()
    if not (current.terminal.tigetstr("op") or current.terminal.tigetstr("oc")):
        raise error("this terminal has no default colours")
    current.assume_default_colours(*_colours(fg, bg))


@module_function
def use_default_colors() -> None:
    """Let -1 stand for the terminal's own colours, and give them to pair 0."""
    _assume(-1, -1)


@module_function
def assume_default_colors(fg: int, bg: int, /) -> None:
    """Set the colours of pair 0, and let -1 stand for them."""
    _assume(fg, bg)


@module_function
def has_extended_color_support() -> bool:
    """True: pairs and colours may pass 255."""
    return True


@module_function
def color_pair(pair_number: int, /) -> int:
    """The attribute for a pair. As in curses, only the low eight bits of the number count."""
    coloured()
    return attributes.color_pair(pair_number & 0xFF)


@module_function
def pair_number(attr: int, /) -> int:
    """The pair in an attribute."""
    coloured()
    return attr >> 8 & 0xFF


@module_function
def init_pair(pair_number: int, fg: int, bg: int, /) -> None:
    """Define a colour pair."""
    pair, colours, current = _pair(pair_number), _allowed(fg, bg), coloured()
    if pair:
        current.terminal.init_pair(pair, *colours)
    elif current.default_colours:
        current.remember_pair_zero(colours)
    else:
        raise error("pair 0 needs use_default_colors() first")


@module_function
def pair_content(pair_number: int, /) -> tuple[int, int]:
    """A pair's foreground and background."""
    pair, current = _pair(pair_number), coloured()
    return current.pair_zero if current.pair_zero and not pair else current.terminal.pair_content(pair)


def _is_pair_zero(colours: tuple[int, int]) -> bool:
    return coloured().default_colours and colours == coloured().terminal.pair_content(0)


@module_function
def alloc_pair(fg: int, bg: int, /) -> int:
    """A pair with these colours, defined now if there is none."""
    colours = _allowed(fg, bg)
    return 0 if _is_pair_zero(colours) else coloured().terminal.alloc_pair(*colours)


@module_function
def find_pair(fg: int, bg: int, /) -> int:
    """A pair with these colours; -1 if there is none."""
    colours = _colours(fg, bg)
    return 0 if _is_pair_zero(colours) else coloured().terminal.find_pair(*colours)


@module_function
def free_pair(pair_number: int, /) -> None:
    """Let `alloc_pair` use a pair again."""
    coloured().terminal.free_pair(operator.index(pair_number))


@module_function
def reset_color_pairs() -> None:
    """Forget every pair but 0."""
    coloured().terminal.reset_color_pairs()


@module_function
def init_color(color_number: int, r: int, g: int, b: int, /) -> None:
    """Redefine a palette colour."""
    coloured().terminal.init_color(_colour(color_number), *_arguments.plain((r, g, b)))


@module_function
def color_content(color_number: int, /) -> tuple[int, int, int]:
    """A palette colour's red, green and blue, from 0 to 1000."""
    return coloured().terminal.color_content(_colour(color_number))
