"""Screens in text files. The format is described in docs/formats.md; every version must stay readable."""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby, zip_longest
from pathlib import Path

from .._api.view import View
from .._cells import constants as c
from .._cells.clusters import shown_safely
from .._cells.snapshot import Cell, Snapshot

_VERSION = 1
_HEADER = re.compile(r"asynccurses screen (\d+): (\d+) rows, (\d+) columns")
_FLAGS = {
    "bold": c.A_BOLD,
    "dim": c.A_DIM,
    "italic": c.A_ITALIC,
    "blink": c.A_BLINK,
    "reverse": c.A_REVERSE | c.A_STANDOUT,
    "invisible": c.A_INVIS,
}
_UPDATE_HINT = "To accept the screen, run pytest with --update-screens, or pass update=True."


def as_snapshot(screen: Snapshot | View) -> Snapshot:
    return screen if isinstance(screen, Snapshot) else screen.snapshot()


def _look(cell: Cell) -> str:
    words = [name for name, bits in _FLAGS.items() if cell.attr & bits] + ["strike"] * cell.strike
    # The foreground of a plain blank cannot be seen, and depends on how it was erased.
    names = ("fg",) * bool(words or cell.underline or cell.text != " ") + ("bg", "underline", "underline_color", "link")
    return " ".join(words + [f"{name}={value}" for name in names if (value := getattr(cell, name)) is not None])


def _styles(snapshot: Snapshot) -> Iterator[str]:
    rows, cols = snapshot.size
    for y in range(rows):
        x = 0
        for look, run in groupby(_look(snapshot.cell(y, column)) for column in range(cols)):
            width = len(list(run))
            if look:
                yield f"row {y}, columns {x}-{x + width - 1}: {look}"
            x += width


def _composed(text: str) -> str:
    """An accent is the same whether an editor keeps it with its letter or apart."""
    return unicodedata.normalize("NFC", text)


def _failure(*lines: str) -> AssertionError:
    return AssertionError("\n".join(map(shown_safely, lines)))


def _read(path: Path) -> tuple[str, list[str], list[str]]:
    """The size, the rows and the styles, however an editor or Git has saved the file."""
    data = path.read_bytes()
    try:
        text = data.decode("utf-16" if data[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig")
    except UnicodeDecodeError as problem:
        raise _failure(f"{path} is not UTF-8 (byte {problem.start}); save it as UTF-8") from None
    first, *lines = [line for line in map(str.rstrip, re.split(r"[\r\n]+", _composed(text))) if line] or [""]
    header = _HEADER.fullmatch(first)
    if not header:
        raise _failure(f"{path} is not a screen snapshot: its first line is {first[:80]!r}")
    if int(header[1]) != _VERSION:
        raise _failure(f"{path} has format version {header[1]}, which needs a newer asynccurses")
    rows = [line[1:] for line in lines if line[0] == "|"]
    return f"{header[2]} rows, {header[3]} columns", rows, [line for line in lines if line[0] != "|"]


def _differences(expected: list[str], actual: list[str]) -> Iterator[str]:
    for y, (old, new) in enumerate(zip_longest(expected, actual)):
        if old != new:
            yield f"row {y}:"
            yield f"  expected {'no row' if old is None else '|' + old}"
            yield f"  actual   {'no row' if new is None else '|' + new}"
            if old is not None and new is not None:
                yield from _unseen_difference(old, new)


def _unseen_difference(old: str, new: str) -> Iterator[str]:
    """Such as a space that does not break, or a letter of another alphabet."""
    pair = next(pair for pair in zip_longest(old, new, fillvalue="") if pair[0] != pair[1])
    if not "".join(pair).isascii():
        names = [f"U+{ord(one):04X} {unicodedata.name(one, '')}".rstrip() if one else "nothing" for one in pair]
        yield "  first difference: expected {}; actual {}".format(*names)


def assert_snapshot(
    screen: Snapshot | View, path: str | os.PathLike[str], *, styles: bool = False, update: bool = False
) -> None:
    """Fail, with a row-by-row diff, unless the screen matches the file. `update` writes the file instead.

    With `styles`, attributes and colours are compared as well as text.
    """
    __tracebackhide__ = True
    snapshot, path = as_snapshot(screen), Path(path)
    size = "{} rows, {} columns".format(*snapshot.size)
    rows = [line.rstrip() for line in snapshot.lines]
    looks = list(_styles(snapshot)) if styles else []
    if update:
        path.parent.mkdir(parents=True, exist_ok=True)
        lines = [f"asynccurses screen {_VERSION}: {size}", *("|" + row for row in rows), *looks]
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return
    if not path.exists():
        raise _failure(f"there is no snapshot {path}. {_UPDATE_HINT} The screen is:", *rows)
    saved_size, saved_rows, saved_looks = _read(path)
    rows, looks = list(map(_composed, rows)), list(map(_composed, looks))
    problems = [f"size: expected {saved_size}; actual {size}"] * (saved_size != size)
    problems += _differences(saved_rows, rows)
    if styles:
        problems += [f"expected {look}" for look in saved_looks if look not in looks]
        problems += [f"actual   {look}" for look in looks if look not in saved_looks]
    if problems:
        raise _failure(f"the screen differs from {path}", *problems, _UPDATE_HINT)
