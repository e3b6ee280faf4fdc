"""A screen as a picture."""

import re
from collections.abc import Iterator
from html import escape
from itertools import groupby

from .._api.view import View
from .._cells import constants as c
from .._cells.colours import usual_rgb
from .._cells.snapshot import Cell, Snapshot
from ._emulator import BACKGROUND, FOREGROUND
from ._snapshots import as_snapshot

_WIDTH, _HEIGHT, _BASELINE, _MARGIN = 9, 17, 13, 12
_FONT = 'font-family="\'DejaVu Sans Mono\',Menlo,Consolas,monospace" font-size="15"'
_NOT_XML = re.compile("[\ufffe\uffff]")


def _css(colour: int | str | None, default: tuple[int, int, int]) -> str:
    if isinstance(colour, str):
        return colour
    if colour is not None and colour > 255:  # on a direct-colour terminal the number is the colour
        return f"#{colour:06x}"
    return "#{:02x}{:02x}{:02x}".format(*default if colour is None else usual_rgb(colour))


def _colours(cell: Cell) -> tuple[str, str]:
    fg, bg = _css(cell.fg, FOREGROUND), _css(cell.bg, BACKGROUND)
    return (bg, fg) if cell.attr & (c.A_REVERSE | c.A_STANDOUT) else (fg, bg)


def _text_style(cell: Cell) -> str:
    lines = " ".join(["underline"] * bool(cell.underline) + ["line-through"] * cell.strike)
    return (
        f'fill="{_colours(cell)[0]}"'
        + ' font-weight="bold"' * bool(cell.attr & c.A_BOLD)
        + ' font-style="italic"' * bool(cell.attr & c.A_ITALIC)
        + ' opacity="0.6"' * bool(cell.attr & c.A_DIM)
        + ' visibility="hidden"' * bool(cell.attr & c.A_INVIS)
        + f' text-decoration="{lines}"' * bool(lines)
    )


def _row(snapshot: Snapshot, y: int) -> Iterator[str]:
    top, x = _MARGIN + y * _HEIGHT, 0
    placed: list[tuple[int, Cell]] = []
    while x < snapshot.size[1]:
        placed.append((_MARGIN + x * _WIDTH, snapshot.cell(y, x)))
        x += placed[-1][1].width
    for background, group in groupby(placed, lambda item: _colours(item[1])[1]):
        run = list(group)
        if background != _css(None, BACKGROUND):
            width = sum(cell.width for _, cell in run) * _WIDTH
            yield f'<rect x="{run[0][0]}" y="{top}" width="{width}" height="{_HEIGHT}" fill="{background}"/>'
    # Fonts disagree about widths, so whatever is not ASCII is placed by itself.
    for (style, _), group in groupby(placed, lambda item: (_text_style(item[1]), item[1].text.isascii() or -item[0])):
        run = list(group)
        text = _NOT_XML.sub("\ufffd", "".join(cell.text for _, cell in run))
        if text.strip() or "decoration" in style:
            width = sum(cell.width for _, cell in run) * _WIDTH
            yield f'<text x="{run[0][0]}" y="{top + _BASELINE}" textLength="{width}" {style}>{escape(text)}</text>'


def to_svg(screen: Snapshot | View) -> str:
    """The screen in colour, as an SVG document with no scripts and no outside resources."""
    snapshot = as_snapshot(screen)
    rows, cols = snapshot.size
    width, height = cols * _WIDTH + 2 * _MARGIN, rows * _HEIGHT + 2 * _MARGIN
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
            f' {_FONT} xml:space="preserve" style="white-space:pre" shape-rendering="crispEdges">',
            f'<rect width="{width}" height="{height}" fill="{_css(None, BACKGROUND)}"/>',
            *(element for y in range(rows) for element in _row(snapshot, y)),
            "</svg>\n",
        ]
    )
