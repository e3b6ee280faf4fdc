"""The attributes and the background that a window gives to what is drawn in it."""

from typing import Final, final

from .._errors import error
from . import clusters
from .attributes import layered, normalised, without
from .constants import A_ALTCHARSET
from .native import Attr

_MOST_REMEMBERED: Final = 64


def one_column(text: str) -> str:
    if clusters.controls().search(text) or list(clusters.cells_of(text)) != [text]:
        raise error(f"a line or a background needs a printable character one column wide, not {text!r}")
    return text


def _remember(known: dict[Attr, Attr], attr: Attr, merged: Attr) -> Attr:
    if merged & A_ALTCHARSET:  # the buffer's quick calls take what is here, and cannot tell a row that it has lines
        return merged
    if len(known) >= _MOST_REMEMBERED:
        known.clear()
    return known.setdefault(attr, merged)


@final
class Brush:
    __slots__ = ("attr", "blank", "blank_attr", "character_attrs", "text_attrs")

    def __init__(self, attr: Attr, blank: str, blank_attr: Attr) -> None:
        self.attr = attr
        self.blank = blank
        self.blank_attr = blank_attr
        #: Merged attributes by the attribute passed in. This also makes equal ones one object.
        self.text_attrs: dict[Attr, Attr] = {}
        self.character_attrs: dict[Attr, Attr] = {}

    def set(self, attr: Attr) -> None:
        self.attr = normalised(attr)
        self.text_attrs.pop(None, None)
        self.character_attrs.clear()

    def add(self, attr: Attr) -> None:
        self.set(layered(self.attr, normalised(attr)))

    def remove(self, attr: Attr) -> None:
        self.set(without(self.attr, normalised(attr)))

    def set_background(self, text: str, attr: Attr) -> None:
        self.blank = " " if text == "\0" else one_column(text)
        self.set(layered(without(self.attr, self.blank_attr), attr))
        self.blank_attr = attr
        self.text_attrs.clear()

    def for_text(self, attr: Attr) -> Attr:
        """An attribute passed with a string takes the place of the window's."""
        merged: Attr = layered(self.blank_attr, self.attr if attr is None else normalised(attr))
        return _remember(self.text_attrs, attr, merged)

    def for_character(self, attr: Attr) -> Attr:
        """An attribute passed with a character adds to the window's."""
        merged = self.character_attrs.get(attr)
        if merged is not None:
            return merged
        return _remember(self.character_attrs, attr, layered(layered(self.blank_attr, self.attr), attr))

    def line_cell(self, text: str, attr: Attr, plain: int) -> tuple[str, Attr]:
        """A cell of a line or a border. NUL stands for the chtype `plain`."""
        if text == "\0":
            text, attr = chr(plain & 0xFF), layered(normalised(plain), attr)
        return self.blank if text == " " and not attr else one_column(text), self.for_character(attr)
