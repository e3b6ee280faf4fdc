"""The drawing calls of curses."""

from __future__ import annotations

import operator
from typing import IO, Any, TypeAlias, overload

from .._errors import error
from . import clusters, dump, editing, writing
from . import constants as c
from .attributes import chtype_bits, layered, normalised, without
from .clusters import RIGHT_HALF
from .region import MOVED, Region
from .view import View

Text: TypeAlias = str | bytes
#: A character: text, or a chtype such as ``ACS_HLINE | A_BOLD``.
Char: TypeAlias = str | bytes | int

#: The default of an argument that was left out. None must get an error, and not shift the others.
ABSENT: Any = object()
_MOST_REMEMBERED = 64
# One column wide, and never part of the cluster before: ASCII, boxes and blocks, and Braille.
_PLAIN: dict[Char, str] = {chr(n): chr(n) for n in (*range(32, 127), *range(0x2500, 0x25A0), *range(0x2800, 0x2900))}
_PLAIN |= {code: chr(code) for code in range(32, 127)}
_BORDER = (
    *[c.ACS_VLINE] * 2,
    *[c.ACS_HLINE] * 2,
    c.ACS_ULCORNER,
    c.ACS_URCORNER,
    c.ACS_LLCORNER,
    c.ACS_LRCORNER,
)


class Canvas(View):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._attr: int = self._parent._attr if self._parent else 0
        self._scrolls = False
        self._keypad = self._no_timer = False
        self._delay = -1
        # Merged attributes by the attribute passed in. This also makes equal ones one object.
        self._text_attrs: dict[int | None, int] = {}
        self._character_attrs: dict[int | None, int] = {}

    # Attributes

    def attrset(self, attr: int, /) -> None:
        """Set the attributes that later text gets."""
        self._attr = normalised(attr)
        self._text_attrs.pop(None, None)
        self._character_attrs.clear()

    def attron(self, attr: int, /) -> None:
        """Add to the attributes that later text gets."""
        self.attrset(layered(self._attr, normalised(attr)))

    def attroff(self, attr: int, /) -> None:
        """Take away from the attributes that later text gets."""
        self.attrset(without(self._attr, normalised(attr)))

    def getattrs(self) -> int:
        """The attributes that later text gets."""
        return self._attr

    def standout(self) -> None:
        """``attrset(A_STANDOUT)``."""
        self.attrset(c.A_STANDOUT)

    def standend(self) -> None:
        """``attrset(A_NORMAL)``."""
        self.attrset(c.A_NORMAL)

    def bkgdset(self, ch: Char, attr: int = 0, /) -> None:
        """Set the background that later text is merged with and that erasing leaves."""
        text, attr = self._character(ch, attr)
        self._blank = " " if text == "\0" else _one_column(text)
        self.attrset(layered(without(self._attr, self._blank_attr), attr))
        self._blank_attr = attr
        self._text_attrs.clear()

    def bkgd(self, ch: Char, attr: int = 0, /) -> None:
        """Set the background, and give it to every cell in place of the old one."""
        old = self._blank, self._blank_attr
        if self._character(ch, attr) != old:
            self.bkgdset(ch, attr)
            self.attrset(self._blank_attr)
            editing.replace_background(self, *old)
            self._notify()

    def getbkgd(self) -> int:
        """The background, as a chtype."""
        return ord(self._blank[0]) & 0xFF | chtype_bits(self._blank_attr)

    def _text_attr(self, attr: int | None) -> int:
        """An attribute passed with a string takes the place of the window's."""
        merged = layered(self._blank_attr, self._attr if attr is None else normalised(attr))
        return _remember(self._text_attrs, attr, merged)

    def _character_attr(self, attr: int) -> int:
        """An attribute passed with a character adds to the window's."""
        merged = layered(layered(self._blank_attr, self._attr), attr)
        return _remember(self._character_attrs, attr, merged)

    def _text(self, text: Text) -> str:
        if isinstance(text, bytes):
            return text.decode(self.encoding, "replace")
        if not isinstance(text, str):
            raise TypeError(f"expected str or bytes, not {type(text).__name__}")
        return text

    def _character(self, ch: Char, attr: int | None) -> tuple[str, int]:
        extra = normalised(attr or 0)
        if isinstance(ch, int):
            return chr(ch & 0xFF), layered(normalised(ch), extra)
        text = self._text(ch)
        if not text or (
            len(text) > 1
            and (clusters.CONTROL.search(text) or clusters.continuation(text[0], text[1:]) < len(text) - 1)
        ):
            raise TypeError(f"expected one character, not {ch!r}")
        return text, extra

    # Adding text

    @overload
    def addstr(self, text: Text, attr: int = ..., /) -> None: ...
    @overload
    def addstr(self, y: int, x: int, text: Text, attr: int = ..., /) -> None: ...
    def addstr(self, y: Any, x: Any = None, text: Any = ABSENT, attr: Any = None, /) -> None:
        """Write text at the cursor, wrapping at the right edge. `attr` replaces the window's attributes."""
        if text is ABSENT:
            text, attr = y, x
        else:
            self._move(y, x)
        if type(text) is not str:
            text = self._text(text)
        merged = self._text_attrs.get(attr)
        if merged is None:
            merged = self._text_attr(attr)
        try:
            if 0 < len(text) < self._cols - self._x and text.isascii() and text.isprintable() and self._blank == " ":
                self._put(self._y, self._x, text, [merged] * len(text))
                self._x += len(text)
            else:
                writing.write(self, text, merged, self._blank)
        finally:
            if self._grid.observers:
                self._notify()

    @overload
    def addnstr(self, text: Text, n: int, attr: int = ..., /) -> None: ...
    @overload
    def addnstr(self, y: int, x: int, text: Text, n: int, attr: int = ..., /) -> None: ...
    def addnstr(self, *args: Any) -> None:
        """`addstr` for the first `n` code points (or bytes) of the text; all of it if `n` is negative."""
        text, n, attr = self._at(args, 2, 3)
        self.addstr(text[:n] if n >= 0 else text, attr)

    @overload
    def addch(self, ch: Char, attr: int = ..., /) -> None: ...
    @overload
    def addch(self, y: int, x: int, ch: Char, attr: int = ..., /) -> None: ...
    def addch(self, y: Any, x: Any = None, ch: Any = ABSENT, attr: Any = 0, /) -> None:
        """Write one character at the cursor. `attr` adds to the window's attributes."""
        if ch is ABSENT:
            ch, attr, y, x = y, x or 0, self._y, self._x
        elif type(y) is type(x) is int and 0 <= y < self._rows and 0 <= x < self._cols:
            self._y = y
            self._state = MOVED
        else:
            self._move(y, x)
        # Programs draw whole frames with this call, so the plain case is done here with no further call.
        grid, end = self._grid, x + 1
        try:
            cell, merged, span = _PLAIN[ch], self._character_attrs[attr], self._touched[y]
        except KeyError:
            pass
        else:
            y, column = y + self._top, x + self._left
            row = grid.text[y]
            if type(row) is not list:
                row = grid.text[y] = list(row)
            if end < self._cols and row[column] != RIGHT_HALF != row[column + 1] and not grid.observers:
                row[column] = cell if attr or cell != " " else self._blank
                grid.attrs[y][column] = merged
                self._x = end
                if end > span[1]:
                    span[1] = end
                elif x < span[0]:
                    span[0] = x
                return
        self._x = x
        text, own = self._character(ch, attr)
        try:
            writing.write(self, text, self._character_attr(own), " " if own else self._blank)
        finally:
            self._notify()

    def _stamp(self, y: int, x: int, text: str, attr: int) -> int:
        """Store text exactly, as far as it fits in the row, and return the column after it."""
        cells = clusters.cells_of(clusters.shown_safely(text))
        if cells and x + len(cells) <= self._cols:
            self._put(y, x, cells, [normalised(attr)] * len(cells))
        return x + len(cells)

    # Inserting and deleting

    @overload
    def insch(self, ch: Char, attr: int = ..., /) -> None: ...
    @overload
    def insch(self, y: int, x: int, ch: Char, attr: int = ..., /) -> None: ...
    def insch(self, *args: Any) -> None:
        """Insert a character at the cursor, which stays. What passes the right edge is lost."""
        ch, attr = self._at(args, 1, 2)
        text, own = self._character(ch, attr)
        self._insert(text, self._character_attr(own), " " if own else self._blank)

    @overload
    def insstr(self, text: Text, attr: int = ..., /) -> None: ...
    @overload
    def insstr(self, y: int, x: int, text: Text, attr: int = ..., /) -> None: ...
    def insstr(self, *args: Any) -> None:
        """Insert text at the cursor, which stays. What passes the right edge is lost."""
        text, attr = self._at(args, 1, 2)
        self._insert(self._text(text), self._text_attr(attr), self._blank)

    @overload
    def insnstr(self, text: Text, n: int, attr: int = ..., /) -> None: ...
    @overload
    def insnstr(self, y: int, x: int, text: Text, n: int, attr: int = ..., /) -> None: ...
    def insnstr(self, *args: Any) -> None:
        """`insstr` for the first `n` code points (or bytes) of the text; all of it unless `n` is positive."""
        text, n, attr = self._at(args, 2, 3)
        self.insstr(text[:n] if n > 0 else text, attr)

    def _insert(self, text: str, attr: int, blank: str) -> None:
        cursor = self._y, self._x
        try:
            writing.write(self, text, attr, blank, inserting=True)
        finally:
            self._y, self._x = cursor
            self._notify()

    @overload
    def delch(self) -> None: ...
    @overload
    def delch(self, y: int, x: int, /) -> None: ...
    def delch(self, *args: int) -> None:
        """Delete the column at the cursor, and pull the rest of the row left."""
        self._at(args, 0, 0)
        editing.splice(self, self._y, self._x, 1, "", [])
        self._notify()

    def insdelln(self, nlines: int, /) -> None:
        """Insert blank rows at the cursor's row, or delete rows if `nlines` is negative."""
        editing.scroll(self, self._y, self._rows, -nlines)
        self._notify()

    def insertln(self) -> None:
        """Insert a blank row above the cursor's."""
        self.insdelln(1)

    def deleteln(self) -> None:
        """Delete the cursor's row."""
        self.insdelln(-1)

    # Scrolling

    def scrollok(self, flag: bool, /) -> None:
        """Let text that passes the bottom of the scrolling region scroll it."""
        self._scrolls = bool(flag)

    def setscrreg(self, top: int, bottom: int, /) -> None:
        """Set the first and last row of the scrolling region."""
        if (top | bottom) < 0 or not top < bottom < self._rows:
            raise error(f"rows {top} to {bottom} are not a scrolling region of a window of {self._rows} rows")
        self._scroll_top, self._scroll_bottom = top, bottom

    def scroll(self, lines: int = 1, /) -> None:
        """Move the scrolling region's text up, or down if `lines` is negative."""
        if not self._scrolls:
            raise error("this window does not scroll; call scrollok(True) first")
        editing.scroll(self, self._scroll_top, self._scroll_bottom + 1, lines)
        self._notify()

    def idlok(self, flag: bool, /) -> None:
        """Accepted for curses programs: the renderer always scrolls the terminal where that is cheaper."""

    def idcok(self, flag: bool, /) -> None:
        """Accepted for curses programs: the renderer chooses for itself how to edit a row."""

    # Erasing

    def erase(self) -> None:
        """Fill the window with its background, and move the cursor home."""
        editing.blank_rows(self, 0, self._rows)
        self.move(0, 0)

    def clear(self) -> None:
        """`erase`, and have the next refresh paint the whole terminal again."""
        self.clearok(True)
        self.erase()

    def clrtoeol(self) -> None:
        """Erase from the cursor to the end of its row."""
        editing.clear_to_end_of_line(self)
        self._notify()

    def clrtobot(self) -> None:
        """Erase from the cursor to the end of the window."""
        editing.blank_rest_of_row(self)
        editing.blank_rows(self, self._y + 1, self._rows)
        self._notify()

    # Lines and looks

    def _line_cell(self, ch: Char, attr: int | None, default: int) -> tuple[str, int]:
        text, own = self._character(ch, attr)
        if text == "\0":
            text, own = self._character(default, own)
        return self._blank if text == " " and not own else _one_column(text), self._character_attr(own)

    @overload
    def hline(self, ch: Char, n: int, attr: int = ..., /) -> None: ...
    @overload
    def hline(self, y: int, x: int, ch: Char, n: int, attr: int = ..., /) -> None: ...
    def hline(self, *args: Any) -> None:
        """Draw up to `n` cells rightward from the cursor, which stays. A `ch` of 0 is a plain line."""
        ch, n, attr = self._at(args, 2, 3)
        cell, attr = self._line_cell(ch, attr, c.ACS_HLINE)
        if (count := min(n, self._cols - self._x)) > 0:
            self._put(self._y, self._x, [cell] * count, [attr] * count)
        self._notify()

    @overload
    def vline(self, ch: Char, n: int, attr: int = ..., /) -> None: ...
    @overload
    def vline(self, y: int, x: int, ch: Char, n: int, attr: int = ..., /) -> None: ...
    def vline(self, *args: Any) -> None:
        """Draw up to `n` cells downward from the cursor, which stays. A `ch` of 0 is a plain line."""
        ch, n, attr = self._at(args, 2, 3)
        cell, attr = self._line_cell(ch, attr, c.ACS_VLINE)
        for y in range(self._y, min(self._y + n, self._rows)):
            self._put(y, self._x, [cell], [attr])
        self._notify()

    def border(
        self,
        ls: Char = 0,
        rs: Char = 0,
        ts: Char = 0,
        bs: Char = 0,
        tl: Char = 0,
        tr: Char = 0,
        bl: Char = 0,
        br: Char = 0,
        /,
    ) -> None:
        """Draw the edges: left, right, top, bottom, then the four corners. 0 is the plain line."""
        self._border([(ch, 0) for ch in (ls, rs, ts, bs, tl, tr, bl, br)])

    def _border(self, edges: list[tuple[Any, int]]) -> None:
        given = zip([*edges, *[(0, 0)] * 8], _BORDER, strict=False)
        left, right, top, bottom, *corners = [self._line_cell(*edge, plain) for edge, plain in given]
        last_y, last_x = self._rows - 1, self._cols - 1
        for y, (cell, attr) in ((0, top), (last_y, bottom)):
            self._put(y, 0, [cell] * self._cols, [attr] * self._cols)
        sides = [((y, x), side) for y in range(self._rows) for x, side in ((0, left), (last_x, right))]
        places = ((0, 0), (0, last_x), (last_y, 0), (last_y, last_x))
        for (y, x), (cell, attr) in [*sides, *zip(places, corners, strict=True)]:
            self._put(y, x, [cell], [attr])
        self._notify()

    def box(self, verch: Char = 0, horch: Char = 0, /) -> None:
        """`border` with one character for the sides and one for the top and bottom."""
        self.border(verch, verch, horch, horch)

    @overload
    def chgat(self, attr: int, /) -> None: ...
    @overload
    def chgat(self, num: int, attr: int, /) -> None: ...
    @overload
    def chgat(self, y: int, x: int, attr: int, /) -> None: ...
    @overload
    def chgat(self, y: int, x: int, num: int, attr: int, /) -> None: ...
    def chgat(self, *args: int) -> None:
        """Set the attributes of `num` columns from the cursor; without `num`, or with -1, to the edge."""
        num, attr = self._at(args, 1, 2)
        if attr is None:
            num, attr = -1, num
        if num > 0 or num == -1:
            start, end = self._uncut(self._y, self._x, self._x + num if num > 0 else self._cols)
            row = self._grid.attrs[self._y + self._top]
            row[start + self._left : end + self._left] = [normalised(attr)] * (end - start)
        self.touchline(self._y, 1)
        self._notify()

    # How keys are read through this window

    def keypad(self, flag: bool, /) -> None:
        """Give function keys as `KEY_*` codes, not as the characters that they are sent as."""
        self._keypad = bool(flag)

    def timeout(self, delay: int, /) -> None:
        """Wait at most `delay` milliseconds for a key; for ever if it is negative."""
        self._delay = operator.index(delay)

    def nodelay(self, flag: bool, /) -> None:
        """``timeout(0)`` or ``timeout(-1)``."""
        self.timeout(0 if flag else -1)

    def notimeout(self, flag: bool, /) -> None:
        """Wait for ever for the rest of an escape sequence."""
        self._no_timer = bool(flag)

    # Copying

    @overload
    def overlay(self, destwin: Region, /) -> None: ...
    @overload
    def overlay(
        self,
        destwin: Region,
        sminrow: int,
        smincol: int,
        dminrow: int,
        dmincol: int,
        dmaxrow: int,
        dmaxcol: int,
        /,
    ) -> None: ...
    def overlay(self, destwin: Region, *area: int) -> None:
        """`overwrite`, but blanks let the other window's cells show through."""
        editing.copy(self, destwin, area, with_blanks=False)

    @overload
    def overwrite(self, destwin: Region, /) -> None: ...
    @overload
    def overwrite(
        self,
        destwin: Region,
        sminrow: int,
        smincol: int,
        dminrow: int,
        dmincol: int,
        dmaxrow: int,
        dmaxcol: int,
        /,
    ) -> None: ...
    def overwrite(self, destwin: Region, *area: int) -> None:
        """Copy cells to another window: where the two overlap, or from a corner here to a rectangle there."""
        editing.copy(self, destwin, area, with_blanks=True)

    def putwin(self, file: IO[bytes], /) -> None:
        """Write the window to a binary file, for `Terminal.getwin`."""
        dump.save(self, file)


def _remember(known: dict[int | None, int], attr: int | None, merged: int) -> int:
    if len(known) >= _MOST_REMEMBERED:
        known.clear()
    return known.setdefault(attr, merged)


def _one_column(text: str) -> str:
    if clusters.CONTROL.search(text) or list(clusters.cells_of(text)) != [text]:
        raise error(f"a line or a background needs a printable character one column wide, not {text!r}")
    return text
