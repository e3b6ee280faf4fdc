"""Windows in files. The format is described in docs/formats.md; every version must stay readable."""

from __future__ import annotations

import re
import zlib
from collections.abc import Callable
from itertools import groupby, pairwise
from typing import IO, TYPE_CHECKING, Any, TypeVar

from .._errors import error
from . import clusters
from .attributes import LINK_SHIFT, LONGEST_LINK, normalised
from .clusters import RIGHT_HALF

if TYPE_CHECKING:
    from .canvas import Canvas

_VERSION = 1
_HEADER = re.compile(rb"asynccurses window (\d+) (\d+) ([0-9a-f]{8})\n")
_Window = TypeVar("_Window", bound="Canvas")


def save(window: Canvas, file: IO[bytes]) -> None:
    import json  # few programs need it, and it is slow to import

    rows, cols = range(window._rows), window._cols
    content = {
        "begin": window._begin,
        "cursor": window.getyx(),
        "pad": window._is_pad,
        "attr": f"{window._attr:x}",
        "background": [window._blank, f"{window._blank_attr:x}"],
        "region": [window._scroll_top, window._scroll_bottom],
        "scrollok": window._scrolls,
        "leaveok": window._leaves_cursor,
        "cells": [[cell.strip(RIGHT_HALF) for cell in window._cells(y, 0, cols)] for y in rows],
        "attrs": [[[f"{attr:x}", len(list(run))] for attr, run in groupby(window._attrs(y, 0, cols))] for y in rows],
        "keypad": window._keypad,
        "delay": window._delay,
        "notimeout": window._no_timer,
    }
    body = json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"
    file.write(b"asynccurses window %d %d %08x\n" % (_VERSION, len(body), zlib.crc32(body)) + body)


def load(file: IO[bytes], create: Callable[[int, int, int, int, bool], _Window]) -> _Window:
    """Read one window, and nothing after it. `create` takes rows, columns, y, x and whether it is a pad."""
    import json

    line = file.readline(80)
    if not isinstance(line, bytes):
        raise TypeError("getwin needs a file opened in binary mode")
    header = _HEADER.fullmatch(line)
    if not header:
        raise error("this is not a window that asynccurses's putwin wrote")
    if int(header[1]) != _VERSION:
        raise error(f"this window has format version {int(header[1])}, which needs a newer asynccurses")
    body = bytearray()
    while (missing := int(header[2]) - len(body)) and (piece := file.read(min(missing, 1 << 20))):
        body += piece
    if missing:
        raise error(f"the window file is damaged: its last {missing} bytes are missing")
    if zlib.crc32(body) != int(header[3], 16):
        raise error("the window file is damaged: its checksum is wrong")
    try:
        return _restore(json.loads(body), create)
    except (ValueError, TypeError, LookupError, RecursionError, error) as problem:
        raise error(f"the window file is damaged: {problem!r}") from None


def _attr(digits: str) -> int:
    if len(digits) > LINK_SHIFT // 4 + 2 * LONGEST_LINK:
        raise ValueError("an attribute is too long")
    return normalised(int(digits, 16))


def _check_row(cells: list[str], cols: int) -> None:
    # Widths are not measured again: a file must outlive changes to the Unicode tables.
    if len(cells) != cols or not cells[0] or clusters.CONTROL.search("".join(cells)):
        raise ValueError("a row has the wrong length, or holds a control character")
    for cell, following in pairwise([*cells, " "]):
        if len(cell) > clusters.LONGEST_CLUSTER or (cell.isascii() and (len(cell) > 1 or not following)):
            raise ValueError(f"{cell[:40]!r} is not a cell")


def _restore(content: dict[str, Any], create: Callable[[int, int, int, int, bool], _Window]) -> _Window:
    rows, cols = len(content["cells"]), len(content["cells"][0])
    for cells in content["cells"]:
        _check_row(cells, cols)
    y, x = content["begin"]
    window = create(rows, cols, y, x, bool(content["pad"]))
    shared = {"": RIGHT_HALF}  # equal cells become one object
    for y, (cells, runs) in enumerate(zip(content["cells"], content["attrs"], strict=True)):
        if sum(count for _, count in runs) != cols or min(count for _, count in runs) < 1:
            raise ValueError("a row's attributes do not cover it")
        attrs = [attr for digits, count in runs for attr in [_attr(digits)] * count]
        window._put(y, 0, list(map(shared.setdefault, cells, cells)), attrs)
    window.bkgdset(content["background"][0], _attr(content["background"][1]))
    window.attrset(_attr(content["attr"]))
    top, bottom = content["region"]
    if top < bottom:
        window.setscrreg(top, bottom)
    window.scrollok(content["scrollok"])
    window.leaveok(content["leaveok"])
    window.keypad(content["keypad"])
    window.timeout(content["delay"])
    window.notimeout(content["notimeout"])
    window.move(*content["cursor"])
    return window
