"""Windows in files. The format is described in docs/formats.md; every version must stay readable."""

from __future__ import annotations

import operator
import re
import zlib
from itertools import groupby, pairwise
from typing import IO, Any

from .._errors import error
from . import clusters
from .attributes import LINK_SHIFT, LONGEST_LINK, normalised
from .buffer import Buffer
from .clusters import RIGHT_HALF
from .screen import Screen

_VERSION = 1
_HEADER = re.compile(rb"(?:\xef\xbb\xbf)?asynccurses window (\d+) (\d+) ([0-9a-f]{8})[ \t\r]*\n")
_LONGEST_LINE = 80


def dumped(buffer: Buffer, keypad: bool, delay: int, notimeout: bool) -> bytes:
    import json  # few programs need it, and it is slow to import

    area, brush, placement = buffer.area, buffer.brush, buffer.placement
    rows, cols = range(area.rows), area.cols
    content = {
        "begin": [placement.top, placement.left],
        "cursor": [int(buffer.cursor.y), int(buffer.cursor.x)],
        "pad": buffer.is_pad,
        "attr": f"{brush.attr:x}",
        "background": [brush.blank, f"{brush.blank_attr:x}"],
        "region": [buffer.writer.top, buffer.writer.bottom],
        "scrollok": buffer.writer.scrolls,
        "leaveok": placement.leaves_cursor,
        "cells": [[cell.strip(RIGHT_HALF) for cell in area.cells(y, 0, cols)] for y in rows],
        "attrs": [[[f"{attr:x}", len(list(run))] for attr, run in groupby(area.attrs(y, 0, cols))] for y in rows],
        "keypad": keypad,
        "delay": delay,
        "notimeout": notimeout,
    }
    body = json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"
    return b"asynccurses window %d %d %08x\n" % (_VERSION, len(body), zlib.crc32(body)) + body


def read(file: IO[bytes]) -> bytes:
    """The body of one window, whatever Git or an editor has done to its line ends. Nothing after it is read."""
    while (line := file.readline(_LONGEST_LINE)) in (b"\n", b"\r\n"):
        pass
    if not isinstance(line, bytes):
        raise TypeError("getwin needs a file opened in binary mode")
    header = _HEADER.fullmatch(line)
    if not header:
        raise error(_not_a_header(line))
    if int(header[1]) != _VERSION:
        raise error(f"this window has format version {int(header[1])}, which needs a newer asynccurses")
    body = bytearray()
    while (missing := int(header[2]) - 1 - len(body)) > 0 and (piece := file.read(min(missing, 1 << 20))):
        body += piece
    if missing > 0:
        raise error(
            f"the window file is damaged: its last {missing + 1} bytes are missing, or an editor has changed its text"
        )
    body += file.readline(_LONGEST_LINE).strip() + b"\n"
    if zlib.crc32(body) != int(header[3], 16):
        raise error("the window file is damaged: its checksum is wrong, as it is after any change to its text")
    return bytes(body)


def _not_a_header(line: bytes) -> str:
    if b"asynccurses window" in line and b"\r" in line.rstrip():
        return "this window file's lines end in CR alone; save it with LF or CRLF"
    if b"asynccurses window" in line.replace(b"\0", b"") and b"\0" in line:
        return "this window file has been saved as UTF-16 or UTF-32; save it as UTF-8"
    return "this is not a window that asynccurses's putwin wrote"


def _attr(digits: str) -> int:
    if len(digits) > LINK_SHIFT // 4 + 2 * LONGEST_LINK:
        raise ValueError("an attribute is too long")
    return normalised(int(digits, 16))


def _check_row(cells: list[str], cols: int) -> None:
    # Widths are not measured again: a file must outlive changes to the Unicode tables.
    if len(cells) != cols or not cells[0] or clusters.controls().search("".join(cells)):
        raise ValueError("a row has the wrong length, or holds a control character")
    for cell, following in pairwise([*cells, " "]):
        if len(cell) > clusters.LONGEST_CLUSTER or (cell.isascii() and (len(cell) > 1 or not following)):
            raise ValueError(f"{cell[:40]!r} is not a cell")


def restored(body: bytes, screen: Screen) -> tuple[Buffer, bool, int, bool]:
    """The buffer in what `read` gave, and the window's keypad, delay and notimeout."""
    import json

    try:
        content = json.loads(body)
        keys = bool(content["keypad"]), operator.index(content["delay"]), bool(content["notimeout"])
        return _buffer(content, screen), *keys
    except (ValueError, TypeError, LookupError, RecursionError, error) as problem:
        raise error(f"the window file is damaged: {problem!r}") from None


def _buffer(content: dict[str, Any], screen: Screen) -> Buffer:
    rows, cols = len(content["cells"]), len(content["cells"][0])
    for cells in content["cells"]:
        _check_row(cells, cols)
    y, x = content["begin"]
    buffer = Buffer(screen, rows, cols, y, x, bool(content["pad"]))
    shared = {"": RIGHT_HALF}  # equal cells become one object
    for y, (cells, runs) in enumerate(zip(content["cells"], content["attrs"], strict=True)):
        if sum(count for _, count in runs) != cols or min(count for _, count in runs) < 1:
            raise ValueError("a row's attributes do not cover it")
        attrs = [attr for digits, count in runs for attr in [_attr(digits)] * count]
        buffer.area.paste(y, 0, list(map(shared.setdefault, cells, cells)), attrs)
    buffer.brush.set_background(content["background"][0], _attr(content["background"][1]))
    buffer.brush.set(_attr(content["attr"]))
    top, bottom = content["region"]
    if top < bottom:
        buffer.writer.set_region(top, bottom)
    buffer.writer.allow_scrolling(bool(content["scrollok"]))
    buffer.placement.leave_cursor(bool(content["leaveok"]))
    buffer.move(*content["cursor"])
    return buffer
