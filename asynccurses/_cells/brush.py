"""The attributes and the background that a window gives to what is drawn in it."""

from typing import Final, final

from .._errors import error
from . import clusters
from .attributes import layered, normalised, without

_MOST_REMEMBERED: Final = 64


def one_column(text: str) -> str:
    if clusters.CONTROL.search(text) or list(clusters.cells_of(text)) != [text]:
        raise error(f"a line or a background needs a printable character one column wide, not {text!r}")
    return text


def _remember(known: dict[int | None, int], attr: int | None, merged: int) -> int:
    if len(known) >= _MOST_REMEMBERED:
        known.clear()
    return known.setdefault(attr, merged)


@final
class Brush:
    __slots__ = ("attr", "blank", "blank_attr", "character_attrs", "text_attrs")

    def __init__(self, attr: int, blank: str, blank_attr: int) -> None:
        self.attr = attr
        self.blank = blank
        self.blank_attr = blank_attr
        #: Merged attributes by the attribute passed in. This also makes equal ones one object.
        self.text_attrs: dict[int | None, int] = {}
        self.character_attrs: dict[int | None, int] = {}

    def set(self, attr: int) -> None:
        self.attr = normalised(attr)
        self.text_attrs.pop(None, None)
        self.character_attrs.clear()

    def add(self, attr: int) -> None:
        self.set(layered(self.attr, normalised(attr)))

    def remove(self, attr: int) -> None:
        self.set(without(self.attr, normalised(attr)))

    def set_background(self, text: str, attr: int) -> None:
        self.blank = " " if text == "\0" else one_column(text)
        self.set(layered(without(self.attr, self.blank_attr), attr))
        self.blank_attr = attr
        self.text_attrs.clear()

    def for_text(self, attr: int | None) -> int:
        """An attribute passed with a string takes the place of the window's."""
        merged = layered(self.blank_attr, self.attr if attr is None else normalised(attr))
        return _remember(self.text_attrs, attr, merged)

    def for_character(self, attr: int) -> int:
        """An attribute passed with a character adds to the window's."""
        return _remember(self.character_attrs, attr, layered(layered(self.blank_attr, self.attr), attr))

    def line_cell(self, text: str, attr: int, plain: int) -> tuple[str, int]:
        """A cell of a line or a border. NUL stands for the chtype `plain`."""
        if text == "\0":
            text, attr = chr(plain & 0xFF), layered(normalised(plain), attr)
        return self.blank if text == " " and not attr else one_column(text), self.for_character(attr)
